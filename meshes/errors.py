"""The error that every mesh builder raises."""


class GeometryError(ValueError):
    """A shape that cannot be built. `parameter` names the dimension to change, where one is to blame."""

    def __init__(self, message: str, parameter: str | None = None) -> None:
        super().__init__(message)
        self.parameter = parameter


class MesherUnavailableError(RuntimeError):
    """Gmsh cannot be loaded on this machine."""
