"""Functions of the number of ones, which the counts engine can run."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from .._base import checks, seeds, strings
from .._base.checks import Bits, set_fields
from .._core import CountsEngine, Engine, UnitationEngine, UnitationFunction
from .base import Problem, Setup

MOST_COUNTED_BITS = 2**40


class UnitationProblem(Problem):
    """A problem whose fitness depends on nothing but the number of ones."""

    _countable: ClassVar[bool] = True

    @property
    def optimum(self) -> Any:
        """The highest fitness."""
        return self._value(self._best_ones)

    @property
    def _best_ones(self) -> int:
        return int(self.n)

    @abstractmethod
    def _value(self, ones: int) -> Any:
        """The fitness of a string with so many ones."""

    @abstractmethod
    def _function(self) -> UnitationFunction:
        """The same, for the core."""

    def _evaluate(self, x: Bits) -> Any:
        return self._value(int(np.count_nonzero(x)))

    def _engine(self, setup: Setup) -> Engine:
        return (CountsEngine if setup.engine == "counts" else UnitationEngine)(self._function())

    def _optimal_start(self, setup: Setup) -> Bits | int:
        if setup.engine == "counts":
            return self._best_ones
        if self._best_ones == self.n:
            return strings.all_ones(self.n)
        return strings.shuffled(self.n, self._best_ones, setup.seed, seeds.START)

    def _memory(self, engine: str) -> int:
        return super()._memory(engine) if engine == "patch" else 0


@dataclass(frozen=True)
class OneMax(UnitationProblem):
    """The number of ones.

    >>> OneMax(4)([1, 0, 1, 1])
    3
    """

    _name = "onemax"
    n: int

    def __post_init__(self) -> None:
        set_fields(self, n=checks.integer("n", self.n, 1, MOST_COUNTED_BITS))

    def _value(self, ones: int) -> int:
        return ones

    def _function(self) -> UnitationFunction:
        return UnitationFunction(self.n)


@dataclass(frozen=True)
class Jump(UnitationProblem):
    """OneMax with a valley before the optimum, which takes a jump of k bits to cross.

    The fitness is k + ones if ones ≤ n − k or ones = n, and n − ones in between.

    >>> [Jump(4, 2)([1] * ones + [0] * (4 - ones)) for ones in range(5)]
    [2, 3, 4, 1, 6]
    """

    _name = "jump"
    n: int
    k: int

    def __post_init__(self) -> None:
        n = checks.integer("n", self.n, 1, MOST_COUNTED_BITS)
        set_fields(self, n=n, k=checks.integer("k", self.k, 1, n))

    def _value(self, ones: int) -> int:
        return self.n - ones if self.n - self.k < ones < self.n else self.k + ones

    def _function(self) -> UnitationFunction:
        return UnitationFunction(self.n, self.k)


@dataclass(frozen=True)
class Unitation(UnitationProblem):
    """Any function of the number of ones: ``values[ones]``, for n + 1 finite numbers.

    If several numbers of ones are optimal, `distance` is measured from the largest.

    >>> Unitation([3, 0, 1, 2.5])([1, 1, 1])
    2.5
    """

    values: Sequence[float]
    _ranking: tuple[Any, list[float]] = field(init=False, compare=False)

    def __post_init__(self) -> None:
        set_fields(self, values=checks.finite_numbers("values", self.values))
        if len(self.values) < 2:
            raise ValueError("values must hold n + 1 numbers, and so at least 2")
        sorted_values = sorted(set(self.values))  # here, as no time limit could cut it short
        rank = {value: i for i, value in enumerate(sorted_values)}
        ranks = np.array([rank[value] for value in self.values], np.int64)
        set_fields(self, _ranking=(ranks, sorted_values))

    def __repr__(self) -> str:
        return f"Unitation({checks.shown(self.values)})"

    @property
    def n(self) -> int:
        """The number of bits."""
        return len(self.values) - 1

    @cached_property
    def _best_ones(self) -> int:
        return self.n - self.values[::-1].index(max(self.values))

    def _value(self, ones: int) -> float:
        return self.values[ones]

    def _function(self) -> UnitationFunction:
        return UnitationFunction(self.n, 0, *self._ranking)
