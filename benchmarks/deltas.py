"""Prints what an evaluation of a user's function costs, from plain Python to a compiled delta.

Name the measurements to make, or none for all. It needs Numba. `max_cut` runs on a random graph
of the size of Gset's G1, unless --graph names an edge list in Gset's format.
"""

import argparse
import timeit
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numba
import numpy as np
from numpy.typing import NDArray

import onell

Array = NDArray[np.generic]
GA = onell.FastGA(limit="log")
SIZES = [10**3, 10**4, 10**5, 10**6]


def costs(*runs: Callable[[], onell.Result], turns: int = 7) -> NDArray[np.float64]:
    """The ns of an evaluation, by turn and run. The runs take turns, after one that warms up."""
    results = [[run() for run in runs] for _ in range(1 + turns)][1:]
    return np.array([[1e9 * r.seconds / r.evaluations for r in turn] for turn in results])


def table_head(*titles: str) -> None:
    print("\n|", " | ".join(titles), "|\n|---|" + "--:|" * (len(titles) - 1))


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


def linear() -> None:
    """A Numba delta over `Linear`, in the same run, set-up included; then with no checks."""
    table_head("Algorithm", *(f"n = {n}" for n in SIZES))
    pairs = [weighted_sum(n) for n in SIZES]
    longest = {onell.FastGA(): 10**5, GA: 10**7, onell.OnePlusOneEA(): 10**7, onell.RLS(): 10**7}
    for algorithm, most in longest.items():
        cells = []
        for built_in, own in pairs:
            budget = algorithm.run(built_in, seed=1, budget=most).evaluations
            problems = built_in, own, replace(own, check="never")
            runs = (partial(algorithm.run, p, seed=1, budget=budget) for p in problems)
            turns = costs(*runs, turns=max(5, 10**5 // own.n))
            _, checked, unchecked = np.median(turns / turns[:, :1], axis=0)
            cells.append(f"{checked:.2f} ({unchecked:.2f})")
        print(
            f"| {type(algorithm).__name__} {getattr(algorithm, 'limit', '')} |",
            " | ".join(cells),
            "|",
            flush=True,
        )


def threads() -> None:
    def work(pool: ThreadPoolExecutor, problem: onell.Problem) -> float:
        run = partial(GA.run, problem, budget=2 * 10**6)
        return timeit.timeit(lambda: list(pool.map(lambda s: run(seed=s), range(4))), number=1)

    problems = {"a Numba delta": weighted_sum(10**5)[1], "OneMax": onell.OneMax(2**20)}
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(2) as two:
        turns = [[work(one, p) / work(two, p) for p in problems.values()] for _ in range(15)]
    print()
    for name, gain in zip(problems, np.median(turns, axis=0), strict=True):
        print(f"two threads against one, on {name}: {gain:.2f} times")


def python() -> None:
    """Our own cost, as the functions do nothing: a delta at each n, over an f at n = 100."""
    run = partial(onell.maximize, algorithm=GA, budget=10**6, seed=1)
    deltas = (partial(run, lambda x: 0, n, delta=lambda x, flips: 0) for n in (100, *SIZES))
    turns = costs(partial(run, lambda x: 0, 100), *deltas)
    table_head("A Python f at n = 100", *(f"A delta at {n}" for n in (100, *SIZES)))
    ratios = np.median(turns / turns[:, :1], axis=0)[1:]
    print(f"| {np.median(turns[:, 0]):.0f} ns |", " | ".join(f"{r:.2f}" for r in ratios), "|")


def stopping() -> None:
    @numba.njit
    def delta(x: Array, flips: Array, memo: Array) -> int:
        for _ in range(memo[0]):
            memo[1] ^= np.random.randint(2)
        return 0

    def late(work: int, limit: float) -> float:
        memo = np.array([work, 0])
        steps = {"delta": delta, "prepare": lambda x: memo}
        return onell.maximize(lambda x: 0, 1000, **steps, time_limit=limit).seconds - limit

    print()
    for work in (0, 10**4, 10**7):
        worst = max(late(work, limit) for limit in np.geomspace(0.05, 1, 6))
        print(f"a Numba delta that draws {work} numbers stops at most {worst:.3f} s late")


def max_cut(path: str | None = None) -> None:
    if path:
        n, edges = int(np.loadtxt(path, max_rows=1)[0]), np.loadtxt(path, int, skiprows=1)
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
        turns = costs(*(partial(run, algorithm=algorithm) for run in runs), turns=5)
        table_head(f"FastGA, limit {algorithm.limit}", "µs", "Times faster")
        gains = np.median(turns[:, :1] / turns, axis=0)
        for way, cost, gain in zip(ways, np.median(turns, axis=0), gains, strict=True):
            print(f"| {way} | {cost / 1000:.3g} | {gain:.3g} |", flush=True)


if __name__ == "__main__":
    known = {each.__name__: each for each in (linear, threads, python, stopping, max_cut)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="|".join(known))
    parser.add_argument("--graph")
    options = parser.parse_args()
    if unknown := set(options.names) - set(known):
        parser.error(f"{', '.join(unknown)}: choose from {', '.join(known)}")
    known["max_cut"] = partial(max_cut, options.graph)
    for name in options.names or known:
        known[name]()
