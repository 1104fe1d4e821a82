"""The strings that an algorithm evaluates."""

import itertools

import numpy as np

import onell


def evaluated(algorithm, f, n, optimise=onell.maximize, **options):
    """All strings of a run, in order."""
    seen = []

    def spy(x):
        seen.append(x.copy())
        return f(x)

    optimise(spy, n, algorithm=algorithm, **{"seed": 1} | options)
    return np.array(seen)


def scripted(value):
    """A function whose t-th call gives value(t), from t = 1, whatever the string."""
    calls = itertools.count(1)
    return lambda x: value(next(calls))
