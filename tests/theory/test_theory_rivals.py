"""The local searches and the non-elitist algorithms, against models of their own."""

import math
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from scipy.stats import binom, hypergeom
from support.theory_oracles import COUNTINGS, assert_matches_strings, in_fractions, precisely

from onell import (
    RLS,
    Cliff,
    FastRLS,
    Jump,
    Metropolis,
    OneCommaLambdaEA,
    OneMax,
    PolicyRLS,
    Unitation,
)
from onell.theory import (
    expected_evaluations,
    expected_iterations,
    optimal_flips,
    progress_probability,
)

RIVALS = [
    FastRLS(),
    FastRLS(0.5, limit="n"),
    PolicyRLS([2, 9, 3, 1, 1, 2, 1]),
    PolicyRLS([1, 3, 1, 2, 3, 1, 4]),
    Metropolis(1),
    Metropolis(3.5),
    Metropolis(2, rate=9),
    OneCommaLambdaEA(1),
    OneCommaLambdaEA(2, rate=9),
]
RIVALS += [
    make(counting=counting)
    for make in (partial(Metropolis, 2.5, 1.5), partial(OneCommaLambdaEA, 3, 0.8))
    for counting in COUNTINGS
]
PLATEAUS = Unitation([1, 1, 4, 1, 0, 6])
PROBLEMS = [
    OneMax(1),
    OneMax(5),
    Jump(4, 2),
    Cliff(5, 3, drop=1),
    PLATEAUS,
    Unitation([2, 5, 2, 5, 0]),
    Unitation([0, 1, 4, 6, 6]),
]


@pytest.mark.parametrize("algorithm", RIVALS, ids=repr)
def test_equals_a_chain_over_real_strings(algorithm):
    for problem in PROBLEMS:
        assert_matches_strings(algorithm, problem, [None, *range(problem.n + 1)])


@pytest.mark.parametrize("algorithm", RIVALS, ids=repr)
def test_a_target_equals_real_strings(algorithm):
    for problem in (OneMax(5), PLATEAUS):
        for target in (-1, 2.5, 4):
            assert_matches_strings(algorithm, problem, [None, 1, 5], target)


@pytest.mark.parametrize("algorithm", [RLS(), RLS(3), Metropolis(4), *RIVALS[-2:]], ids=repr)
@pytest.mark.parametrize("problem", [Cliff(5, 3), Cliff(5, 4, drop=0.25)], ids=repr)
def test_a_cliff_equals_real_strings(algorithm, problem):
    assert_matches_strings(algorithm, problem, [None, 2, 3])


def test_metropolis_takes_the_exact_loss_between_huge_integers():
    values = [3, 5, 1, 4, 9]
    huge = Unitation([10**400 + value for value in values])
    usual = expected_evaluations(Metropolis(3), Unitation(values))
    assert expected_evaluations(Metropolis(3), huge) == precisely(usual)


@pytest.mark.parametrize("big", [1e308, 10**400], ids=["float", "integer"])
def test_a_loss_that_no_float_holds_is_taken_only_if_alpha_is_1(big):
    problem = Unitation([-big, -big, big // 2, big])
    walk = expected_evaluations(Metropolis(1), OneMax(3))
    assert expected_evaluations(Metropolis(1), problem) == precisely(walk)
    assert expected_iterations(Metropolis(2), problem, distance=1) == precisely(3)


@pytest.mark.parametrize(
    ("algorithm", "options", "problem", "at_least"),
    [
        (OneCommaLambdaEA(3, rate=0.125), {"lam": 3}, Jump(8, 7), 1e9),
        (OneCommaLambdaEA(12, rate=0.25), {"lam": 12}, Jump(8, 7), 1e9),
        (Metropolis(10**6, rate=2**-10), {"alpha": 10**6}, Jump(8, 6), 1e22),
    ],
    ids=["few-mutants", "many-mutants", "metropolis"],
)
def test_equals_fractions_where_floats_would_cancel(algorithm, options, problem, at_least):
    n = problem.n
    values = [problem(np.arange(n) < ones) for ones in range(n + 1)]
    exact = in_fractions(values, Fraction(algorithm.rate) / n, **options)
    assert max(exact) > at_least
    for ones in range(n):
        assert expected_iterations(algorithm, problem, n - ones) == precisely(exact[ones])


def test_a_hot_metropolis_takes_as_long_as_its_walk():
    n, alpha, step, total = 1000, 2, Fraction(0), Fraction(0)
    for ones in range(n):
        step = (n + ones * step / alpha) / (n - ones)
        total += step
    assert total > 1e170
    assert expected_iterations(Metropolis(alpha), OneMax(n), n) == precisely(float(total))


def test_one_mutant_with_no_selection_takes_as_long_as_the_walk_on_the_cube():
    # The hitting time of a walk on the cube, from the eigenvalues (1 − 2p)^j.
    n = 300
    exact = sum(math.comb(n, j) / (1 - (1 - 2 / n) ** j) for j in range(1, n + 1))
    assert expected_iterations(OneCommaLambdaEA(1), OneMax(n)) == precisely(exact)


def test_a_limit_below_the_jump_gives_infinity():
    assert expected_evaluations(FastRLS(limit=3), Jump(40, 4)) == math.inf
    assert progress_probability(FastRLS(limit=3), Jump(40, 4), 4) == 0
    assert progress_probability(FastRLS(0, 4), Jump(40, 4), 4) == precisely(
        1 / 4 / math.comb(40, 4)
    )


def test_progress_needs_no_chain_over_all_states():
    n = 2**40
    assert progress_probability(Metropolis(2), OneMax(n), 8) == precisely(8 / n)
    assert expected_evaluations(Metropolis(2), OneMax(n), 0) == 1


@pytest.mark.parametrize("problem", [OneMax(300), Jump(60, 3)], ids=repr)
def test_a_constant_table_of_flips_is_rls(problem):
    table, options = PolicyRLS([3] * 300), {"target": problem.optimum - 2, "distance": 30}
    usual = expected_evaluations(RLS(3), problem, **options)
    assert usual < math.inf
    assert expected_evaluations(table, problem, **options) == precisely(usual)


@pytest.mark.parametrize(
    ("problem", "fitness"),
    [(OneMax(301), "300"), (Cliff(9, 3), "4.5"), (Unitation([-1, *range(300)]), "-1")],
    ids=["short", "fraction", "rare"],
)
def test_a_missing_entry_is_named(problem, fitness):
    with pytest.raises(ValueError, match=f"no entry for the fitness {fitness},"):
        expected_evaluations(PolicyRLS([1] * 300), problem)


@pytest.mark.parametrize("n", [1, 2, 3, 10, 61])
def test_optimal_flips_equals_a_search_of_every_number(n):
    remaining, flips = np.zeros(n + 1), np.arange(1, n + 1)[:, None]
    for fitness in reversed(range(n)):
        good = np.arange(n - fitness + 1)
        after = fitness + 2 * good - flips
        gains = hypergeom.pmf(good, n, n - fitness, flips) * (after > fitness)
        ahead = (gains * remaining[after.clip(0, n)]).sum(axis=1)
        remaining[fitness] = min(
            (1 + a) / g for a, g in zip(ahead, gains.sum(axis=1), strict=True) if g
        )
    policy, evaluations = optimal_flips(OneMax(n))
    assert evaluations == precisely(1 + binom.pmf(np.arange(n + 1), n, 0.5) @ remaining)
    for fitness in range(n):
        assert expected_iterations(policy, OneMax(n), n - fitness) == precisely(remaining[fitness])
