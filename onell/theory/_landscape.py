"""A problem as the chain sees it: an order on the numbers of ones, and where a run starts."""

import numpy as np

from .._base import checks
from .._problems.base import Problem
from .._problems.unitation import OneMax, UnitationProblem
from ._distributions import Integers, Mask, Reals, binomial, hypergeometric

_MOST_STATES = 2**22
_LARGEST_TABLE = 2**18
_NEGLIGIBLE = 1e-40


class Landscape:
    """Ranks stand in for fitness values, which may be integers that no float holds.

    Attributes:
        rising: Whether every further one is a gain, as on OneMax, up to where all are optimal.
            Selection then treats a change in the number of ones alike in all states.
        tied: Whether selection has to break ties between different numbers of ones.
    """

    def __init__(self, problem: Problem) -> None:
        if not isinstance(problem, Problem):
            raise TypeError(f"problem must be a Problem, not {checks.shown(problem)}")
        if not isinstance(problem, UnitationProblem):
            raise ValueError(
                "exact values need a function of the number of ones (OneMax, Jump or "
                f"Unitation), and {type(problem).__name__} is not one"
            )
        self._problem = problem
        self.n = problem.n
        self.rising, self.tied = True, False
        self._top = self.n  # the rank of the optimum
        if not isinstance(problem, OneMax):
            _check_size(self.n, _LARGEST_TABLE, f"n on {type(problem).__name__}")
            values = [problem._value(ones) for ones in range(self.n + 1)]
            rank_of = {value: rank for rank, value in enumerate(sorted(set(values)))}
            self._ranks = np.array([rank_of[value] for value in values], dtype=np.int64)
            self._top = len(rank_of) - 1
            self.rising = bool((self._ranks == np.arange(self.n + 1).clip(max=self._top)).all())
            self.tied = not self.rising and self._top < self.n

    def ranks(self, ones: Integers) -> Integers:
        """Numbers in the order of the fitness. Those outside 0..n get an arbitrary one."""
        return ones if self.rising else self._ranks.take(ones, mode="clip")

    def ranks_around(self, states: Integers, changes: Integers) -> Integers:
        """Ranks after each change: a row for each state, or one row that serves them all."""
        return changes[None] if self.rising else self.ranks(states[:, None] + changes)

    def is_optimal(self, ones: Integers) -> Mask:
        optimal: Mask = self.ranks(ones) >= self._top
        return optimal

    def gaps(self, states: Integers) -> list[float]:
        """The optimum less the fitness."""
        best = self._problem._value(self._problem._best_ones)
        return [best - self._problem._value(ones) for ones in states.tolist()]

    def start(self, distance: int | None) -> tuple[Integers, Reals]:
        """Every number of ones that a run can start with, and its probability."""
        n, best = self.n, self._problem._best_ones
        if distance is None:
            _check_size(n, _MOST_STATES, "n, from a random start,")
            weights = binomial(n, 0.5, n)
            # No run is held up far below n/2 on a rising function, so starts there that are
            # this rare add nothing. Elsewhere one might lead to a trap.
            lowest = 0
            if self.rising and self._top > n // 2:
                lowest = int(np.flatnonzero(weights > _NEGLIGIBLE)[0])
            return np.arange(lowest, n + 1), weights[lowest:]
        distance = checks.integer("distance", distance, 0, n)
        _check_size(distance, _MOST_STATES, "distance")
        gained = np.arange(max(0, distance - best), min(distance, n - best) + 1)
        return best - distance + 2 * gained, hypergeometric(n, n - best, distance)[gained]

    def above(self, start: Integers) -> Integers:
        """The states, in order, that are not optimal and no worse than the worst of `start`."""
        ones = np.arange(start.min() if self.rising else 0, self.n + 1)
        no_worse: Mask = self.ranks(ones) >= self.ranks(start).min()
        return ones[no_worse & ~self.is_optimal(ones)]


def _check_size(size: int, most: int, what: str) -> None:
    if size > most:
        raise ValueError(f"out of reach: {what} must be at most {most}, not {size}")
