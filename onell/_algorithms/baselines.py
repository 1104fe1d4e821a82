"""RLS and the EAs, which have no crossover."""

from dataclasses import dataclass

from .._base import checks
from .._base.checks import set_fields
from .._core import PowerLawStrategy, StaticStrategy, Strategy
from .._running.parts import Scheme
from .base import LEAST_RATE, MOST_OFFSPRING, Algorithm, CountingAlgorithm, LocalSearch, power_law
from .genetic import Limit, checked_limit, largest_lambda


@dataclass(frozen=True)
class RLS(LocalSearch):
    """Randomised local search: flips exactly `flips` bits, and undoes that if it is worse."""

    _name = "rls"
    flips: int = 1

    def __post_init__(self) -> None:
        super().__post_init__()
        set_fields(self, flips=checks.integer("flips", self.flips, 1))

    def _check_size(self, n: int) -> None:
        if self.flips > n:
            raise ValueError(f"flips must be at most n, which is {n}, not {self.flips}")

    def _strategy(self, n: int, seed: int) -> Strategy:
        return StaticStrategy(n, self.flips)


@dataclass(frozen=True)
class OnePlusOneEA(CountingAlgorithm):
    """The (1+1) EA: flips each bit with probability rate/n. A rate above n acts as n."""

    _name = "ea"
    rate: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        set_fields(self, rate=checks.real("rate", self.rate, LEAST_RATE))

    def _strategy(self, n: int, seed: int) -> Strategy:
        return StaticStrategy(n, min(self.rate, n))


@dataclass(frozen=True)
class _FixedPopulation(Algorithm):
    """An algorithm that makes `lam` independent mutants at a fixed rate."""

    lam: int
    rate: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        lam = checks.integer("lam", self.lam, 1, MOST_OFFSPRING)
        set_fields(self, lam=lam, rate=checks.real("rate", self.rate, LEAST_RATE))

    def _strategy(self, n: int, seed: int) -> Strategy:
        return StaticStrategy(n, self.lam, p=self.rate / n)


@dataclass(frozen=True)
class OnePlusLambdaEA(_FixedPopulation, CountingAlgorithm):
    """The (1+λ) EA: `lam` independent mutants, each flipping each bit with probability rate/n.

    The best replaces the parent unless it is worse. A rate above n acts as n.
    """

    _name = "one-plus-lambda-ea"

    def _scheme(self) -> Scheme:
        return Scheme(self.counting, population=True)


@dataclass(frozen=True)
class _HeavyTailed(Algorithm):
    """An algorithm that draws the strength of its one mutant from a power law."""

    beta: float = 1.5
    limit: Limit | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        set_fields(self, beta=checks.real("beta", self.beta))
        if self.limit is not None:
            set_fields(self, limit=checked_limit(self.limit))

    def _largest_rate(self, n: int) -> int:
        return max(1, n // 2) if self.limit is None else largest_lambda(self.limit, n)

    def _strategy(self, n: int, seed: int) -> Strategy:
        return PowerLawStrategy(n, power_law(self.beta, self._largest_rate(n)))


@dataclass(frozen=True)
class FastEA(_HeavyTailed, CountingAlgorithm):
    """The (1+1) EA that draws its rate from a power law on 1..limit in every iteration.

    `limit` is as in :class:`FastGA`, and n/2 unless it is given.
    """

    _name = "fast-ea"


@dataclass(frozen=True)
class FastRLS(_HeavyTailed, LocalSearch):
    """RLS that draws its number of flips from a power law on 1..limit in every iteration.

    It is IOHprofiler's fGA. `limit` is as in :class:`FastEA`, which draws a rate instead.
    """

    _name = "fast-rls"
