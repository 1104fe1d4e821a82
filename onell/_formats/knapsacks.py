"""Knapsack files: lists of items as in kplib and Jooken et al., and Pisinger's many instances."""

import io
import re
from collections.abc import Iterator
from typing import NoReturn

import numpy as np

from . import kinds
from .items import MOST_ITEMS, Items
from .lines import Lines, are_numbers, quoted
from .rows import Rows, first
from .text import fault

_PROFIT = r"(?:profits?|values?|prices?|[pv]_?[ij]?)"
_WEIGHT = r"(?:weights?|sizes?|w_?[ij]?)"
_HEADING = re.compile(
    rf"(?:(?:id|i|index|item) )?(?:{_PROFIT} {_WEIGHT}|(?P<swapped>{_WEIGHT} {_PROFIT}))", re.I
)
_WEIGHT_FIRST = re.compile(
    rf"\b(?:{_WEIGHT}|cost)[^\w\n]{{1,9}}(?:(?:and|then) )?(?:{_PROFIT}|cost)\b", re.I
)
_HEADER = "the header 'ITEMS CAPACITY' or 'ITEMS'"
_FORMS = {2: "PROFIT WEIGHT", 3: "INDEX PROFIT WEIGHT", 4: "INDEX,PROFIT,WEIGHT,CHOSEN"}


def read(file: io.BufferedReader, name: str, instance: int) -> Items:
    """The knapsack of this number, from 1, in an open file. All the others are checked too."""
    lines = Lines(file, name, b"#%")
    words = lines.peek()
    if not words or words[0] in ("c", "p", "h"):  # as DIMACS begins
        lines.marks += b"c"
        lines.expected(_HEADER, kinds.hint(" ".join(lines.peek()), kinds.KNAPSACK))
    instances = [_item_list(lines)] if are_numbers(words[:1]) else _pisinger_instances(lines)
    chosen, count = None, 0
    for count, items in enumerate(instances, 1):
        if count == instance:
            chosen = items
    if chosen is None:
        lines.fail(f"there is no instance {instance}, as the file holds {count}")
    return chosen


def _item_list(lines: Lines) -> Items:
    header = lines.peek()
    if len(header) > 2:
        lines.expected(_HEADER, "; OR-Library's files and lists with no header are not read")
    n = lines.count(header[0], "items", 1, MOST_ITEMS)
    capacity = _capacity(lines, header[1]) if len(header) == 2 else None
    lines.skip()
    if capacity is None:
        capacity = _lone_capacity(lines)
    swapped = _weight_comes_first(lines)
    rows = _rows(lines, n, 3 if len(lines.peek()) == 3 else 2, capacity)
    if rows.width == 3 and len(header) == 2 and capacity == n:
        rows.fail(0, f"these may be edges; if not, give the capacity its own line; {kinds.GRAPH}")
    if capacity is None and (capacity := _lone_capacity(lines)) is None:
        lines.expected(f"the capacity after the {n} items")
    if len(words := lines.peek()) == n and set(words) <= {"0", "1"}:  # a solution
        lines.skip()
    if lines.peek():
        lines.expected(
            f"the end of the file after the {n} items that its first number declares",
            f"; {kinds.GRAPH}" if len(header) == 2 else "",
        )
    profit, weight = rows.width - 2, rows.width - 1
    return _items(rows, *((weight, profit) if swapped else (profit, weight)), capacity)


def _lone_capacity(lines: Lines) -> int | float | None:
    if len(words := lines.peek()) != 1:
        return None
    capacity = _capacity(lines, words[0])
    lines.skip()
    return capacity


def _capacity(lines: Lines, word: str) -> int | float:
    if (capacity := lines.number(word)) < 0:
        lines.fail(f"the capacity must be 0 or more, not {capacity}")
    return capacity


def _weight_comes_first(lines: Lines) -> bool:
    """A heading says so. A comment may be about anything, so it only raises a doubt."""
    if heading := _HEADING.fullmatch(" ".join(lines.peek())):
        lines.skip()
        return heading["swapped"] is not None
    if doubt := _WEIGHT_FIRST.search(lines.remarks):
        lines.fail(
            f"a comment says {quoted([doubt[0]])}, but the profit comes first unless a heading "
            "says otherwise; put the line 'weight profit' or 'profit weight' before the items"
        )
    return False


def _pisinger_instances(lines: Lines) -> Iterator[Items]:
    title, place = lines.peek(), lines.line
    lines.split_at_delimiters()
    lines.skip()
    if lines.peek()[:1] != ["n"]:
        raise fault(lines.name, place, f"expected {_HEADER}, not {quoted(title)}")
    yield _pisinger_instance(lines)
    while lines.peek():
        lines.skip()  # the title
        yield _pisinger_instance(lines)


def _pisinger_instance(lines: Lines) -> Items:
    n = lines.count(_field(lines, "n"), "items", 1, MOST_ITEMS)
    lines.skip()
    capacity = _capacity(lines, _field(lines, "c"))
    lines.skip()
    for key in ("z", "time"):
        _field(lines, key)
        lines.skip()
    rows = _rows(lines, n, 4, capacity)
    if (row := first(rows.is_real[:, 1] | rows.is_real[:, 2])) is not None:
        # A spreadsheet may have written 1020 as 1.020.
        rows.fail(row, "Pisinger's files hold only integers, with no marks for thousands")
    if (row := rows.first_outside(3, 0, 1)) is not None:
        rows.fail(row, f"the last column is a solution, so 0 or 1, not {rows.number(row, 3)}")
    if lines.peek() != ["-----"]:
        lines.expected(f"'-----' after the {n} items")
    lines.skip()
    return _items(rows, 1, 2, capacity)


def _field(lines: Lines, key: str) -> str:
    words = lines.peek()
    if len(words) != 2 or words[0] != key:
        lines.expected(f"'{key} NUMBER', as in Pisinger's files")
    return words[1]


def _rows(lines: Lines, n: int, width: int, capacity: int | float | None) -> Rows:
    """Exactly n items. Those of more than two numbers begin with an index."""
    rows = lines.rows(width, n)
    if width > 2 and len(rows):
        indices = np.arange(len(rows)) + (rows.cells[0, 0] != 0)
        if (row := rows.first_outside(0, indices, indices)) is not None:
            hint = f"; OR-Library's files are not read, and {kinds.GRAPH}" if width == 3 else ""
            rows.fail(
                row,
                f"expected the index {indices[row]} of an item {_FORMS[width]!r}, not "
                f"{rows.number(row, 0)}{hint}",
            )
    if len(rows) < n:
        _refuse_row(lines, rows, n, capacity)
    return rows


def _refuse_row(lines: Lines, rows: Rows, n: int, capacity: int | float | None) -> NoReturn:
    if len(words := lines.peek()) == rows.width:
        lines.check_numbers(words)
    hint = ""
    if len(rows) == capacity:
        hint = f"; the number of items must come before the capacity, and {kinds.GRAPH}"
    elif len(words) > 3 > rows.width and not len(rows):
        hint = "; OR-Library's files, and others with all profits in a row, are not read"
    lines.expected(f"item {len(rows) + 1} of {n} as {_FORMS[rows.width]!r}", hint)


def _items(rows: Rows, profit: int, weight: int, capacity: int | float) -> Items:
    profits, weights = rows.column(profit), rows.column(weight)
    if (row := first((profits < 0) | (weights < 0))) is not None:
        rows.fail(row, "a profit or a weight must be 0 or more")
    return Items(profits, weights[np.newaxis], np.array([capacity]))
