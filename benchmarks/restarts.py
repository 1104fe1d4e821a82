"""Prints how often a run with restarts ends better than one without, at the same budget.

It takes DIMACS files, and with --pbo adds IOHprofiler's PBO suite at n = 100, which needs ioh.
"""

import argparse
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy.stats import mannwhitneyu

import onell

RESTARTS = [None, 20, 200, 1000, "auto"]
LEVEL = 0.001  # of a two-sided rank test


def formula(path: str) -> onell.Problem:
    return onell.MaxSat.read(path, strict=False)


def pbo(number: int) -> object:
    import ioh

    return ioh.get_problem(number, 1, 100, ioh.ProblemClass.PBO)


def bests(make: Callable[[], object], budgets: list[int], runs: int) -> NDArray[np.float64]:
    """By budget over n, restart and run. A smaller budget is a prefix, so a trace gives all."""
    found = np.empty((len(budgets), len(RESTARTS), runs))
    for (column, run), _ in np.ndenumerate(found[0]):
        problem = make()
        n = getattr(problem, "n", 100)
        trace = onell.maximize(
            problem,
            algorithm=onell.FastGA(restart=RESTARTS[column]),
            seed=column * runs + run,
            budget=budgets[-1] * n,
            trace=True,
        ).trace
        last = np.searchsorted(trace.evaluations, np.multiply(budgets, n), side="right") - 1
        found[:, column, run] = trace.fitness[last]
    return found


def record(cases: NDArray[np.float64], column: int) -> str:
    """The cases in which a setting is better and worse than one run, and worse than any other."""

    def beats(first: int, second: int) -> NDArray[np.bool_]:
        test = mannwhitneyu(cases[:, first], cases[:, second], alternative="greater", axis=1)
        return test.pvalue < LEVEL / 2

    beaten = np.any([beats(other, column) for other in range(len(RESTARTS))], axis=0)
    return f"{beats(column, 0).sum()} / {beats(0, column).sum()} / {beaten.sum()}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*")
    parser.add_argument("--pbo", action="store_true")
    parser.add_argument("--runs", type=int, default=50)
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    suites = {
        "formulas": ([partial(formula, path) for path in options.files], [1000, 10_000]),
        "PBO problems": ([partial(pbo, k) for k in range(1, 26) if options.pbo], [100, 1000]),
    }
    print("| Cases | Budget |", " | ".join(map(repr, RESTARTS)), "|")
    print("|---|--:|" + "--:|" * len(RESTARTS))
    with ProcessPoolExecutor(options.jobs) as pool:
        for name, (makers, budgets) in suites.items():
            found = list(pool.map(partial(bests, budgets=budgets, runs=options.runs), makers))
            for budget, cases in zip(budgets, zip(*found, strict=True), strict=False):
                cells = (record(np.array(cases), column) for column in range(len(RESTARTS)))
                print(f"| {len(cases)} {name} | {budget}n |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
