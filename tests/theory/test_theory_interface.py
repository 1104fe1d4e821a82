"""The bounds, the best parameters, the refusals and `onell expect`."""

import math
from functools import partial

import numpy as np
import pytest
from scipy.special import zeta
from support.experiments import refusal

import onell
from onell import (
    RLS,
    FastGA,
    Jump,
    Metropolis,
    OneCommaLambdaEA,
    OneMax,
    StaticGA,
    Unitation,
    theory,
)
from onell._cli import main
from onell.theory import expected_evaluations
from onell.theory._chains import blocks


@pytest.mark.parametrize("beta", [-40, 0, 1, 2, 2.5, 30])
@pytest.mark.parametrize("n", [1, 7, 2**20])
def test_expected_lambda_is_the_mean_of_the_power_law(beta, n):
    lams = np.arange(1.0, n + 1)
    mean = np.average(lams, weights=lams**-beta)
    assert theory.expected_lambda(FastGA(beta), n) == pytest.approx(mean, rel=1e-10)


def test_expected_lambda_at_a_size_that_cannot_be_summed():
    n = 2**40
    mean = (zeta(1.5) - zeta(1.5, n + 1)) / (zeta(2.5) - zeta(2.5, n + 1))
    assert theory.expected_lambda(FastGA(2.5), n) == pytest.approx(mean, rel=1e-10)


def test_a_limit_above_n_counts_only_where_the_rates_are_free():
    assert theory.expected_lambda(FastGA(0, limit=99), 9) == pytest.approx(5)
    assert theory.expected_lambda(StaticGA(99), 9) == 9
    assert theory.expected_lambda(onell.LazyGA(0, limit=99), 9) == pytest.approx(50)


def test_evaluations_follow_from_iterations_by_walds_equation():
    algorithm, problem = FastGA(limit=5, counting="textbook"), OneMax(30)
    each = 2 * theory.expected_lambda(algorithm, problem.n)
    iterations = onell.expected_iterations(algorithm, problem)
    assert onell.expected_evaluations(algorithm, problem) == pytest.approx(1 + each * iterations)


def test_linear_limit():
    assert theory.linear_limit(2.75, 1000) == pytest.approx(math.log(1000) ** 4)
    assert theory.linear_limit(2.5, 2) == 1


@pytest.mark.parametrize(
    ("beta", "limit", "iterations", "evaluations"),
    [
        (0.5, "log", "O(n)", "O(n u)"),
        (1, "n", "O(n)", "O(n u / log u)"),
        (1.75, "log", "O(n)", "O(n u^0.25)"),
        (2, "log", "O(n)", "O(n log u)"),
        (2.9, "sqrt", "O(n)", "O(n)"),
        (2.1, "log", "O(n log(n/u^2) / u^0.9)", "O(n log(n/u^2) / u^0.9)"),
        (3, "n", "O(n log log u)", "O(n log log u)"),
        (3, "log", "O(n log(n/u^2) / log u)", "O(n log(n/u^2) / log u)"),
        (3.5, "n", "O(n log n)", "O(n log n)"),
        (2.5, 100, "O(n log n)", "O(n log n)"),
    ],
)
def test_runtime_bounds_are_those_of_table_2(beta, limit, iterations, evaluations):
    assert theory.asymptotic_bounds(beta, limit)[1:] == (iterations, evaluations)


@pytest.mark.parametrize(
    ("beta", "small", "large"),
    [
        (0, "Ω(d u^2 / n)", "Ω(1)"),
        (1, "Ω(d u^2 / (n log u))", "≥ (1 + ln u − ln √(n/d)) / (36 ln u)"),
        (2, "Ω(d u / n)", "Ω((d/n)^0.5)"),
        (3, "Ω(d log(u) / n)", "Ω(d (log(n/d) + 1) / n)"),
    ],
)
def test_progress_bounds_are_those_of_table_1(beta, small, large):
    assert theory.asymptotic_bounds(beta, "n").progress == large
    assert theory.asymptotic_bounds(beta, "log").progress == f"{small} if u ≤ √(n/d), else {large}"


