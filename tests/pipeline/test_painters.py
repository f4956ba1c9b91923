import os
import subprocess
import sys
import threading
import time

import psutil
import pytest

from durafem.pipeline import load_case, run_case
from durafem.pipeline.context import RunContext
from durafem.pipeline.results import painters
from durafem.pipeline.results.outcome import Picture
from durafem.pipeline.results.pictures import png_of
from durafem.pipeline.run import run_loaded

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="painters are forked on Linux alone")
WAITING_RUN = """
from durafem.pipeline.results import painters
painters.thread_count = lambda: 2
with painters.painters_standing_by():
    input()
"""
WRITE_AFTER_GMSH = """
import os
from durafem.meshes.gmsh_model import gmsh_model
with gmsh_model("empty"):
    reader, writer = os.pipe()
os.close(reader)
os.write(writer, b"x")
"""


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(painters, "thread_count", lambda: 2)


def line_picture(slope):
    return Picture(f"slope_{slope}", "", lambda figure: figure.subplots().plot([0, slope]), (2, 2))


def soon(holds):
    deadline = time.monotonic() + 60
    while not holds() and time.monotonic() < deadline:
        time.sleep(0.05)
    return holds()


def test_painters_draw_what_the_run_would_have_drawn_and_then_leave():
    pictures, before = [line_picture(slope) for slope in range(5)], psutil.Process().children()
    with painters.painters_standing_by() as ready:
        drawn = ready.start(pictures)()
    assert drawn == {picture.name: png_of(picture) for picture in pictures}
    assert set(psutil.Process().children()) <= set(before)


def test_a_picture_that_kills_its_painter_or_cannot_be_sent_is_left_to_the_caller():
    lock = threading.Lock()
    pictures = [Picture("fatal", "", lambda _: os._exit(1)), Picture("unsendable", "", lambda _: lock), line_picture(1)]
    with painters.painters_standing_by() as ready:
        assert list(ready.start(pictures)()) == ["slope_1"]


def test_a_run_whose_painters_have_died_has_all_its_figures(cases, tmp_path, monkeypatch):
    monkeypatch.setattr(painters, "png_of", lambda _: 1 / 0)
    case = load_case(cases / "leaf_spring_50khg")
    with painters.painters_standing_by() as dead:
        results = run_loaded(case, tmp_path / "deserted", RunContext(), dead)
    alone = run_case(case, tmp_path / "alone")
    files = [figure["file"] for figure in alone.contents["figures"]]
    assert [results.file(file).read_bytes() == alone.file(file).read_bytes() for file in files] == [True, True]


def test_a_closed_pipe_is_still_an_error_and_not_fatal_once_gmsh_has_run():
    ended = subprocess.run([sys.executable, "-P", "-c", WRITE_AFTER_GMSH], capture_output=True, text=True)
    assert "BrokenPipeError" in ended.stderr


def test_painters_do_not_outlive_a_killed_run():
    def has_ended(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    with subprocess.Popen([sys.executable, "-P", "-c", WAITING_RUN], stdin=subprocess.PIPE) as run:
        assert soon(lambda: len(psutil.Process(run.pid).children(recursive=True)) == 3)
        left = psutil.Process(run.pid).children(recursive=True)
        run.kill()
    assert soon(lambda: all(map(has_ended, left)))
