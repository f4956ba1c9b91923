"""Run variants on a Dask cluster. Cases and results travel as bytes, so no file system need be shared."""

import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

from ..case.portable import Files, unpack
from ..context import Progress
from ..errors import InputError, SolveError
from ..results.directory import replacing
from ..version import version
from .local import Job
from .worker import Worker

_CONNECT_S = 10
_POLL_S = 0.2
_WITHOUT_WORKERS_S = 120


def _on_worker(files: Files, wanted_version: str) -> Files | str:
    """The results, or the reason for a failure. Each of a Dask worker's threads gets one core."""
    if version() != wanted_version:
        return f"the worker has durafem {version()}, not {wanted_version}."
    with tempfile.TemporaryDirectory() as name, closing(Worker(threads=1)) as worker:
        case, out = Path(name) / "case", Path(name) / "out"
        unpack(files, case)
        reason = worker.run(case, out)
        made = (path for path in out.rglob("*") if path.is_file() and not path.name.startswith("."))
        return reason or {path.relative_to(out).as_posix(): path.read_bytes() for path in made}


def run_on_cluster(
    jobs: Sequence[Job], address: str, at_once: int | None, report: Progress
) -> Iterator[tuple[Job, str | None]]:
    """Each job as it ends, with the reason if it failed. Dask moves the work of a lost worker to another."""
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError("--scheduler needs Dask. Install durafem with its `dask` extra.") from error
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"--scheduler {address}: no Dask scheduler answers there. Start one with `dask scheduler`."
        ) from error
    waiting, running, last_seen = list(reversed(jobs)), {}, time.monotonic()
    with client:
        while waiting or running:
            threads = sum(client.nthreads().values())  # pyright: ignore[reportAttributeAccessIssue]
            last_seen = time.monotonic() if threads else last_seen
            if not threads:
                report("study", "waiting for a worker; start one with `dask worker`")
            if time.monotonic() - last_seen > _WITHOUT_WORKERS_S:
                raise SolveError(
                    f"{address} has had no worker for {_WITHOUT_WORKERS_S} s. "
                    "Start one with `dask worker`, and run the study again."
                )
            while waiting and len(running) < (at_once or max(threads, 1) + 1):
                job = waiting.pop()
                running[client.submit(_on_worker, job.files, version(), pure=False)] = job
            time.sleep(_POLL_S)
            for future in [future for future in running if future.done()]:
                job = running.pop(future)
                try:
                    answer = future.result(timeout=_WITHOUT_WORKERS_S)
                except Exception as error:  # Dask passes on whatever befell the task or its worker.
                    answer = f"it failed on the cluster: {error!r}"[:300]
                if not isinstance(answer, str):
                    with replacing(job.out) as staging:
                        unpack(answer, staging)
                yield job, answer if isinstance(answer, str) else None
