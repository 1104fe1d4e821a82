"""A table of results, and its forms: text, CSV, Markdown, LaTeX and a data frame."""

import csv
import io
import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from .._base import checks
from .._base.extras import require
from .cells import guarded

STYLES = ("text", "csv", "markdown", "latex")

_FEWEST_DIGITS = 4
_MOST_DIGITS = 15  # what differs only beyond these is rounding error
_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "*": "{*}"},
    **{"λ": r"$\lambda$", "β": r"$\beta$"},
}


class Table:
    """Rows of figures. Print it, iterate over its rows as dicts, or ask for another form.

    >>> table = Table(["algorithm", "mean"], [("rls", 4.50423)])
    >>> table
    algorithm   mean
    rls        4.504
    >>> table[0]["mean"]
    4.50423
    """

    __module__ = "onell"  # as `publish` sets it, but one can be made before its name is used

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

        CSV keeps every digit. The others show four, and more where it takes more to tell apart
        the values of a column or a row.

        >>> Table(["algorithm", "mean"], [("rls", 4.50423)]).format("csv")
        'algorithm,mean\nrls,4.50423'
        """
        forms = self._text, self._csv, self._markdown, self._latex
        return forms[STYLES.index(checks.choice("style", style, STYLES))]().rstrip("\n")

    def to_pandas(self) -> Any:
        """The table as a ``pandas.DataFrame``.

        >>> Table(["algorithm", "mean"], [("rls", 4.5)]).to_pandas().shape
        (1, 2)
        """
        return require("pandas", "pandas").DataFrame(self._rows, columns=self.columns)

    def _is_text(self, column: str) -> bool:
        return any(isinstance(row[column], str) for row in self._rows)

    def _digits(self) -> dict[str, int]:
        """The significant digits of each column that is shown."""
        digits = dict.fromkeys(self._shown, _FEWEST_DIGITS)
        cells = [[(row[name], name) for name in self._shown] for row in self._rows]
        for line in (*cells, *zip(*cells, strict=True)):
            floats = sorted(c for c in line if isinstance(c[0], float) and math.isfinite(c[0]))
            for (low, first), (high, second) in pairwise(floats):
                for name in (first, second):
                    digits[name] = max(digits[name], _digits_apart(low, high))
        return digits

    def _aligned(self, escape: Callable[[str], str]) -> list[tuple[str, ...]]:
        columns = []
        for name, digits in self._digits().items():
            cells = [escape(name), *(escape(_readable(row[name], digits)) for row in self._rows)]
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


def _digits_apart(low: float, high: float) -> int:
    """The digits from which on two numbers look different."""
    tried = range(_MOST_DIGITS, _FEWEST_DIGITS - 1, -1)
    alike = next((d for d in tried if _readable(low, d) == _readable(high, d)), _MOST_DIGITS)
    return _FEWEST_DIGITS if alike == _MOST_DIGITS else alike + 1


def _readable(value: Any, digits: int) -> str:
    if value is None:
        return "-"
    if not isinstance(value, float):
        return str(value)
    if 10 ** (digits - 1) <= abs(value) < 1e15:
        return f"{value:.0f}"
    return f"{value:#.{digits}g}".rstrip(".") if value and math.isfinite(value) else f"{value:g}"
