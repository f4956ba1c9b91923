"""From a user's test table to constants, a plot and TOML."""

__all__: list[str] = []
