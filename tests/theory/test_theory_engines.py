"""The means of both engines against the exact values. The two share no code that samples."""

from functools import cache

import numpy as np
import pytest
from support.margins import Z

from onell import (
    RLS,
    Cliff,
    DoubleFastGA,
    FastEA,
    FastGA,
    FastRLS,
    FitnessDependentGA,
    Jump,
    LazyGA,
    Metropolis,
    OneCommaLambdaEA,
    OneMax,
    OnePlusLambdaEA,
    OnePlusOneEA,
    PolicyGA,
    PolicyRLS,
    StaticGA,
    Unitation,
)
from onell.theory._chains.runtime import expected_runtime
from onell.theory._limits import MAX_SECONDS

pytestmark = pytest.mark.parametrize("engine", ["counts", "patch"])
exact = cache(expected_runtime)


def assert_means(expected, algorithm, problem, runs, **options):
    """Return the margin that was allowed for the evaluations, relative to their mean."""
    results = (algorithm.run(problem, seed=seed, **options) for seed in range(runs))
    counts = np.array([(result.evaluations, result.iterations) for result in results])
    margins = Z * counts.std(axis=0, ddof=1) / np.sqrt(runs)
    np.testing.assert_array_less(abs(counts.mean(axis=0) - expected), margins)
    return margins[0] / expected.evaluations


@pytest.mark.parametrize(
    ("algorithm", "n", "target", "runs"),
    [
        (RLS(), 400, 320, 2100),
        (OnePlusOneEA(), 400, 320, 4000),
        (FastRLS(3), 600, 420, 2500),
        (PolicyRLS([5, 2] * 160), 400, 260, 7500),
        (OneCommaLambdaEA(4), 400, 280, 3000),
        (Metropolis(30), 400, 320, 2800),
        (FastEA(3), 600, 420, 3500),
        (StaticGA(), 400, 320, 2400),
        (FastGA(limit=8), 400, 320, 3800),
        (FitnessDependentGA(), 400, 320, 4600),
        (OnePlusLambdaEA(3, counting="shift"), 400, 320, 3000),
        (StaticGA(3.5, counting="skip", rounding="random", children_scale=1.5), 400, 320, 2400),
        (PolicyGA([1, 4.5] * 160, c=[1, 0.3] * 160, counting="shift"), 400, 320, 4000),
        (DoubleFastGA(beta_s=4, limit=2, keep_mutant=False), 64, 48, 23_000),
        (LazyGA(beta_p=4, beta_c=4, limit=2, keep_mutant=False), 100, 66, 26_000),
    ],
    ids=lambda value: type(value).__name__ if hasattr(value, "run") else None,
)
def test_no_bias_of_half_a_percent(algorithm, n, target, runs, engine):
    # The start and the last bits give most of the variance: from zeros to a target needs few runs.
    expected = exact(algorithm, OneMax(n), n, MAX_SECONDS, target)
    options = {"distance": n, "target": target, "engine": engine}
    assert assert_means(expected, algorithm, OneMax(n), runs, **options) <= 0.005


# Steps of equal values, a valley, and two optima that a lost mutant can meet.
RUGGED = Unitation([2, 2, 3, 3, 1, 3, 4, 4, 0, 5, 5])


@pytest.mark.parametrize(
    ("algorithm", "problem", "distance"),
    [
        (RLS(), Unitation([0, 0, 1, 1, 1, 2, 2, 3]), None),
        (OnePlusOneEA(1.5, counting="textbook"), RUGGED, 7),
        (FastEA(counting="textbook"), Jump(8, 3), None),
        (FastGA(), OneMax(24), None),
        (FastGA(1.5, keep_mutant=False), RUGGED, None),
        (StaticGA(2.5, counting="textbook", rounding="nearest"), Jump(8, 2), 2),
        (StaticGA(3.2, counting="textbook", keep_mutant=True, rounding="up"), RUGGED, None),
        (FitnessDependentGA(), Unitation([-20, 0, 1, 1, 2, 2.5, 2.99, 3]), 7),
        (DoubleFastGA(), Jump(9, 3), None),
        (LazyGA(limit=20, keep_mutant=False), RUGGED, None),
        (RLS(3), Unitation([0, 0, 1, 1, 1, 1, 1, 2]), None),
        (OnePlusLambdaEA(4, 2, counting="textbook"), RUGGED, None),
        (FastEA(limit="n", counting="shift"), Jump(8, 3), None),
        (FastGA(counting="skip"), RUGGED, None),
        (FastGA(counting="skip", keep_mutant=False, p_scale=2, c_scale=1.5), RUGGED, 7),
        (StaticGA(2.5, counting="shift", rounding="random", children_scale=0.6), RUGGED, None),
        (DoubleFastGA(counting="shift", keep_mutant=False), Jump(9, 3), None),
        (PolicyGA([20, 1, 2.5, 1, 3], p=[0.5, 1, 0.9, 0.01, 0.3], counting="skip"), RUGGED, None),
        (PolicyGA([2] * 9, [1, 5, 2.5] * 3, c=[0.9, 0.1, 1] * 3, rounding="up"), Jump(8, 2), None),
        (FastRLS(limit=3), RUGGED, None),
        (PolicyRLS([1, 20, 3, 2, 3]), RUGGED, 7),
        (OneCommaLambdaEA(3), RUGGED, None),
        (OneCommaLambdaEA(2, 1.5, counting="shift"), Cliff(9, 3), 6),
        (Metropolis(1.7), Cliff(10, 4, drop=0.5), None),
        (Metropolis(2, rate=2, counting="skip"), RUGGED, None),
        (FitnessDependentGA(), Cliff(9, 3), None),
        (FastGA(), Cliff(12, 5, drop=1), None),
    ],
    ids=repr,
)
def test_whole_runs_in_every_way_of_counting(algorithm, problem, distance, engine):
    expected = exact(algorithm, problem, distance, MAX_SECONDS)
    assert_means(expected, algorithm, problem, 1500, distance=distance, engine=engine)
