"""What this machine can hold."""

from contextlib import suppress
from pathlib import Path

import psutil

from .errors import BadKeyError

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def memory_bytes() -> int:
    """The machine's memory, or a container's share of it."""
    total = psutil.virtual_memory().total
    for limit in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            total = min(total, int(Path(limit).read_text()))
    return total


def require_memory(needed: float, key: str, what: str) -> None:
    if needed > 0.9 * memory_bytes():
        have = memory_bytes() / 2**30
        raise BadKeyError(
            key,
            f"{what} would need about {needed / 2**30:,.0f} GB of memory, of {have:.0f} GB here. Use a coarser mesh.",
        )
