"""Files as format 1 stores them, less their pictures. Never rewrite them: a change must open them, or migrate them."""

import shutil
import tomllib
from pathlib import Path

import pytest

from durafem.pipeline import compare, load_case, load_results, run_case
from durafem.pipeline.viewer.request import Request
from durafem.pipeline.viewer.scene import Scene

STORED = Path(__file__).with_name("format_1")


@pytest.mark.parametrize("kind", ["tire", "drum", "leaf", "specimen"])
def test_a_stored_case_opens_with_every_key(kind):
    def holds(loaded, stored):
        if isinstance(stored, dict):
            return all(holds(loaded[name], value) for name, value in stored.items())
        return all(map(holds, loaded, stored)) if isinstance(stored, list) else loaded == stored

    stored = tomllib.loads((STORED / kind / "case.toml").read_text(encoding="utf-8"))
    assert holds(load_case(STORED / kind).keys.model_dump(), stored)


@pytest.mark.parametrize("kind", ["leaf", "specimen"])
def test_stored_results_compare_with_new_ones(kind, tmp_path):
    old = load_results(shutil.copytree(STORED / kind, tmp_path / "old"))
    new = run_case(old.directory, tmp_path / "new")
    assert set(old.summary) <= set(new.summary)
    assert compare([old, new], tmp_path / "both")["metrics"][0]["ratios"] == pytest.approx([1, 1], rel=0.01)


def test_stored_fields_open_in_the_viewer():
    scene = Scene(Request([str(STORED / "leaf")]))
    assert scene.limits()[0] == pytest.approx(load_results(STORED / "leaf").value("life.cycles"), rel=0.01)
