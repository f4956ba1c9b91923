"""Numba compilation with the project's settings."""

import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# Reordering sums lets loops vectorise. NaN and infinity keep their meaning, since they signal divergence.
_OPTIONS: dict[str, Any] = {"fastmath": {"reassoc", "contract", "arcp", "nsz"}, "error_model": "numpy", "nogil": True}


class _MendingCache(FunctionCache):
    """Numba's own raises if a crash or a full disk has cut its files short. This one compiles again."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # Unpickling a damaged file can raise anything.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            super().save_overload(sig, data)


def compiled(function: Function) -> Function:
    """Compile on first call, and keep the machine code on disk wherever a cache folder is writable."""
    dispatcher: Any = numba.njit(**_OPTIONS)(function)
    with suppress(RuntimeError):
        dispatcher._cache = _MendingCache(function)  # What cache=True does, with ours.
    return cast(Function, dispatcher)


def inner(function: Function) -> Function:
    """For what only compiled code calls: with its caller's settings, no way in from Python, and no count of references.

    Both are most of the machine code for tuples of arrays, and the counting is most of the time of a short history.
    So it must not allocate or return an array. Called from Python, it runs as plain Python.
    """
    return cast(Function, register_jitable(_nrt=False, error_model="numpy")(function))
