"""Reads a results file: as it was written, or as a spreadsheet saved it again."""

import codecs
import csv
import io
import re
import reprlib
import sys
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from itertools import chain
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from .._checks import INT64_MAX
from .._errors import FormatError
from .results import COLUMNS, FORMAT, REQUIRED, STOPS, UNFIT, Outcome, Outcomes, Point, Rows, joined
from .table import unguarded

_LONGEST_LINE = 2**17
_LINES_ABOVE_HEADER = 20
_HEADER_NAMES = 8  # a line with fewer of our columns is no header of ours
_MOST_SECONDS = {"seconds": 1e12, "time_limit": float("inf")}
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]{1,3})?|[+-]?inf|nan", re.I)
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,'’\s][0-9]{3})+")
_UNDECODED = re.compile("[\udc80-\udcff]")


class Contents(NamedTuple):
    points: dict[Point, Outcomes]
    torn_line: int | None  # the number of a last line that was cut short, and so left out


def read(file: io.BufferedReader, name: str) -> Contents:
    """The rows of an open file, which stays open. `name` is for messages."""
    encoding = _encoding(file.peek(4), name)
    errors = "surrogateescape" if encoding.startswith("utf-8") else "strict"
    text = io.TextIOWrapper(file, encoding, errors, newline="")
    reader = _Reader(text)
    try:
        rows, torn_line = reader.rows()
    except UnicodeError:
        raise FormatError(f"{name}: its {encoding.upper()} text is damaged") from None
    except (ValueError, csv.Error) as error:
        raise FormatError(f"{name}, line {max(reader.line, 1)}: {error}") from None
    finally:
        text.detach()
    return Contents(_merged(rows.by_point(), name), torn_line)


def _encoding(start: bytes, name: str) -> str:
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise FormatError(f"{name} is a workbook or an archive; save it as CSV")
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if 0 in start[:2]:
        return "utf-16-le" if start[0] else "utf-16-be"
    return "utf-8-sig"


def _merged(points: dict[Point, Outcomes], name: str) -> dict[Point, Outcomes]:
    """Join the points that differ only in a label or a path, and refuse a repeated run."""
    same: dict[object, list[Point]] = {}
    for point in points:
        same.setdefault((point.key, *point.settings.items()), []).append(point)
    merged = {group[-1]: joined(map(points.pop, group)) for group in same.values()}
    for point, outcomes in merged.items():
        repeated = outcomes["run"][1:][np.diff(outcomes["run"]) == 0]
        if len(repeated):
            raise FormatError(f"{name}: run {repeated[0]} of {point} is there twice")
    return merged


