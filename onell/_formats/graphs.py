"""Graph files: the edge lists of Gset, Biq Mac and MQLib, and the graphs of DIMACS and PACE."""

import io
from typing import NoReturn

import numpy as np

from . import kinds, repeats
from .edges import MOST_EDGES, MOST_VERTICES, Edges
from .lines import Lines, are_numbers
from .rows import Rows, first
from .text import fault, warn

# By the second word of a DIMACS header: the letter that begins an edge.
_KEYS = {"edge": "e", "edges": "e", "col": "e", "td": ""}
_ROW_A_VERTEX = (
    "; with as many rows as the first number says, the header may be 'EDGES VERTICES', or the file "
    f"one of METIS or a knapsack; {kinds.KNAPSACK}"
)


def read(file: io.BufferedReader, name: str) -> Edges:
    """The graph in an open file."""
    lines = Lines(file, name, b"#%c")
    match words := lines.peek():
        case ["p", form, n, m] if form in _KEYS:
            return _dimacs(lines, *_sizes(lines, n, m), _KEYS[form])
        case [n, m] if are_numbers(words):
            return _edge_list(lines, *_sizes(lines, n, m))
    lines.expected("the header 'VERTICES EDGES' or 'p edge VERTICES EDGES'", _header_hint(words))


def _header_hint(words: list[str]) -> str:
    if not are_numbers(words):
        return kinds.hint(" ".join(words), kinds.GRAPH)
    if len(words) == 1:
        return f"; {kinds.KNAPSACK}"
    return "; Matrix Market, METIS and lists with no header are not read"


def _sizes(lines: Lines, n: str, m: str) -> tuple[int, int]:
    sizes = lines.count(n, "vertices", 1, MOST_VERTICES), lines.count(m, "edges", 0, MOST_EDGES)
    lines.skip()
    return sizes


def _edge_list(lines: Lines, n: int, m: int) -> Edges:
    rows = _rows(lines, m, "")
    if len(rows) == m and lines.peek():
        lines.expected(
            f"the end of the file after the {m} edges that its first line declares",
            "; that line must be 'VERTICES EDGES'",
        )
    if len(rows) < m:
        _refuse_row(lines, rows, m, "", _ROW_A_VERTEX if len(rows) == n else "")
    graph = _graph(rows, n)
    if rows.width == 2 and repeats.may_be_neighbours(graph):
        rows.fail(0, "these may be neighbours as in METIS; if they are edges, give each a weight")
    if repeats.is_symmetric(*graph.ends.T):
        warn(lines.name, "every edge is listed in both directions, and so counts twice")
    return graph


def _dimacs(lines: Lines, n: int, m: int, key: str) -> Edges:
    rows = _rows(lines, min(2 * m, MOST_EDGES), key)
    if words := lines.peek():
        if words[0] == "n":
            lines.fail("weights of vertices are not read; remove the 'n' lines to do without them")
        if len(rows) == min(2 * m, MOST_EDGES):
            lines.expected(f"the end of the file, as the header declares {m} edges")
        _refuse_row(lines, rows, m, key)
    listed, places = _graph(rows, n), rows.lines
    del rows  # to make room for the sorting
    firsts = repeats.first_listings(listed.ends)
    is_first = firsts == np.arange(len(firsts))
    distinct = int(is_first.sum())
    if m not in (distinct, len(firsts)):
        lines.fail(_miscount(m, len(firsts), distinct))
    if distinct < m and repeats.stops_midway(listed, firsts):
        lines.fail("the edges are listed both ways up to here only, so the file may be cut short")
    if listed.weights is None:
        return Edges(n, listed.ends[is_first], None)
    if (row := first(listed.weights != listed.weights[firsts])) is not None:
        cause = f"this edge has another weight on line {places[firsts[row]]}"
        raise fault(lines.name, places[row], cause)
    return Edges(n, listed.ends[is_first], listed.weights[is_first])


def _rows(lines: Lines, most: int, key: str) -> Rows:
    """The first edge says whether they all have weights."""
    weighted = len(lines.peek()) == 3 + bool(key)
    return lines.rows(2 + weighted, most, key)


def _graph(rows: Rows, n: int) -> Edges:
    """Vertices count from 1, unless there is a vertex 0."""
    vertices = rows.cells[:, :2]
    zero = first((vertices[:, 0] == 0) | (vertices[:, 1] == 0))
    low, high = (1, n) if zero is None else (0, n - 1)
    for end in (0, 1):
        if (row := rows.first_outside(end, low, high)) is not None:
            why = "" if zero is None else f", and line {rows.lines[zero]} has a vertex 0"
            rows.fail(
                row,
                f"vertex {rows.number(row, end)} is not one of {low} to {high}: the header "
                f"declares {n} vertices{why}",
            )
    ends = vertices.astype(np.uint32)
    ends -= low
    weights = rows.column(2) if rows.width == 3 else None
    return Edges(n, ends, None if weights is None or (weights == 1).all() else weights)


def _refuse_row(lines: Lines, rows: Rows, m: int, key: str, hint: str = "") -> NoReturn:
    words = lines.peek()
    if not words:
        lines.fail(_miscount(m, len(rows), len(rows)) + hint)
    if len(words) == rows.width + bool(key) and key in ("", words[0]):
        lines.check_numbers(words[bool(key) :])
    plain, weighted = (repr(f"{key} {form}".strip()) for form in ("U V", "U V WEIGHT"))
    if not len(rows):
        lines.expected(f"an edge {plain} or {weighted}")
    lines.expected(f"an edge {plain if rows.width == 2 else weighted} like those before it", hint)


def _miscount(m: int, listed: int, distinct: int) -> str:
    cause = f"the header declares {m} edges, but the file has {distinct}"
    cause += f" on {listed} lines" if listed != distinct else ""
    cause += ", so it may be cut short" if distinct < m else ""
    cause += "; if the header counts each edge twice, halve its number" if 2 * listed == m else ""
    return cause
