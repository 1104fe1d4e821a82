"""The (1+(λ,λ)) GAs whose p and c do not follow from λ."""

import math
from dataclasses import dataclass

from .._base import checks
from .._base.checks import set_fields
from .._core import FreeRatesStrategy, Strategy
from .base import MOST_OFFSPRING, power_law
from .genetic import GeneticAlgorithm, Limit, checked_limit, resolve


@dataclass(frozen=True)
class _FreeRates(GeneticAlgorithm):
    """A GA whose rates do not follow from λ, so that its limit may lie above n."""

    def _check(self, limit: Limit, *exponents: str) -> None:
        super().__post_init__()
        if not isinstance(limit, str):
            checks.real("limit", limit, 1, MOST_OFFSPRING)
        checked = {name: checks.real(name, getattr(self, name)) for name in exponents}
        set_fields(self, limit=checked_limit(limit), **checked)


@dataclass(frozen=True)
class DoubleFastGA(_FreeRates):
    """The GA of Antipov and Doerr (2020), made for crossing fitness valleys.

    In every iteration λ ~ pow(beta_lambda, limit), s ~ pow(beta_s, n), and p = c = √(s/n).
    """

    _name = "double-fast-ga"
    beta_lambda: float = 2.1
    beta_s: float = 1.1
    limit: Limit = "n"

    def __post_init__(self) -> None:
        self._check(self.limit, "beta_lambda", "beta_s")

    def _strategy(self, n: int, seed: int) -> Strategy:
        lam = power_law(self.beta_lambda, math.ceil(resolve(self.limit, n)))
        return FreeRatesStrategy(n, lam, power_law(self.beta_s, n))


@dataclass(frozen=True)
class LazyGA(_FreeRates):
    """The GA of Antipov, Buzdalov and Doerr (2021) that draws all three parameters.

    In every iteration λ ~ pow(beta_lambda, limit), and p and c are each pow(beta, ⌊√n⌋) / √n.
    """

    _name = "lazy-ga"
    beta_lambda: float = 2.1
    beta_p: float = 1.1
    beta_c: float = 1.1
    limit: Limit = "n"

    def __post_init__(self) -> None:
        self._check(self.limit, "beta_lambda", "beta_p", "beta_c")

    def _strategy(self, n: int, seed: int) -> Strategy:
        lam = power_law(self.beta_lambda, math.ceil(resolve(self.limit, n)))
        p, c = (power_law(beta, math.isqrt(n)) for beta in (self.beta_p, self.beta_c))
        return FreeRatesStrategy(n, lam, p, c)
