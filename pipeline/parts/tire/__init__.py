"""A pneumatic tire, rolling under load."""

__all__: list[str] = []
