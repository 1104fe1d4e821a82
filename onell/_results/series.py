"""Which rows belong together, though their names are spelt in several ways.

A run's seed follows from its point, so it shows whose a row is where the names leave doubt.
"""

import warnings
from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

from .._algorithms.base import Algorithm
from .._base import checks
from .._base.errors import FormatError
from .._problems.base import Problem
from .names import classes
from .points import Outcomes, Point, joined


def merged(parts: Iterable[tuple[Point, Outcomes]], name: str) -> dict[Point, Outcomes]:
    """Join the points that differ only in a label, a path or letter case."""
    found = [(_respelt(point, outcomes), outcomes) for point, outcomes in parts]
    alike: dict[object, list[Point]] = {}
    for point, _ in found:
        alike.setdefault(_caseless(point), []).append(point)
    groups: dict[object, list[tuple[Point, Outcomes]]] = {}
    for point, outcomes in found:
        # Labels that differ in case may also be those of two functions.
        point = _maker([point, *alike[_caseless(point)]], outcomes)
        groups.setdefault((point.key, *point.settings.items()), []).append((point, outcomes))
    return {group[-1][0]: _once_each(group, name) for group in groups.values()}


def _caseless(point: Point) -> object:
    return point.problem_key.casefold(), point.n, point.algorithm_key.casefold()


def _maker(points: list[Point], outcomes: Outcomes) -> Point:
    """The point whose seeds the rows have, or else the first."""
    own = points[0].settings
    return next((p for p in points if p.settings == own and p.made(outcomes)), points[0])


def _respelt(point: Point, outcomes: Outcomes) -> Point:
    problem = point.problem, point.problem_label
    problems = [problem] if point.digest else _spellings(*problem, Problem)
    algorithms = _spellings(point.algorithm, point.algorithm_label, Algorithm)
    points = [
        point._replace(problem=p, problem_label=p_label, algorithm=a, algorithm_label=a_label)
        for (p, p_label), (a, a_label) in product(problems, algorithms)
    ]
    return _maker(points, outcomes)


def _spellings(name: str, label: str, kind: type) -> Iterator[tuple[str, str]]:
    """What a name and its label may have been before they were changed, the likeliest first."""
    if name == label:
        yield name, label
    if name.lower().partition(":")[0] in classes(kind) and "file=" not in name:
        yield name.lower(), label
    yield label if name.casefold() == label.casefold() else name, label
    yield name, name  # pandas makes 4.0 of a label 4 in a column with gaps


def _once_each(group: list[tuple[Point, Outcomes]], name: str) -> Outcomes:
    point, whole = group[-1]
    for _, outcomes in group[:-1]:
        # An older file may have a run under two spellings.
        again = np.isin(outcomes["seed"], whole["seed"]) & np.isin(outcomes["run"], whole["run"])
        if again.any():
            message = f"{name}: {again.sum()} runs of {point} are there twice, and count once"
            warnings.warn(message, stacklevel=checks.callers_level())
        whole = joined([whole, outcomes[~again]])
    repeated = whole["run"][1:][np.diff(whole["run"]) == 0]
    if len(repeated):
        raise FormatError(f"{name}: run {repeated[0]} of {point} is there twice")
    return whole
