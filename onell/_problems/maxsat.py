"""MAX-SAT on a given formula."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base import checks, files
from .._base.checks import Bits, set_fields
from .._core import Engine, GivenTriples, Job, ThreeSatFormula, WeightedFormula, lane_widths
from .._formats import dimacs
from .._formats.clauses import HARD, MOST_LITERALS, MOST_VARIABLES, Clauses, checked_clauses
from .base import Setup
from .instance import Instance

# How many mutants one pass evaluates. Every width gives the same run.
LANES = lane_widths()[-1]
# The clauses from which the index of a 3-SAT formula outgrows the cache. No run depends on it.
LARGE = 2**18


@dataclass(frozen=True, init=False, eq=False)
class MaxSat(Instance):
    """The weight of the satisfied clauses, in exact integers.

    A hard clause weighs one more than all soft clauses together. The total must stay below
    2^63, and n at most 2^27.

    Args:
        clauses: Lists of literals: 3 is the third bit, and −3 its negation.
        weights: A non-negative integer for each clause; 1 unless given.
        hard: True or False for each clause, or else a list of further clauses that are hard.
        n: The number of bits; the largest variable unless given.

    >>> formula = MaxSat([[1, -2], [2], [-1]], weights=[3, 2, 1])
    >>> formula([1, 1]), formula.cost([1, 1]), formula.optimum
    (5, 1, 6)
    """

    _data: Clauses
    _tuple = Clauses

    def __init__(
        self,
        clauses: Iterable[Iterable[int]],
        weights: ArrayLike | None = None,
        hard: Iterable[Any] | None = None,
        n: int | None = None,
    ) -> None:
        set_fields(self, _data=checked_clauses(clauses, weights, hard, n))

    @classmethod
    def read(cls, path: files.Path, strict: bool = True) -> Self:
        """Read DIMACS CNF or WCNF of any form: plain or compressed.

        Args:
            path: The file, or ``"-"`` for standard input. Its content decides the form.
            strict: Whether to refuse a file that seems to be cut short, or only to warn.

        Raises:
            FormatError: With the file, the line and the cause.
        """
        strict = checks.flag("strict", strict)
        with files.open_input("path", path) as (file, name):
            return cls._of(dimacs.read(file, name, strict), name)

    def write(self, path: files.Path) -> None:
        """Write CNF, or WCNF if there are weights. A suffix such as .gz or .xz compresses it."""
        dimacs.write(files.output("path", path), self._data)

    def __repr__(self) -> str:
        return f"<MaxSat: {self.n} variables, {self.n_clauses} clauses>"

    @property
    def n(self) -> int:
        """The number of variables."""
        return self._data.n

    @property
    def n_clauses(self) -> int:
        """The number of clauses as they were given, tautologies and empty ones included."""
        return len(self._data.starts) - 1

    @cached_property
    def optimum(self) -> int:
        """The weight of all clauses but the empty ones. It may be out of reach."""
        return int(self._fitness_weights[np.diff(self._data.starts) > 0].sum())

    def cost(self, x: ArrayLike) -> int:
        """The weight of the soft clauses that x falsifies."""
        weights = self._weights[~self._satisfied(checks.bits("x", x, self.n))]
        return int(weights[weights != HARD].sum())

    def violated(self, x: ArrayLike) -> int:
        """The number of hard clauses that x falsifies."""
        weights = self._weights[~self._satisfied(checks.bits("x", x, self.n))]
        return int(np.count_nonzero(weights == HARD))

    @property
    def _weights(self) -> NDArray[np.int64]:
        weights = self._data.weights
        return np.broadcast_to(np.int64(1), self.n_clauses) if weights is None else weights

    @cached_property
    def _fitness_weights(self) -> NDArray[np.int64]:
        """What each clause adds to the fitness."""
        if self._data.weights is None:
            return self._weights
        hard = min(self._data.soft_total() + 1, checks.INT64_MAX)  # at the limit, none is hard
        return np.where(self._weights == HARD, hard, self._weights)

    def _content(self) -> tuple[str, NDArray[Any], NDArray[Any], NDArray[Any]]:
        n, literals, starts, _ = self._data
        return f"{n} {self.n_clauses}", literals, starts, self._weights

    def _satisfied(self, x: Bits) -> Bits:
        _, literals, starts, _ = self._data
        true_so_far = np.zeros(len(literals) + 1, np.uint32)
        np.cumsum(x[np.abs(literals) - 1] == (literals > 0), out=true_so_far[1:])
        return np.diff(true_so_far[starts]) > 0

    def _evaluate(self, x: Bits) -> int:
        return int(self._fitness_weights[self._satisfied(x)].sum())

    def _formula(self, job: Job) -> ThreeSatFormula | WeightedFormula:
        n, literals, starts, weights = self._data
        # Padding takes one more variable, and three literals a clause.
        if weights is None and n < MOST_VARIABLES and 3 * self.n_clauses <= MOST_LITERALS:
            triples = GivenTriples(n, literals, starts)
            if triples.fit(job):
                return ThreeSatFormula(job, triples, LARGE)
        return WeightedFormula(job, n, literals, starts, self._fitness_weights)

    def _engine(self, setup: Setup) -> Engine:
        return self._indexed(self._formula, setup).engine(LANES)

    def _memory(self, engine: str) -> int:
        return 100 * self.n + 24 * self.n_clauses + 16 * len(self._data.literals)
