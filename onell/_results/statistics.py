"""The statistics of an experiment: estimates for each point, and tests between algorithms."""

import math
from collections.abc import Mapping
from decimal import Decimal
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base import checks
from .cells import Fitness
from .points import SOLVED, Outcomes, Point
from .table import Table

# Tied samples get an exact p-value up to this size of the smaller, and that times all runs.
_SMALL_SAMPLE = 20
_MOST_EXACT_WORK = 5000


class Estimates(NamedTuple):
    """Evaluations until a run is solved, in some unit. Runs.summary says what each means."""

    mean: float | None
    sd: float | None
    ci_low: float | None
    ci_high: float | None
    median: float | None
    ert: float


def level(name: str, value: Any) -> float:
    """A probability strictly between 0 and 1."""
    if not 0 < checks.number(name, value) < 1:
        raise ValueError(f"{name} must lie between 0 and 1, not {checks.shown(value)}")
    return float(value)


def solved(outcomes: Outcomes) -> NDArray[np.bool_]:
    """Which runs reached the optimum or the target."""
    return np.isin(outcomes["stop"], SOLVED)


def estimates(outcomes: Outcomes, unit: int, confidence: float = 0.95) -> Estimates:
    spent, hit = outcomes["evaluations"] / unit, solved(outcomes)
    times = spent[hit]
    if not len(times):
        return Estimates(None, None, None, None, None, math.inf)
    mean, ert = float(times.mean()), float(spent.sum() / len(times))
    middle = float(np.median(np.where(hit, spent, np.inf)))
    median = middle if middle < math.inf else None
    if len(times) == 1:
        return Estimates(mean, None, None, None, median, ert)
    sd = float(times.std(ddof=1))
    return Estimates(mean, sd, *interval(times, confidence), median, ert)


def interval(times: NDArray[np.float64], confidence: float) -> tuple[float, float]:
    """The likelihood-ratio interval for the mean of a gamma distribution, bounded by Student's t.

    That family reaches from the exponential runtimes of Jump to the nearly normal ones of OneMax.
    Its dispersion is never taken below the sample's own, so large samples may have any shape.
    """
    from scipy.optimize import brentq
    from scipy.special import stdtrit

    count, mean = len(times), float(times.mean())
    if not np.ptp(times):
        return mean, mean
    ratios = times / mean
    deviance = -2 * float(np.log(ratios[ratios > 0]).sum()) / (count - 1)
    likeliest = deviance * (6 + deviance) / (6 + 2 * deviance)  # nearly 1 / the fitted shape
    dispersion = max(likeliest, float(ratios.var(ddof=1)))
    bound = dispersion * float(stdtrit(count - 1, (1 + confidence) / 2)) ** 2 / (2 * count)
    if not bound < 700:  # the upper end is past every double
        return 0.0, math.inf

    def excess(log_ratio: float) -> float:  # of the sample's mean to the true one
        return math.expm1(log_ratio) - log_ratio - bound

    ends = brentq(excess, 0, 2 + math.log1p(bound)), brentq(excess, -2 - bound, 0)
    return mean * math.exp(-ends[0]), mean * math.exp(-ends[1])


def summary(points: Mapping[Point, Outcomes], per_n: bool, confidence: float) -> Table:
    rows = []
    missed = 0
    for point, outcomes in points.items():
        runs, hits = len(outcomes), int(solved(outcomes).sum())
        missed += runs - hits
        names = point.problem_title, point.n, point.algorithm_title, point.settings_text
        times = estimates(outcomes, point.n if per_n else 1, confidence)
        means = _mean_fitness(outcomes), float(outcomes["seconds"].mean())
        rows.append((*names, runs, hits, hits / runs, *times, *means))
    note = f"Evaluations{' / n' if per_n else ''}; ci is the mean's {confidence * 100:g}% interval."
    if missed:
        note += (
            f"\n{missed} of {sum(map(len, points.values()))} runs missed the optimum or target. "
            "mean, sd and ci leave them out; median and ert allow for them."
        )
    if missed == sum(map(len, points.values())):
        note += "\nWhere no optimum is known, compare fitness, or give a target."
    columns = "problem", "n", "algorithm", "settings", "runs", "solved", "success"
    idle = _idle_settings(points) + ([] if missed else ["solved", "success", "ert", "fitness"])
    return Table((*columns, *Estimates._fields, "fitness", "seconds"), rows, note=note, idle=idle)


