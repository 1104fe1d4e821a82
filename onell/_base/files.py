"""Paths as users give them: ``~`` is the home folder, and ``-`` is standard input."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .checks import shown

Path = str | os.PathLike[str]


def _expanded(name: str, value: Any) -> str:
    """A number is no path: `open` would take it for a descriptor."""
    if not isinstance(value, str | os.PathLike):
        raise TypeError(f"{name} must be a path, not {shown(value)}")
    if not (text := os.fsdecode(value)) or "\0" in text:
        raise ValueError(f"{name} must be a path, not {shown(text)}")
    return os.path.expanduser(text)


def output(name: str, value: Any) -> str:
    """The file or folder that the argument `name` says to write."""
    if isinstance(value, str) and value == "-":
        raise ValueError(f"{name} must be a path, but - means standard input; write ./- for a file")
    return _expanded(name, value)


@contextmanager
def open_input(name: str, value: Any) -> Iterator[tuple[io.BufferedReader, str]]:
    """The bytes that the argument `name` says to read, and what to call them."""
    if isinstance(value, str) and value == "-":
        if not hasattr(sys.stdin, "buffer"):
            raise ValueError(f"{name} is -, but there is no standard input to read")
        stream: Any = sys.stdin.buffer
        yield io.BufferedReader(CountingReader(stream)), "<stdin>"
    else:
        with open(path := _expanded(name, value), "rb") as file:
            yield file, path


class CountingReader(io.RawIOBase):
    """Counts what is read, and fills every read: a pipe can do neither. It closes nothing."""

    def __init__(self, file: io.BufferedIOBase) -> None:
        self.file, self.count = file, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        size = self.file.readinto(buffer)
        self.count += size
        return size
