"""Whether our runs agree with the published points."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from .._algorithms.base import Algorithm
from .._experiments.runs import Runs
from .._results import statistics
from .._results.names import name_of, name_without_limit, parse_algorithm
from .paper import Figure, Published

LEVEL = 0.01  # the chance that a faithful reproduction is said to disagree anywhere
FEWEST_RUNS = 5  # runtimes are skewed, so the mean of fewer is far from normal


class Measured(NamedTuple):
    """Our evaluations / n at one point of a figure."""

    figure: Figure
    algorithm: Algorithm
    n: int
    runs: int
    mean: float
    sd: float | None
    seconds: float
    published: Published | None
    z: float | None

    @property
    def as_published(self) -> bool:
        """False for another rounding, which is compared but is no part of the verdict."""
        return self.figure.counterpart(self.algorithm) == self.algorithm

    @property
    def series(self) -> str:
        line = self.figure.series(self.algorithm)
        return str(name_of(line)) if line is self.algorithm else name_without_limit(line)


class Series(NamedTuple):
    """The points of one line together, which shows a shift too small for any one of them."""

    figure: int
    series: str
    points: int
    ratio: float
    z: float
    as_published: bool


def z_score(runs: int, mean: float, sd: float | None, published: Published) -> float:
    """The difference of the means in standard errors, on the scale of a standard normal.

    If both sides ran the same algorithm they have one variance. Pooling it keeps the score sound
    when we have few runs. The published mean's rounding adds a little to the error.
    """
    from scipy.special import ndtri_exp
    from scipy.stats import t

    freedom = runs + published.runs - 2
    variance = ((runs - 1) * (sd or 0) ** 2 + (published.runs - 1) * published.sd**2) / freedom
    last_digit = 10 ** (math.floor(math.log10(published.mean)) - 3)
    error = math.sqrt(variance * (1 / runs + 1 / published.runs) + last_digit**2 / 12)
    score = (mean - published.mean) / error
    normal = float(ndtri_exp(t.logsf(abs(score), freedom)))
    return math.copysign(normal, score) if math.isfinite(normal) else score


def measured(runs: Runs, figure: Figure) -> list[Measured]:
    """All of the runs that belong in a figure, in the order of its series."""
    lines = [figure.series(algorithm) for algorithm in figure.algorithms]

    def place(point: Measured) -> tuple[object, ...]:
        own = figure.counterpart(point.algorithm) or point.algorithm
        limit = getattr(own, "limit", 0) if figure.against_limit else 0
        return lines.index(figure.series(own)), not point.as_published, point.series, limit, point.n

    return sorted(_measured(runs, figure), key=place)


def _measured(runs: Runs, figure: Figure) -> Iterator[Measured]:
    for point, outcomes in runs._points.items():
        named = point.problem_key == figure.problem and point.algorithm_key == point.algorithm
        if not named or point.settings.keys() - {"seed"} or not figure.has_size(point.n):
            continue
        algorithm = parse_algorithm(point.algorithm)
        mean, sd, *_ = statistics.estimates(outcomes, point.n)
        if (own := figure.counterpart(algorithm)) and mean is not None:
            published = figure.points.get((own, point.n))
            z = z_score(len(outcomes), mean, sd, published) if published else None
            seconds = float(outcomes["seconds"].mean())
            yield Measured(
                figure, algorithm, point.n, len(outcomes), mean, sd, seconds, published, z
            )


def _judged(points: list[Measured]) -> Iterator[tuple[Measured, Published, float]]:
    for point in points:
        if point.published and point.z is not None and point.runs >= FEWEST_RUNS:
            yield point, point.published, point.z


def series(points: list[Measured]) -> list[Series]:
    """Stouffer's z of each line, and the mean ratio of our means to the published ones."""
    lines: dict[tuple[int, str, bool], list[tuple[float, float]]] = {}
    for point, published, z in _judged(points):
        key = point.figure.number, point.series, point.as_published
        lines.setdefault(key, []).append((point.mean / published.mean, z))
    found = []
    for (number, name, as_published), pairs in lines.items():
        ratios, scores = zip(*pairs, strict=True)
        ratio, z = sum(ratios) / len(pairs), sum(scores) / math.sqrt(len(pairs))
        found.append(Series(number, name, len(pairs), ratio, z, as_published))
    return found


def verdict(points: list[Measured]) -> str:
    """Bonferroni's bound over all points and series, which holds though figures share runs."""
    from scipy.special import ndtri

    own = [point for point in points if point.as_published]
    singles = [
        (f"figure {p.figure.number}, {name_of(p.algorithm)} at n = {p.n}", z)
        for p, _, z in _judged(own)
    ]
    if not singles:
        return f"No verdict: no published point has {FEWEST_RUNS} runs yet."
    lines = [(f"figure {s.figure}, {s.series} as a whole", s.z) for s in series(own)]
    scores = singles + lines
    bound = -ndtri(LEVEL / 2 / len(scores))
    test = (
        f"Of {len(singles)} points and {len(lines)} series, all stay within "
        f"|z| = {bound:.2f} in at least {1 - LEVEL:.0%} of faithful reproductions"
    )
    if beyond := [f"  {name}: z = {z:+.2f}" for name, z in scores if abs(z) > bound]:
        return "\n".join([f"Verdict: DISAGREES with the paper. {test}. These do not:", *beyond])
    largest = max(abs(z) for _, z in scores)
    return f"Verdict: agrees with the paper. {test}; the largest is {largest:.2f}."
