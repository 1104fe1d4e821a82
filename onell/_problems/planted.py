"""Random 3-SAT with a planted solution."""

import math
from dataclasses import dataclass

import numpy as np

from .._base import checks
from .._base.checks import set_fields
from .._core import Engine, PlantedTriples, ThreeSatFormula
from .._formats.clauses import MOST_LITERALS, MOST_VARIABLES, Clauses
from . import maxsat
from .base import Problem, Setup
from .family import RandomProblem
from .maxsat import MaxSat


@dataclass(frozen=True)
class PlantedSat(RandomProblem):
    """Random 3-SAT formulas that the string of all ones satisfies.

    A clause has three independent uniform variables, so repeats happen, and any signs but three
    negations. Each run draws a new formula; ``instance(seed)`` gives it as a :class:`MaxSat`.

    Args:
        n: The number of variables.
        clauses: How many; ⌊4n·ln n⌋ unless given.

    >>> PlantedSat(100).instance(seed=1)([1] * 100) == PlantedSat(100).optimum == 1842
    True
    """

    _name = "planted-3sat"
    n: int
    clauses: int | None = None

    def __post_init__(self) -> None:
        set_fields(self, n=checks.integer("n", self.n, 1, MOST_VARIABLES))
        most = MOST_LITERALS // 3
        if self.clauses is not None:
            set_fields(self, clauses=checks.integer("clauses", self.clauses, 0, most))
        elif self.optimum > most:
            raise ValueError(f"n = {self.n} needs {self.optimum} clauses, over the limit of {most}")

    @property
    def optimum(self) -> int:
        """The number of clauses."""
        return int(4 * self.n * math.log(self.n)) if self.clauses is None else self.clauses

    def _plant(self, setup: Setup) -> PlantedTriples:
        return PlantedTriples(setup.instance_words(), self.n, self.optimum)

    def _draw(self, setup: Setup) -> MaxSat:
        starts = np.arange(0, 3 * self.optimum + 1, 3, dtype=np.uint32)
        return MaxSat._of(Clauses(self.n, self._plant(setup).dimacs(setup.job()), starts, None))

    def _for_run(self, setup: Setup) -> Problem:
        return self

    def _engine(self, setup: Setup) -> Engine:
        if self.n == MOST_VARIABLES:
            return self._draw(setup)._engine(setup)
        formula = ThreeSatFormula(setup.job(), self._plant(setup), maxsat.LARGE, self._bucket_room)
        return formula.engine(maxsat.LANES)

    @property
    def _bucket_room(self) -> int | None:
        """About the most occurrences of 128 variables. None where a guess would waste memory."""
        mean = 3 * self.optimum * 128 / self.n
        return math.ceil(mean + 5 * math.sqrt(mean)) if min(self.n, mean) >= 2**13 else None

    def _memory(self, engine: str) -> int:
        return 48 * self.optimum + 100 * self.n
