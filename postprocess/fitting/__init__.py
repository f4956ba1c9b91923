"""Constants of the laws, from tests, with their uncertainty."""

__all__: list[str] = []
