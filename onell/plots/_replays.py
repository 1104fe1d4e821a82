"""The traces of rows. Rows keep none, so each is replayed, and checked against what it says."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from numpy.typing import ArrayLike

from .._algorithms.base import Algorithm
from .._base import checks
from .._problems.base import Problem
from .._results.names import content_digest, name_of, parse_algorithm, parse_problem
from .._results.points import SOLVED, Point
from .._results.rows import Row
from .._running.result import Result

_SAVED_PRECISION = 1e-9  # a spreadsheet may save a real fitness with ten digits


class Replayer:
    """Finds the objects of all points first, so that a missing one is reported without a wait."""

    def __init__(
        self, points: Iterable[Point], algorithms: Any, problems: Any, start: ArrayLike | None
    ) -> None:
        algorithms = _by_label("algorithms", algorithms, Algorithm)
        problems = _by_label("problems", problems, Problem)
        self._start = start
        self._algorithms: dict[Point, Algorithm] = {}
        self._problems: dict[tuple[str, int], Problem] = {}  # so that a file is read once
        for point in points:
            self._algorithms[point] = _algorithm(point, algorithms)
            if (point.problem_key, point.n) not in self._problems:
                self._problems[point.problem_key, point.n] = _problem(point, problems)
            if "start" in point.settings and start is None:
                raise _cannot_replay("the experiment had a start", "start=...")

    def replay(self, point: Point, row: Row) -> Result:
        """The row's run with its trace, or an error if it has become another run."""
        # Another run might never end. One spare evaluation shows that a solved run ends by itself.
        options: dict[str, Any] = {"budget": row.evaluations + (row.stop in SOLVED), "trace": True}
        if "start" in point.settings:
            options["start"] = self._start
        problem = self._problems[point.problem_key, point.n]
        result = row.replay(self._algorithms[point], problem, **options)
        for column in ("fitness", "found_at", "evaluations"):
            said, found = getattr(row, column), getattr(result, column)
            if not _agree(said, found):
                raise ValueError(
                    f"the replay of run {row.run} of {point} differs from its row: {column} is "
                    f"{checks.shown(found)}, not {checks.shown(said)}; it needs the same objects "
                    f"and start, a function without noise, and onell {row.version}"
                )
        return result


def _by_label(argument: str, given: Any, kind: type) -> dict[str, list[Any]]:
    wanted = f"{argument} must be a dict by label, as experiment takes it"
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise TypeError(f"{wanted}, not {checks.shown(given)}")
    found = {}
    for label, value in given.items():
        values = list(value) if isinstance(value, Iterable) else [value]
        if not isinstance(label, str) or not all(isinstance(each, kind) for each in values):
            raise TypeError(f"{wanted}, but has {checks.shown(label)}: {checks.shown(value)}")
        found[label.strip()] = values
    return found


def _algorithm(point: Point, given: dict[str, list[Algorithm]]) -> Algorithm:
    if point.algorithm != point.algorithm_label:
        return parse_algorithm(point.algorithm)
    if not (found := given.get(point.algorithm)):
        label = repr(point.algorithm)
        raise _cannot_replay(f"{label} is only a label", f"algorithms={{{label}: ...}}")
    return min(found, key=lambda algorithm: name_of(algorithm) is not None)


def _problem(point: Point, given: dict[str, list[Problem]]) -> Problem:
    named = point.problem != point.problem_label
    if named and not point.digest:
        return parse_problem(point.problem, point.n)
    for problem in given.get(point.problem_title, ()):
        if (problem.n, content_digest(problem)) == (point.n, point.digest):
            return problem
    label = repr(point.problem_title)
    argument = f"problems={{{label}: ...}}"
    if point.problem_title in given:
        raise ValueError(f"problems[{label}] is not what the rows with n = {point.n} were run on")
    if not named:
        raise _cannot_replay(f"{label} is only a label", argument)
    try:
        return parse_problem(point.problem, point.n, strict=False)
    except FileNotFoundError as error:
        raise _cannot_replay(f"there is no file {error.filename}", argument) from None


def _cannot_replay(cause: str, argument: str) -> ValueError:
    advice = f"in Python, give {argument} to plots.convergence"
    return ValueError(f"{cause}, so its runs cannot be replayed; {advice}")


def _agree(said: Any, found: Any) -> bool:
    if found != found:
        return said is None or said != said  # some programs save NaN as a missing value
    if isinstance(said, float) and isinstance(found, float):
        return math.isclose(said, found, rel_tol=_SAVED_PRECISION)
    return bool(said == found)
