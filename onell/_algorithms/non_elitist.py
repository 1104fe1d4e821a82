"""Algorithms whose parent may get worse. Their result is the best string that they evaluated."""

from dataclasses import dataclass

from .._base import checks
from .._base.checks import set_fields
from .._core import (
    BinomialMutation,
    CommaStrategy,
    ExactMutation,
    MetropolisSelection,
    Mutation,
    Selection,
    StaticStrategy,
    Strategy,
)
from .._running.parts import Scheme
from .base import LEAST_RATE, MOST_OFFSPRING, TextbookAlgorithm
from .baselines import _FixedPopulation
from .genetic import Limit, checked_limit, resolve


@dataclass(frozen=True)
class CommaEA(TextbookAlgorithm):
    """The best of λ independent mutants always replaces the parent."""

    def _selection(self) -> Selection:
        return Selection()

    def _scheme(self) -> Scheme:
        return Scheme(self.counting, population=True, rounding="nearest")


@dataclass(frozen=True)
class OneCommaLambdaEA(_FixedPopulation, CommaEA):
    """The (1,λ) EA: the best of `lam` mutants always replaces the parent.

    Each flips each bit with probability rate/n. A rate above n acts as n. With a small `lam`, it
    takes exponential time even on OneMax.

    >>> from onell import OneMax
    >>> OneCommaLambdaEA(10).run(OneMax(100), seed=1).stop
    'optimum'
    """

    _name = "one-comma-lambda-ea"


@dataclass(frozen=True)
class SelfAdjustingCommaEA(CommaEA):
    """The self-adjusting (1,λ) EA of Hevia Fajardo and Sudholt, with ⌊λ + ½⌋ mutants at rate 1.

    Args:
        factor: λ starts at 1. A parent that beats the one before divides it by this, down to 1.
        success: Any other parent multiplies λ by factor^(1/success).
        limit: The largest λ, as in :class:`FastGA`, but it may exceed n. None sets no limit.
        reset: Whether a failure at the limit sets λ to 1.
    """

    _name = "self-adjusting-comma-ea"
    factor: float = 1.5
    success: float = 1.0
    limit: Limit | None = None
    reset: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        set_fields(
            self,
            factor=checks.real("factor", self.factor, 1, above=True),
            success=checks.real("success", self.success, 0, above=True),
            limit=None if self.limit is None else checked_limit(self.limit),
            reset=checks.flag("reset", self.reset),
        )

    def _strategy(self, n: int, seed: int) -> Strategy:
        limit = min(resolve(self.limit or MOST_OFFSPRING, n), MOST_OFFSPRING)
        return CommaStrategy(n, self.factor, self.success, limit, self.reset)


@dataclass(frozen=True)
class Metropolis(TextbookAlgorithm):
    """The Metropolis algorithm: a mutant that is worse by d is taken with probability alpha^−d.

    Args:
        alpha: At least 1. The temperature is 1/ln(alpha).
        rate: Each bit flips with probability rate/n. Unless it is given, exactly one bit flips.

    >>> from onell import Cliff
    >>> Metropolis(20, rate=1).run(Cliff(100, 32, drop=3), seed=1).stop
    'optimum'
    """

    _name = "metropolis"
    alpha: float
    rate: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        set_fields(self, alpha=checks.real("alpha", self.alpha, 1))
        if self.rate is not None:
            set_fields(self, rate=checks.real("rate", self.rate, LEAST_RATE))

    def _strategy(self, n: int, seed: int) -> Strategy:
        return StaticStrategy(n, self.rate or 1)

    def _mutation(self, n: int) -> Mutation:
        return ExactMutation() if self.rate is None else BinomialMutation()

    def _selection(self) -> Selection:
        return MetropolisSelection(self.alpha)
