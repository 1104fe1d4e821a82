"""The (1+(λ,λ)) GAs, which differ in how they choose λ, p and c."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from .. import _checks, _core
from .._checks import settle
from .._rule import Step
from .base import Counted, power_law

Limit = float | Literal["n", "sqrt", "log"]
Rounding = Literal["down", "up", "nearest"]

_LIMITS: dict[str, Callable[[int], float]] = {
    "n": float,
    "sqrt": math.sqrt,
    "log": lambda n: 2 * math.log(n + 1),
}
_ROUNDINGS = ("down", "up", "nearest")  # in the order of the core's enum
_LARGEST_POPULATION = 2**53


def resolve(limit: Limit, n: int) -> float:
    """The number that a limit stands for at size n."""
    return _LIMITS[limit](n) if isinstance(limit, str) else limit


def _checked_limit(limit: Limit) -> float | str:
    if isinstance(limit, str):
        return _checks.choice("limit, unless it is a number,", limit, _LIMITS)
    value = _checks.real("limit", limit, 1)
    return int(value) if value.is_integer() else value


@dataclass(frozen=True)
class GeneticAlgorithm(Counted):
    """What the (1+(λ,λ)) GAs share: three keywords that say exactly what is run and counted.

    Args:
        counting: ``"practical"`` evaluates no copy of the parent or of the mutation winner, as
            in the paper's experiments. ``"textbook"`` evaluates all 2λ offspring.
        keep_mutant: Whether the mutation winner may replace the parent. Unless it is given, it
            is True for practical counting and False for textbook counting.
        rounding: How a real λ becomes a number of offspring: ``"down"``, ``"up"`` or
            ``"nearest"``.
    """

    _: KW_ONLY
    keep_mutant: bool | None = None
    rounding: Rounding = "down"

    def __post_init__(self) -> None:
        super().__post_init__()
        _checks.choice("rounding", self.rounding, _ROUNDINGS)
        keep = self.counting == "practical" if self.keep_mutant is None else self.keep_mutant
        settle(self, keep_mutant=_checks.flag("keep_mutant", keep))

    def _scheme(self) -> tuple[bool, bool, bool, int]:
        practical = self.counting == "practical"
        return practical, True, bool(self.keep_mutant), _ROUNDINGS.index(self.rounding)


@dataclass(frozen=True)
class FastGA(GeneticAlgorithm):
    """The (1+(λ,λ)) GA that draws λ from a power law on 1..limit in every iteration.

    It is proven to need O(n) evaluations on OneMax if 2 < beta < 3 and the limit is at least
    (ln n)^(1/(3 − beta)). That covers ``limit="n"`` and ``"sqrt"``, but not ``"log"``.

    Args:
        beta: The exponent: P(λ = i) is proportional to i^−beta. Any finite number.
        limit: A number, ``"n"``, ``"sqrt"`` (√n) or ``"log"`` (2·ln(n + 1)).

    >>> from onell import OneMax
    >>> FastGA().run(OneMax(100), seed=1).fitness
    100
    """

    beta: float = 2.5
    limit: Limit = "n"

    def __post_init__(self) -> None:
        super().__post_init__()
        settle(self, beta=_checks.real("beta", self.beta), limit=_checked_limit(self.limit))

    def _strategy(self, n: int) -> _core.Strategy:
        limit = min(math.ceil(resolve(self.limit, n)), n)
        return _core.Strategy.heavy_lambda(n, power_law(self.beta, limit))


@dataclass(frozen=True)
class OneFifthGA(GeneticAlgorithm):
    """The (1+(λ,λ)) GA that adjusts λ by the one-fifth success rule.

    λ starts at 1. A strict gain divides it by `factor`, and anything else multiplies it by
    factor^¼. It stays between 1 and `limit`; with `reset`, a failure at the limit sets it to 1.
    """

    limit: Limit = "n"
    factor: float = 1.5
    reset: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        settle(
            self,
            limit=_checked_limit(self.limit),
            factor=_checks.real("factor", self.factor, 1, above=True),
            reset=_checks.flag("reset", self.reset),
        )

    def _strategy(self, n: int) -> _core.Strategy:
        return _core.Strategy.one_fifth(n, min(resolve(self.limit, n), n), self.factor, self.reset)


@dataclass(frozen=True)
class StaticGA(GeneticAlgorithm):
    """The (1+(λ,λ)) GA with one λ throughout.

    Without `lam` it takes the paper's fit of the best static choice for OneMax,
    2·√(L(n)·L(L(n)) / L(L(L(n)))) with L(x) = ln(x + 1).
    """

    lam: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.lam is not None:
            settle(self, lam=_checks.real("lam", self.lam, 1))

    def _lam(self, n: int) -> float:
        once = math.log(n + 1)
        twice = math.log(once + 1)
        return min(self.lam or 2 * math.sqrt(once * twice / math.log(twice + 1)), n)

    def _strategy(self, n: int) -> _core.Strategy:
        return _core.Strategy.fixed_lambda(n, self._lam(n))


@dataclass(frozen=True)
class FitnessDependentGA(GeneticAlgorithm):
    """The (1+(λ,λ)) GA with λ = √(n / (optimum − fitness)). It needs a known optimum."""

    def _strategy(self, n: int) -> _core.Strategy:
        return _core.Strategy.by_fitness(n)


@dataclass(frozen=True)
class _FreeRates(GeneticAlgorithm):
    """A GA whose rates do not follow from λ, so that its limit may lie above n."""

    def _check(self, limit: Limit, **exponents: float) -> None:
        super().__post_init__()
        if not isinstance(limit, str):
            _checks.real("limit", limit, 1, _LARGEST_POPULATION)
        checked = {name: _checks.real(name, beta) for name, beta in exponents.items()}
        settle(self, limit=_checked_limit(limit), **checked)


@dataclass(frozen=True)
class DoubleFastGA(_FreeRates):
    """The GA of Antipov and Doerr (2020), made for crossing fitness valleys.

    In every iteration λ ~ pow(beta_lambda, limit), s ~ pow(beta_s, n), and p = c = √(s/n).
    """

    beta_lambda: float = 2.1
    beta_s: float = 1.1
    limit: Limit = "n"

    def __post_init__(self) -> None:
        self._check(self.limit, beta_lambda=self.beta_lambda, beta_s=self.beta_s)

    def _strategy(self, n: int) -> _core.Strategy:
        lam = power_law(self.beta_lambda, math.ceil(resolve(self.limit, n)))
        return _core.Strategy.double_heavy(n, lam, power_law(self.beta_s, n))


@dataclass(frozen=True)
class LazyGA(_FreeRates):
    """The GA of Antipov, Buzdalov and Doerr (2021) that draws all three parameters.

    In every iteration λ ~ pow(beta_lambda, limit), and p and c are each pow(beta, ⌊√n⌋) / √n.
    """

    beta_lambda: float = 2.1
    beta_p: float = 1.1
    beta_c: float = 1.1
    limit: Limit = "n"

    def __post_init__(self) -> None:
        self._check(
            self.limit, beta_lambda=self.beta_lambda, beta_p=self.beta_p, beta_c=self.beta_c
        )

    def _strategy(self, n: int) -> _core.Strategy:
        lam = power_law(self.beta_lambda, math.ceil(resolve(self.limit, n)))
        p, c = (power_law(beta, math.isqrt(n)) for beta in (self.beta_p, self.beta_c))
        return _core.Strategy.lazy(n, lam, p, c)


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
        _checks.function("rule", self.rule)

    def _strategy(self, n: int) -> _core.Strategy:
        return _core.Strategy.custom(n, self.rule)