def test_best_beta_is_a_minimum():
    problem, options = Jump(8, 2), {"limit": 5, "counting": "textbook"}
    beta, evaluations = theory.best_beta(problem, low=-3, high=5, **options)
    below, at, above = (
        expected_evaluations(FastGA(beta + step, **options), problem) for step in (-0.01, 0, 0.01)
    )
    assert evaluations == at < min(below, above)


def test_best_beta_keeps_to_its_range():
    assert theory.best_beta(OneMax(8), 3, low=1, high=2).value == 2


@pytest.mark.parametrize("options", [{}, {"counting": "skip", "children_scale": 2}], ids=str)
def test_best_static_lambda_beats_every_other(options):
    problem = Jump(10, 2)
    costs = {lam: expected_evaluations(StaticGA(lam, **options), problem) for lam in range(1, 11)}
    best = theory.best_static_lambda(problem, "n", **options)
    assert 1 < best.value < 10
    assert best.evaluations == costs[best.value] == min(costs.values())


@pytest.mark.parametrize(
    ("call", "arguments", "error", "words"),
    [
        (expected_evaluations, (onell.OneFifthGA(), OneMax(9)), ValueError, "no memory"),
        (expected_evaluations, (onell.CustomGA(abs), OneMax(9)), ValueError, "no memory"),
        (expected_evaluations, (onell.StagnationEA(), OneMax(9)), ValueError, "no memory"),
        (expected_evaluations, (onell.StagnationRLS(), OneMax(9)), ValueError, "no memory"),
        (expected_evaluations, (onell.StagnationFastRLS(), OneMax(9)), ValueError, "no memory"),
        (expected_evaluations, (onell.SelfAdjustingCommaEA(), OneMax(9)), ValueError, "no memory"),
        (expected_evaluations, (RLS(), onell.LeadingOnes(9)), ValueError, "Jump, Cliff or"),
        (expected_evaluations, (Metropolis(9), OneMax(2**40), 5), ValueError, "a worse parent"),
        (expected_evaluations, (Metropolis(2), OneMax(3000)), ValueError, "finite, but"),
        (expected_evaluations, (Metropolis(1e300), Jump(9, 3)), ValueError, "finite, but"),
        (expected_evaluations, (OneCommaLambdaEA(1), OneMax(1000)), ValueError, "finite, but"),
        (expected_evaluations, (onell.FastRLS(), OneMax(10**5)), ValueError, "flips"),
        (expected_evaluations, (onell.FastRLS(2000), Jump(9, 3)), ValueError, "finite, but"),
        (theory.optimal_flips, (Jump(9, 2),), ValueError, "only for OneMax"),
        (theory.optimal_flips, (9,), TypeError, "problem must"),
        (theory.optimal_flips, (OneMax(8000),), ValueError, "max_seconds is 120"),
        (expected_evaluations, (RLS(restart=5), OneMax(9)), ValueError, "restart=None"),
        (expected_evaluations, (RLS(10), OneMax(9)), ValueError, "flips must"),
        (expected_evaluations, (onell.OnePlusLambdaEA(10**5), OneMax(9)), ValueError, "offspring"),
        (partial(expected_evaluations, target=math.nan), (RLS(), OneMax(9)), ValueError, "target"),
        (expected_evaluations, (RLS, OneMax(9)), TypeError, "algorithm must"),
        (expected_evaluations, (RLS(), 9), TypeError, "problem must"),
        (expected_evaluations, (RLS(), OneMax(9), 10), ValueError, "distance must"),
        (expected_evaluations, (RLS(), OneMax(2**40)), ValueError, "out of reach: n"),
        (expected_evaluations, (RLS(), OneMax(2**40), 2**30), ValueError, "the distance is"),
        (expected_evaluations, (RLS(), Jump(2**30, 2)), ValueError, "out of reach: n on Jump"),
        (expected_evaluations, (FastGA(), OneMax(10**5)), ValueError, "values of λ"),
        (expected_evaluations, (StaticGA(10**5), OneMax(10**6)), ValueError, "flips"),
        (expected_evaluations, (StaticGA(2000), OneMax(10**6)), ValueError, "GiB"),
        (expected_evaluations, (FastGA(), OneMax(600)), ValueError, "max_seconds is 120"),
        (expected_evaluations, (RLS(), Unitation([0] * 1100 + [1])), ValueError, "finite, but"),
        (theory.progress_probability, (RLS(), OneMax(9), None), TypeError, "distance must"),
        (theory.progress_probability, (StaticGA(1), Jump(300, 200), 200), ValueError, "under"),
        (theory.expected_lambda, (RLS(), 9), ValueError, "algorithm must"),
        (theory.linear_limit, (3, 100), ValueError, "beta must"),
        (theory.linear_limit, (2.9999, 100), ValueError, "for a float"),
        (theory.asymptotic_bounds, (2.5, "ln"), ValueError, "limit"),
        (theory.best_static_lambda, (OneMax(9), 0), ValueError, "limit must"),
    ],
)
def test_refusals_say_why(call, arguments, error, words):
    with pytest.raises(error, match=words):
        call(*arguments)


