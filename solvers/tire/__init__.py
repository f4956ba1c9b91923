"""The inflated and loaded tire, on equal sectors of bricks."""

__all__: list[str] = []
