"""Processes that import Matplotlib while a run computes, and then draw its pictures side by side."""

import gc
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import NoReturn

import cloudpickle

from ...solvers.threads import thread_count
from .outcome import Picture
from .pictures import png_of

_PAINTERS = 3
# A painter that hangs costs this long, and no result.
_PATIENCE_S = 30


@dataclass(frozen=True)
class Painters:
    """`lines` lead to the processes. With none, every picture is left to the caller."""

    lines: Sequence[Connection] = ()

    def start(self, pictures: Sequence[Picture]) -> Callable[[], dict[str, bytes]]:
        """Returns a call that waits for the PNGs, by name. The caller draws what is missing, and meets any fault."""
        threads, count = ThreadPoolExecutor(_PAINTERS), len(self.lines)
        shares = [threads.submit(_ask, line, pictures[first::count]) for first, line in enumerate(self.lines)]
        threads.shutdown(wait=False)
        return lambda: {name: png for share in shares for name, png in share.result().items()}


def _ask(line: Connection, pictures: Sequence[Picture]) -> dict[str, bytes]:
    drawn = {}
    with suppress(Exception):
        for picture in pictures:
            line.send_bytes(cloudpickle.dumps(picture))  # `draw` is a closure, which plain pickle refuses.
            if not line.poll(_PATIENCE_S):
                break
            drawn[picture.name] = line.recv_bytes()
    return drawn


def _serve(lines: Sequence[Connection]) -> NoReturn:
    """Warm up once, split into a process for each line, and draw until that line closes."""
    with suppress(BaseException):
        os.setpgid(0, 0)
        gc.disable()
        png_of(Picture("warm_up", "", lambda figure: figure.set_layout_engine(None), (0.1, 0.1)))
        line = next((line for line in lines[1:] if os.fork() == 0), lines[0])
        for other in set(lines) - {line}:
            other.close()
        while True:
            line.send_bytes(png_of(line.recv()))
    os._exit(0)


@contextmanager
def painters_standing_by() -> Generator[Painters]:
    """This forks, so enter it before the program has started a thread or taken a lock."""
    if sys.platform != "linux" or thread_count() == 1:
        yield Painters()
        return
    ours, theirs = zip(*(multiprocessing.Pipe() for _ in range(_PAINTERS)), strict=True)
    leader = None
    with suppress(OSError):
        leader = os.fork()
    for line in ours if leader == 0 else theirs:
        line.close()
    if leader == 0:
        _serve(theirs)
    try:
        yield Painters(ours)
    finally:
        if leader:
            for kill in (os.kill, os.killpg):  # The leader may not have made its group yet.
                with suppress(OSError):
                    kill(leader, signal.SIGKILL)
            with suppress(OSError):
                os.waitpid(leader, 0)
        for line in ours:
            line.close()
