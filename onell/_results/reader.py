"""Reads a results file: as it was written, or as another program saved it again."""

import csv
import io
import math
import re
import reprlib
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import chain
from operator import itemgetter
from typing import Any, NamedTuple

from .._base.errors import FormatError
from .._formats.text import BYTE_ORDER_MARKS
from .cells import MISSING, is_missing, read_count, read_number, read_seconds, read_text
from .layout import Layout
from .missing import Cell, MissingValues
from .points import COLUMNS, FORMAT, REQUIRED, STOPS, Collector, Outcome, Outcomes, Point
from .series import merged

_LONGEST_LINE = 2**17
_LINES_ABOVE_HEADER = 20
_HEADER_NAMES = 8  # a line with fewer of our columns is no header of ours
_MOST_SECONDS = 1e12
_QUOTED = re.compile(f'"({"|".join(map(re.escape, [*MISSING, *STOPS]))})"', re.I)


class Contents(NamedTuple):
    points: dict[Point, Outcomes]
    layout: Layout
    torn_line: int | None  # the number of a last line that was cut short, and so left out
    torn_text: str
    closing: str  # what the last row lacks at its end, before another can follow


def read(file: io.BufferedReader, name: str) -> Contents:
    """The rows of an open file, which stays open. `name` is for messages."""
    encoding = _encoding(file.peek(4), name)
    errors = "surrogateescape" if encoding == "utf-8" else "strict"
    text = io.TextIOWrapper(file, encoding, errors, newline="")
    reader = _Reader(text)
    try:
        reader.read()
    except UnicodeError:
        raise FormatError(f"{name}: its {encoding[:6].upper()} text is damaged") from None
    except (ValueError, csv.Error) as error:
        raise FormatError(f"{name}, line {max(reader.line, 1)}: {error}") from None
    finally:
        text.detach()
    return reader.contents(name)


def _encoding(start: bytes, name: str) -> str:
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise FormatError(f"{name} is a workbook or an archive; save it as CSV")
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    if 0 in start[:2]:
        return "utf-16-le" if start[0] else "utf-16-be"
    return "utf-8"


