"""A value of ours beside a reference, and the list of all problems that make them."""

import pkgutil
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path


@dataclass(frozen=True)
class Check:
    """`tolerance` is relative to the reference, or to `scale` where the reference is zero."""

    name: str
    ours: float
    reference: float
    tolerance: float
    source: str
    scale: float | None = None

    @property
    def error(self) -> float:
        return float(abs(self.ours - self.reference) / abs(self.reference if self.scale is None else self.scale))

    @property
    def passed(self) -> bool:
        return self.error <= self.tolerance


Problem = Callable[[], Iterable[Check]]


def all_problems() -> dict[str, Problem]:
    """Every problem of this package, by `module.function`."""
    names = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    return {
        f"{name}.{problem.__name__}": problem
        for name in names
        for problem in getattr(import_module(f".{name}", __package__), "PROBLEMS", ())
    }
