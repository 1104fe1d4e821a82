"""The units in which quadratic functions and knapsacks add real weights."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.oracles import assert_deltas_are_right, decimal

import onell
from onell import Knapsack, MaxCut, Quadratic


def total(weights):
    return Quadratic({(i, i): w for i, w in enumerate(weights)})([1] * len(weights))


@given(st.lists(st.decimals(-(10**8), 10**8, places=7), min_size=1, max_size=90))
def test_short_decimals_are_added_as_they_are_written(weights):
    assert total(list(map(float, weights))) == total(weights) == float(sum(weights))


def test_a_decimal_stays_exact_beside_a_much_larger_one():
    weights = [123456789012.345, 1e-7, -123456789012.345, 0.1, 0.2]
    assert total(weights) == float(sum(map(decimal, weights))) == 0.3000001


def test_one_long_number_among_many_short_ones_is_kept():
    weights = [0.5] * 99 + [math.pi]
    assert total(weights) == math.fsum(weights)


@pytest.mark.parametrize("size", [1e-320, 1e-200, 1, 1e18, 1e280])
def test_other_reals_keep_18_digits_of_their_total(size):
    weights = (size * np.random.default_rng(1).uniform(-1, 1, 200)).tolist()
    exact, room = sum(map(Fraction, weights)), sum(abs(Fraction(w)) for w in weights)
    error = abs(Fraction(total(weights)) - exact)
    assert error <= len(weights) * room / 2**62 + Fraction(math.ulp(exact))


def test_a_weight_that_is_lost_beside_the_others_is_warned_of():
    with pytest.warns(RuntimeWarning, match=r"0\.1 counts as 0") as caught:
        problem = MaxCut([(0, 1, 1e30), (1, 2, 0.1)])
    assert caught[0].filename == __file__
    result = onell.FastGA().run(problem, seed=1)
    assert result.fitness == problem(result.x) == 1e30


def real_problems():
    rng = np.random.default_rng(1)
    q = rng.normal(size=(40, 40))
    edges = np.column_stack([rng.integers(40, size=(200, 2)), rng.lognormal(0, 4, 200)])
    return [
        Quadratic(q, -70 / 3),
        MaxCut(edges[edges[:, 0] != edges[:, 1]]),
        Knapsack(rng.random(40) * 1e9, rng.random((2, 40)), [5, 6]),
    ]


@pytest.mark.parametrize("problem", real_problems(), ids=lambda problem: type(problem).__name__)
def test_a_long_run_does_not_drift_and_neither_fakes_nor_misses_a_target(problem):
    algorithm, same = onell.OnePlusOneEA(restart=2), {"seed": 1, "budget": 10**5}
    whole = algorithm.run(problem, trace=True, **same)
    assert whole.fitness == problem(whole.x) == whole.trace.fitness[-1]
    bests = zip(whole.trace.evaluations.tolist(), whole.trace.fitness.tolist(), strict=True)
    for found_at, fitness in bests:
        met = algorithm.run(problem, target=fitness, **same)
        assert (met.stop, met.evaluations, problem(met.x)) == ("target", found_at, fitness)
        above = algorithm.run(problem, target=math.nextafter(fitness, math.inf), **same)
        assert above.evaluations > found_at


def test_sums_that_are_reported_as_equal_tie():
    rng = np.random.default_rng(1)
    sevenths = rng.integers(1, 9, (3, 200)) / 7
    assert_deltas_are_right(
        MaxCut(np.column_stack([rng.integers(60, size=(200, 2)), sevenths[0]])), 3000
    )
    assert_deltas_are_right(Knapsack(sevenths[1], sevenths[2], 30), 3000)


@pytest.mark.parametrize("target", [0.8, Decimal("0.8"), Fraction(3, 4)])
def test_a_decimal_target_is_met_where_doubles_would_miss_it(target):
    assert 0.1 + 0.7 < 0.8
    result = onell.RLS().run(Quadratic(np.diag([0.1, 0.7])), seed=1, target=target, budget=999)
    assert (result.stop, result.fitness) == ("target", 0.8)


def test_a_rule_is_told_the_fitness_in_the_users_units():
    control = onell.Control(MaxCut([(0, 1, 0.25), (1, 2, 0.5)]), seed=1, start=[1, 0, 0])
    assert control.step.fitness == 0.25
    while not control.done:
        control.advance(2)
    assert (control.result.fitness, control.result.stop) == (0.75, "optimum")
