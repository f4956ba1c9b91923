"""The error that stands in for any result that did not converge."""


class SolveError(RuntimeError):
    """A valid problem that could not be solved. The message says how far the solve got."""
