"""Stagnation detection, as in the program of Rajabi and Witt (DTUComputeTONIA/SDRLS, ba8046e)."""

import math
from dataclasses import dataclass
from functools import partial

from .._base import checks
from .._base.checks import set_fields
from .._core import (
    Mutation,
    Selection,
    SpreadMutation,
    StagnationRadiusStrategy,
    StagnationRateStrategy,
    StagnationSelection,
    StagnationStrategy,
    Strategy,
)
from .base import Algorithm, LocalSearch, TextbookAlgorithm, power_law


@dataclass(frozen=True)
class StagnationDetection(Algorithm):
    """A stronger mutation once a better string at the present distance has become unlikely."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if (safety := vars(self)["safety"]) is not None:
            set_fields(self, safety=checks.real("safety", safety, 1, above=True))

    def _log_safety(self, n: int) -> float:
        return math.log(vars(self)["safety"] or n**2)

    def _selection(self) -> Selection:
        return StagnationSelection()


@dataclass(frozen=True)
class StagnationEA(StagnationDetection, TextbookAlgorithm):
    """The SD-(1+1) EA of Rajabi and Witt (2020), which raises its rate while it makes no gain.

    Args:
        safety: Their R, above 1, and n² unless it is given. A phase misses a better string at
            its distance with a probability under 1/R.

    >>> from onell import Jump
    >>> StagnationEA().run(Jump(100, 4), seed=1).stop
    'optimum'
    """

    _name = "sd-ea"
    safety: float | None = None

    def _strategy(self, n: int, seed: int) -> Strategy:
        return StagnationRateStrategy(n, self._log_safety(n))


@dataclass(frozen=True)
class StagnationRLS(StagnationDetection, LocalSearch):
    """SD-RLS^r of Rajabi and Witt (2023): flips exactly s bits, for s from a radius down to 1.

    The radius grows while it makes no gain. `safety` is as in :class:`StagnationEA`.
    """

    _name = "sd-rls"
    safety: float | None = None

    def _strategy(self, n: int, seed: int) -> Strategy:
        return StagnationRadiusStrategy(n, self._log_safety(n))


@dataclass(frozen=True)
class StagnationFastRLS(StagnationDetection, TextbookAlgorithm):
    """SD-FEA of Doerr and Rajabi (2023): flips about r bits, and raises r while it makes no gain.

    Args:
        beta: The exponent of the power law for how many more or fewer than r bits it flips.
        gamma: The probability that it does not flip exactly r: at least 0, and below 1.
        safety: As in :class:`StagnationEA`.
    """

    _name = "sd-fea"
    beta: float = 1.5
    gamma: float = 0.25
    safety: float | None = 25.0

    def __post_init__(self) -> None:
        super().__post_init__()
        set_fields(self, beta=checks.real("beta", self.beta))
        set_fields(self, gamma=checks.real("gamma", self.gamma, 0))
        if self.gamma >= 1:
            raise ValueError(f"gamma must be below 1, not {self.gamma}")

    def _strategy(self, n: int, seed: int) -> Strategy:
        return StagnationStrategy(n, self._log_safety(n) / (1 - self.gamma))

    def _mutation(self, n: int) -> Mutation:
        return SpreadMutation(self.gamma, partial(power_law, self.beta))
