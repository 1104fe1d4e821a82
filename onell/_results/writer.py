"""Adds rows to a results file, so that whatever stops the process costs no finished row."""

import errno
import io
import os
import stat
import time
import warnings
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import accumulate

import numpy as np

from .._base import checks
from .._base.version import __version__
from .layout import Layout
from .locks import open_to_add
from .points import COLUMNS, HEADER, Outcome, Outcomes, Point, difference, joined
from .reader import read

_SYNC_SECONDS = 5  # what a power cut may cost; a killed process loses nothing that it wrote


def write_new(path: str, points: Mapping[Point, Outcomes]) -> None:
    """Write a whole results file. One that exists is never replaced."""
    with open(path, "xb") as file:
        file.write(HEADER.encode())
        for point, outcomes in points.items():
            file.writelines(Layout().lines(point, (outcome.item() for outcome in outcomes)))


class ResultsFile:
    """A locked results file, with the rows that it had. Those rows are never written again."""

    def __init__(self, path: str) -> None:
        self.points: dict[Point, Outcomes] = {}
        self._name = path
        self._layout = Layout()
        self._synced = time.monotonic()
        self._end = 0  # where the last whole row ends
        self._opening = HEADER.encode()  # what must be written before the next row
        if os.path.exists(path) and not stat.S_ISREG(os.stat(path).st_mode):
            raise ValueError(f"{path} is not a regular file, which the results need")
        opened = open_to_add(path, path)
        self._refusal = opened if isinstance(opened, OSError) else None
        if not os.path.exists(path):
            self.check_writable()
        self._file = io.FileIO(path) if isinstance(opened, OSError) else opened
        try:
            self._read()
            if not self._end:
                self._write([])
        except BaseException:
            self._file.close()
            raise

    def _read(self) -> None:
        # Through the same descriptor: on NFS, closing a second one would release the lock.
        with open(self._file.fileno(), "rb", closefd=False) as file:
            file.seek(0)
            start = file.read(len(self._opening))
            if start != self._opening and self._opening.startswith(start):
                return  # empty, or cut inside the header
            file.seek(0)
            self.points, self._layout, line, torn, closing = read(file, self._name)
            encoding = self._layout.encoding
            self._end = file.seek(0, os.SEEK_END) - len(torn.encode(encoding, "surrogateescape"))
        self._opening = closing.encode(encoding)
        if torn and {*self._layout.columns} - {*COLUMNS, ""}:  # it may hold the user's own cells
            self._warn(f"has line {line} cut short, and new rows replace it: {torn!r}")

    def rows_of(self, wanted: list[Point]) -> dict[Point, Outcomes]:
        """The rows that there are of an experiment's points. Other settings are refused."""
        self._check_settings(wanted[0])
        by_key = {self._layout.stored(point).key: point for point in wanted}
        advice = "onell.load(file).save(copy) gives a file with all columns"
        if len(by_key) < len(wanted):
            raise ValueError(f"{self._name} lacks the columns that tell these runs apart; {advice}")
        found: dict[Point, list[Outcomes]] = {point: [] for point in wanted}
        for point, outcomes in self.points.items():
            owner = by_key.get(point.key)
            if owner is None and not point.made(outcomes):  # its name was changed
                owner = next((p for p in wanted if p.n == point.n and p.made(outcomes)), None)
            if owner is None:
                self._warn_if_changed(point, wanted)
                continue
            if (not point.options or owner.key != point.key) and not owner.made(outcomes):
                raise ValueError(
                    f"{self._name} was made with another seed or problem: the seeds of {point} "
                    "differ; give the same, or another file"
                )
            found[owner].append(outcomes)
        rows = {point: joined(parts) for point, parts in found.items()}
        return {p: own[np.diff(own["run"], prepend=-1) > 0] for p, own in rows.items()}

    def _warn_if_changed(self, old: Point, wanted: list[Point]) -> None:
        title = old.problem_title
        digests = {p.digest for p in wanted if (p.problem_title, p.n) == (title, old.n)}
        if old.digest and digests and old.digest not in digests:
            message = (
                f"{self._name} has rows of {title} with other content. They are kept separate from "
                "the new ones, under the same name; rename the changed problem to tell them apart"
            )
            warnings.warn(message, stacklevel=checks.callers_level())

    def _check_settings(self, wanted: Point) -> None:
        for point in self.points:
            known = wanted if point.options else wanted._replace(options="")
            if differs := difference(point.settings, known.settings):
                raise ValueError(
                    f"{self._name} was made with {differs}; give the same, or another file"
                )
        if not all(point.options for point in self.points):
            self._warn("has lost its options, so its target, start and engine are not checked")
        versions = set().union(*(outcomes["version"] for outcomes in self.points.values()))
        if others := versions - {__version__}:
            self._warn(
                f"has rows of onell {min(others)}, and this is {__version__}; "
                "a row can be replayed only by its own version"
            )

    def _warn(self, message: str) -> None:
        warnings.warn(f"{self._name} {message}", stacklevel=checks.callers_level())

    def check_writable(self) -> None:
        if self._refusal:
            raise self._refusal

    def append(self, point: Point, outcomes: Iterable[Outcome]) -> None:
        self._write(self._layout.lines(point, outcomes))

    def _write(self, rows: list[bytes]) -> None:
        self.check_writable()
        data = b"".join([self._opening, *rows])
        ends = list(accumulate(map(len, rows), initial=len(self._opening)))
        try:
            self._drop_torn_line()
            start, written = self._end, 0
            while written < len(data):
                written += self._file.write(data[written:])
                if whole := bisect_right(ends, written):  # these stay, should the rest fail
                    self._end, self._opening = start + ends[whole - 1], b""
            if time.monotonic() > self._synced + _SYNC_SECONDS:
                self._sync()
        except OSError as error:
            with suppress(OSError):  # in another order of columns, it could pass for a row
                self._drop_torn_line()
            advice = f"{error.strerror}; its rows are kept, and the same command resumes from them"
            raise OSError(error.errno, advice, self._name) from None

    def _drop_torn_line(self) -> None:
        if self._file.seek(0, os.SEEK_END) > self._end:
            self._file.truncate(self._end)

    def _sync(self) -> None:
        self._synced = time.monotonic()
        try:
            os.fsync(self._file.fileno())
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # not every file system can
                raise

    def close(self) -> None:
        with self._file:
            if not self._refusal:
                self._sync()
