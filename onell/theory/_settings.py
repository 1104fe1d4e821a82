"""An algorithm with no memory, as the settings that it chooses among in each iteration."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .._algorithms.base import Algorithm
from .._algorithms.baselines import RLS, FastEA, OnePlusOneEA
from .._algorithms.free_rates import DoubleFastGA, LazyGA
from .._algorithms.genetic import FastGA, FitnessDependentGA, GeneticAlgorithm, StaticGA, resolve
from .._base import checks
from ._distributions import Integers, Reals, binomial, binomial_top, power_law, power_law_mean
from ._landscape import Landscape

_MEMORYLESS = (
    RLS,
    OnePlusOneEA,
    FastEA,
    StaticGA,
    FastGA,
    FitnessDependentGA,
    DoubleFastGA,
    LazyGA,
)
# The probabilities of all rates and flip counts are held at once.
_MOST_RATES = 2**11
_MOST_FLIPS = 2**13
# The best of λ offspring is a λ-th power, which multiplies rounding errors by λ.
_MOST_OFFSPRING = 2**14
_ONE = np.ones(1)


@dataclass(frozen=True)
class Setting:
    """The iterations that share a crossover bias.

    In them the number of offspring and ℓ are independent. An axis of states has length 1,
    unless the parameters follow the fitness.
    """

    flips: Reals  # [state, ℓ]: the probability of this setting and this ℓ
    offspring: Reals  # [choice, state]: λ, rounded
    shares: Reals  # [choice]: the probability of that λ in this setting
    bias: Reals | None  # [state]: c, or None if there is no crossover


def check_memoryless(algorithm: Algorithm) -> None:
    """Refuse an algorithm whose next step depends on more than the parent."""
    if not isinstance(algorithm, Algorithm):
        raise TypeError(f"algorithm must be an Algorithm, not {checks.shown(algorithm)}")
    if not isinstance(algorithm, _MEMORYLESS):
        raise ValueError(
            f"exact values need an algorithm with no memory, and {type(algorithm).__name__} "
            "can carry λ from one iteration to the next"
        )
    if algorithm.restart is not None:
        raise ValueError("exact values need an algorithm with no memory, so with restart=None")
    scheme = algorithm._scheme()
    known = scheme.counting in ("practical", "textbook") and scheme.rounding != "random"
    limited = isinstance(algorithm, FastEA) and algorithm.limit is not None
    if not known or limited or scheme.scales != (1, 1, 1) or scheme.flips > 1:
        raise ValueError("exact values do not cover these settings")


def is_practical(algorithm: Algorithm) -> bool:
    return algorithm._scheme().counting == "practical"


def can_be_trapped(algorithm: Algorithm, n: int) -> bool:
    """Whether some strings cannot be evaluated next. All others can, however rarely."""
    complements = isinstance(algorithm, OnePlusOneEA) and algorithm.rate >= n
    return complements or isinstance(algorithm, RLS)


def lambda_law(algorithm: FastGA | DoubleFastGA | LazyGA, n: int) -> tuple[float, int]:
    limit = math.ceil(resolve(algorithm.limit, n))
    if isinstance(algorithm, FastGA):
        return algorithm.beta, min(limit, n)
    return algorithm.beta_lambda, limit


def expected_lambda(algorithm: Algorithm, n: int) -> float:
    """E[λ] on n bits, for a GA whose λ does not depend on the run.

    With textbook counting an iteration of :class:`FastGA` costs twice this on average.

    >>> from onell import FastGA
    >>> round(expected_lambda(FastGA(beta=2.5), 2**20), 4)
    1.9459
    """
    check_memoryless(algorithm)
    n = checks.integer("n", n, 1)
    if isinstance(algorithm, StaticGA):
        return float(algorithm._lam(n))
    if isinstance(algorithm, FastGA | DoubleFastGA | LazyGA):
        return power_law_mean(*lambda_law(algorithm, n))
    raise ValueError(
        "algorithm must be a StaticGA, FastGA, DoubleFastGA or LazyGA, "
        f"not {type(algorithm).__name__}"
    )


def settings(
    algorithm: Algorithm, landscape: Landscape, states: Integers, tail: float
) -> Iterator[Setting]:
    """The settings in these states, but for numbers of flips with probability under `tail`."""
    n = landscape.n

    def flips(rates: Reals) -> Reals:
        top = binomial_top(n, rates.max(), tail)
        _check_count(top, _MOST_FLIPS, "flips in a mutant")
        return binomial(n, rates, top, positive=is_practical(algorithm))

    def coupled(ga: GeneticAlgorithm, lam: Reals, weight: float = 1.0) -> Setting:
        offspring = {"down": np.floor(lam), "up": np.ceil(lam), "nearest": np.floor(lam + 0.5)}
        return Setting(weight * flips(lam / n), offspring[ga.rounding][None], _ONE, 1 / lam)

    if isinstance(algorithm, RLS):
        yield Setting(np.array([[0.0, 1.0]]), _ONE[None], _ONE, None)
    elif isinstance(algorithm, OnePlusOneEA):
        yield Setting(flips(_ONE * min(algorithm.rate, n) / n), _ONE[None], _ONE, None)
    elif isinstance(algorithm, FastEA):
        rates, weights = _choices(algorithm.beta, max(1, n // 2), _MOST_RATES, "mutation rates")
        yield Setting(weights[None] @ flips(rates / n), _ONE[None], _ONE, None)
    elif isinstance(algorithm, StaticGA):
        yield coupled(algorithm, _ONE * algorithm._lam(n))
    elif isinstance(algorithm, FitnessDependentGA):
        yield coupled(algorithm, np.sqrt([n / gap for gap in landscape.gaps(states)]).clip(1, n))
    elif isinstance(algorithm, FastGA):
        lams, weights = _choices(*lambda_law(algorithm, n), _MOST_RATES, "values of λ")
        for lam, weight in zip(lams, weights, strict=True):
            yield coupled(algorithm, _ONE * lam, weight)
    elif isinstance(algorithm, DoubleFastGA | LazyGA):
        lams, shares = _choices(*lambda_law(algorithm, n), _MOST_OFFSPRING, "values of λ")
        if isinstance(algorithm, DoubleFastGA):
            sizes, weights = _choices(algorithm.beta_s, n, _MOST_RATES, "mutation rates")
            for rate, weight in zip(np.sqrt(sizes / n)[:, None], weights, strict=True):
                yield Setting(weight * flips(rate), lams[:, None], shares, rate)
        else:
            steps, weights = _choices(
                algorithm.beta_p, math.isqrt(n), _MOST_RATES, "mutation rates"
            )
            rates = steps / math.sqrt(n)
            mixed = weights[None] @ flips(rates)
            for bias, weight in zip(rates, power_law(algorithm.beta_c, len(rates)), strict=True):
                yield Setting(weight * mixed, lams[:, None], shares, _ONE * bias)


def evaluations_per_iteration(setting: Setting, practical: bool) -> Reals:
    """This setting's part in the mean cost of an iteration, by state."""
    each = np.full(setting.flips.shape, 1.0 if setting.bias is None else 2.0)
    if practical and setting.bias is not None:  # a child that copies the mutant is free
        bias, flips = setting.bias[:, None], np.arange(1, setting.flips.shape[1])
        each[:, 1:] -= bias**flips / takes_any(bias, flips)
    evaluations: Reals = (setting.shares @ setting.offspring) * (setting.flips * each).sum(axis=1)
    return evaluations


def takes_any(bias: Reals, flips: Integers | int) -> Reals:
    """The probability that a child takes at least one of the mutant's flips."""
    with np.errstate(divide="ignore"):
        return -np.expm1(flips * np.log1p(-bias))


def _choices(beta: float, limit: int, most: int, what: str) -> tuple[Reals, Reals]:
    _check_count(limit, most, what)
    return np.arange(1.0, limit + 1), power_law(beta, limit)


def _check_count(count: int, most: int, what: str) -> None:
    if count > most:
        raise ValueError(f"out of reach: {count} {what}, where the most is {most}")
