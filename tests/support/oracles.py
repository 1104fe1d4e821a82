"""Comparisons of runs with full evaluation, and with the naive algorithms."""

import random
from fractions import Fraction

import numpy as np

import onell

from .margins import assert_alike

# Single flips, few, and up to all bits; with restarts, which fill the caches anew.
ALGORITHMS = [onell.RLS(), onell.OnePlusOneEA(3, restart=0.5), onell.FastGA(beta=1.2)]


def decimal(number):
    """A number as it is written."""
    return Fraction(str(number))


def linear_function(weights):
    """`Linear` with whole weights, as a Python function with a delta of its own."""
    return onell.Function(
        lambda x: int(weights @ x),
        len(weights),
        int(weights[weights > 0].sum()),
        delta=lambda x, flips: int(weights[flips] @ (1 - 2 * x[flips])),
        check="never",
    )


def assert_same_run(first, second):
    """Comparing two results leaves out their strings."""
    assert first == second and np.array_equal(first.x, second.x)


def assert_as_in_full(algorithm, problem, function=None, *, seed=1, **options):
    """The run is that on `function`, which by default evaluates every string in full.

    Both draw the same patches from one seed, so a wrong delta that matters makes them differ.
    """
    instance, options = problem._instance(seed), {"seed": seed, "trace": True} | options
    if function is None:
        function = onell.Function(instance, problem.n, instance.optimum)
    fast = algorithm.run(problem, engine="patch", **options)
    assert_same_run(fast, algorithm.run(function, **options))
    assert instance(fast.x) == fast.fitness == fast.trace.fitness[-1]
    return fast


def assert_deltas_are_right(problem, budget=400):
    for seed, algorithm in enumerate(ALGORITHMS):
        assert_as_in_full(algorithm, problem, seed=seed, budget=budget)


def counts_of(results):
    return np.array([(r.evaluations, r.iterations, r.found_at) for r in results]).T


def assert_as_naive(naive, algorithm, problem, *, runs, naive_runs):
    """Both engines count like `naive.run`, on a problem that depends on the number of ones."""
    n, rng = problem.n, random.Random(1)
    values = [problem(np.arange(n) < ones) for ones in range(n + 1)]
    slow = [
        naive.run(algorithm, lambda x: values[x.bit_count()], n, max(values), rng)
        for _ in range(naive_runs)
    ]
    for engine in ("patch", "counts"):
        results = (algorithm.run(problem, seed=seed, engine=engine) for seed in range(runs))
        for ours, theirs in zip(counts_of(results), np.transpose(slow), strict=True):
            assert_alike(ours, theirs)
