"""The bits of the vertices in a list that has no header to count them."""

import re
from collections.abc import Sequence
from itertools import filterfalse

import numpy as np
from numpy.typing import NDArray

from ..._base.checks import INT64_MAX
from ..._core import NameTable
from ..lines import Lines
from ..rows import Rows, first
from ..text import decoded
from .columns import is_number

_BLOCK = 1 << 14  # rows
_SAMPLE = 1000  # names
_CONTROL = re.compile(rb"[\0-\x08\x0e-\x1f\x7f]")


def of_numbers(rows: Rows, u: int, v: int) -> tuple[NDArray[np.uint32], Sequence[int]]:
    """The ends and the vertices. Numbers count from 0 or 1, unless most would then have no edge."""
    for end in (u, v):
        if (row := rows.first_outside(end, 0, INT64_MAX)) is not None:
            cause = "must be a name or a non-negative integer"
            rows.fail(row, f"vertex {rows.number(row, end)} {cause}")
    columns = rows.cells[:, u], rows.cells[:, v]
    low, high = min(1, *(int(c.min()) for c in columns)), max(int(c.max()) for c in columns)
    ends = np.empty((len(rows), 2), np.uint32)
    if high <= 2 * ends.size:
        occurs = np.zeros(high + 1, bool)
        occurs[columns[0]] = occurs[columns[1]] = True
        if high - low < 2 * np.count_nonzero(occurs):
            ends[:, 0], ends[:, 1] = columns
            ends -= np.uint32(low)
            return ends, range(low, high + 1)
    # np.unique would sort all numbers, and this sorts only the distinct ones.
    table = NameTable()
    for start in range(0, len(rows), _BLOCK):
        for end, column in enumerate(columns):
            block = slice(start, start + _BLOCK)
            ends[block, end] = table.number_integers(column[block].copy())
    distinct = np.frombuffer(table.joined(), "i8, S1")["f0"]  # each is followed by a newline
    order = distinct.argsort()
    ranks = np.empty(len(order), np.uint32)
    ranks[order] = np.arange(len(order))
    return ranks[ends], tuple(distinct[order].tolist())


def of_names(rows: Rows, u: int, v: int, text: bytes) -> tuple[NDArray[np.uint32], Sequence[str]]:
    """The same for names, which the rows have by number, and the text has on a line each."""
    ends = np.empty((len(rows), 2), np.uint32)
    ends[:, 0], ends[:, 1] = rows.cells[:, u], rows.cells[:, v]
    if control := _CONTROL.search(text):
        row = first((ends == text.count(b"\n", 0, control.start())).any(axis=1))
        rows.fail(row or 0, "a name has a control character, so this may not be a text file")
    return ends, tuple(decoded(text).replace('""', '"').split("\n")[:-1])


def doubt_stray_name(lines: Lines, names: Sequence[str]) -> None:
    """One word among numbers, such as NaN, makes names of them all."""
    if 2 * sum(map(is_number, names[:_SAMPLE])) > len(names[:_SAMPLE]):
        word = next(filterfalse(is_number, names), None)  # there is none among huge integers
        if word is not None:
            lines.doubt(f"vertex {word!r} is not a number, so all vertices are read as names")
