"""Versions of the code and of the stored formats."""

from functools import cache

FORMAT = 1


@cache
def version() -> str:
    from importlib.metadata import version as installed_version

    return installed_version("durafem")
