"""Turns the arguments of an experiment into checked tasks, each with its names and its seeds."""

import hashlib
import math
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Unpack

from .._algorithms.base import Algorithm
from .._base import checks, seeds
from .._problems.base import Problem
from .._results.cells import UNFIT
from .._results.names import content_digest, name_of
from .._results.points import Point
from .._running.options import ExperimentOptions, Options, checked_options
from .._running.run import Run

MOST_RUNS = 10**9
_LONGEST_LABEL = 1000


class Entry(NamedTuple):
    """An algorithm or a problem, with its names as a Point has them."""

    value: Any
    name: str
    label: str


@dataclass(frozen=True)
class Task:
    """The runs of one algorithm on one problem."""

    algorithm: Algorithm
    problem: Problem
    options: Options
    point: Point
    runs: int


def entries(argument: str, given: Any, kind: type) -> list[Entry]:
    """The objects of an argument that is one object, a list, or a dict by label."""
    found = []
    for label, value in _labelled(argument, given, kind):
        if not isinstance(value, kind):
            example = "onell.FastGA()" if kind is Algorithm else "onell.OneMax(100)"
            raise TypeError(
                f"{argument} must be objects such as {example}, alone, in a list or in a dict "
                f"by label, not {checks.shown(value)}"
            )
        if (name := name_of(value)) is not None:
            name = _printable(name)
            found.append(Entry(value, name, "" if label == name else label))
        elif label:
            found.append(Entry(value, label, label))
        else:
            raise ValueError(
                f"this {type(value).__name__} has no command-line name, so it needs a label: "
                f'give {argument} as a dict, such as {{"mine": ...}}'
            )
    if not found:
        raise ValueError(f"{argument} must not be empty")
    return found


def _labelled(argument: str, given: Any, kind: type) -> Iterator[tuple[str, Any]]:
    if not isinstance(given, Mapping):
        yield from (("", value) for value in _listed(given, kind))
        return
    for label, values in given.items():
        if not isinstance(label, str):
            raise TypeError(f"the labels of {argument} must be text, not {checks.shown(label)}")
        if UNFIT.search(label) or not 0 < len(label.strip()) <= _LONGEST_LABEL:
            raise ValueError(
                f"the labels of {argument} must be one line of 1 to {_LONGEST_LABEL} "
                f"characters, not {checks.shown(label)}"
            )
        yield from ((label.strip(), value) for value in _listed(values, kind))


def _listed(given: Any, kind: type) -> Iterable[Any]:
    return [given] if isinstance(given, kind | str) or not isinstance(given, Iterable) else given


def _printable(path: str) -> str:
    """A file's name may hold a line break, or bytes that are no text. A row may not."""
    return ascii(path) if UNFIT.search(path) or path != path.strip() else path


def tasks(
    points: Iterable[tuple[Entry, Entry, int]], seed: seeds.Seed, **given: Unpack[ExperimentOptions]
) -> list[Task]:
    """A task for each (algorithm, problem, runs). Whatever a run would refuse is refused now."""
    seed = checks.integer("seed", seeds.replayable(seed), 0, 2**128 - 1)
    found: dict[object, Task] = {}
    for algorithm, problem, runs in points:
        options = checked_options(algorithm.value, problem.value, seed=seed, **given)
        Run(algorithm.value, problem.value, options)
        names = problem.name, problem.value.n, algorithm.name
        settings = options.budget, options.time_limit, _described(options, given.get("engine"))
        digest = content_digest(problem.value)
        point = Point(*names, *settings, digest, problem.label, algorithm.label)
        task = Task(algorithm.value, problem.value, options, point, runs)
        _check_repeat(found.setdefault(point.key, task), task)
    return list(found.values())


def _check_repeat(first: Task, second: Task) -> None:
    point = second.point
    if (point.algorithm == point.algorithm_label and first.algorithm is not second.algorithm) or (
        point.problem_key.startswith("label:") and first.problem is not second.problem
    ):
        raise ValueError(f"{point} names two different things; give each its own label")
    if first.point != point:
        first_names, names = (
            f"{p.algorithm_title} on {p.problem_title}" for p in (first.point, point)
        )
        warnings.warn(f"{names} is the same as {first_names}, and is left out", stacklevel=2)


def _described(options: Options, engine: str | None) -> str:
    """The options in one spelling, so that a target of 1e6 resumes a file made with 1000000."""
    target = options.target
    whole = target is not None and abs(target) != math.inf and target == int(target)
    words = {"seed": options.seed, "target": int(target) if whole else target}
    words["distance"] = options.distance
    if options.start is not None:
        words["start"] = "sha256:" + hashlib.sha256(options.start.data).hexdigest()[:16]
    words["engine"] = None if engine == "auto" else engine
    return " ".join(f"{name}={value}" for name, value in words.items() if value is not None)
