"""Tells a label that is ``NA`` from the ``NA`` that another program wrote for no label.

onell guards such a label with an apostrophe. Older files and ``to_pandas().to_csv()`` lack it,
so there the rest of the file has to show how its writer spells a missing value.
"""

from collections.abc import Mapping
from typing import NamedTuple

from .cells import is_missing

_NEVER_LABELS = ("budget", "time_limit", "options", "digest")


class Cell(NamedTuple):
    text: str
    quoted: bool


class MissingValues:
    """The evidence in one file."""

    def __init__(self) -> None:
        self.rewritten = False  # whether anything shows that onell was not its last writer
        self._certain: set[Cell] = set()
        self._found: set[str] = set()
        self._has_empty_cells = False

    def note(self, row: Mapping[str, Cell]) -> None:
        """Learn from the cells of a point."""
        self._certain |= {row[c] for c in _NEVER_LABELS if c in row and is_missing(row[c].text)}
        optional = (*_NEVER_LABELS, "problem_label", "algorithm_label")
        self._has_empty_cells |= any(not row[c].text for c in optional if c in row)

    def is_no_label(self, row: Mapping[str, Cell], name: str) -> bool:
        """Whether the label of a row's "problem" or "algorithm" is missing. Note all rows first."""
        label = row.get(f"{name}_label")
        if label is None or not is_missing(label.text) or label.text == row[name].text:
            return False
        if self._certain:
            return label in self._certain
        if label.quoted != row["stop"].quoted:  # R quotes text, and never a missing value
            missing = not label.quoted
        else:
            missing = self.rewritten and not self._has_empty_cells
        if missing:
            self._found.add(label.text)
        return missing

    def spelling(self) -> str:
        """What the file has for a missing value, once all labels are judged."""
        return min(self._found | {cell.text for cell in self._certain}, default="")
