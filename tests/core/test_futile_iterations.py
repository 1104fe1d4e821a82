"""Runs that skip futile iterations, against runs that evaluate every offspring."""

from copy import copy

import numpy as np
import pytest
from support.oracles import assert_as_in_full, linear_function

import onell
from onell._problems import maxsat

ALGORITHMS = [
    onell.RLS(),
    onell.OnePlusOneEA(3, counting="textbook"),
    onell.FastEA(),
    onell.FastGA(beta=1.5, limit=30),
    onell.FastGA(counting="textbook", keep_mutant=False),
    onell.FastGA(counting="skip"),
    onell.OneFifthGA(limit=20, rounding="random", counting="shift"),
    onell.StaticGA(9),
    onell.LazyGA(limit=8),
    onell.CustomGA(
        lambda step: onell.Parameters(3, p=90 / step.n, c=0.9)
    ),  # children with most of many flips
]


def near(optimal, wrong):
    start = optimal.copy()
    start[wrong] ^= True
    return start


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("wrong", [[0, 77, 500, 1500], [2046, 2047, 2048]])
@pytest.mark.parametrize("kind", ["ones", "signed", "some zero"])
def test_a_sum_has_the_same_run(algorithm, wrong, kind):
    weights = np.ones(2049, np.int64)
    if kind != "ones":
        weights = np.random.default_rng(1).integers(-(2**40), 2**40, 2049)
        weights[5:8] *= kind == "signed"
    problem = onell.OneMax(2049) if kind == "ones" else onell.Linear(weights)
    start = near(weights > 0, wrong)
    assert_as_in_full(algorithm, problem, linear_function(weights), start=start, budget=6000)


def test_a_repeat_that_becomes_the_last_bit_is_not_missed():
    weights = np.arange(1, 131)
    for seed in range(200):
        options = {"seed": seed, "start": near(weights > 0, [129]), "budget": 300}
        assert_as_in_full(
            onell.StaticGA(5), onell.Linear(weights), linear_function(weights), **options
        )


def test_the_budget_may_end_anywhere_in_an_iteration():
    weights = np.ones(5000, np.int64)
    for budget in range(1, 60):
        options = {"start": near(weights > 0, [0]), "budget": budget}
        assert_as_in_full(
            onell.StaticGA(6), onell.OneMax(5000), linear_function(weights), **options
        )


def test_harm_is_found_anew_at_a_restart():
    weights = np.random.default_rng(1).integers(-9, 9, 40)
    algorithm = onell.FastGA(restart=1)
    assert_as_in_full(algorithm, onell.Linear(weights), linear_function(weights), budget=5000)


def test_losing_ones_is_not_futile_in_a_gap():
    problem = onell.Jump(400, 4)
    start = near(np.ones(400, bool), [0, 1])
    assert_as_in_full(onell.StaticGA(2), problem, start=start, budget=200)


def sat_runs(monkeypatch, algorithm, problem, **options):
    """As a large formula, and with every offspring evaluated on its own."""
    for large in (0, 2**40):
        monkeypatch.setattr(maxsat, "LARGE", large)
        result = algorithm.run(copy(problem), trace=True, **options)  # a copy has no index
        assert problem(result.x) == result.fitness
        yield result, result.x.tolist()


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(("n", "clauses"), [(100, 3000), (2000, 20_000), (1500, 70_000)])
def test_3sat_has_the_same_run(monkeypatch, algorithm, n, clauses):
    problem = onell.PlantedSat(n, clauses).instance(1)
    large, plain = sat_runs(monkeypatch, algorithm, problem, seed=1, budget=12 * n)
    assert large == plain


@pytest.mark.parametrize("algorithm", [onell.OnePlusOneEA(2), onell.StaticGA(2), onell.StaticGA(4)])
@pytest.mark.parametrize("copies", [1, 5])
def test_flips_that_harm_alone_may_gain_together(monkeypatch, algorithm, copies):
    """Pairs of variables want to be equal, and by a margin of one clause to be true."""
    clauses = []
    for a in range(1, 41, 4):
        b, c, d = a + 1, a + 2, a + 3  # c and d stay false
        clauses += copies * [[a, -b, c], [d, b, -a]] + [[a, b, c]]
        for fixed in (c, d):
            clauses += [[-fixed, s * a, t * b] for s in (1, -1) for t in (1, -1)] * 3
    clauses += [[a, -a - 1, a + 2] for a in range(1, 41, 4)]
    problem = onell.MaxSat(clauses)
    for seed in range(20):
        options = {"seed": seed, "start": [0] * 40, "budget": 3000}
        large, plain = sat_runs(monkeypatch, algorithm, problem, **options)
        assert large == plain and large[0].fitness > problem([0] * 40)


@pytest.mark.parametrize("lam", [2, 6, 20, 39, 50])
def test_batches_of_a_large_formula_equal_full_reevaluation(monkeypatch, lam):
    monkeypatch.setattr(maxsat, "LARGE", 0)
    problem = onell.PlantedSat(2000, 20_000).instance(1)
    assert_as_in_full(onell.StaticGA(lam), problem, budget=600)
