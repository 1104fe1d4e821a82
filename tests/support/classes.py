"""Every algorithm and problem, found without being listed, and arguments to make each with."""

import inspect

import numpy as np

import onell


def rule(step):
    return step.rng.integers(1, 9)


def make(rng):
    return onell.Linear(rng.integers(-9, 10, N))


N = 72  # more than a word, with many divisors
POLICY = [1 + fitness % 7 / 2 for fitness in range(3000)]
# By name, for the arguments that have no default. Any other gets 2.
ARGUMENTS = {
    "n": N,
    "values": [ones // 2 + 0.5 for ones in range(N + 1)],
    "weights": range(-N // 2, N // 2),
    "clauses": [[v, v + 1, v + 2, -v - 3] for v in range(1, N - 2)],
    "q": np.arange(N * N).reshape(N, N) % 23 / 10 - 1.1,
    "graph": [(v, (v * step + 1) % N, v % 5 + 1) for v in range(N) for step in (1, 5, 7)],
    "profits": [v % 11 + 1 for v in range(N)],
    "capacity": 30,
    "f": np.count_nonzero,
    "rule": rule,
    "make": make,
    "m": 6,
    "alpha": 500,
}
OWN_ARGUMENTS = {
    onell.PolicyGA: {"lam": POLICY},
    onell.PolicyRLS: {"flips": [3 if fitness % 30 == 7 else 1 for fitness in range(3000)]},
    onell.OneCommaLambdaEA: {"lam": 8},
    onell.Knapsack: {"weights": [v % 17 / 7 for v in range(N)]},
}


def classes(base):
    """Each of onell's classes under `base`, once. Only `minimize` makes those left out."""
    found = []
    for kind in base.__subclasses__():
        if not kind.__module__.startswith("onell") or kind.__name__ in ("Minimized", "Restated"):
            continue
        if not inspect.isabstract(kind) and not kind.__name__.startswith("_"):
            found.append(kind)
        found += classes(kind)
    return list(dict.fromkeys(found))


def required_arguments(kind):
    given = ARGUMENTS | OWN_ARGUMENTS.get(kind, {})
    parameters = inspect.signature(kind).parameters.values()
    return {p.name: given.get(p.name, 2) for p in parameters if p.default is p.empty}


def examples(base):
    return [kind(**required_arguments(kind)) for kind in classes(base)]
