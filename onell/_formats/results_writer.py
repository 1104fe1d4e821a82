"""Adds rows to a results file, so that whatever stops the process costs no finished row."""

import codecs
import errno
import os
import stat
import sys
import time
import warnings
from collections.abc import Iterable, Mapping
from typing import IO
from weakref import WeakSet

from .._errors import FormatError
from .._version import __version__
from .results import HEADER, Outcome, Outcomes, Point, difference, lines
from .results_reader import read

_SYNC_SECONDS = 5  # what a power cut may cost; a killed process loses nothing that it wrote
_TAIL = 2**20  # more bytes than the longest line that the reader takes
_locked: WeakSet[IO[bytes]] = WeakSet()


def _close_locked() -> None:
    for file in _locked:
        file.close()


if sys.platform != "win32":
    # A forked worker shares our locks, and would hold them after we are gone.
    os.register_at_fork(after_in_child=_close_locked)


def lock(file: IO[bytes], name: str) -> None:
    """Keep other writers out until the file is closed, or this process dies."""
    try:
        if sys.platform == "win32":
            import msvcrt

            # Windows keeps readers out of a locked range too, so lock a byte past any row.
            file.seek(2**40)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            file.seek(0)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            _locked.add(file)
    except (BlockingIOError, PermissionError):
        raise BlockingIOError(errno.EAGAIN, "another process is writing to it", name) from None
    except OSError as error:  # some network file systems have no locks
        message = f"{name} cannot be locked ({error.strerror}); let only one job write to it"
        warnings.warn(message, stacklevel=2)


def write_new(path: str, points: Mapping[Point, Outcomes]) -> None:
    """Write a whole results file. One that exists is never replaced."""
    with open(path, "x", encoding="utf-8", newline="") as file:
        file.write(HEADER)
        for point, outcomes in points.items():
            file.write(lines(point, (outcome.item() for outcome in outcomes)))


class ResultsFile:
    """A locked results file, with the rows that it had. A refused file is left as it was."""

    def __init__(self, path: str) -> None:
        self.points: dict[Point, Outcomes] = {}
        self._name = path
        self._synced = time.monotonic()
        self._end = 0  # where the last whole row ends
        self._opening = HEADER.encode()  # what must be written before the next row
        if os.path.exists(path) and not stat.S_ISREG(os.stat(path).st_mode):
            raise ValueError(f"{path} is not a regular file, which the results need")
        self._file = open(path, "a+b", buffering=0)  # noqa: SIM115
        try:
            lock(self._file, path)
            self._read()
            if not self._end:
                self._write(b"")
        except BaseException:
            self._file.close()
            raise

    def _read(self) -> None:
        # Through the same descriptor: on NFS, closing a second one would release the lock.
        with open(self._file.fileno(), "rb", closefd=False) as file:
            file.seek(0)
            first = file.readline(_TAIL)
            if not first.endswith(b"\n") and self._opening.startswith(first):
                return  # empty, or cut inside the header
            file.seek(0)
            self.points, torn_line = read(file, self._name)
            if first.removeprefix(codecs.BOM_UTF8).rstrip() != self._opening.rstrip():
                raise FormatError(
                    f"{self._name}, line 1: the columns or the encoding are not as onell wrote "
                    "them, so rows cannot be added; onell.load(file).save(copy) restores them"
                )
            self._end = file.seek(0, os.SEEK_END)
            file.seek(max(0, self._end - _TAIL))
            unended = len(file.read().rpartition(b"\n")[2].rpartition(b"\r")[2])
        if torn_line:
            self._end -= unended
        self._opening = b"\n" if unended and not torn_line else b""

    def check(self, settings: dict[str, str]) -> None:
        """Refuse rows that were made with another seed or other options."""
        for point in self.points:
            if differs := difference(point.settings, settings):
                raise ValueError(
                    f"{self._name} was made with {differs}; give the same, or another file"
                )
        versions = set().union(*(outcomes["version"] for outcomes in self.points.values()))
        if others := versions - {__version__}:
            warnings.warn(
                f"{self._name} has rows of onell {min(others)}, and this is {__version__}; "
                "a row can be replayed only by its own version",
                stacklevel=2,
            )

    def append(self, point: Point, outcomes: Iterable[Outcome]) -> None:
        self._write(lines(point, outcomes).encode())

    def _write(self, rows: bytes) -> None:
        data = self._opening + rows
        try:
            # Drop a torn line, from an earlier process or from a write that failed.
            if self._file.seek(0, os.SEEK_END) > self._end:
                self._file.truncate(self._end)
            start, written = self._end, 0
            while written < len(data):
                written += self._file.write(data[written:])
                if whole := data.rfind(b"\n", 0, written) + 1:  # these stay, should the rest fail
                    self._end, self._opening = start + whole, b""
            if time.monotonic() > self._synced + _SYNC_SECONDS:
                self._sync()
        except OSError as error:
            advice = f"{error.strerror}; its rows are kept, and the same command goes on from them"
            raise OSError(error.errno, advice, self._name) from None

    def _sync(self) -> None:
        self._synced = time.monotonic()
        try:
            os.fsync(self._file.fileno())
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # not every file system can
                raise

    def close(self) -> None:
        with self._file:
            self._sync()
