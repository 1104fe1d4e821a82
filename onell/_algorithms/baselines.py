"""RLS and the (1+1) EAs: one mutant an iteration, and no crossover."""

from dataclasses import dataclass

from .. import _checks, _core
from .._checks import settle
from .base import Algorithm, Counted, power_law


@dataclass(frozen=True)
class RLS(Algorithm):
    """Randomised local search: flips one bit, and keeps the result unless it is worse."""

    def _strategy(self, n: int) -> _core.Strategy:
        return _core.Strategy.one_bit(n)


@dataclass(frozen=True)
class OnePlusOneEA(Counted):
    """The (1+1) EA: flips each bit with probability rate/n. A rate above n acts as n."""

    rate: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        settle(self, rate=_checks.real("rate", self.rate, 1e-100))

    def _strategy(self, n: int) -> _core.Strategy:
        return _core.Strategy.fixed_rate(n, min(self.rate, n))


@dataclass(frozen=True)
class FastEA(Counted):
    """The (1+1) EA that draws its rate from a power law on 1..n/2 in every iteration."""

    beta: float = 1.5

    def __post_init__(self) -> None:
        super().__post_init__()
        settle(self, beta=_checks.real("beta", self.beta))

    def _strategy(self, n: int) -> _core.Strategy:
        return _core.Strategy.heavy_rate(n, power_law(self.beta, max(1, n // 2)))
