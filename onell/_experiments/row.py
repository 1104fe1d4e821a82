"""One row of an experiment, and its replay."""

import warnings
from decimal import Decimal
from typing import Any, NamedTuple

from .._algorithms import Algorithm
from .._formats.cells import Fitness, read_number
from .._formats.results import Point
from .._names import parse_algorithm, parse_problem
from .._problems import Problem
from .._result import Result
from .._version import __version__
from .grid import content_digest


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
        self, algorithm: Algorithm | None = None, problem: Problem | None = None, **options: Any
    ) -> Result:
        """Make this run again, alone. A run that the clock cut ends at the same evaluation.

        Args:
            algorithm: Needed only if the row has a label in place of a command-line name.
            problem: The same, or a formula whose file has moved.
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
            raise ValueError(f"problem is not the {self.problem} that this row was run on")
        if self.version != __version__:
            message = f"the row is of onell {self.version}; {__version__} may make another run"
            warnings.warn(message, stacklevel=2)
        return algorithm.run(problem, **self._options(options))

    def _options(self, given: dict[str, Any]) -> dict[str, Any]:
        settings = Point(*(getattr(self, name) for name in Point._fields)).settings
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


def _name(argument: str, name: str, label: str) -> str:
    if name == label:
        raise ValueError(f"{name!r} is only a label; give the object itself, as {argument}=")
    return name
