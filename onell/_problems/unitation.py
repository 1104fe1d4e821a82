"""Functions of the number of ones, which the counts engine can run."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from .._base import checks, seeds, strings
from .._base.checks import Bits, set_fields
from .._core import CountsEngine, Engine, UnitationEngine, UnitationFunction
from .base import Problem, Setup

MOST_COUNTED_BITS = 2**40
_MOST_CLIFF_BITS = 2**22  # as its values are a table

# For each number of ones the rank of its value, the values by rank, and those as exact doubles.
Ranking = tuple[NDArray[np.int64], list[float], NDArray[np.float64] | None]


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
class Cliff(UnitationProblem):
    """OneMax with a cliff m bits before the optimum, below which the slope leads on to it.

    The fitness is the number of ones up to n − m of them, and ones − drop − 1 beyond. `drop` is
    at least −1 and below m − 1. Its default, m − 3/2, gives the classic Cliff function.

    >>> [Cliff(5, 3)([1] * ones + [0] * (5 - ones)) for ones in range(6)]
    [0.0, 1.0, 2.0, 0.5, 1.5, 2.5]
    """

    _name = "cliff"
    n: int
    m: int
    drop: float | None = None

    def __post_init__(self) -> None:
        n = checks.integer("n", self.n, 1, _MOST_CLIFF_BITS)
        set_fields(self, n=n, m=checks.integer("m", self.m, 1, n))
        if self.drop is not None:
            drop = checks.real("drop", self.drop, -1)
            set_fields(self, drop=int(drop) if drop.is_integer() else drop)
        if self._value(n) <= n - self.m:
            raise ValueError(f"drop must be below m − 1, which is {self.m - 1}, not {self.drop}")

    def _value(self, ones: Any) -> Any:
        drop = self.m - 1.5 if self.drop is None else self.drop
        return ones - (drop + 1) * (ones > self.n - self.m)

    @cached_property
    def _ranking(self) -> Ranking:
        return _ranking(self._value(np.arange(self.n + 1)))

    def _function(self) -> UnitationFunction:
        return UnitationFunction(self.n, 0, *self._ranking)


@dataclass(frozen=True)
class Unitation(UnitationProblem):
    """Any function of the number of ones: ``values[ones]``, for n + 1 finite numbers.

    If several numbers of ones are optimal, `distance` is measured from the largest.

    >>> Unitation([3, 0, 1, 2.5])([1, 1, 1])
    2.5
    """

    values: Sequence[float]
    _ranking: Ranking = field(init=False, compare=False)

    def __post_init__(self) -> None:
        set_fields(self, values=checks.finite_numbers("values", self.values))
        if len(self.values) < 2:
            raise ValueError("values must hold n + 1 numbers, and so at least 2")
        set_fields(self, _ranking=_ranking(self.values))  # here, as no time limit could stop it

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
        if len(self._ranking) == 2:  # a pickle of an earlier release
            set_fields(self, _ranking=_ranking(self.values))
        return UnitationFunction(self.n, 0, *self._ranking)


def _ranking(values: Sequence[float] | NDArray[Any]) -> Ranking:
    whole = isinstance(values, tuple) and isinstance(values[0], int)
    exact = not whole or max(map(abs, values)) <= 2**53
    levels, ranks = np.unique(np.array(values, None if exact else object), return_inverse=True)
    return ranks.astype(np.int64), levels.tolist(), levels.astype(float) if exact else None
