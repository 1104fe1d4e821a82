"""`Auto`: climb, anneal, and then the fast GA. Its constants were chosen on benchmarks/quality/."""

import math
from dataclasses import dataclass
from functools import partial

from .._core import (
    AnnealingSelection,
    ClimbSelection,
    ClimbStrategy,
    Mutation,
    Selection,
    StaticStrategy,
    Strategy,
    SweepMutation,
)
from .._running.parts import Stage, Stages
from .base import Algorithm
from .genetic import FastGA

_GA = FastGA(beta=2, limit=16)  # a larger λ costs much time on built-in problems, and gains little


@dataclass(frozen=True)
class Auto(Algorithm):
    """Looks for the best string within a budget, with nothing to tune.

    It climbs, anneals at a self-adjusting temperature, and then runs the fast GA. It is not a
    published algorithm, and its recipe may improve from version to version. It plans for its
    budget, so a smaller budget gives a different run, not the start of the same one. It mostly
    evaluates one string at a time, so workers gain little.

    >>> from onell import maximize
    >>> best = maximize(sum, 100, algorithm=Auto(), budget=101)
    >>> print(best.fitness)
    100
    """

    _name = "auto"
    _needs_strings = True

    def _strategy(self, n: int, seed: int) -> Strategy:
        return ClimbStrategy(n)

    def _mutation(self, n: int) -> Mutation:
        return SweepMutation(n, swaps=False)

    def _selection(self) -> Selection:
        return ClimbSelection()

    def _stages(self, n: int, budget: int | None) -> Stages:
        return partial(self._stage, n, budget)

    def _stage(self, n: int, budget: int | None, number: int, spent: int) -> Stage:
        """A climb, and then rounds of annealing and the GA."""
        # A large budget may be only a cap, so its first part is used as if there were none.
        if budget is not None and not budget / 32 - 30 * n <= spent < budget:
            budget = None
        if number % 2:
            length = math.ceil(_annealing_length(n, spent, budget))
            return Stage(_Annealing(spent, length, 0.1, min(0.25 / n, 0.1)), length)
        return Stage(_GA, _ga_length(n, spent, budget), stretch=3) if number else Stage(self)


def _annealing_length(n: int, spent: int, budget: int | None) -> float:
    if budget is None:  # wherever the run is stopped, at most a fifth of it is an unfinished round
        return max(30 * n, spent / 4)
    left = budget - spent
    return left * (0.6 if left > 20 * n else 0.9)


def _ga_length(n: int, spent: int, budget: int | None) -> float:
    """Its evaluations take several times as long on a fast function, so a long run has few."""
    usual = spent / (10 if budget is None else 2)
    return max(min(usual, 20_000), spent / 200, 10 * n)


@dataclass(frozen=True)
class _Annealing(Algorithm):
    """The share of the losses that it takes falls from `first_share` to `last_share`."""

    began: int
    length: int
    first_share: float
    last_share: float

    def _strategy(self, n: int, seed: int) -> Strategy:
        return StaticStrategy(n, 1)

    def _mutation(self, n: int) -> Mutation:
        return SweepMutation(n, swaps=True)

    def _selection(self) -> Selection:
        return AnnealingSelection(self.began, self.length, self.first_share, self.last_share)
