"""What only a table of parameters can do: lack an entry, and differ wildly between states."""

import math

import numpy as np
import pytest
from support.theory_oracles import COUNTINGS, precisely

from onell import FitnessDependentGA, Jump, OneMax, PolicyGA, StaticGA, Unitation
from onell.theory import expected_evaluations, expected_iterations, progress_probability


@pytest.mark.parametrize("counting", COUNTINGS)
@pytest.mark.parametrize(
    ("problem", "scales"),
    [
        (OneMax(50), {"children_scale": 90}),
        (OneMax(30), {"p_scale": 3, "c_scale": 2.3, "keep_mutant": False}),
        (OneMax(20), {"p_scale": 7.9, "c_scale": 2.49}),
        (Unitation([ones // 3 for ones in range(25)]), {"c_scale": 1.5, "rounding": "random"}),
        (Jump(20, 3), {"p_scale": 8, "c_scale": 1e-6}),
    ],
    ids=["many-children", "high-c", "both-near-1", "staircase", "complement"],
)
def test_a_constant_policy_is_the_static_ga(problem, scales, counting):
    # The theory takes the two in different ways: state by state, and in blocks.
    policy = PolicyGA([2.5] * 80, counting=counting, **scales)
    static = StaticGA(2.5, counting=counting, **scales)
    assert expected_evaluations(policy, problem) == precisely(expected_evaluations(static, problem))


def test_a_target_changes_neither_the_gap_nor_the_index():
    n = 60
    policy = PolicyGA(np.sqrt(n / (n - np.arange(55))))
    dependent = expected_evaluations(FitnessDependentGA(), OneMax(n), target=55)
    assert expected_evaluations(policy, OneMax(n), target=55) == precisely(dependent)


def test_a_vanishing_rate_is_rls():
    n = 300
    policy = PolicyGA([1] * n, [500] * n, [1e-100] * n, [0.5] * n, counting="skip")
    harmonic = math.fsum(1 / d for d in range(1, 101))
    assert expected_evaluations(policy, OneMax(n), 100) == precisely(1 + n * harmonic)


def test_a_rare_start_counts_if_the_run_is_held_up_there():
    n, p = 150, 1e-70
    policy = PolicyGA([1] * n, p=[p] + [1 / n] * (n - 1), counting="textbook")
    assert expected_iterations(policy, OneMax(n)) == precisely(2.0**-n / (n * p))


@pytest.mark.parametrize(
    ("policy", "problem", "distance", "fitness"),
    [
        (PolicyGA([1] * 9), OneMax(10), 10, "9"),
        (PolicyGA([1] * 10), Jump(10, 2), 1, "10"),
        (PolicyGA([1] * 3), Unitation([0, 1.5, 2, 3]), 3, "1.5"),
        # This start has probability 2^−200.
        (PolicyGA([1] * 200), Unitation([-1, *range(200)]), None, "-1"),
    ],
    ids=["short", "jump", "fraction", "rare"],
)
def test_a_missing_entry_is_named(policy, problem, distance, fitness):
    with pytest.raises(ValueError, match=f"no entry for the fitness {fitness},"):
        expected_evaluations(policy, problem, distance)


def test_an_entry_that_no_run_needs_may_be_missing():
    assert expected_iterations(PolicyGA([1]), OneMax(5), 5, target=1) == precisely(1)
    assert expected_iterations(PolicyGA([1] * 3), Unitation([-1, 0.5, 2, 3]), 1) > 1
    assert progress_probability(PolicyGA([1]), OneMax(5), 5) == precisely(1)


def test_a_kept_complement_lifts_the_run_over_a_missing_entry():
    problem, rates = Unitation([0.5, 0, 0.5, 2, 1, 3]), {"p": [1, 0.5, 0.5], "c": [0.5] * 3}
    assert expected_iterations(PolicyGA([1] * 3, **rates), problem, 4) > 1
    with pytest.raises(ValueError, match=r"fitness 0\.5"):
        expected_iterations(PolicyGA([1] * 3, **rates, keep_mutant=False), problem, 4)


def test_a_state_that_makes_only_complements_may_be_a_trap():
    policy = PolicyGA([1] * 6, p=[0.2, 1, 0.2, 0.2, 1, 0.2])
    assert expected_evaluations(policy, OneMax(6), 3) == math.inf
    assert progress_probability(policy, OneMax(6), 2) == 0
    assert expected_iterations(policy, OneMax(6), 5, target=5) == precisely(1)
    assert expected_evaluations(policy, OneMax(6), 5) < math.inf  # its complement passes the trap
