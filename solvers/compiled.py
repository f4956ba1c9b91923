"""Numba compilation with the project's settings."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# Reordering sums lets loops vectorise. NaN and infinity keep their meaning, since they signal divergence.
_FAST_MATH = {"reassoc", "contract", "arcp", "nsz"}


def compiled(*, parallel: bool = False, fast_math: bool = False) -> Callable[[Function], Function]:
    """Compile on first call, and keep the machine code on disk wherever a cache folder is writable."""

    def decorate(function: Function) -> Function:
        options = {"parallel": parallel, "fastmath": fast_math and _FAST_MATH, "error_model": "numpy", "nogil": True}
        try:
            return numba.njit(cache=True, **options)(function)
        except RuntimeError:
            return numba.njit(**options)(function)

    return decorate