@pytest.mark.parametrize(
    "algorithm", [FastGA(limit=4), onell.FitnessDependentGA(), onell.PolicyGA([2] * 40)], ids=repr
)
def test_the_progress_bar_moves_in_small_steps_to_its_end(algorithm, monkeypatch):
    from tqdm import tqdm

    shares = []
    monkeypatch.setattr(tqdm, "update", lambda bar, step: shares.append(step / bar.total))
    monkeypatch.setattr(blocks, "_BLOCK_NUMBERS", 2**9)
    expected_evaluations(algorithm, OneMax(40))
    assert max(shares) < 0.05
    assert sum(shares) == pytest.approx(1, abs=1e-4)


def expect(arguments):
    return main(["expect", *arguments.split()])


def test_the_command_prints_a_row_for_each_case(capsys):
    assert expect("-a rls -p onemax -p jump:k=3 -n 2^3..2^4 --distance 2") == 0
    printed = capsys.readouterr()
    assert printed.err == ""
    assert [line.split() for line in printed.out.splitlines()] == [
        ["problem", "algorithm", "n", "evaluations", "evaluations/n", "iterations"],
        ["onemax", "rls", "8", "13", "1.625", "12"],
        ["onemax", "rls", "16", "25", "1.5625", "24"],
        ["jump:k=3", "rls", "8", "inf", "inf", "inf"],
        ["jump:k=3", "rls", "16", "inf", "inf", "inf"],
    ]


def test_the_command_takes_a_target(capsys):
    assert expect("-a rls -n 8 --distance 4 --target 5.5") == 0
    assert float(capsys.readouterr().out.split()[-1]) == pytest.approx(8 / 4 + 8 / 3)


def test_the_command_takes_a_non_elitist_algorithm_on_a_cliff(capsys):
    assert expect("-a metropolis:alpha=20 -p cliff:m=32,drop=3 -n 100") == 0
    assert capsys.readouterr().out.split()[-3] == "101878.9404"


def test_the_command_takes_the_fast_ga_unless_told(capsys):
    assert expect("-p onemax -n 6") == 0
    _, algorithm, _, evaluations, *_ = capsys.readouterr().out.splitlines()[1].split()
    assert algorithm == "fast-ga"
    assert float(evaluations) == pytest.approx(expected_evaluations(FastGA(), OneMax(6)), 1e-9)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("-a one-fifth-ga -p onemax -n 9", "no memory"),
        ("-p planted-3sat -n 9", "number of ones"),
        ("-p formula.cnf -n 9", "not the file"),
        ("-p onemax -n 64 --max-seconds 0.1", "max_seconds is 0.1"),
        ("-p onemax -n 9 --max-seconds 0", "max_seconds must"),
    ],
)
def test_the_command_refuses_in_one_line(arguments, words, capsys):
    assert words in refusal(capsys, "expect", *arguments.split())
