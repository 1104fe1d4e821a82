"""The numbers of offspring and the rates of a GA whose λ is given, or follows the fitness."""

from typing import NamedTuple

import numpy as np

from .._algorithms.base import Algorithm
from .._algorithms.genetic import CoupledGA, FitnessDependentGA
from .._algorithms.policy import PolicyGA
from .._base import checks
from ._distributions import Integers, Mask, Reals
from ._landscape import Landscape


class Parameters(NamedTuple):
    """Each has an entry for every state, or for every λ. The offspring are not yet rounded."""

    mutants: Reals
    children: Reals
    p: Reals
    c: Reals


def from_lambda(ga: CoupledGA, n: int, lam: Reals) -> Parameters:
    with np.errstate(over="ignore"):
        p = np.minimum(ga.p_scale * lam / n, 1)
    children = np.maximum(ga.children_scale * lam, 1)
    return Parameters(lam, children, p, np.minimum(ga.c_scale / lam, 1))


def by_fitness(
    ga: FitnessDependentGA | PolicyGA, landscape: Landscape, states: Integers
) -> Parameters:
    n = landscape.n
    if isinstance(ga, FitnessDependentGA):
        return from_lambda(ga, n, np.sqrt([n / gap for gap in landscape.gaps(states)]).clip(1, n))
    check_entries(ga, landscape, states)
    lam, *given = ga._table[[int(value) for value in landscape.values(states)]].T
    usual = from_lambda(ga, n, np.minimum(lam, n) if ga.p is None else lam)
    columns = zip(given, usual[1:], strict=True)
    return Parameters(usual.mutants, *(np.where(own > 0, own, other) for own, other in columns))


def has_entry(policy: PolicyGA, landscape: Landscape, states: Integers) -> Mask:
    rows = len(policy.lam)
    return np.array([0 <= f < rows and f % 1 == 0 for f in landscape.values(states)], dtype=bool)


def check_entries(policy: PolicyGA, landscape: Landscape, states: Integers) -> None:
    if lacking := landscape.values(states[~has_entry(policy, landscape, states)][:1]):
        raise ValueError(
            f"the policy has no entry for the fitness {checks.shown(lacking[0])}, only for the "
            f"whole numbers from 0 to {len(policy.lam) - 1}"
        )


def rounded(number: Reals, rounding: str) -> list[tuple[Reals, Reals]]:
    """The whole numbers that `number` may become, each with its probability."""
    whole, certain = np.floor(number), np.ones_like(number)
    part = number - whole
    if rounding == "down" or not part.any():
        return [(whole, certain)]
    if rounding == "random":
        return [(whole, 1 - part), (np.ceil(number), part)]
    return [(whole + (part > 0 if rounding == "up" else part >= 0.5), certain)]


def longest_climb(algorithm: Algorithm, landscape: Landscape, states: Integers) -> float:
    """A bound on the evaluations spent in `states`, which lie below n/2 on a rising function.

    Only a policy can be slower there than higher up, so for other algorithms it is 0.
    """
    if not isinstance(algorithm, PolicyGA):
        return 0.0
    mutants, children, p, c = by_fitness(algorithm, landscape, states)
    # A mutant has a flip with probability at least p, and a child takes one with at least c.
    # Where most flips are good, so are most of a random few, more than once in six times.
    return float((36 * (mutants + children + 2) / (p * c)).sum())
