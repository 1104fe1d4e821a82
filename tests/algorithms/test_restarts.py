"""When a search begins again, and from where."""

import numpy as np
import pytest
from scipy import stats
from support import naive
from support.margins import assert_follows
from support.oracles import assert_as_naive
from support.recording import evaluated, scripted

import onell
from onell._results.names import name_of, parse_algorithm


def restarts_of(algorithm, f, n, budget):
    """The evaluations whose strings are far from the one before."""
    seen = evaluated(algorithm, scripted(f), n, budget=budget)
    return (np.flatnonzero(np.diff(seen, axis=0).sum(axis=1) > 2) + 2).tolist()


def test_a_restart_comes_after_k_n_evaluations_with_no_strict_gain():
    assert restarts_of(onell.RLS(restart=0.25), lambda t: 0, 100, 80) == [27, 53, 79]
    assert restarts_of(onell.RLS(restart=0.25), lambda t: min(t, 40), 100, 99) == [66, 92]
    assert restarts_of(onell.RLS(restart=1e-9), lambda t: 0, 100, 8) == [3, 5, 7]
    assert restarts_of(onell.RLS(restart=1e300), lambda t: 0, 100, 99) == []


def test_auto_follows_lubys_sequence():
    at = restarts_of(onell.RLS(restart="auto"), lambda t: 0, 60, 33 * 1200)
    assert (np.diff([1, *at]) - 1).tolist() == [
        1200 * k for k in (1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8)
    ]


def test_auto_waits_three_times_as_long_as_a_slow_climb_took():
    f = lambda t: (t > 1000) + (t > 3900) + (t > 15_601 + 100)  # noqa: E731
    assert restarts_of(onell.RLS(restart="auto"), f, 60, 17_000) == [15_602, 15_702 + 1201]


@pytest.mark.parametrize("n", [5, 64, 70])
def test_the_new_string_is_uniform_even_after_a_start(n):
    seen, algorithm = [], onell.RLS(restart=1e-9)
    f = lambda x: seen.append(x) or 0  # noqa: E731
    result = onell.maximize(f, n, algorithm=algorithm, start=[1] * n, budget=20_001, seed=1)
    fresh = np.array(seen[2::2])
    assert_follows(fresh.sum(axis=1), stats.binom(n, 0.5).cdf)
    assert_follows((fresh[1:] ^ fresh[:-1]).sum(axis=1), stats.binom(n, 0.5).cdf)
    assert np.abs(fresh.mean(axis=0) - 0.5).max() < 5.5 * 0.5 / len(fresh) ** 0.5
    assert result.x.all() and (result.found_at, result.iterations) == (1, 10_000)


def test_a_rule_sees_a_fresh_lambda_and_the_count_goes_on():
    steps = []
    rule = onell.CustomGA(lambda s: steps.append(s) or s.lam + 1, counting="textbook", restart=1)
    onell.maximize(lambda x: 0, 10, algorithm=rule, budget=23)
    assert [(s.lam, s.evaluations) for s in steps] == [(1, 1), (2, 5), (1, 12), (2, 16)]


TRAP = [9, 6, 5, 0, 1, 2, 3, 4]


@pytest.mark.parametrize(
    "name",
    [
        "rls:restart=1",
        "ea:restart=2,counting=textbook",
        "fast-ga:restart=1.5",
        "one-fifth-ga:restart=3",
        "static-ga:lam=2,restart=1",
        "fitness-dependent-ga:restart=1",
    ],
)
def test_both_engines_restart_as_the_naive_version_does(name):
    algorithm = parse_algorithm(name)
    assert name_of(algorithm) == name
    assert_as_naive(naive, algorithm, onell.Unitation(TRAP), runs=4000, naive_runs=1200)


def test_a_row_with_restarts_replays(out):
    onell.experiment(onell.RLS(restart="auto"), onell.Jump(8, 2), 3, out=out)
    for row in onell.load(out):
        assert row.algorithm == "rls:restart=auto" and row.replay().evaluations == row.evaluations
