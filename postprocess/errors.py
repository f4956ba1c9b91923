"""The error that post-processing raises for data that it cannot use."""


class DataError(ValueError):
    """Data that cannot give an answer: too thin, out of range or inconsistent. The message is for the user."""
