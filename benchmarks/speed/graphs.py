"""What quadratic functions and knapsacks cost."""

import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

import onell

from ..harness import alternate, command, heading, median_seconds, row

GA = onell.FastGA(limit="log")
ALGORITHMS = {
    "RLS": onell.RLS(),
    "(1+1) EA": onell.OnePlusOneEA(),
    "fast, limit log": GA,
    "fast, limit n": onell.FastGA(),
}


def peak_bytes(call: Callable[[], object]) -> int:
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def costs(
    algorithm: onell.Algorithm, *problems: onell.Problem, repeats: int = 7
) -> NDArray[np.float64]:
    """The median ns of an evaluation."""
    budget = 10**5 if algorithm == onell.FastGA() else 10**6
    runs = (partial(algorithm.run, problem, seed=1, budget=budget) for problem in problems)
    return 1e9 * np.median(alternate(*runs, repeats=repeats, per_evaluation=True), axis=0)


def random_edges(n: int, count: int) -> NDArray[np.int64]:
    """Rows of two different vertices and a weight from 1 to 9."""
    rng = np.random.default_rng(1)
    u, gaps = rng.integers(n, size=count), rng.integers(1, n, count)
    return np.column_stack([u, (u + gaps) % n, rng.integers(1, 10, count)])


@command
def cut_as_formula(graph: str = "") -> None:
    """MaxCut beside the same graph as two weighted clauses an edge. Their runs are the same.

    The graph is random, of the size of Gset's G1, unless a file with positive weights is given.
    """
    cut = onell.MaxCut.read(graph) if graph else onell.MaxCut(random_edges(800, 19176))
    literals = cut._data.ends.astype(int) + 1
    formula = onell.MaxSat(np.vstack([literals, -literals]), np.tile(cut._weights, 2), n=cut.n)
    heading("Algorithm", "`MaxCut`, ns", "`MaxSat`, ns", "Ratio")
    for name, algorithm in ALGORITHMS.items():
        first, second = (algorithm.run(p, seed=1, budget=10**5) for p in (cut, formula))
        assert first.found_at == second.found_at and np.array_equal(first.x, second.x)
        own, other = costs(algorithm, cut, formula)
        row(name, f"{own:.0f}", f"{other:.0f}", f"{own / other:.2f}")


@command
def instances() -> None:
    """The ns of an evaluation on graphs, quadratic functions and knapsacks of one n."""
    rng, n = np.random.default_rng(1), 2000
    hubs = random_edges(n, 2 * n)
    hubs[:n, 0] %= 2
    weights = rng.integers(1, 1000, (10, n))
    problems = {
        "`MaxCut`, mean degree 4": onell.MaxCut(random_edges(n, 2 * n)),
        "`MaxCut`, two hubs on half of the edges": onell.MaxCut(hubs),
        "`MaxCut`, mean degree 200": onell.MaxCut(random_edges(n, 100 * n)),
        "`Quadratic`, dense and real": onell.Quadratic(rng.normal(size=(n, n))),
        "`Knapsack`": onell.Knapsack(weights[0] + 100, weights[1], 250 * n),
        "`Knapsack`, ten dimensions": onell.Knapsack(weights[0] + 100, weights, [250 * n] * 10),
    }
    heading(f"n = {n}", *ALGORITHMS)
    for name, problem in problems.items():
        row(name, *(f"{costs(a, problem, repeats=1)[0]:.0f}" for a in ALGORITHMS.values()))


@command
def graph_sizes() -> None:
    """MaxCut on an array of weighted edges, with a mean degree of 20."""
    titles = "Constructor, ns an edge", "Index, ns an edge", "Peak, bytes an edge", "Evaluation, ns"
    heading("Edges", *titles)
    for count in (10**4, 10**5, 10**6, 10**7):
        make = partial(onell.MaxCut, random_edges(count // 10, count))
        making = median_seconds(make, 3, warm=False)
        indexing = min(GA.run(make(), budget=1).seconds for _ in range(3))
        peak = peak_bytes(lambda make=make: GA.run(make(), budget=1))
        (cost,) = costs(GA, make(), repeats=1)
        figures = 1e9 * making / count, 1e9 * indexing / count, peak / count, cost
        row(f"{count:,}", *(f"{figure:.0f}" for figure in figures))
