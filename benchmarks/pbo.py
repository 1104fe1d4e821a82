"""Prints the mean best value on IOHprofiler's PBO suite, beside nevergrad's discrete optimisers.

It needs ioh and nevergrad. Every optimiser gets the same budget, and ioh keeps the score.
"""

import argparse
from collections.abc import Callable
from typing import Any

import ioh
import nevergrad as ng
import numpy as np
from scipy.stats import rankdata

import onell

N = 100
Optimiser = Callable[[Any, int, int], None]


def ours(algorithm: onell.Algorithm) -> Optimiser:
    def optimise(problem: Any, budget: int, seed: int) -> None:
        onell.maximize(problem, algorithm=algorithm, budget=budget, seed=seed)

    return optimise


def theirs(name: str) -> Optimiser:
    def optimise(problem: Any, budget: int, seed: int) -> None:
        bits = ng.p.Array(shape=(N,), lower=0, upper=1).set_integer_casting()
        bits.random_state = np.random.RandomState(seed)
        optimizer = ng.optimizers.registry[name](bits, budget=budget)
        # nevergrad starts at all zeros, which is an optimum of the Ising problems.
        mask = np.random.default_rng(seed).integers(2, size=N)
        while problem.state.evaluations < budget and not problem.state.optimum_found:
            candidate = optimizer.ask()
            optimizer.tell(candidate, -problem((candidate.value ^ mask).tolist()))

    return optimise


OPTIMISERS = {
    "RLS": ours(onell.RLS()),
    "EA": ours(onell.OnePlusOneEA()),
    "FastEA": ours(onell.FastEA()),
    "FastGA": ours(onell.FastGA()),
    "OneFifthGA": ours(onell.OneFifthGA(reset=True)),
    "LazyGA": ours(onell.LazyGA()),
    "ng Discrete": theirs("DiscreteOnePlusOne"),
    "ng Lengler": theirs("DiscreteLenglerOnePlusOne"),
    "ng DoubleFast": theirs("DoubleFastGADiscreteOnePlusOne"),
}


def mean_best(optimise: Optimiser, number: int, budget: int, runs: int) -> float:
    bests = []
    for seed in range(runs):
        problem = ioh.get_problem(number, 1, N, ioh.ProblemClass.PBO)
        optimise(problem, budget, seed)
        bests.append(problem.state.current_best.y)
    return float(np.mean(bests))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--budget", type=int, default=1000)
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    print("| Problem |", " | ".join(OPTIMISERS), "|\n|---|" + "--:|" * len(OPTIMISERS))
    ranks = []
    for number, name in ioh.problem.PBO.problems.items():
        means = [mean_best(o, number, options.budget, options.runs) for o in OPTIMISERS.values()]
        ranks.append(rankdata(np.negative(means)))
        cells = [f"**{mean:.4g}**" if mean == max(means) else f"{mean:.4g}" for mean in means]
        print(f"| {number} {name} |", " | ".join(cells), "|", flush=True)
    print("| Mean rank |", " | ".join(f"{rank:.1f}" for rank in np.mean(ranks, axis=0)), "|")


if __name__ == "__main__":
    main()
