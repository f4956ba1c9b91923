import csv
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest
from distributed import Client

from durafem.pipeline import SolveError, run_study
from durafem.pipeline.case.examples import SHIPPED
from durafem.pipeline.study import cluster, local
from durafem.pipeline.study.plan import load_plan

# Without ageing or scatter, life goes with N0 and with the 8th power of S_c.
GRID = '[grid]\n"sn.reference" = [1.2, 1.3]\nsn.reference_cycles = [1e6, 2e6, 4e6]\n'


@pytest.fixture
def study(write):
    def made(text, base="rubber_specimen"):
        return write("study/study.toml", f"format = 1\nbase = '{SHIPPED / base}'\n{text}").parent

    return made


def table(directory):
    with (directory / "study.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def wait_for(condition):
    for _ in range(6000):
        if found := condition():
            return found
        time.sleep(0.02)
    pytest.fail("waited in vain")


def variant_processes(parent):
    found = []
    for child in parent.children(recursive=True):
        with suppress(psutil.Error):
            found += [child] * ("--process-name" in child.cmdline())
    return found


@pytest.mark.parametrize("name", sorted(file.parent.name for file in SHIPPED.glob("*/study.toml")))
def test_every_shipped_study_is_copied_with_valid_variants(durafem, tmp_path, name):
    assert durafem("new", name, tmp_path).status == 0
    assert durafem("check", tmp_path, "--json").json["variants"] > 1


def test_checking_a_study_finds_the_faulty_variant_and_runs_none(durafem, study):
    directory = study("[grid]\ncrack.depth_mm = [1, 10]", "leaf_spring_50khg")
    assert durafem("check", directory).refuses("study.toml", "depth_mm 10", "thickness")
    assert durafem("check", directory, "--set", "crack.depth_mm=1").refuses("[set]")
    assert [file.name for file in directory.iterdir()] == ["study.toml"]


def test_a_grid_is_ranked_with_its_sensitivities_and_not_run_twice(durafem, study):
    directory = study(GRID)
    found = durafem("study", directory, "--json").json
    rows = table(directory / "results")
    assert [(row["sn.reference"], row["sn.reference_cycles"]) for row in rows if row["rank"] == "1"] == [
        ("1.3", "4000000.0")
    ]
    assert float(rows[3]["life.b50_cycles"]) / float(rows[0]["life.b50_cycles"]) == pytest.approx((1.3 / 1.2) ** 8)
    elasticity = {each["key"]: each["elasticity"] for each in found["sensitivities"]["keys"]}
    assert elasticity["sn.reference"] == pytest.approx(8, rel=0.01)
    assert {"report.html", "trends.png", "trade_off.png"} <= {path.name for path in (directory / "results").iterdir()}
    assert found["front"] == ["reference 1.3, reference_cycles 4e+06"]
    assert "Several keys change" not in (directory / "results/report.html").read_text(encoding="utf-8")
    assert all(variant["resumed"] for variant in run_study(directory)["variants"])


def test_a_latin_hypercube_has_one_point_in_each_slice(study):
    text = '[sample]\ncount = 10\nranges = { "sn.exponent" = [5, 15], "cycle.frequency_hz" = [0.5, 10.5] }\n'
    changes = [variant.changes for variant in load_plan(study(text)).variants()]
    assert sorted(int(each["sn.exponent"]) for each in changes) == list(range(5, 15))
    assert sorted(int(each["cycle.frequency_hz"] - 0.5) for each in changes) == list(range(10))


def test_a_variant_that_fails_is_a_row_and_names_stay_text(study):
    variants = {"=1+1": "", "<script>": "sn.exponent = -1", "late": 'sn = { measure = "stretch", reference = 0.5 }'}
    directory = study(
        "".join(f"[[variants]]\nname = '{name}'\nset = {{ {keys} }}\n" for name, keys in variants.items())
    )
    run_study(directory)
    rows = table(directory / "results")
    assert [(row["variant"], row["status"]) for row in rows] == [
        ("'=1+1", "done"),
        ("<script>", "failed"),
        ("late", "failed"),
    ]
    assert "sn.exponent" in rows[1]["reason"]
    assert "sn.reference" in rows[2]["reason"]
    assert "<script" not in (directory / "results/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "named"),
    [("", "variants"), ("[grid]\nsn.exponent = 3", "grid.sn.exponent"), ("[grid]\nsn.exponnt = [3]", "Did you mean")],
)
def test_a_faulty_study_exits_2(durafem, study, text, named):
    assert durafem("study", study(text)).refuses("study.toml", named)


def start(directory, **options):
    command = [sys.executable, "-P", "-m", "durafem.pipeline.cli.app", "study", directory, "--jobs", "1"]
    return psutil.Popen(command, **options)


def hear_interrupts():
    """A shell's background job, as the tests may be, starts deaf to them."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def have_ended(processes):
    return not any(each.is_running() and each.status() != psutil.STATUS_ZOMBIE for each in processes)


def test_a_variant_whose_process_dies_is_a_row_and_the_others_finish(study):
    directory = study('[grid]\n"sn.exponent" = [7, 8, 9]\n')
    running = start(directory)
    wait_for(lambda: variant_processes(running))[0].kill()
    assert running.wait() == 0
    rows = table(directory / "results")
    assert [row["status"] for row in rows] == ["failed", "done", "done"]
    assert "its process died" in rows[0]["reason"]
    # A line through the two that are left explains all their variance, which says nothing.
    assert "nothing shows whether a straight line holds" in (directory / "results/report.html").read_text("utf-8")


def test_a_killed_study_resumes_with_what_it_had_finished(study):
    directory = study(GRID)
    running = start(directory)
    first = wait_for(lambda: list(directory.glob("results/variants/[!.]*/summary.json")))[0]
    workers, written = variant_processes(running), first.read_bytes()
    running.kill()
    running.wait()
    wait_for(lambda: have_ended(workers))
    variants = run_study(directory)["variants"]
    assert {variant["status"] for variant in variants} == {"done"}
    assert {variant["resumed"] for variant in variants} == {True, False}
    assert first.read_bytes() == written


def test_jobs_fit_the_cores_and_the_memory(monkeypatch, tmp_path):
    monkeypatch.setattr(local, "core_count", lambda: 8)
    monkeypatch.setattr(local, "memory_bytes", lambda: 10e9)
    asks = ((1e8, None), (1e8, 50), (1e8, 3), (3e9, None), (2e10, None))
    slots = [local.slots_for([local.Job({}, tmp_path, memory)] * 20, asked) for memory, asked in asks]
    assert slots == [8, 8, 3, 2, 1]


def test_ctrl_c_while_a_worker_starts_ends_the_study_in_a_sentence_and_leaves_nothing(study):
    directory = study(GRID)
    running = start(directory, start_new_session=True, stderr=subprocess.PIPE, text=True, preexec_fn=hear_interrupts)
    workers = wait_for(lambda: variant_processes(running))
    time.sleep(0.3)  # Into its imports.
    os.killpg(running.pid, signal.SIGINT)
    printed = running.communicate(timeout=60)[1]
    assert (running.returncode, "Traceback" in printed, "Stopped" in printed) == (130, False, True)
    assert have_ended(workers)
    assert not list(directory.rglob(".*.durafem-*"))


def test_a_killed_study_s_scratch_folders_go_with_the_next_run(study, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(scratch := tmp_path / "scratch"))
    scratch.mkdir()
    directory = study('[grid]\n"sn.exponent" = [7]\n')
    running = start(directory)
    wait_for(lambda: list(directory.glob("results/variants/.*.durafem-*")))
    workers = variant_processes(running)
    for process in (*workers, running):
        process.kill()
    running.wait()
    wait_for(lambda: have_ended(workers))
    assert list(directory.rglob(".*.durafem-*"))
    run_study(directory)
    assert not [*directory.rglob(".*.durafem-*"), *scratch.iterdir()]


@pytest.fixture
def dask(tmp_path):
    """Starts a scheduler, and workers with a folder and a cache of their own. All keep to loopback."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address, command, processes = f"tcp://127.0.0.1:{port}", [sys.executable, "-m", "dask"], []
    quiet = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

    def started(*flags_of_workers):
        processes.append(psutil.Popen([*command, "scheduler", "--port", str(port), *quiet], stderr=subprocess.DEVNULL))
        for number, flags in enumerate(flags_of_workers):
            (folder := tmp_path / f"worker_{number}").mkdir()
            environment = os.environ | {"DURAFEM_CACHE": str(folder), "TMPDIR": str(folder)}
            worker = [*command, "worker", address, "--nthreads", "1", *flags, *quiet]
            processes.append(psutil.Popen(worker, cwd=folder, env=environment, stderr=subprocess.DEVNULL))
        with Client(address, timeout=90) as client:
            client.wait_for_workers(len(flags_of_workers), timeout=90)
        return address, *processes

    yield started
    for process in processes:
        with suppress(psutil.Error):
            for each in (*process.children(recursive=True), process):
                each.kill()
        process.wait()


def test_a_dask_cluster_gives_the_local_numbers_even_when_a_worker_is_killed(study, dask, write, tmp_path):
    record = write("stress.csv", "stress [MPa]\n100\n300\n200\n350\n")
    text = f"[set]\nirregular.record = '{record}'\n[grid]\ncrack.depth_mm = [0.5, 0.6, 0.7, 0.8]\n"
    directory, (address, _, *workers) = study(text, "leaf_spring_50khg"), dask(["--no-nanny"], ["--no-nanny"])
    here = run_study(directory, tmp_path / "here")

    def kill_a_busy_worker(_, detail):
        if detail.startswith("4 of 4 variants to run"):
            record.unlink()
        elif detail.startswith("1 of"):
            wait_for(lambda: [worker for worker in workers if variant_processes(worker)])[0].kill()

    there = run_study(directory, tmp_path / "there", scheduler=address, progress=kill_a_busy_worker)
    assert sorted(worker.poll() is None for worker in workers) == [False, True]
    assert {variant["status"] for variant in there["variants"]} == {"done"}
    assert [variant["metrics"] for variant in there["variants"]] == [variant["metrics"] for variant in here["variants"]]


def test_dask_refuses_other_code_and_a_lost_scheduler_says_how_to_go_on(study, dask, monkeypatch):
    """The worker has a nanny, as `dask worker` has by default."""
    directory = study("[grid]\ncrack.depth_mm = [0.5, 0.6, 0.7]\n", "leaf_spring_50khg")
    address, scheduler, _ = dask([])
    with monkeypatch.context() as patch:
        patch.setattr(cluster, "code_version", lambda: "0" * 64)
        with pytest.raises(SolveError, match=r"the worker has durafem .* not durafem .*source 0+"):
            run_study(directory, scheduler=address)
    assert not list(directory.glob("results/variants/*"))

    def kill_the_scheduler(_, detail):
        if detail.startswith("1 of 3 variants ended"):
            scheduler.kill()

    with pytest.raises(SolveError, match=r"scheduler .* was lost.* run the study again"):
        run_study(directory, scheduler=address, jobs=1, progress=kill_the_scheduler)
    assert [variant["resumed"] for variant in run_study(directory, jobs=1)["variants"]] == [True, False, False]
