"""Solve several cracked rings at once. Gmsh and SuperLU, which take most of the time, let other threads run."""

import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

import numpy as np

from ...meshes.gmsh_model import gmsh_model
from ...solvers.threads import shared_out

Item = TypeVar("Item")
Result = TypeVar("Result")


def side_by_side(
    solve: Callable[[Item], Result], items: Sequence[Item], report: Callable[[Item], None]
) -> list[Result]:
    """The results in the items' order. Only the calling thread reports, and after a failure no item is begun."""
    # Gmsh's first start in a process resets a signal, which no other thread can restore.
    with gmsh_model("start"):
        pass
    caller, waiting, found = threading.current_thread(), deque(range(len(items))), {}

    def taken() -> int | None:
        with suppress(IndexError):
            return waiting.popleft()

    def work(_: np.ndarray) -> None:
        try:
            for index in iter(taken, None):
                if threading.current_thread() is caller:
                    report(items[index])
                found[index] = solve(items[index])
        finally:
            waiting.clear()

    shared_out(work, np.arange(len(items)))
    return [found[index] for index in range(len(items))]
