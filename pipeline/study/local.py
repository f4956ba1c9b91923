"""Run variants on this machine's cores."""

import queue
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

from ...solvers.threads import core_count
from ..case.portable import Files, unpack
from ..machine import memory_bytes
from .worker import Worker


@dataclass(frozen=True)
class Job:
    """A variant as the files of a case that stands alone. `memory` is what it needs, in bytes."""

    files: Files
    out: Path
    memory: float


def slots_for(jobs: Sequence[Job], asked: int | None) -> int:
    fitting = int(0.8 * memory_bytes() // max(job.memory for job in jobs))
    return max(min(asked or len(jobs), len(jobs), core_count(), fitting), 1)


def run_locally(jobs: Sequence[Job], slots: int) -> Iterator[tuple[Job, str | None]]:
    """Each job as it ends, with the reason if it failed."""
    workers, idle = [Worker(max(core_count() // slots, 1)) for _ in range(slots)], queue.SimpleQueue[Worker]()
    for worker in workers:
        idle.put(worker)

    def run(job: Job) -> tuple[Job, str | None]:
        worker = idle.get()
        try:
            with tempfile.TemporaryDirectory() as folder:
                unpack(job.files, Path(folder))
                return job, worker.run(Path(folder), job.out)
        finally:
            idle.put(worker)

    pool = ThreadPoolExecutor(slots)
    try:
        yield from (future.result() for future in as_completed([pool.submit(run, job) for job in jobs]))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.close()