def _idle_settings(points: Mapping[Point, Outcomes]) -> list[str]:
    return [] if len({point.settings_text for point in points}) > 1 else ["settings"]


def _mean_fitness(outcomes: Outcomes) -> float | None:
    known = (value for value in outcomes["fitness"] if value is not None)
    try:
        values = [value if isinstance(value, int) else float(value) for value in known]
        return sum(values) / len(values) if values else None
    except OverflowError:  # an integer fitness may be of any size
        return None


def comparison(points: Mapping[Point, Outcomes], alpha: float) -> Table:
    from scipy.stats import mannwhitneyu

    groups: dict[object, list[Point]] = {}
    for point in points:
        groups.setdefault((point.problem_key, point.n, point.settings_text), []).append(point)
    tests = []
    for group in groups.values():
        ranks = dict(zip(group, _ranks([points[point] for point in group]), strict=True))
        for first, second in combinations(group, 2):
            u, p = mannwhitneyu(ranks[second], ranks[first])
            if _is_small_and_tied(ranks[first], ranks[second]):
                p = permutation_p(ranks[first], ranks[second])
            wins = float(u) / (len(ranks[first]) * len(ranks[second]))
            tests.append((first, second, wins, 1.0 if math.isnan(p) else float(p)))
    rows = []
    for (first, second, wins, p), adjusted in zip(tests, holm([t[3] for t in tests]), strict=True):
        pair = first.algorithm_title, second.algorithm_title
        better = pair[wins < 0.5] if adjusted <= alpha else None
        where = first.problem_title, first.n, first.settings_text
        rows.append((*where, *pair, wins, p, adjusted, better))
    note = f"Mann-Whitney U tests, with Holm's correction for {len(rows)}; level {alpha:g}."
    columns = "problem", "n", "settings", "first", "second", "wins", "p", "p_holm", "better"
    return Table(columns, rows, note=note, idle=_idle_settings(points))


def _is_small_and_tied(first: NDArray[np.int64], second: NDArray[np.int64]) -> bool:
    """SciPy gives such samples a normal approximation, which makes p too small."""
    smaller, total = min(len(first), len(second)), len(first) + len(second)
    small = smaller <= _SMALL_SAMPLE and smaller * total <= _MOST_EXACT_WORK
    return small and len(np.union1d(first, second)) < total


def permutation_p(first: NDArray[np.int64], second: NDArray[np.int64]) -> float:
    """The two-sided p-value of the rank sum, over all ways to deal the runs to two samples.

    They are counted by their sums, as SciPy's listing them one by one is too slow from 10 runs.
    """
    from scipy.stats import rankdata

    smaller, larger = sorted((first, second), key=len)
    ranks = (2 * rankdata(np.concatenate([smaller, larger]))).astype(int)  # a tie may give a half
    ways = np.zeros((len(smaller) + 1, 2 * len(ranks) * len(smaller) + 1))  # by size and sum
    ways[0, 0] = 1
    for rank in ranks:
        ways[1:, rank:] += ways[:-1, :-rank].copy()
    seen = ranks[: len(smaller)].sum()
    tail = min(ways[-1, : seen + 1].sum(), ways[-1, seen:].sum())
    return min(1.0, float(2 * tail / ways[-1].sum()))


def _ranks(samples: list[Outcomes]) -> list[NDArray[np.int64]]:
    """Lower is better. Python does the comparing, since a float would round a large integer."""
    keys = [
        [_standing(*run) for run in sample[["stop", "evaluations", "fitness"]].tolist()]
        for sample in samples
    ]
    rank = {key: place for place, key in enumerate(sorted(set().union(*keys)))}
    return [np.array([rank[key] for key in sample]) for sample in keys]


def _standing(stop: str, evaluations: int, fitness: Fitness | None) -> tuple[int, Fitness]:
    if stop in SOLVED:
        return 0, evaluations
    if isinstance(fitness, Decimal):
        return 1, fitness.copy_negate()  # a minus would round it
    return (2, 0) if fitness is None or fitness != fitness else (1, -fitness)


def holm(p_values: ArrayLike) -> list[float]:
    """Holm's adjusted p-values, which hold whatever the dependence. SciPy has only FDR control."""
    p = np.asarray(p_values, float)
    order = np.argsort(p)
    adjusted = np.empty(len(p))
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1)).clip(max=1)
    return [float(value) for value in adjusted]
