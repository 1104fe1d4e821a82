"""Matrix Market files, read as adjacency matrices."""

import re

import numpy as np
from numpy.typing import NDArray

from .. import repeats
from ..edges import MOST_EDGES, MOST_VERTICES, Edges
from ..lines import Lines
from ..rows import Rows, first
from . import numbered

_Mask = NDArray[np.bool_]

_BANNER = re.compile(r"^ *%+ ?MatrixMarket +((?:matrix|vector)\b.*)", re.I | re.M)
_KINDS = re.compile(
    r"matrix (coordinate|array) (real|double|integer|unsigned-integer|pattern) "
    r"(general|symmetric|hermitian)"
)
# Some collections hide the sizes in a comment, so that the file is an edge list too.
_SIZES_IN_COMMENT = re.compile(r"^ *% *(\d+) +(\d+) +(\d+)\s*\Z", re.M)


def has_banner(lines: Lines) -> bool:
    """Whether a banner stands before the first row, and is not left over from a conversion."""
    words, sizes = lines.peek(), _sizes(lines)
    if (banner := _BANNER.search(lines.remarks)) is None:
        return False
    if len(words) != 2 or "array" in banner[1].lower():
        return True
    return sizes is not None and words != sizes[1:]  # which would be the header of Gset


def read(lines: Lines) -> Edges:
    """An entry other than 0 is an edge, and its mirror image is the same edge."""
    lines.peek()
    layout, field, symmetry = "coordinate", None, "general"
    if banner := _BANNER.search(lines.remarks):
        if (kind := _KINDS.fullmatch(said := " ".join(banner[1].lower().split()))) is None:
            lines.fail(
                f"a Matrix Market file of the kind {said[:60]!r} is not a graph: it must be "
                "real, integer or pattern, and general or symmetric"
            )
        layout, field, symmetry = kind.groups()
    if layout == "array":
        entries, rows = _array(lines, symmetry == "general")
    else:
        entries, rows = _coordinates(lines, field)
    return _each_edge_once(lines, entries, rows)


def _sizes(lines: Lines) -> list[str] | None:
    """The rows, columns and entries that a comment gives in place of the first line."""
    words, found = lines.peek(), _SIZES_IN_COMMENT.search(lines.remarks)
    is_size_line = len(words) == 3 and words[0] == words[1] != "1"
    return None if found is None or is_size_line else list(found.groups())


def _side(lines: Lines, words: list[str]) -> int:
    n, columns = (lines.count(word, "rows and columns", 1, MOST_VERTICES) for word in words[:2])
    if n != columns:
        lines.fail(f"the matrix has {n} rows and {columns} columns, but a graph needs a square one")
    return n


def _entries(lines: Lines, count: int, form: str) -> Rows:
    rows = lines.rows("0" * len(form.split()), count)
    if words := lines.peek():
        if len(rows) == count:
            lines.expected(f"the end of the file after the {count} entries that it declares")
        lines.check_numbers(words)
        lines.expected(f"an entry {form!r}")
    return rows


def _coordinates(lines: Lines, field: str | None) -> tuple[Edges, Rows]:
    in_comment = _sizes(lines) if field else None
    if len(words := in_comment or lines.peek()) != 3:
        lines.expected("the sizes 'ROWS COLUMNS ENTRIES'")
    n, count = _side(lines, words), lines.count(words[2], "entries", 0, MOST_EDGES)
    if not in_comment:
        lines.skip()
    # Files that call themselves a pattern often have values all the same.
    has_values = field not in (None, "pattern") or len(lines.peek()) == 3
    rows = _entries(lines, count, "ROW COLUMN VALUE" if has_values else "ROW COLUMN")
    entries = numbered.graph(rows, n, 1)
    if len(rows) < count:
        lines.expected(f"entry {len(rows) + 1} of {count}")
    return entries, rows


def _array(lines: Lines, is_general: bool) -> tuple[Edges, Rows]:
    """Column after column. Those of a symmetric matrix begin at the diagonal."""
    if len(words := lines.peek()) != 2:
        lines.expected("the sizes 'ROWS COLUMNS'")
    n = _side(lines, words)
    if (count := n * n if is_general else n * (n + 1) // 2) > MOST_EDGES:
        lines.fail(f"{count} entries are over the limit of {MOST_EDGES}")
    lines.skip()
    rows = _entries(lines, count, "VALUE")
    if len(rows) < count:
        lines.expected(f"entry {len(rows) + 1} of {count}")
    columns = np.arange(n, dtype=np.uint32)
    heights = np.full(n, n) if is_general else np.arange(n, 0, -1)
    ends = np.empty((count, 2), np.uint32)
    ends[:, 0] = np.arange(count) - (heights.cumsum() - n).repeat(heights)
    ends[:, 1] = columns.repeat(heights)
    return Edges(n, ends, numbered.weights(rows, 0), range(1, n + 1)), rows


def _each_edge_once(lines: Lines, entries: Edges, rows: Rows) -> Edges:
    _, ends, values, _ = entries
    keep = np.ones(len(ends), bool) if values is None else values != 0
    below, above = keep & (ends[:, 0] > ends[:, 1]), keep & (ends[:, 0] < ends[:, 1])
    if below.any() and above.any():
        if repeats.is_symmetric(ends, values):
            keep &= ~above
        else:
            keep &= ~_mirrored(lines, entries, rows, below, above)
    return entries if keep.all() else entries.only(keep)


def _mirrored(lines: Lines, entries: Edges, rows: Rows, below: _Mask, above: _Mask) -> _Mask:
    """The entries above the diagonal that repeat those below it. Duplicate entries add up."""
    firsts = repeats.first_listings(entries.ends)
    lower, upper = (
        np.bincount(firsts, side if entries.weights is None else side * entries.weights)[firsts]
        for side in (below, above)
    )
    paired: _Mask = (lower != 0) & (upper != 0)
    if (row := first(paired & (lower != upper))) is not None:
        i, j = entries.ends[row] + 1
        cause = f"the entries ({i}, {j}) and ({j}, {i}) differ, but an edge has only one weight"
        rows.fail(row, f"the matrix is not symmetric: {cause}")
    if ((below | above) & ~paired).any():
        lines.doubt(
            "the matrix is not symmetric; an entry on either side of its diagonal is an edge"
        )
    return above & paired
