"""Functions of the number of ones, which the counts engine can run."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from .. import _checks, _core, _seeds, _strings
from .._checks import Bits, settle
from .base import Engine, Problem, Setup

MOST_COUNTED_BITS = 2**40


class OnesProblem(Problem):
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
    def _levels(self) -> _core.Levels:
        """The same, for the core."""

    def _evaluate(self, x: Bits) -> Any:
        return self._value(int(np.count_nonzero(x)))

    def _engine(self, setup: Setup) -> Engine:
        return (_core.Counts if setup.engine == "counts" else _core.Ones)(self._levels())

    def _optimal_start(self, setup: Setup) -> Bits | int:
        if setup.engine == "counts":
            return self._best_ones
        if self._best_ones == self.n:
            return _strings.all_ones(self.n)
        return _strings.shuffled(self.n, self._best_ones, setup.seed, _seeds.START)

    def _memory(self, engine: str = "auto") -> int:
        return super()._memory() if engine == "patch" else 0


@dataclass(frozen=True)
class OneMax(OnesProblem):
    """The number of ones.

    >>> OneMax(4)([1, 0, 1, 1])
    3
    """

    n: int

    def __post_init__(self) -> None:
        settle(self, n=_checks.integer("n", self.n, 1, MOST_COUNTED_BITS))

    def _value(self, ones: int) -> int:
        return ones

    def _levels(self) -> _core.Levels:
        return _core.Levels(self.n)


@dataclass(frozen=True)
class Jump(OnesProblem):
    """OneMax with a valley before the optimum, which takes a jump of k bits to cross.

    The fitness is k + ones if ones ≤ n − k or ones = n, and n − ones in between.

    >>> [Jump(4, 2)([1] * ones + [0] * (4 - ones)) for ones in range(5)]
    [2, 3, 4, 1, 6]
    """

    n: int
    k: int

    def __post_init__(self) -> None:
        n = _checks.integer("n", self.n, 1, MOST_COUNTED_BITS)
        settle(self, n=n, k=_checks.integer("k", self.k, 1, n))

    def _value(self, ones: int) -> int:
        return self.n - ones if self.n - self.k < ones < self.n else self.k + ones

    def _levels(self) -> _core.Levels:
        return _core.Levels(self.n, self.k)


@dataclass(frozen=True)
class Unitation(OnesProblem):
    """Any function of the number of ones: ``values[ones]``, for n + 1 finite numbers.

    If several numbers of ones are optimal, `distance` is measured from the largest.

    >>> Unitation([3, 0, 1, 2.5])([1, 1, 1])
    2.5
    """

    values: Sequence[float]
    _ranking: tuple[Any, list[float]] = field(init=False, compare=False)

    def __post_init__(self) -> None:
        settle(self, values=_checks.finite_numbers("values", self.values))
        if len(self.values) < 2:
            raise ValueError("values must hold n + 1 numbers, and so at least 2")
        settle(self, _ranking=self._ranked())  # here, as no time limit could cut it short

    def __repr__(self) -> str:
        return f"Unitation({_checks.shown(self.values)})"

    @property
    def n(self) -> int:
        """The number of bits."""
        return len(self.values) - 1

    @cached_property
    def _best_ones(self) -> int:
        return self.n - self.values[::-1].index(max(self.values))

    def _ranked(self) -> tuple[Any, list[float]]:
        ladder = sorted(set(self.values))
        rank = {value: i for i, value in enumerate(ladder)}
        return np.array([rank[value] for value in self.values], np.int64), ladder

    def _value(self, ones: int) -> float:
        return self.values[ones]

    def _levels(self) -> _core.Levels:
        return _core.Levels(self.n, 0, *self._ranking)
