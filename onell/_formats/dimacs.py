"""DIMACS files: CNF, WCNF with and without `top`, and the WCNF of 2022 that has no header."""

import io
import re
from collections.abc import Iterator
from typing import Any, NoReturn

import numpy as np

from .._core import DimacsScanner
from . import kinds
from .clauses import HARD, MOST_LITERALS, MOST_VARIABLES, Clauses
from .compression import Unreadable, open_to_write
from .text import ascii_pieces, fault, warn

_HEADER = re.compile(r"p (?:cnf (\d+) (\d+)|wcnf (\d+) (\d+)(?: (\d+))?) ?")
_CLAUSES_A_WRITE = 1 << 14


def read(file: io.BufferedReader, name: str, strict: bool, *, trivial: bool = False) -> Clauses:
    """The formula in an open file. If `trivial`, it may have no variables."""
    return _Reader(name, strict).read(file, trivial)


class _Reader(DimacsScanner):
    """The compiled scanner, with all that is done once a file. It calls the public methods."""

    def __init__(self, path: str, strict: bool) -> None:
        super().__init__(MOST_VARIABLES)
        self.path, self.strict = path, strict
        self.variables: int | None = None  # as the header has it
        self.pieces: list[tuple[Any, Any, Any]] = []
        self.last_line: int | None = None

    def read(self, file: io.BufferedReader, trivial: bool) -> Clauses:
        last = b""
        try:
            for i, text in enumerate(ascii_pieces(file)):
                if i == 0:
                    kinds.refuse_unless_formula(self.path, text.decode())
                self._scan(text)
                last = text[-1:] or last
        except Unreadable as error:
            self.fail(str(error))
        self.last_line = self.line - (last == b"\n")
        self._scan(b"\n")
        n = max(self.variables or 0, self.largest)
        if n == 0 and not trivial:
            self.fail("the formula has no variables")
        if self.variables is None and not self.clauses and not self.tokens:
            warn(self.path, "the file is empty, which is a formula with no clauses")
        self._judge_end()
        literals, ends, weights = map(np.concatenate, zip(*self.pieces, strict=True))
        starts = np.concatenate([np.zeros(1, np.uint32), ends])
        return Clauses(n, literals[: starts[-1]], starts, None if (weights == 1).all() else weights)

    def _scan(self, text: bytes) -> None:
        self.pieces.append(self.feed(text))
        if max(self.size, self.clauses) > MOST_LITERALS:
            self.fail(f"the formula is over the limit of {MOST_LITERALS} literals or clauses")

    def _judge_end(self) -> None:
        headed = self.variables is not None
        has_literals = self.tokens > self.weighted
        if has_literals and self.clauses + 1 == self.declared:
            self.pieces.append(self.close())
        elif headed and self.clauses < self.declared:
            self._cut_short(
                f"the header declares {self.declared} clauses, but the file has {self.clauses}"
            )
        elif self.tokens:
            self._cut_short("the last clause has no closing 0")
        if self.clauses > self.declared:
            warn(
                self.path,
                f"the header declares {self.declared} clauses, but the file has {self.clauses}; "
                "all are read",
            )
        if self.variables is not None and self.largest > self.variables:
            warn(
                self.path,
                f"the header declares {self.variables} variables, but the file has "
                f"{self.largest}; all are read",
            )

    def _cut_short(self, cause: str) -> None:
        # With no header, any table of numbers looks like clauses of which the last is cut short.
        spans_lines = self.tokens and self.clause_line < self.token_line
        if not self.clauses or (self.variables is None and spans_lines):
            self.fail(
                f"{cause}, so it is not a DIMACS formula, or too much of it is missing"
                f"{self._other_kinds()}"
            )
        if self.strict:
            self.fail(f"{cause}, so it may be cut short (strict=False or --lenient reads it)")
        warn(self.path, f"{cause}; the whole clauses are read")

    def _other_kinds(self) -> str:
        return f"; {kinds.GRAPH}; {kinds.KNAPSACK}" if self.variables is None else ""

    def read_header(self, line: str) -> None:
        match = _HEADER.fullmatch(line)
        if match is None:
            self.fail(
                "the header must be 'p cnf VARIABLES CLAUSES' or 'p wcnf VARIABLES CLAUSES [TOP]'"
                f", not {line[:60]!r}"
            )
        self.variables, clauses, *top = (int(group) for group in match.groups() if group)
        if self.variables > MOST_VARIABLES:
            self.fail(f"{self.variables} variables are over the limit of {MOST_VARIABLES}")
        if clauses > MOST_LITERALS:
            self.fail(f"{clauses} clauses are over the limit of {MOST_LITERALS}")
        if top and not 0 < top[0] < 2**64:
            self.fail(f"top must be from 1 to the limit of 2^64 - 1, not {top[0]}")
        self.weighted, self.declared, self.top = match[1] is None, clauses, top[0] if top else 0

    def refuse_letter(self, letter: str) -> NoReturn:
        if letter == "h" and not self.weighted:
            self.fail("a hard clause is not allowed in a CNF file")
        if letter in ".eE" and self.weighted and self.tokens == 0:
            self.fail(f"unexpected {letter!r}: a weight must be an integer")
        what = "a character beyond ASCII" if letter == "\x7f" else f"unexpected {letter!r}"
        self.fail(f"{what} appears where DIMACS has only integers{self._other_kinds()}")

    def refuse_negative_weight(self) -> NoReturn:
        hint = "" if self.variables is not None else " (a CNF file needs its 'p cnf' header)"
        self.fail(f"a weight must not be negative{hint}")

    def fail(self, cause: str) -> NoReturn:
        raise fault(self.path, self.last_line or self.line, cause) from None


def write(path: str, clauses: Clauses) -> None:
    """Write a form that has a header, as only that keeps variables that no clause names."""
    with open_to_write(path) as file:
        file.writelines(_lines(clauses))


def _lines(clauses: Clauses) -> Iterator[str]:
    n, literals, starts, weights = clauses
    count, top = len(starts) - 1, clauses.soft_total() + 1
    yield f"p cnf {n} {count}\n" if weights is None else f"p wcnf {n} {count} {top}\n"
    for first in range(0, count, _CLAUSES_A_WRITE):
        bounds = starts[first : first + _CLAUSES_A_WRITE + 1].tolist()
        words = list(map(str, literals[bounds[0] : bounds[-1]].tolist()))
        for i in range(len(bounds) - 1):
            line = [*words[bounds[i] - bounds[0] : bounds[i + 1] - bounds[0]], "0\n"]
            if weights is not None:
                line.insert(0, str(top if weights[first + i] == HARD else weights[first + i]))
            yield " ".join(line)
