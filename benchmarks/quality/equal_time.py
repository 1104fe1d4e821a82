"""The algorithms at equal time. The defaults of `onell solve` come from this."""

from collections import defaultdict

import numpy as np
from scipy.stats import rankdata

import onell
from onell._results.names import parse_problem

from ..harness import command, heading, row

ALGORITHMS = {
    "Auto": onell.Auto(),
    "RLS": onell.RLS(restart="auto"),
    "EA": onell.OnePlusOneEA(restart="auto"),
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


@command
def equal_time(problems: list[str], seconds: float = 0.3, runs: int = 8) -> None:
    """Mean ranks at equal time, for each kind of problem. Name them as for `onell run -p`."""
    kinds = defaultdict(list)
    heading("Problem", *ALGORITHMS)
    for name in problems:
        problem = parse_problem(name, strict=False)
        weighted = isinstance(problem, onell.MaxSat) and problem._data.weights is not None
        found = ranks(problem, seconds, runs)
        kinds["weighted " * weighted + type(problem).__name__].append(found)
        row(name, *found)
    heading("Problems", *ALGORITHMS)
    for kind, rows in kinds.items():
        row(f"{len(rows)} {kind}", *(f"{rank:.1f}" for rank in np.mean(rows, axis=0)))
