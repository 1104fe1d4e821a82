"""The error that every file reader raises."""


class FormatError(ValueError):
    """A file is not what it should be. The message names the file, the line and the cause."""
