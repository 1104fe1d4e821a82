"""A table of results, and its forms: text, CSV, Markdown, LaTeX and a data frame."""

import csv
import io
import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Any

from .. import _checks
from .._extras import require

STYLES = ("text", "csv", "markdown", "latex")

# A spreadsheet runs a cell that starts with one of these, and shows it as text after an
# apostrophe. The apostrophe is itself among them so that the guard can be taken off again.
_RISKY = ("=", "+", "-", "@", "\t", "\r", "'")
_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "*": "{*}"},
    **{"λ": r"$\lambda$", "β": r"$\beta$"},
}


def guarded(value: Any) -> Any:
    """A cell that no spreadsheet takes for a formula, as it would -inf too."""
    if isinstance(value, str):
        return "'" + value if value.startswith(_RISKY) else value
    return "'-inf" if value == -math.inf else value


def unguarded(text: str) -> str:
    """The inverse of `guarded`."""
    return text[1:] if text.startswith("'") and text.startswith(_RISKY, 1) else text


class Table:
    """Rows of figures. Print it, iterate over its rows as dicts, or ask for another form.

    >>> table = Table(["algorithm", "mean"], [("rls", 4.50423)])
    >>> table
    algorithm   mean
    rls        4.504
    >>> table[0]["mean"]
    4.50423
    """

    def __init__(
        self,
        columns: Sequence[str],
        rows: Iterable[Sequence[Any]],
        *,
        note: str = "",
        idle: Collection[str] = (),
    ) -> None:
        self.columns = tuple(columns)
        self._rows = [dict(zip(columns, row, strict=True)) for row in rows]
        self._note = note
        # Idle columns say nothing this time. People are spared them; programs still get them.
        self._shown = [column for column in columns if column not in idle]

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return map(dict, self._rows)

    def __getitem__(self, index: int) -> dict[str, Any]:
        return dict(self._rows[index])

    def __repr__(self) -> str:
        return self.format("text")

    def format(self, style: str = "text") -> str:
        r"""The table as ``"text"``, ``"csv"``, ``"markdown"`` or ``"latex"`` (with booktabs).

        CSV keeps every digit. The others round to four, for reading.

        >>> Table(["algorithm", "mean"], [("rls", 4.50423)]).format("csv")
        'algorithm,mean\nrls,4.50423'
        """
        forms = self._text, self._csv, self._markdown, self._latex
        return forms[STYLES.index(_checks.choice("style", style, STYLES))]().rstrip("\n")

    def to_pandas(self) -> Any:
        """The table as a ``pandas.DataFrame``.

        >>> Table(["algorithm", "mean"], [("rls", 4.5)]).to_pandas().shape
        (1, 2)
        """
        return require("pandas", "pandas").DataFrame(self._rows, columns=self.columns)

    def _is_text(self, column: str) -> bool:
        return any(isinstance(row[column], str) for row in self._rows)

    def _aligned(self, escape: Callable[[str], str]) -> list[tuple[str, ...]]:
        columns = []
        for name in self._shown:
            cells = [escape(name), *(escape(_readable(row[name])) for row in self._rows)]
            width = max(map(len, cells))
            pad = str.ljust if self._is_text(name) else str.rjust
            columns.append([pad(cell, width) for cell in cells])
        return list(zip(*columns, strict=True))

    def _text(self) -> str:
        return "\n".join([*("  ".join(row).rstrip() for row in self._aligned(str)), self._note])

    def _csv(self) -> str:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(
            map(guarded, row) for row in [self.columns, *(row.values() for row in self._rows)]
        )
        return text.getvalue()

    def _markdown(self) -> str:
        head, *body = self._aligned(lambda text: re.sub(r"([\\|*_`<\[$])", r"\\\1", text))
        rule = [
            ":".ljust(max(len(cell), 2), "-")[:: 1 if self._is_text(name) else -1]
            for name, cell in zip(self._shown, head, strict=True)
        ]
        return "\n".join(
            [*(f"| {' | '.join(row)} |" for row in (head, rule, *body)), "", self._note]
        )

    def _latex(self) -> str:
        cells = self._aligned(lambda text: text.translate(str.maketrans(_LATEX)))
        head, *body = (" & ".join(row) + r" \\" for row in cells)
        sides = "".join("l" if self._is_text(name) else "r" for name in self._shown)
        opening = [rf"\begin{{tabular}}{{{sides}}}", r"\toprule", head, r"\midrule"]
        notes = [f"% {line}" for line in self._note.splitlines()]
        return "\n".join([*opening, *body, r"\bottomrule", r"\end{tabular}", *notes])


def _readable(value: Any) -> str:
    if value is None:
        return "-"
    if not isinstance(value, float):
        return str(value)
    if 1000 <= abs(value) < 1e15:
        return f"{value:.0f}"
    return f"{value:#.4g}".rstrip(".") if value and math.isfinite(value) else f"{value:g}"
