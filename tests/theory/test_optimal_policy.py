"""The best policy against a plain model, the Markov chain, published values and runs."""

import _thread
import itertools
import math
import threading
from functools import cache

import numpy as np
import pytest
from numpy.polynomial import Chebyshev
from scipy.stats import binom, hypergeom
from support.margins import assert_mean
from support.published import CHEN_OPTIMA, chen_policy
from support.theory_oracles import COUNTINGS, rounded

from onell import Jump, LeadingOnes, OneMax, _core, expected_evaluations
from onell.theory import optimal_policy
from onell.theory._policies.advantage_bounds import advantage_bound, interpolation_errors
from onell.theory._policies.lambda_search import LambdaSearch, piece
from onell.theory._policies.stage import Stage

ROUNDINGS = ("down", "up", "nearest", "random")
SCHEMES = list(itertools.product(COUNTINGS, (True, False)))
# Each scheme once, and each rounding with and without the mutant.
MIXED = [(*scheme, ROUNDINGS[(i // 2 + i % 2) % 4]) for i, scheme in enumerate(SCHEMES)]


@cache
def best(n, counting="skip", keep_mutant=None, rounding="nearest", **options):
    scheme = {"counting": counting, "keep_mutant": keep_mutant, "rounding": rounding}
    return optimal_policy(OneMax(n), **scheme, **options)


def best_of(pmf, offspring):
    return np.diff(sum(share * pmf.cumsum() ** count for share, count in offspring), prepend=0)


@cache
def masses(n, p):
    return binom.pmf(range(n + 1), n, p)


@cache
def mutant_pmf(n, zeros, flips):
    return hypergeom.pmf(range(flips + 1), n, zeros, flips)


@cache
def child_pmf(flips, good, c, counting):
    """The pmf of a child's gain, from good − flips up, and the chance that it is counted."""
    pmf = np.outer(masses(good, c), masses(flips - good, c))
    if counting in ("practical", "shift"):
        none, pmf[0, 0] = pmf[0, 0], 0
        if counting == "shift":
            pmf[1:2, 0] += none * good / flips
            pmf[0, 1:2] += none * (1 - good / flips)
        pmf /= pmf.sum()
    gains = [np.trace(pmf, -gain) for gain in range(good - flips, good + 1)]
    return np.array(gains), 1 if counting == "textbook" else 1 - pmf[0, 0] - pmf[-1, -1]


def plain_mean(remaining, fitness, counting, keep_mutant, mutants, children, p, c):
    """The evaluations from `fitness`, by a sum over every ℓ, winner and best child."""
    n = len(remaining) - 1
    flips = masses(n, p).copy()
    if counting != "textbook":
        flips[:2] = 0, flips[1] + flips[0] * (counting == "shift")
        flips /= flips.sum()
    cost, moves = np.dot(*zip(*mutants, strict=True)), np.zeros(2 * n + 1)
    for ell in np.flatnonzero(flips).tolist():
        winners = best_of(mutant_pmf(n, n - fitness, ell) if ell else np.ones(1), mutants)
        for good in np.flatnonzero(winners).tolist():
            pmf, counted = child_pmf(ell, good, c, counting)
            weight, gain = flips[ell] * winners[good], 2 * good - ell
            cost += weight * counted * np.dot(*zip(*children, strict=True))
            kept = max(gain, 0) if keep_mutant or fitness + gain == n else 0
            gains = np.maximum(np.arange(good - ell, good + 1), kept)
            np.add.at(moves, fitness + gains, weight * best_of(pmf, children))
    onward = moves[fitness + 1 : n + 1]
    return (cost + onward @ remaining[fitness + 1 :]) / max(onward.sum(), 1e-100)


def plain_remaining(policy):
    n, remaining = len(policy.lam), np.zeros(len(policy.lam) + 1)
    for f in reversed(range(n)):
        lam = policy.lam[f]
        columns = policy.children, policy.p, policy.c
        children, p, c = [column[f] for column in columns] if policy.p else (lam, lam / n, 1 / lam)
        counts = rounded(lam, policy.rounding), rounded(children, policy.rounding)
        remaining[f] = plain_mean(remaining, f, policy.counting, policy.keep_mutant, *counts, p, c)
    return remaining


@pytest.mark.parametrize(("counting", "keep_mutant"), SCHEMES)
@pytest.mark.parametrize("rounding", ROUNDINGS)
def test_no_lambda_of_a_grid_is_better_at_any_fitness(counting, keep_mutant, rounding):
    n = 5
    policy, evaluations = best(n, counting, keep_mutant, rounding)
    remaining = plain_remaining(policy)
    assert evaluations == pytest.approx(1 + masses(n, 0.5) @ remaining, rel=1e-12)
    edges = np.arange(1, n + 0.1, 0.5)
    for f, chosen in enumerate(policy.lam):
        grid = [*edges, *edges - 1e-9, *edges + 0.25, chosen - 1e-3, chosen + 1e-3]
        for lam in np.clip(grid, 1, n):
            counts = [rounded(lam, rounding)] * 2
            other = plain_mean(remaining, f, counting, keep_mutant, *counts, lam / n, 1 / lam)
            assert other > remaining[f] - 1e-10, (f, lam)


@pytest.mark.parametrize(("counting", "keep_mutant", "rounding"), MIXED)
def test_a_free_policy_has_the_mean_it_states_and_is_no_worse(counting, keep_mutant, rounding):
    policy, evaluations = best(6, counting, keep_mutant, rounding, free=True)
    assert evaluations == pytest.approx(1 + masses(6, 0.5) @ plain_remaining(policy), rel=1e-10)
    assert evaluations < best(6, counting, keep_mutant, rounding).evaluations
    assert max(*policy.lam, *policy.children) <= 6


@pytest.mark.parametrize(("counting", "keep_mutant", "rounding"), MIXED)
def test_the_markov_chain_and_runs_give_the_same_mean(counting, keep_mutant, rounding):
    policy, evaluations = best(24, counting, keep_mutant, rounding)
    assert evaluations == pytest.approx(expected_evaluations(policy, OneMax(24)), rel=1e-9)
    assert_mean([policy.run(OneMax(24), seed=s).evaluations for s in range(2000)], evaluations)


@pytest.mark.parametrize("n", [50, 100])
def test_the_published_optimum_is_found(n):
    assert best(n).evaluations - 1 == pytest.approx(CHEN_OPTIMA[n], rel=1e-11)


@pytest.mark.parametrize("n", [50, 100])
def test_each_lambda_is_the_published_one(n, instances):
    lam, _ = chen_policy(instances, n)
    assert best(n).value.lam == pytest.approx(lam.tolist(), abs=1e-4)


def test_the_free_policy_beats_the_best_published_one():
    # The exact mean of the policy of Nguyen, Le, Doerr and Dang (FOGA 2025) is 405.9444.
    policy, evaluations = best(100, distance=50, free=True)
    assert evaluations < 367
    assert evaluations == pytest.approx(expected_evaluations(policy, OneMax(100), 50), rel=1e-9)
    runs = [policy.run(OneMax(100), seed=seed, distance=50) for seed in range(5000)]
    assert_mean([run.evaluations for run in runs], evaluations)


@pytest.mark.parametrize(("counting", "keep_mutant", "rounding"), MIXED)
def test_both_bounds_hold(counting, keep_mutant, rounding):
    n = 40
    remaining = np.sqrt(n - np.arange(n + 1.0)) * 30
    for fitness, k in itertools.product((2, 20, 38), (1, 2, 3, 8, 20, 39)):
        stage = Stage(fitness, remaining, counting, keep_mutant)
        action = LambdaSearch(stage, rounding).action
        stage.offer(action(1))
        low, high = piece(k, n, rounding)
        if low == high:
            continue
        lams = np.linspace(low, high, 13)
        exact = np.array([stage.advantage(stage.outcome(action(lam))) for lam in lams])
        assert exact.max() <= advantage_bound(stage, low, high)
        # The ends and the middle are the Chebyshev points of degree 2.
        error = abs(Chebyshev.fit(lams[::6], exact[::6], 2)(lams) - exact).max()
        errors = interpolation_errors(low, high, n, counting, rounding == "random")
        assert error <= errors[2] * stage.stake(high + 1)


@pytest.mark.parametrize("rounding", ["down", "up", "nearest"])
def test_the_pieces_hold_every_double_once(rounding):
    pieces = [piece(k, 70, rounding) for k in range(1, 71)]
    assert (pieces[0][0], pieces[-1][1]) == (1, 70)
    assert all(math.nextafter(a[1], 99) == b[0] for a, b in itertools.pairwise(pieces))
    for k, ends in enumerate(pieces, 1):
        assert all((1, k) in rounded(lam, rounding) for lam in ends)


def test_a_distance_changes_only_the_start():
    near, whole = best(50, distance=5), best(50)
    assert near.value.lam == (1,) * 45 + whole.value.lam[45:]
    assert near.evaluations == pytest.approx(expected_evaluations(whole.value, OneMax(50), 5))
    assert best(50, distance=0).evaluations == 1


@pytest.mark.parametrize("free", [False, True])
@pytest.mark.parametrize("rounding", ROUNDINGS)
def test_the_smallest_sizes_work(free, rounding):
    assert best(1, "practical", None, rounding, free=free).evaluations == 1.5
    assert best(1, "textbook", None, rounding, free=free).evaluations == 2
    policy, evaluations = best(2, "practical", None, rounding, free=free)
    assert evaluations == pytest.approx(1 + masses(2, 0.5) @ plain_remaining(policy))


@pytest.mark.parametrize(
    ("problem", "options", "error", "words"),
    [
        (100, {}, TypeError, "problem must be a Problem"),
        (Jump(10, 2), {}, ValueError, "only for OneMax"),
        (LeadingOnes(10), {}, ValueError, "only for OneMax"),
        (OneMax(10), {"counting": "all"}, ValueError, "counting"),
        (OneMax(10), {"rounding": None}, TypeError, "rounding"),
        (OneMax(10), {"keep_mutant": 1}, TypeError, "keep_mutant"),
        (OneMax(10), {"distance": 11}, ValueError, "distance"),
        (OneMax(10), {"free": "yes"}, TypeError, "free"),
        (OneMax(10), {"max_seconds": 0}, ValueError, "max_seconds"),
        (OneMax(500), {"max_seconds": 1}, ValueError, "would take about"),
        (OneMax(2000), {"free": True, "counting": "textbook"}, ValueError, "would take about"),
        (OneMax(2**30), {"max_seconds": 1e30}, ValueError, "allow at most 8192"),
    ],
)
def test_bad_input_is_refused(problem, options, error, words):
    with pytest.raises(error, match=words):
        optimal_policy(problem, **options)


@pytest.mark.parametrize("place", [0, 1, 2, 3, 4, 5, 6, 8])  # anything will do for the bool
@pytest.mark.parametrize("bad", [None, -1, 2**40, math.nan, "none", np.zeros(1)], ids=repr)
def test_the_kernel_checks_its_arguments(place, bad):
    arguments = [np.zeros(4), 3, 2, 2, 0.5, 0.5, "skip", True, 0]
    arguments[place] = bad
    with pytest.raises((TypeError, ValueError, OverflowError)):
        _core.onemax_iteration(*arguments)


def test_ctrl_c_stops_the_kernel():
    n = 10**5  # the iteration would take days
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.1, _thread.interrupt_main).start()
        _core.onemax_iteration(np.zeros(n + 1), n, 1, 1, 0.5, 0.5, "skip", False, 1e-100)
