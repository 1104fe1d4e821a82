"""Which points to run, and in what order."""

import math
from typing import NamedTuple

import numpy as np

from .._algorithms.base import Algorithm
from .._algorithms.genetic import FastGA, OneFifthGA, resolve
from .._experiments import grid
from .._problems.base import Problem
from .._results.names import name_of, parse_problem
from .agreement import FEWEST_RUNS
from .paper import Figure

_PAPER_RUNS = 100
_BETA = FastGA().beta


class Wanted(NamedTuple):
    """The runs of one point."""

    figure: Figure
    algorithm: Algorithm
    n: int
    runs: int

    @property
    def seconds(self) -> float:
        return self.runs * run_seconds(self.figure.problem, self.algorithm, self.n)


def run_seconds(problem: str, algorithm: Algorithm, n: int) -> float:
    """A rough fit to runs on one 2 GHz core. It only orders and picks points."""
    if problem == "onemax":
        return 1e-4 + 5e-7 * n
    # An evaluation on a formula costs more as its patch grows: about λ bits.
    patch = 1.0
    if isinstance(algorithm, FastGA):
        lam = np.arange(1.0, min(resolve(algorithm.limit, n), n, 2**16) + 1)
        patch = float(np.average(lam, weights=lam ** (1 - algorithm.beta)))
    elif isinstance(algorithm, OneFifthGA):
        patch = 4 + resolve(algorithm.limit, n) / 50
    cache_misses = math.sqrt(1 + n / 2**16)
    return 3e-4 + n * math.log(n + 1) * (5e-7 + 8e-7 * math.sqrt(patch - 1)) * cache_misses


def selected(
    figures: list[Figure],
    algorithms: list[Algorithm],
    sizes: list[int] | None,
    max_n: int | None,
    runs: int | None,
) -> list[Wanted]:
    """The published points, unless algorithms or sizes are given in their place."""
    for algorithm in algorithms:
        if not any(figure.counterpart(algorithm) for figure in figures):
            numbers = " or ".join(str(figure.number) for figure in figures)
            raise ValueError(f"{name_of(algorithm)} is not in figure {numbers}")
    wanted = []
    for figure in figures:
        for algorithm in algorithms or figure.algorithms:
            if (own := figure.counterpart(algorithm)) is None:
                continue
            line = figure.series(own)
            published = {n for other, n in figure.points if figure.series(other) == line}
            wanted += [
                Wanted(figure, algorithm, n, runs or _PAPER_RUNS)
                for n in sizes or sorted(published)
                if figure.has_size(n) and n <= (max_n or n)
            ]
    if not wanted:
        raise ValueError("these figures have no point of such a size (figure 4 has only n = 2^16)")
    return wanted


def affordable(wanted: list[Wanted], seconds: float, *, fewer_runs: bool) -> list[Wanted]:
    """The cheap points, with an equal share of the seconds for each figure."""
    numbers = {point.figure.number for point in wanted}
    picked = []
    for number in sorted(numbers):
        points = [point for point in wanted if point.figure.number == number]
        points.sort(key=lambda point: point.seconds)
        if points[0].figure.against_limit:
            # It has no small size, and one whole curve says more than the start of five.
            points.sort(key=lambda point: getattr(point.algorithm, "beta", _BETA) != _BETA)
            points = (
                [point._replace(runs=FEWEST_RUNS) for point in points] if fewer_runs else points
            )
        totals = np.cumsum([point.seconds for point in points])
        picked += points[: max(1, int((totals <= seconds / len(numbers)).sum()))]
    return picked


def described(wanted: list[Wanted]) -> str:
    figures: dict[int, list[Wanted]] = {}
    for point in wanted:
        figures.setdefault(point.figure.number, []).append(point)
    return " ".join(
        f"Figure {number}: {len(points)} of {len(points[0].figure.points)} points, "
        f"{points[0].runs} runs each, n up to {max(point.n for point in points)}."
        for number, points in figures.items()
    )


def tasks(wanted: list[Wanted], seed: int) -> list[grid.Task]:
    """The cheapest first. A point that is in two figures is run once, as often as either asks."""
    runs: dict[tuple[Algorithm, str, int], int] = {}
    for point in sorted(wanted, key=lambda point: point.seconds / point.runs):
        key = point.algorithm, point.figure.problem, point.n
        runs[key] = max(point.runs, runs.get(key, 0))
    points = (
        (
            grid.entries("algorithms", algorithm, Algorithm)[0],
            grid.entries("problems", parse_problem(problem, n), Problem)[0],
            count,
        )
        for (algorithm, problem, n), count in runs.items()
    )
    return grid.tasks(points, seed)
