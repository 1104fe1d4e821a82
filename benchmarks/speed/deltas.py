"""What an evaluation of a user's function costs, from plain Python to a compiled delta."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numba
import numpy as np
from numpy.typing import NDArray

import onell

from ..harness import alternate, command, heading, ratios, row, speedups

Array = NDArray[np.generic]
GA = onell.FastGA(limit="log")
SIZES = [10**3, 10**4, 10**5, 10**6]


def weighted_sum(n: int) -> tuple[onell.Linear, onell.Function]:
    weights = np.random.default_rng(1).uniform(1, 2, n)

    @numba.njit(fastmath=True)
    def f(x: Array) -> float:
        total = 0.0
        for i in range(n):
            total += weights[i] * x[i]
        return total

    @numba.njit
    def delta(x: Array, flips: Array) -> float:
        total = 0.0
        for i in flips:
            total += weights[i] * (1 - 2 * x[i])
        return total

    return onell.Linear(weights), onell.Function(f, n, delta=delta)


@command
def linear_delta() -> None:
    """A Numba delta relative to `Linear`, in the same run, set-up included; then with no checks."""
    heading("Algorithm", *(f"n = {n}" for n in SIZES))
    pairs = [weighted_sum(n) for n in SIZES]
    longest = {onell.FastGA(): 10**5, GA: 10**7, onell.OnePlusOneEA(): 10**7, onell.RLS(): 10**7}
    for algorithm, most in longest.items():
        cells = []
        for built_in, own in pairs:
            budget = algorithm.run(built_in, seed=1, budget=most).evaluations
            problems = built_in, own, replace(own, check="never")
            runs = (partial(algorithm.run, p, seed=1, budget=budget) for p in problems)
            seconds = alternate(*runs, repeats=max(5, 10**5 // own.n), per_evaluation=True)
            cells.append("{:.2f} ({:.2f})".format(*ratios(seconds)))
        row(f"{type(algorithm).__name__} {getattr(algorithm, 'limit', '')}", *cells)


@command
def delta_threads() -> None:
    """What two threads gain under a Numba delta, and on OneMax."""

    def run(problem: onell.Problem, seed: int) -> None:
        GA.run(problem, budget=2 * 10**6, seed=seed)

    problems = {"A Numba delta": weighted_sum(10**5)[1], "OneMax": onell.OneMax(2**20)}
    heading("Problem", "Two threads against one")
    with ThreadPoolExecutor(2) as two:
        for name, problem in problems.items():
            row(name, *speedups(partial(run, problem), 4, two))


@command
def python_delta() -> None:
    """Our own cost, with empty functions: a delta at each n, relative to an f at n = 100."""
    run = partial(onell.maximize, algorithm=GA, budget=10**6, seed=1)
    deltas = (partial(run, lambda x: 0, n, delta=lambda x, flips: 0) for n in (100, *SIZES))
    seconds = alternate(partial(run, lambda x: 0, 100), *deltas, per_evaluation=True)
    heading("A Python f at n = 100", *(f"A delta at {n}" for n in (100, *SIZES)))
    row(f"{1e9 * np.median(seconds[:, 0]):.0f} ns", *ratios(seconds))


@command
def delta_stopping() -> None:
    """How late a time limit acts under a Numba delta."""

    @numba.njit
    def delta(x: Array, flips: Array, memo: Array) -> int:
        for _ in range(memo[0]):
            memo[1] ^= np.random.randint(2)
        return 0

    def late(work: int, limit: float) -> float:
        memo = np.array([work, 0])
        steps = {"delta": delta, "prepare": lambda x: memo}
        return onell.maximize(lambda x: 0, 1000, **steps, time_limit=limit).seconds - limit

    heading("Numbers that a call draws", "At most, s")
    for work in (0, 10**4, 10**7):
        row(work, max(late(work, limit) for limit in np.geomspace(0.05, 1, 6)))


@command
def cut_delta(graph: str = "") -> None:
    """Max-Cut as a user's function, in four ways.

    The graph is random, of the size of Gset's G1, unless a file in Gset's format is given.
    """
    if graph:
        n, edges = int(np.loadtxt(graph, max_rows=1)[0]), np.loadtxt(graph, int, skiprows=1)
        u, v = np.ascontiguousarray(edges[:, :2].T - 1)
    else:
        n, pairs = 800, np.transpose(np.triu_indices(800, 1))
        u, v = np.ascontiguousarray(np.random.default_rng(1).choice(pairs, 19176, False).T)
    adjacent = np.zeros((n, n), np.int8)
    adjacent[u, v] = adjacent[v, u] = 1
    ends, later = np.nonzero(np.triu(adjacent))
    firsts, later = np.searchsorted(ends, range(n + 1)), later.astype(np.uint32)

    def cut(x: Array) -> int:
        return np.count_nonzero(x[u] != x[v])

    def prepare(x: Array) -> Array:
        """For each vertex the sum of its neighbours' signs, and then room for marks."""
        return np.append(adjacent @ (1 - 2 * x), np.zeros(n, int))

    def update(x: Array, flips: Array, memo: Array) -> None:
        for i in flips:
            memo[:n] -= 2 * (1 - 2 * x[i]) * adjacent[i]

    def numpy_delta(x: Array, flips: Array, memo: Array) -> int:
        signs = 1 - 2 * x[flips]
        return signs @ (memo[flips] - adjacent[flips][:, flips] @ signs)

    @numba.njit
    def delta(x: Array, flips: Array, memo: Array) -> int:
        marks, total = memo[n:], 0
        for i in flips:
            marks[i] = 1 - 2 * x[i]
        for i in flips:
            shared = 0  # an edge between two flipped vertices does not change
            for j in later[firsts[i] : firsts[i + 1]]:
                shared += marks[j]
            total += marks[i] * (memo[i] - 2 * shared)
        for i in flips:
            marks[i] = 0
        return total

    compiled = {"delta": delta, "prepare": prepare, "update": numba.njit(update)}
    ways = {
        "NumPy f": (cut, 10**4, {}),
        "Numba f": (numba.njit(cut), 10**4, {}),
        "NumPy delta": (cut, 10**5, {"delta": numpy_delta, "prepare": prepare, "update": update}),
        "Numba delta": (cut, 10**6, compiled),
    }
    runs = [
        partial(onell.maximize, f, n, budget=budget, seed=1, **steps)
        for f, budget, steps in ways.values()
    ]
    for algorithm in (GA, onell.FastGA()):
        calls = (partial(run, algorithm=algorithm) for run in runs)
        seconds = alternate(*calls, repeats=5, per_evaluation=True)
        heading(f"FastGA, limit {algorithm.limit}", "µs", "Times faster")
        for cells in zip(ways, 1e6 * np.median(seconds, 0), [1, *1 / ratios(seconds)], strict=True):
            row(*cells)
