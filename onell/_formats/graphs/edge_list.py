"""Edge lists with no header of counts, as NetworkX, SNAP, pandas, R and spreadsheets write them."""

import re
from typing import NoReturn

from ..._core import NameTable, parse_number
from .. import repeats
from ..edges import MOST_EDGES, MOST_VERTICES, Edges
from ..lines import Lines, quoted
from ..rows import Rows
from . import columns, labels, lookalikes, numbered
from .columns import Columns

_SNAP = re.compile(r"^ *# *Nodes: *\d+,?\s+Edges: *(\d{1,18})\b", re.M)
_DECIMAL_COMMAS = b"\t,.", b" .,"  # a swap, so that a point for thousands is refused


def declared_edges(lines: Lines) -> int | None:
    """The number of rows that a comment before the first of them states, as SNAP's do."""
    return int(found[1]) if (found := _SNAP.search(lines.remarks)) else None


def read(lines: Lines, is_stated: bool = False) -> Edges:
    """Each row is an edge. `is_stated` says that the user gave the format, which settles doubts."""
    layout = columns.find(lines)
    declared, cells = declared_edges(lines), lines.fork().cells()
    rows, names = _rows(lines, layout)
    if layout.has_index and (row := rows.first_miscounted()) is not None:
        rows.fail(row, "the first column must be an index that counts the rows, or have a heading")
    graph = _graph(lines, layout, rows, names, is_stated)
    if declared is not None and len(graph.ends) not in (declared, 2 * declared):
        cause = f"a comment declares {declared} edges, but the file has {len(graph.ends)}"
        if len(graph.ends) < declared and not is_stated:
            lines.cut_short(f'{cause}, so it may be cut short; format="edges" reads what is there')
        lines.doubt(cause)
    if declared is None and not is_stated and not columns.names_the_ends(cells):
        lookalikes.check(lines, layout, cells, rows, graph)
    if repeats.is_symmetric(graph.ends):
        lines.doubt(repeats.BOTH_WAYS)
    return graph


def _graph(
    lines: Lines, layout: Columns, rows: Rows, names: bytes | None, is_stated: bool
) -> Edges:
    if not len(rows):
        lines.expected("an edge")
    u, v = map(layout.kept, layout.ends)
    ends, vertices = (
        labels.of_numbers(rows, u, v) if names is None else labels.of_names(rows, u, v, names)
    )
    weights = None if layout.weight is None else numbered.weights(rows, layout.kept(layout.weight))
    graph = Edges(len(vertices), ends, weights, vertices)
    if names is not None and layout.width == 2:
        graph = lookalikes.without_heading(graph, rows, lines.delimiter, is_stated)
    if names is not None:
        labels.doubt_stray_name(lines, graph.vertices)
    if not graph.n:
        lines.expected("an edge after the heading")
    if graph.n > MOST_VERTICES:
        lines.fail(f"{graph.n} vertices are over the limit of {MOST_VERTICES}")
    return graph


def _rows(lines: Lines, layout: Columns) -> tuple[Rows, bytes | None]:
    """All rows, and their names if they have any.

    The scan starts again when it meets the first name, or the first decimal comma.
    """
    start, has_names, has_commas = lines.fork(), False, False
    while True:
        lines.go_to(start)
        if layout.width == 2 and not has_names and not any(map(columns.is_number, lines.cells())):
            lines.skip()  # a heading, if only numbers follow
        names = NameTable() if has_names else None
        rows = lines.rows(layout.form(has_names), MOST_EDGES, names)
        cells = lines.cells()
        if not cells and names is not None:
            swap = bytes.maketrans(*_DECIMAL_COMMAS) if has_commas else None
            return rows, names.joined().translate(swap)
        if not cells and len(rows):
            return rows, None
        if len(rows) == MOST_EDGES:
            lines.fail(f"the file is over the limit of {MOST_EDGES} edges")
        ends = [parse_number(cells[i].encode()) for i in layout.ends if i < len(cells)]
        if not has_names and (not cells or None in ends):
            has_names = True
            start.marks = start.marks if lines.delimiter == " " else b""  # in a table, #x is a name
        elif lines.delimiter == ";" and not has_commas and "," in layout.weight_in(cells):
            has_commas = True
            start.translate(*_DECIMAL_COMMAS)
        else:
            _refuse_row(lines, layout, cells, has_commas)


def _refuse_row(lines: Lines, layout: Columns, cells: list[str], has_commas: bool) -> NoReturn:
    if len(cells) == layout.width and (weight := layout.weight_in(cells)):
        if layout.has_attributes:
            lines.fail(f"{quoted([weight])} must be a whole dict, and its 'weight' a finite number")
        if has_commas and "," in weight:
            lines.fail("a weight has a point, but the file has decimal commas")
        lines.number(weight)
    if len(cells) == layout.weight and lines.delimiter != " ":
        lines.fail(f"the edge {quoted(cells)} has no weight")
    parts = {layout.ends[0]: "U", layout.ends[1]: "V", layout.weight: "WEIGHT"}
    wanted = lines.delimiter.join(parts.get(i, "...") for i in range(layout.width))
    hint = ""
    if cells[0].startswith(("#", "%")):
        hint = "; in a table of names, comments must come first"
    elif len(cells) > layout.width and not all(map(columns.is_number, cells)):
        hint = f"; a name with {lines.delimiter!r} in it needs quotes"
    lines.expected(f"an edge {wanted!r} with as many cells as the first row", hint)
