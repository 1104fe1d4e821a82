"""What the kernels of problems are held against."""

from fractions import Fraction

import numpy as np

import onell

# Single flips, few, and up to all bits; with restarts, which fill the caches anew.
ALGORITHMS = [onell.RLS(), onell.OnePlusOneEA(3, restart=0.5), onell.FastGA(beta=1.2)]


def decimal(number):
    """A number as it is written."""
    return Fraction(str(number))


def assert_same_runs(problem, budget=400):
    """Both draw the same patches from one seed, so a wrong delta that matters parts them."""
    in_full = onell.Function(problem, problem.n, problem.optimum)
    for seed, algorithm in enumerate(ALGORITHMS):
        fast, full = (
            algorithm.run(each, seed=seed, budget=budget, trace=True) for each in (problem, in_full)
        )
        assert fast == full and np.array_equal(fast.x, full.x) and problem(fast.x) == fast.fitness
