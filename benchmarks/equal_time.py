"""Prints the mean ranks of algorithms with restarts at equal time, for each kind of problem.

The defaults of `onell solve` come from it. Problems are named as for `onell run -p`.
"""

import argparse
from collections import defaultdict

import numpy as np
from scipy.stats import rankdata

import onell
from onell._results.names import parse_problem

ALGORITHMS = {
    "RLS": onell.RLS(restart="auto"),
    "EA": onell.OnePlusOneEA(restart="auto"),
    "FastEA": onell.FastEA(restart="auto"),
    "FastGA": onell.FastGA(restart="auto"),
    "FastGA, limit log": onell.FastGA(limit="log", restart="auto"),
}


def ranks(problem: onell.Problem, seconds: float, runs: int) -> list[float]:
    """Of each algorithm's runs among all: by fitness, and then by the time to reach it."""
    scores = [
        (-result.fitness, result.seconds * result.found_at / result.evaluations)
        for seed in range(runs)
        for algorithm in ALGORITHMS.values()
        for result in [algorithm.run(problem, seed=seed, time_limit=seconds)]
    ]
    places = np.argsort(sorted(range(len(scores)), key=scores.__getitem__))
    return list(rankdata(places.reshape(runs, -1).mean(axis=0)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="+")
    parser.add_argument("--seconds", type=float, default=0.15, help="of a run")
    parser.add_argument("--runs", type=int, default=8)
    options = parser.parse_args()
    kinds = defaultdict(list)
    for name in options.problems:
        problem = parse_problem(name, strict=False)
        weighted = isinstance(problem, onell.MaxSat) and problem._clauses.weights is not None
        found = ranks(problem, options.seconds, options.runs)
        kinds["weighted " * weighted + type(problem).__name__].append(found)
        print(name, *found, flush=True)
    print("| Problems |", " | ".join(ALGORITHMS), "|\n|---|" + "--:|" * len(ALGORITHMS))
    for kind, rows in kinds.items():
        print(f"| {len(rows)} {kind} |", " | ".join(f"{r:.1f}" for r in np.mean(rows, axis=0)), "|")


if __name__ == "__main__":
    main()
