"""The (1+(λ,λ)) GA under a rule that is written in Python."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .._base import checks, seeds
from .._core import CustomStrategy, Strategy
from .genetic import GeneticAlgorithm


@dataclass(slots=True)
class Step:
    """What the rule of a :class:`CustomGA` is told before an iteration.

    Attributes:
        n: The number of bits.
        lam: The λ of the iteration before, or 1 at first.
        fitness: The parent's.
        improved: Whether the iteration before made the parent strictly fitter.
        evaluations: Those spent so far.
        rng: A NumPy generator that follows from the run's seed, for the rule alone.
    """

    n: int
    lam: float
    fitness: Any
    improved: bool
    evaluations: int
    rng: seeds.Stream


@dataclass(frozen=True)
class CustomGA(GeneticAlgorithm):
    """The (1+(λ,λ)) GA under a rule of your own.

    Before each iteration `rule` gets a :class:`Step` and returns λ, a number from 1; above n it
    acts as n.

    >>> from onell import OneMax
    >>> doubling = CustomGA(lambda step: 1 if step.improved else min(2 * step.lam, 16))
    >>> doubling.run(OneMax(100), seed=1).stop
    'optimum'
    """

    rule: Callable[[Step], float]

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.function("rule", self.rule)

    def _strategy(self, n: int, seed: int) -> Strategy:
        def choose(lam: float, fitness: Any, improved: bool, evaluations: int, rng: Any) -> float:
            chosen = self.rule(Step(n, lam, fitness, improved, evaluations, rng))
            if type(chosen) is not float:
                chosen = checks.number("the λ that a rule returns", chosen)
            if not chosen >= 1:
                raise ValueError(f"a rule must return a λ from 1, not {checks.shown(chosen)}")
            return min(chosen, n)

        return CustomStrategy(n, choose, seeds.generator(seed, seeds.RULE))
