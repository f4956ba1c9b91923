"""What the user asks the viewer for."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Request:
    results: list[str]
    field: str | None = None
    screenshot: str | None = None
    warp: float = 0.0
    cut: str | None = None
    hide: list[str] | tuple[str, ...] = ()
    hot_spot: int = 0
    series: str | None = None
    step: int = 0
