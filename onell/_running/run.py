"""One run: sets the core going, watches the clock and gathers the result."""

import math
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base import checks
from .._base.checks import INT64_MAX
from .._base.clock import Clock
from .._base.thresholds import threshold
from .._core import Engine, Loop
from .._problems.base import Problem, Setup
from .evaluation_filter import EvaluationFilter
from .options import Options, check_distance
from .parts import Runnable, parts_of, stage_of
from .result import Interrupted, Result, Stop, Trace

_LUBY_UNIT = 20  # times n, for restart="auto"; `python -m benchmarks restarts` compares it
_NAN = "the function gave NaN, which ranks below every number"
_NOISE = (
    "the function is noisy: it gave two values for one string. The best fitness will be a lucky "
    "one, and the search may stall on it. Fix the function's random seed, or average several "
    "samples inside it, and evaluate result.x again to see how good it is"
)


class _TimeUp(BaseException):
    """Unwinds the core from a checkpoint."""


class Run:
    """Making one only checks that its parts fit together; `finish` does the work.

    `watch` is called every few hundredths of a second, and may raise KeyboardInterrupt.
    """

    loop: Loop
    engine: Engine
    clock: Clock
    in_core = True  # see Setup

    def __init__(
        self,
        algorithm: Runnable,
        problem: Problem,
        options: Options,
        watch: "Callable[[Run], None] | None" = None,
    ) -> None:
        self.algorithm, self.problem, self.options, self.watch = algorithm, problem, options, watch
        self.filter: EvaluationFilter | None = None
        self.planned_budget = options.budget  # a replay has that of its row, and may end sooner
        self.saw_nan = self.saw_noise = self._begun = False
        algorithm._check_size(problem.n)
        self._check_optimum()

    def _check_optimum(self) -> None:
        if not self.problem._has_optimum():
            if self.algorithm._needs_optimum:
                raise ValueError(f"{type(self.algorithm).__name__} needs a known optimum")
            self._check_that_it_ends()

    def _check_that_it_ends(self) -> None:
        if self.options.budget is self.options.target is self.options.time_limit is None:
            raise ValueError("with no known optimum, a run needs a budget, target or time_limit")

    @property
    def evaluations(self) -> int:
        """So far."""
        return self.loop.evaluations if self._begun else 0

    def finish(self) -> Result:
        """Run to the end."""
        self.clock = Clock()
        return self.result(self.attempt(self.begin_and_advance))

    def begin_and_advance(self) -> Stop | None:
        if self.options.time_limit == 0:
            raise _TimeUp
        self.begin(self.checkpoint)
        return self.advance()

    def attempt(self, work: Callable[[], Stop | None]) -> Stop | None:
        """Do some of the run, which only `work` or the clock may end for a cause of its own.

        Any exception ends it too, and gets the best so far.
        """
        try:
            try:
                stop = work()
                if stop is None and not self.loop.finished:
                    return None
            except _TimeUp:
                stop = "time"
            self._let_go()
            if self.evaluations:
                self.engine.check_best(self.loop.finished)
        except KeyboardInterrupt:
            self._let_go()
            raise Interrupted(self.result("interrupted")) from None
        except Exception as error:
            self._let_go()
            if self.evaluations:
                with suppress(AttributeError):  # a frozen exception takes no notes
                    error.onell_result = self.result("interrupted")  # type: ignore[attr-defined]
                    error.add_note("The best so far is in this error's attribute onell_result.")
            raise
        self.warn()
        return stop

    def _let_go(self) -> None:
        if hasattr(self, "engine"):
            self.engine.checkpoint = None  # or a cycle would hold the run's memory

    def begin(self, checkpoint: Callable[[], None] | None) -> None:
        """Make the instance, the engine and the first string."""
        algorithm, options = self.algorithm, self.options
        setup = Setup(options.engine, options.seed, checkpoint, self.clock, self.in_core)
        if (problem := self.problem._for_run(setup)) is not self.problem:
            self.problem = problem
            self._check_optimum()
            check_distance(problem, options.distance)
        self.engine = engine = problem._engine(setup)
        engine.checkpoint = checkpoint
        engine.set_target(threshold(options.target))
        budget = INT64_MAX if options.budget is None else options.budget
        self.loop = Loop(engine, setup.search_words(), budget, options.trace)
        self.loop.set_parts(*parts_of(algorithm, problem.n, options.seed))
        if stages := algorithm._stages(problem.n, self.planned_budget):
            self.loop.set_stages(partial(stage_of, stages, problem.n, options.seed))
        self.loop.is_timed = options.time_limit is not None
        if (restart := algorithm.restart) is not None:
            times = _LUBY_UNIT if isinstance(restart, str) else restart
            self.loop.set_restarts(math.ceil(min(times * problem.n, INT64_MAX)), restart == "auto")
        if self.filter is not None:
            self.loop.set_filter(self.filter, self.filter.stall(problem.n))
        start = options.start if options.distance is None else problem._optimal_start(setup)
        if start is not None:
            engine.set_parent(start)
        self.loop.begin(start is not None, options.distance or 0)
        self._begun = True

    def advance(self) -> Stop | None:
        """Drive the loop to its end. Return the cause only if the loop does not know it."""
        self.loop.run()
        if self.loop.evaluations == INT64_MAX and self.options.budget is None:
            raise OverflowError(
                "this run may never end, as it would take more than 2^63 − 1 evaluations; give it "
                "a budget below that (budget= or --budget)"
            )
        return None

    def is_late(self) -> bool:
        limit = self.options.time_limit
        return limit is not None and self.clock.seconds() >= limit

    def checkpoint(self) -> None:
        """Called by the core. Python handles signals on its way in."""
        if self.is_late():
            raise _TimeUp
        if self.watch is not None:
            self.watch(self)
        self.warn()

    def warn(self) -> None:
        """Of what the function has been seen to do, once a run."""
        if not self._begun:
            return
        if self.engine.saw_nan and not self.saw_nan:
            self.saw_nan = True
            warnings.warn(_NAN, RuntimeWarning, stacklevel=checks.callers_level())
        if self.engine.saw_noise and not self.saw_noise:
            self.saw_noise = True
            warnings.warn(_NOISE, RuntimeWarning, stacklevel=checks.callers_level())

    def result(self, stop: Stop | None = None, *, brief: bool = False) -> Result:
        """The best so far, which the run's going on does not change. If `brief`, without trace."""
        report = self.loop.report() if self._begun else (None, 0, 0, 0, None)
        fitness, evaluations, iterations, found_at, cause = report
        if stop is None and self.loop.finished:
            stop = cause or "budget"
        options, seconds = self.options, self.clock.seconds()
        best = None
        if evaluations:
            best = (self.problem.n, *self.engine.best_string())
            try:  # noqa: SIM105 (`suppress` would cost a short run 5%)
                fitness = self.engine.best_fitness()
            except Exception:  # if f is what has failed, the sum of the deltas must do
                pass
        fields = {
            "fitness": fitness,
            "evaluations": evaluations,
            "iterations": iterations,
            "found_at": found_at,
            "stop": stop,
            "seed": options.seed,
            "engine": options.engine,
            "seconds": seconds,
            "trace": self.trace(last=fitness) if options.trace and not brief else None,
            "_best": best,
        }
        result = object.__new__(Result)  # its frozen __init__ would cost a short run 10%
        object.__setattr__(result, "__dict__", fields)
        return result

    def trace(self, first: int = 0, last: Any = None) -> Trace:
        """The new bests so far, from the row numbered `first`. `last` is the best, as f has it."""
        if not self._begun:
            return Trace(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))
        rows = self.loop.trace.view()[first:]
        codes, values = rows["code"].copy(), self.engine.sorted_values
        fitness = codes
        if values is not None:
            listed = [values[code] for code in codes.tolist()]
            fitness = _exact_array(listed if last is None else [*listed[:-1], last])
        return Trace(rows["evaluations"].copy(), fitness, rows["lam"].copy())


class OpenRun(Run):
    """A run that its caller drives, and so may stop at any time."""

    def _check_that_it_ends(self) -> None:
        pass


def _exact_array(values: list[Any]) -> NDArray[Any]:
    """An array of numbers if that rounds none of them, and of objects if it would."""
    array = np.array(values)
    exact = all(a == b or b != b for a, b in zip(array.tolist(), values, strict=True))
    return array if exact else np.array(values, object)
