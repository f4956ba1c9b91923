"""Functions that only compiled code calls."""

from typing import cast

from numba.extending import register_jitable

from ...solvers.compiled import Function


def inner(function: Function) -> Function:
    """Compiled with its caller's settings, with no way in from Python and no counting of references.

    Both are most of the machine code for tuples of arrays, and the counting is most of the time of a short history.
    So it must not allocate or return an array. Called from Python, it runs as plain Python.
    """
    return cast(Function, register_jitable(_nrt=False, error_model="numpy")(function))
