"""durafem's public API. Everything that `__all__` does not name is internal."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .case.load import load_case
    from .comparison.compare import compare
    from .errors import InputError, SolveError
    from .results.read import load_results
    from .run import run_case
    from .study.run import run_study

__all__ = ["InputError", "SolveError", "compare", "load_case", "load_results", "run_case", "run_study"]

_HOMES = {
    "InputError": ".errors",
    "SolveError": ".errors",
    "compare": ".comparison.compare",
    "load_case": ".case.load",
    "load_results": ".results.read",
    "run_case": ".run",
    "run_study": ".study.run",
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the command line starts without NumPy.
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)
