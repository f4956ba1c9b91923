"""Numba compilation with the project's settings, and the threads that compiled loops run on."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, TypeVar, cast

import numba
import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

# Reordering sums lets loops vectorise. NaN and infinity keep their meaning, since they signal divergence.
_OPTIONS: dict[str, Any] = {"fastmath": {"reassoc", "contract", "arcp", "nsz"}, "error_model": "numpy", "nogil": True}
# The loops are bound by memory, so more threads than this gain nothing.
_MOST_THREADS = 8


def compiled(function: Function) -> Function:
    """Compile on first call, and keep the machine code on disk wherever a cache folder is writable."""
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:
        return cast(Function, numba.njit(**_OPTIONS)(function))


def thread_count() -> int:
    """The cores that this process may use, or OMP_NUM_THREADS where that is fewer."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    asked = os.environ.get("OMP_NUM_THREADS", "")
    return max(1, min(cores, _MOST_THREADS, int(asked) if asked.isdecimal() else cores))


@cache
def _pool(_process: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(_MOST_THREADS)


def shared_out(work: Callable[[np.ndarray], Any], items: np.ndarray) -> Sequence[Any]:
    """Give each thread a run of the items. Plain threads compile far quicker than Numba's parallel loops."""
    first, *others = np.array_split(items, max(1, min(thread_count(), len(items))))
    pending = [_pool(os.getpid()).submit(work, share) for share in others]
    return [work(first), *(future.result() for future in pending)]