class _Reader:
    def __init__(self, text: io.TextIOWrapper) -> None:
        self.line = 0
        self._text = text
        self._ended = True  # whether the latest line had its line break
        self._decimal_comma = False

    def _lines(self) -> Iterator[str]:
        while line := self._text.readline(_LONGEST_LINE):
            self.line += 1
            if len(line) == _LONGEST_LINE:
                raise ValueError("the line is too long for a results file")
            self._ended = line.endswith(("\n", "\r"))
            yield line

    def _header(self, lines: Iterator[str]) -> tuple[list[str], str]:
        """The names of the columns, and the delimiter. A title may stand above them."""
        for line in lines:
            for delimiter in ",;\t|":
                if len({*_names(next(_records([line], delimiter)))} & {*REQUIRED}) < _HEADER_NAMES:
                    continue
                # Once more, since the heading of an extra column may have several lines.
                names = _names(next(_records(chain([line], lines), delimiter)))
                if missing := [name for name in REQUIRED if name not in names]:
                    raise ValueError(f"the header lacks the column {', '.join(missing)}")
                if twice := [name for name in COLUMNS if names.count(name) > 1]:
                    raise ValueError(f"the header has the column {twice[0]} twice")
                return names, delimiter
            if self.line > _LINES_ABOVE_HEADER:
                break
        cause = f"no header with {', '.join(REQUIRED[:4])}, …" if self.line else "it is empty"
        self.line = 1
        raise ValueError(f"this is not a results file of onell: {cause}")

    def rows(self) -> tuple[Rows, int | None]:
        lines = self._lines()
        names, delimiter = self._header(lines)
        self._decimal_comma = delimiter != ","
        width = max(names.index(name) for name in COLUMNS if name in names) + 1

        def picker(*wanted: str) -> Callable[[list[str]], Any]:
            # A column that is absent reads the empty cell that is put at the end of each row.
            return itemgetter(*(names.index(name) if name in names else -1 for name in wanted))

        shared = picker("format", *Point._fields)
        own = picker("run", "seed", *REQUIRED[REQUIRED.index("evaluations") :])
        points: dict[tuple[str, ...], Point] = {}
        rows = Rows()
        previous = self.line
        for cells in _records(lines, delimiter):
            spanned, previous = self.line - previous, self.line
            try:
                if spanned > 1 and any(cell.count(delimiter) >= width - 1 for cell in cells):
                    self.line, self._ended = self.line - spanned + 1, True
                    raise ValueError("a quotation mark is not closed")
                if not "".join(cells).strip():
                    continue
                if len(cells) < width or "".join(cells[len(names) :]).strip():
                    raise ValueError(f"the row has {len(cells)} cells, and the header {len(names)}")
                cells.append("")
                if (key := shared(cells)) not in points:
                    if _names(cells[:width]) == names[:width]:  # files were put end to end
                        continue
                    if "format" in names:
                        _check_format(key[0].strip())
                    points[key] = self._point(*key[1:])
                rows.add(points[key], [self._outcome(*own(cells))])
            except ValueError:
                if self._ended:
                    raise
                return rows, self.line
        return rows, None

    def _point(
        self, problem: str, n: str, algorithm: str, budget: str, time_limit: str, *texts: str
    ) -> Point:
        return Point(
            _text("problem", problem, needed=True),
            _count("n", n, low=1),
            _text("algorithm", algorithm, needed=True),
            _count("budget", budget, rounded=True) if budget.strip() else None,
            self._seconds("time_limit", time_limit),
            *map(_text, Point._fields[-len(texts) :], texts),
        )

    def _outcome(self, *cells: str) -> Outcome:
        run, seed, evaluations, iterations, found_at, fitness, stop, engine, seconds, version = (
            cells
        )
        if stop not in STOPS and (stop := stop.strip().lower()) not in STOPS:
            raise ValueError(f"stop is {reprlib.repr(stop)}, not one of {', '.join(STOPS)}")
        return (
            _count("run", run),
            _count("seed", seed),
            _count("evaluations", evaluations),
            _count("iterations", iterations),
            _count("found_at", found_at),
            self._number("fitness", fitness, exact=True),
            sys.intern(stop),
            sys.intern(_text("engine", engine)),
            self._seconds("seconds", seconds) or 0.0,
            sys.intern(_text("version", version)),
        )

    def _seconds(self, column: str, cell: str) -> float | None:
        value = self._number(column, cell)
        if value is not None and not 0 <= value <= _MOST_SECONDS[column]:
            raise _not_a_number(column, cell, "a number of seconds")
        return value

    def _number(self, column: str, cell: str, *, exact: bool = False) -> int | float | None:
        if not (text := unguarded(cell.strip()).replace("−", "-")):
            return None
        if "," in text and (self._decimal_comma or not _GROUPED.fullmatch(text)):
            text = text.replace(",", ".")
        if not _NUMBER.fullmatch(text):
            raise _not_a_number(column, cell, "a number")
        return int(Decimal(text)) if exact and text.lstrip("+-").isdigit() else float(text)


def _records(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _names(cells: list[str]) -> list[str]:
    return [re.sub(r"[\s-]+", "_", cell.replace("\ufeff", "").strip().lower()) for cell in cells]


def _check_format(cell: str) -> None:
    if not cell:
        raise ValueError("the row has no format, so it is no run; remove totals and notes")
    if cell.lower() != FORMAT:
        later = "; a later onell wrote it" if re.fullmatch(r"onell-[0-9]+", cell) else ""
        raise ValueError(f"the format is {reprlib.repr(cell)}, not {FORMAT!r}{later}")


def _text(column: str, cell: str, needed: bool = False) -> str:
    if UNFIT.search(text := unguarded(cell.strip())):
        if _UNDECODED.search(text):
            raise ValueError(f"{column} is not UTF-8 text; save the file as CSV UTF-8")
        raise ValueError(f"{column} is {reprlib.repr(cell)}, which has a control character")
    if needed and not text:
        raise ValueError(f"{column} is empty")
    return text


def _count(column: str, cell: str, *, low: int = 0, rounded: bool = False) -> int:
    if len(cell) < 19 and cell.isdecimal() and int(cell) >= low:
        return int(cell)
    text = cell.strip().replace(",", ".")
    wanted = f"a whole number from {low} to 2^63 - 1"
    # 12.000 may be twelve or twelve thousand.
    if not _NUMBER.fullmatch(text) or _GROUPED.fullmatch(text):
        raise _not_a_number(column, cell, wanted)
    value = Decimal(text)
    if not value.is_finite() or not low <= value <= INT64_MAX or value != int(value):
        raise _not_a_number(column, cell, wanted)
    if int(value.as_tuple().exponent) > 0 and not rounded:
        raise ValueError(f"{column} is {reprlib.repr(cell)}: a spreadsheet has dropped digits")
    return int(value)


def _not_a_number(column: str, cell: str, wanted: str) -> ValueError:
    hint = "; save it without thousands separators" if _GROUPED.match(cell.strip()) else ""
    return ValueError(f"{column} is {reprlib.repr(cell)}, not {wanted}{hint}")
