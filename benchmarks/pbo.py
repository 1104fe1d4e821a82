"""Prints the best values of our algorithms on IOHprofiler's PBO suite, with and without restarts.

It needs ioh. With --nevergrad it ranks them beside that library's optimisers, on a smaller budget.
"""

import argparse
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import ioh
import numpy as np
from numpy.typing import NDArray
from scipy.stats import mannwhitneyu, rankdata

import onell

N = 100
LEVEL = 0.001  # of a two-sided rank test
PROBLEMS = ioh.problem.PBO.problems
OURS = {
    "RLS": onell.RLS(),
    "EA": onell.OnePlusOneEA(),
    "FastEA": onell.FastEA(),
    "FastGA": onell.FastGA(),
    "OneFifthGA": onell.OneFifthGA(reset=True),
    "LazyGA": onell.LazyGA(),
}
THEIRS = ["DiscreteOnePlusOne", "DiscreteLenglerOnePlusOne", "DoubleFastGADiscreteOnePlusOne"]

Optimiser = Callable[[Any, int, int], None]


def ours(algorithm: onell.Algorithm, problem: Any, budget: int, seed: int) -> None:
    onell.maximize(problem, algorithm=algorithm, budget=budget, seed=seed)


def theirs(name: str, problem: Any, budget: int, seed: int) -> None:
    import nevergrad as ng

    bits = ng.p.Array(shape=(N,), lower=0, upper=1).set_integer_casting()
    bits.random_state = np.random.RandomState(seed)
    optimizer = ng.optimizers.registry[name](bits, budget=budget)
    # nevergrad starts at all zeros, which is an optimum of the Ising problems.
    mask = np.random.default_rng(seed).integers(2, size=N)
    while problem.state.evaluations < budget and not problem.state.optimum_found:
        candidate = optimizer.ask()
        optimizer.tell(candidate, -problem((candidate.value ^ mask).tolist()))


def bests(optimise: Optimiser, number: int, budget: int, runs: int) -> NDArray[np.float64]:
    """Of each run. ioh keeps the score."""
    found = np.empty(runs)
    for seed in range(runs):
        problem = ioh.get_problem(number, 1, N, ioh.ProblemClass.PBO)
        optimise(problem, budget, seed)
        found[seed] = problem.state.current_best.y
    return found


def print_row(title: str, cells: list[str]) -> None:
    """The cells without restarts come first, and each is paired with its cell with them."""
    pairs = zip(cells[: len(OURS)], cells[len(OURS) :], strict=True)
    print(f"| {title} |", " | ".join(map(" / ".join, pairs)), "|", flush=True)


def compare_restarts(runs: int) -> None:
    algorithms = [replace(a, restart=r) for r in (None, "auto") for a in OURS.values()]
    print("| Problem |", " | ".join(OURS), "|\n|---|" + "--:|" * len(OURS))
    ranks, beaten = [], []
    for number, name in PROBLEMS.items():
        found = np.array([bests(partial(ours, a), number, 100 * N, runs) for a in algorithms])
        test = mannwhitneyu(found[:, None], found[None], alternative="less", axis=2)
        beaten.append((test.pvalue < LEVEL / 2).any(axis=1))
        ranks.append(rankdata(-found.mean(axis=1)))
        means = zip(found.mean(axis=1), beaten[-1], strict=True)
        print_row(f"{number} {name}", [f"{m:.4g}" if lost else f"**{m:.4g}**" for m, lost in means])
    print_row("Mean rank", [f"{rank:.1f}" for rank in np.mean(ranks, axis=0)])
    print_row("Beaten on", list(map(str, np.sum(beaten, axis=0))))


def compare_libraries(runs: int) -> None:
    optimisers = {name: partial(ours, algorithm) for name, algorithm in OURS.items()}
    optimisers |= {name: partial(theirs, name) for name in THEIRS}
    means = [[bests(o, k, 10 * N, runs).mean() for o in optimisers.values()] for k in PROBLEMS]
    for name, rank in zip(optimisers, rankdata(np.negative(means), axis=1).mean(0), strict=True):
        print(f"{name}: mean rank {rank:.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=25)
    parser.add_argument("--nevergrad", action="store_true")
    options = parser.parse_args()
    (compare_libraries if options.nevergrad else compare_restarts)(options.runs)


if __name__ == "__main__":
    main()