class _Reader:
    def __init__(self, text: io.TextIOWrapper) -> None:
        self.line = 0
        self._text = text
        self._layout = Layout(encoding=text.encoding)
        self._record: list[str] = []  # the lines of the row at hand
        self._last_line = ""
        self._exhausted = self._torn = self._unclosed = False
        self._missing = MissingValues()
        # By the cells that the rows of a point share.
        self._points: dict[tuple[str, ...], tuple[Point, dict[str, Cell]]] = {}
        self._rows: Collector[tuple[str, ...]] = Collector()

    def _lines(self) -> Iterator[str]:
        while line := self._text.readline(_LONGEST_LINE):
            self.line += 1
            if len(line) == _LONGEST_LINE:
                raise ValueError("the line is too long for a results file")
            self._last_line = line
            self._record.append(line)
            yield line.removeprefix("\ufeff")
        self._exhausted = True

    @property
    def _ended(self) -> bool:
        return self._last_line.endswith(("\n", "\r"))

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

    def read(self) -> None:
        lines, layout = self._lines(), self._layout
        names, layout.delimiter = self._header(lines)
        layout.columns = tuple(names)
        layout.newline = self._last_line[len(self._last_line.rstrip("\r\n")) :] or "\n"
        self._missing.rewritten = layout.columns != COLUMNS or layout.delimiter != ","
        width = max(names.index(name) for name in COLUMNS if name in names) + 1

        def picker(*wanted: str) -> Callable[[list[str]], Any]:
            # A column that is absent reads the empty cell that is put at the end of each row.
            return itemgetter(*(names.index(name) if name in names else -1 for name in wanted))

        shared = picker("format", *Point._fields)
        own = picker("run", "seed", *REQUIRED[REQUIRED.index("evaluations") :])
        self._record.clear()
        for cells in _records(lines, layout.delimiter):
            record, self._record = self._record, []
            if len(record) > 1 and any(c.count(layout.delimiter) >= width - 1 for c in cells):
                self.line -= len(record) - 1
                raise ValueError("a quotation mark is not closed")
            self._unclosed = self._exhausted  # only an open quotation reads on to the end
            if not "".join(cells).strip():
                continue
            try:
                if len(cells) < width or "".join(cells[len(names) :]).strip():
                    raise ValueError(f"the row has {len(cells)} cells, and the header {len(names)}")
                cells.append("")
                if (key := shared(cells)) not in self._points:
                    if _names(cells[:width]) == names[:width]:  # files were put end to end
                        continue
                    if "format" in names:
                        _check_format(key[0].strip())
                    self._points[key] = self._point(*key[1:]), self._spelt(record)
                    self._missing.note(self._points[key][1])
                self._rows.add(key, [self._outcome(*own(cells))])
            except ValueError:
                if self._ended:
                    raise
                self._torn, self._unclosed = True, len(record) > 1
                return
            if not names[0] and cells[0].isdecimal() and len(cells[0]) < 19:
                layout.index = max(layout.index or 0, int(cells[0]))

    def contents(self, name: str) -> Contents:
        parts = []
        for key, outcomes in self._rows.by_point().items():
            point, spelt = self._points[key]
            if self._missing.is_no_label(spelt, "problem"):
                point = point._replace(problem_label="")
            if self._missing.is_no_label(spelt, "algorithm"):
                point = point._replace(algorithm_label="")
            parts.append((point, outcomes))
        layout = self._layout
        layout.missing = self._missing.spelling()
        whole = not self._unclosed and (self._ended or self._torn)
        closing = "" if whole else '"' * self._unclosed + layout.newline
        line, torn = (self.line, self._last_line) if self._torn else (None, "")
        return Contents(merged(parts, name), layout, line, torn, closing)

    def _spelt(self, record: list[str]) -> dict[str, Cell]:
        """A row's cells, and which were quoted. The csv module tells that only through a mark."""
        marked = (_QUOTED.sub('"\1\\1"', line.removeprefix("\ufeff")) for line in record)
        cells = next(_records(marked, self._layout.delimiter))
        return {
            name: Cell(cell.lstrip("\1").strip(), cell.startswith("\1"))
            for name, cell in zip(self._layout.columns, cells, strict=False)
        }

    def _point(self, *cells: str) -> Point:
        problem, n, algorithm, budget, time_limit, options, digest, *labels = cells
        limit = read_seconds("time_limit", time_limit, self._layout.delimiter != ",", math.inf)
        self._missing.rewritten |= limit is not None and time_limit != repr(limit)
        return Point(
            read_text("problem", problem, needed=True),
            read_count("n", n, low=1),
            read_text("algorithm", algorithm, needed=True),
            read_count("budget", budget) if budget.strip() and not is_missing(budget) else None,
            limit,
            _word("options", options),
            _word("digest", digest),
            *map(read_text, Point._fields[-2:], labels),
        )

    def _outcome(self, *cells: str) -> Outcome:
        run, seed, evaluations, iterations, found_at, fitness, stop, engine, seconds, version = (
            cells
        )
        if stop not in STOPS and (stop := stop.strip().lower()) not in STOPS:
            raise ValueError(f"stop is {reprlib.repr(stop)}, not one of {', '.join(STOPS)}")
        commas = self._layout.delimiter != ","
        if seconds[-7:-6] != ".":
            self._missing.rewritten = True
            self._layout.decimal_comma |= commas and "," in seconds
        spent = read_count("evaluations", evaluations)
        best = read_number("fitness", fitness, commas)
        return (
            read_count("run", run),
            read_count("seed", seed),
            spent,
            read_count("iterations", iterations),
            read_count("found_at", found_at),
            None if not spent and is_missing(fitness) else best,  # otherwise nan is a fitness
            sys.intern(stop),
            _word("engine", engine),
            read_seconds("seconds", seconds, commas, _MOST_SECONDS) or 0.0,
            _word("version", version),
        )


@lru_cache(maxsize=256)
def _word(column: str, cell: str) -> str:
    """Text that onell chose, and not the user."""
    return "" if is_missing(cell) else read_text(column, cell).lower()


def _records(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _names(cells: list[str]) -> list[str]:
    return [re.sub(r"[\s-]+", "_", cell.replace("\ufeff", "").strip().lower()) for cell in cells]


def _check_format(cell: str) -> None:
    if not cell:
        raise ValueError("the row has no format, so it is not a run; remove totals and notes")
    if cell.lower() != FORMAT:
        later = "; a later onell wrote it" if re.fullmatch(r"onell-[0-9]+", cell) else ""
        raise ValueError(f"the format is {reprlib.repr(cell)}, not {FORMAT!r}{later}")
