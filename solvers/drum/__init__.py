"""A brake drum's stop: its loads and its temperature."""

__all__: list[str] = []
