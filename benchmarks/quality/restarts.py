"""The fast GA with each setting of `restart`, at the same budget."""

from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from numpy.typing import NDArray

import onell

from ..harness import command, heading, row
from .pbo import PROBLEMS, N, pbo_problem
from .ranks import beats

RESTARTS = [None, 20, 200, 1000, "auto"]


def formula(path: str) -> onell.Problem:
    return onell.MaxSat.read(path, strict=False)


def bests(make: Callable[[], object], budgets: list[int], runs: int) -> NDArray[np.float64]:
    """By budget over n, restart and run. A smaller budget is a prefix, so a trace gives all."""
    found = np.empty((len(budgets), len(RESTARTS), runs))
    for (column, run), _ in np.ndenumerate(found[0]):
        problem = make()
        n = getattr(problem, "n", N)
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


@command
def restarts(formulas: list[str], pbo: bool = False, runs: int = 40) -> None:
    """How often restarts end better / worse than one run / worse than another setting.

    It takes DIMACS files, and with --pbo adds the PBO suite. The test has p < 0.001.
    """
    suites = {
        "formulas": ([partial(formula, path) for path in formulas], [1000, 10_000]),
        "PBO problems": ([partial(pbo_problem, k) for k in PROBLEMS if pbo], [100, 1000]),
    }
    heading("Cases", "Budget", *map(repr, RESTARTS))
    with ProcessPoolExecutor() as pool:
        for name, (makers, budgets) in suites.items():
            found = list(pool.map(partial(bests, budgets=budgets, runs=runs), makers))
            for budget, cases in zip(budgets, zip(*found, strict=True), strict=False):
                wins = beats(np.array(cases), 0.001)
                counts = np.sum([wins[:, :, 0], wins[:, 0], wins.any(axis=1)], axis=1).T
                row(
                    f"{len(cases)} {name}", f"{budget}n", *(" / ".join(map(str, c)) for c in counts)
                )
