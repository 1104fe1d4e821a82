"""RLS and the (1+1) EAs: one mutant an iteration, and no crossover."""

from dataclasses import dataclass

from .._base import checks
from .._base.checks import set_fields
from .._core import PowerLawStrategy, StaticStrategy, Strategy
from .._running.run import Scheme
from .base import Algorithm, CountingAlgorithm, power_law


@dataclass(frozen=True)
class RLS(Algorithm):
    """Randomised local search: flips one bit, and keeps the result unless it is worse."""

    _name = "rls"

    def _strategy(self, n: int, seed: int) -> Strategy:
        return Strategy(n)

    def _scheme(self) -> Scheme:
        return Scheme(one_flip=True)


@dataclass(frozen=True)
class OnePlusOneEA(CountingAlgorithm):
    """The (1+1) EA: flips each bit with probability rate/n. A rate above n acts as n."""

    _name = "ea"
    rate: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        set_fields(self, rate=checks.real("rate", self.rate, 1e-100))

    def _strategy(self, n: int, seed: int) -> Strategy:
        return StaticStrategy(n, min(self.rate, n))


@dataclass(frozen=True)
class FastEA(CountingAlgorithm):
    """The (1+1) EA that draws its rate from a power law on 1..n/2 in every iteration."""

    _name = "fast-ea"
    beta: float = 1.5

    def __post_init__(self) -> None:
        super().__post_init__()
        set_fields(self, beta=checks.real("beta", self.beta))

    def _strategy(self, n: int, seed: int) -> Strategy:
        return PowerLawStrategy(n, power_law(self.beta, max(1, n // 2)))
