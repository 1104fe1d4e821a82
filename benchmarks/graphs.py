"""Prints what quadratic functions and knapsacks cost.

Name the measurements to make, or none for all. `max_sat` runs on a random graph of the size of
Gset's G1, unless --graph names a file with positive whole weights.
"""

import argparse
import tracemalloc
from collections.abc import Callable
from functools import partial
from time import process_time

import numpy as np
from numpy.typing import NDArray

import onell

GA = onell.FastGA(limit="log")
ALGORITHMS = {
    "RLS": onell.RLS(),
    "(1+1) EA": onell.OnePlusOneEA(),
    "fast, limit log": GA,
    "fast, limit n": onell.FastGA(),
}


def seconds(work: Callable[[], object]) -> float:
    start = process_time()
    work()
    return process_time() - start


def costs(
    algorithm: onell.Algorithm, *problems: onell.Problem, turns: int = 7
) -> NDArray[np.float64]:
    """The median ns of an evaluation. The problems take turns, after one that builds them."""
    budget = 10**5 if algorithm == onell.FastGA() else 10**6
    runs = [partial(algorithm.run, problem, seed=1, budget=budget) for problem in problems]
    times = [[seconds(run) for run in runs] for _ in range(1 + turns)][1:]
    return 1e9 * np.median(times, axis=0) / budget


def table_row(*cells: object, head: bool = False) -> None:
    print("\n" * head + "|", " | ".join(map(str, cells)), "|", flush=True)
    if head:
        print("|---|" + "--:|" * (len(cells) - 1))


def random_edges(n: int, count: int) -> NDArray[np.int64]:
    """Rows of two different vertices and a weight from 1 to 9."""
    rng = np.random.default_rng(1)
    u, gaps = rng.integers(n, size=count), rng.integers(1, n, count)
    return np.column_stack([u, (u + gaps) % n, rng.integers(1, 10, count)])


def max_sat(path: str | None) -> None:
    """MaxCut beside the same graph as two weighted clauses an edge. Their runs are the same."""
    cut = onell.MaxCut.read(path) if path else onell.MaxCut(random_edges(800, 19176))
    literals = cut._data.ends.astype(int) + 1
    formula = onell.MaxSat(np.vstack([literals, -literals]), np.tile(cut._weights, 2), n=cut.n)
    table_row("Algorithm", "`MaxCut`, ns", "`MaxSat`, ns", "Ratio", head=True)
    for name, algorithm in ALGORITHMS.items():
        first, second = (algorithm.run(p, seed=1, budget=10**5) for p in (cut, formula))
        assert first.found_at == second.found_at and np.array_equal(first.x, second.x)
        own, other = costs(algorithm, cut, formula)
        table_row(name, f"{own:.0f}", f"{other:.0f}", f"{own / other:.2f}")


def shapes() -> None:
    """The ns of an evaluation on instances of one n."""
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
    table_row(f"n = {n}", *ALGORITHMS, head=True)
    for name, problem in problems.items():
        table_row(name, *(f"{costs(a, problem, turns=1)[0]:.0f}" for a in ALGORITHMS.values()))


def sizes() -> None:
    """MaxCut on an array of weighted edges, with a mean degree of 20."""
    titles = "Constructor, ns an edge", "Index, ns an edge", "Peak, bytes an edge", "Evaluation, ns"
    table_row("Edges", *titles, head=True)
    for count in (10**4, 10**5, 10**6, 10**7):
        make = partial(onell.MaxCut, random_edges(count // 10, count))
        making = min(seconds(make) for _ in range(3))
        indexing = min(seconds(partial(GA.run, make(), budget=1)) for _ in range(3))
        tracemalloc.start()
        GA.run(problem := make(), budget=1)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        (cost,) = costs(GA, problem, turns=1)
        figures = 1e9 * making / count, 1e9 * indexing / count, peak / count, cost
        table_row(f"{count:,}", *(f"{figure:.0f}" for figure in figures))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="max_sat|shapes|sizes")
    parser.add_argument("--graph", metavar="FILE")
    options = parser.parse_args()
    known = {"max_sat": partial(max_sat, options.graph), "shapes": shapes, "sizes": sizes}
    for name in options.names or known:
        known[name]()


if __name__ == "__main__":
    main()
