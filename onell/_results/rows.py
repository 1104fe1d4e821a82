"""The rows of an experiment, and the replay of one."""

import operator
import re
import warnings
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple, Unpack

from .._algorithms.base import Algorithm
from .._base import checks
from .._base.version import __version__
from .._problems.base import Problem
from .._running.options import RunOptions, check_names, checked_options
from .._running.result import Result
from .._running.run import Run
from .cells import Fitness, read_number
from .names import content_digest, parse_algorithm, parse_problem
from .points import Outcome, Outcomes, Point


class Row(NamedTuple):
    """One run, with the columns of a results file."""

    problem: str
    n: int
    algorithm: str
    run: int
    seed: int
    budget: int | None
    time_limit: float | None
    evaluations: int
    iterations: int
    found_at: int
    fitness: Fitness | None
    stop: str
    engine: str
    seconds: float
    version: str
    options: str
    digest: str
    problem_label: str
    algorithm_label: str

    def replay(
        self,
        algorithm: Algorithm | None = None,
        problem: Problem | None = None,
        **options: Unpack[RunOptions],
    ) -> Result:
        """Make this run again, alone. A run that the clock cut ends at the same evaluation.

        Args:
            algorithm: Needed only if the row has a label in place of a command-line name.
            problem: The same, or an instance whose file has moved.
            **options: More options of :meth:`Algorithm.run`, such as ``trace=True``. The
                experiment's `start` must be given again: a row keeps only its digest.

        >>> from onell import FastGA, OneMax, experiment
        >>> row = experiment(FastGA(), OneMax(100), runs=3)[2]
        >>> row.replay().evaluations == row.evaluations
        True
        """
        if algorithm is None:
            algorithm = parse_algorithm(_name("algorithm", self.algorithm, self.algorithm_label))
        if problem is None:
            name = _name("problem", self.problem, self.problem_label)
            problem = parse_problem(name, None if self.digest else self.n, strict=False)
        if not isinstance(algorithm, Algorithm) or not isinstance(problem, Problem):
            raise TypeError("algorithm and problem must be the row's own objects, or None")
        if problem.n != self.n or (self.digest and content_digest(problem) != self.digest):
            hint = "; has its file changed?" if self.digest else ""
            raise ValueError(f"problem is not the {self.problem} that this row was run on{hint}")
        if self.version != __version__:
            message = f"the row is of onell {self.version}; {__version__} may make another run"
            warnings.warn(message, stacklevel=2)
        check_names(Algorithm.run, options)
        given = self._options({**options})
        run = Run(algorithm, problem, checked_options(algorithm, problem, **given))
        run.planned_budget = self.budget
        return run.finish()

    def _options(self, given: dict[str, Any]) -> dict[str, Any]:
        settings = point_of(self).settings
        if "start" in settings and "start" not in given:
            raise ValueError("the experiment had a start; give it again, as start=")
        budget = self.budget if self.time_limit is None else self.evaluations
        options: dict[str, Any] = {"seed": self.seed, "budget": budget}
        options["engine"] = settings.get("engine", "auto")
        for name in settings.keys() & {"target", "distance"}:
            options[name] = read_number(name, settings[name])
        if isinstance(self.fitness, Decimal) and isinstance(options.get("target"), float):
            options["target"] = Decimal(settings["target"])  # 0.1 is above Decimal("0.1")
        return options | given


Row.__module__ = "onell"  # as for Runs and Table


def _name(argument: str, name: str, label: str) -> str:
    if name == label:
        raise ValueError(f"{name!r} is only a label; give the object itself, as {argument}=")
    return name


class Rows:
    """A sequence of rows, kept by point. Pictures are drawn from it."""

    def __init__(self, points: Mapping[Point, Outcomes]) -> None:
        self._points = {p: points[p] for p in sorted(points, key=_order) if len(points[p])}

    def __len__(self) -> int:
        return sum(map(len, self._points.values()))

    def __iter__(self) -> Iterator[Row]:
        for point, outcomes in self._points.items():
            yield from (_row(point, outcome.item()) for outcome in outcomes)

    def __getitem__(self, index: int) -> Row:
        place = operator.index(index) + (len(self) if index < 0 else 0)
        for point, outcomes in self._points.items():
            if 0 <= place < len(outcomes):
                return _row(point, outcomes[place].item())
            place -= len(outcomes)
        raise IndexError(f"index {checks.shown(index)} is outside the {len(self)} runs")

    def __getstate__(self) -> dict[str, Any]:
        return {"_points": {tuple(point): rows for point, rows in self._points.items()}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._points = {Point(*cells): rows for cells, rows in state["_points"].items()}

    def __repr__(self) -> str:
        return f"<{_counted(len(self), 'run')} at {_counted(len(self._points), 'point')}>"


def point_of(row: Row) -> Point:
    return Point(*(getattr(row, name) for name in Point._fields))


def _row(point: Point, outcome: Outcome) -> Row:
    run, seed, *rest = outcome
    cells: tuple[Any, ...] = (*point[:3], run, seed, *point[3:5], *rest, *point[5:])
    return Row(*cells)


def _order(point: Point) -> tuple[Any, ...]:
    problem = _natural(point.problem_title), point.problem_key
    return *problem, point.n, _natural(point.algorithm_title), sorted(point.settings.items())


def _natural(name: str) -> list[str | float]:
    """Sorts limit=4 before limit=16."""
    parts = re.split(r"([0-9]+(?:\.[0-9]+)?)", name)
    return [float(part) if i % 2 else part for i, part in enumerate(parts)]


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + "s" * (count != 1)
