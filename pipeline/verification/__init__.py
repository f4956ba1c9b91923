"""Exact and published problems, shared by durafem verify and the tests; each module lists its PROBLEMS."""

__all__: list[str] = []
