"""Exact runtimes against the figures of other programs. support/published.py credits them."""

import numpy as np
import pytest
from support import published
from support.margins import Z

from onell import OneMax, PolicyGA, expected_evaluations

EXACT_ROWS = {
    (row["algorithm"], row["problem"], float(row["mean"]))
    for row in published.RIVALS
    if (row["count"], row["standard_error"]) == ("evaluations", "0")
    and not row["algorithm"].startswith(("Stagnation", "SelfAdjusting"))
}


@pytest.mark.parametrize(("algorithm", "problem", "mean"), sorted(EXACT_ROWS))
def test_the_exact_means_of_the_rivals(algorithm, problem, mean):
    ours = expected_evaluations(published.built(algorithm), published.built(problem))
    assert ours == pytest.approx(mean, rel=1e-9)


@pytest.mark.parametrize(("n", "stride"), [(50, 1), (100, 7), (500, 249)])
def test_chens_optimal_policy_needs_what_they_computed(instances, n, stride):
    lam, remaining = published.chen_policy(instances, n)
    total = published.CHEN_OPTIMA[n]
    policy = PolicyGA(lam, counting="skip", rounding="nearest")
    assert expected_evaluations(policy, OneMax(n)) - 1 == pytest.approx(total, rel=1e-9)
    for fitness in range(n - 1, -1, -stride):
        ours = expected_evaluations(policy, OneMax(n), n - fitness) - 1
        assert ours == pytest.approx(remaining[fitness], rel=1e-9)


@pytest.mark.parametrize(("n", "mean", "error"), published.CHEN_MEANS)
def test_chens_500_runs_of_the_fitness_dependent_ga(n, mean, error):
    assert abs(expected_evaluations(published.CHEN_GA, OneMax(n)) - 1 - mean) < Z * error


@pytest.mark.parametrize(("n", "mean", "error"), published.NGUYEN_MEANS)
def test_nguyens_1000_runs_of_the_rounded_root(n, mean, error):
    policy = PolicyGA(published.rounded_root(n), counting="skip")
    assert abs(expected_evaluations(policy, OneMax(n), n // 2) - mean) < Z * error


@pytest.mark.parametrize(("n", "digits"), [(100, "405.9444"), (1000, "4656.248")])
def test_nguyens_best_policy(n, digits):
    lam, late = published.rounded_root(n), np.arange(n) > 0.95 * n
    mutants, p = np.where(late, lam, 1), np.where(late, lam, 0.001) / n
    policy = PolicyGA(mutants, 2 * lam, p, 1 / (2 * lam), counting="skip")
    assert f"{expected_evaluations(policy, OneMax(n), n // 2):.7g}" == digits
