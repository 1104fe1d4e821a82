"""One run: checks its options, sets the core going, watches the clock and gathers the result."""

from __future__ import annotations

import math
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from time import perf_counter
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks, _core, _seeds, _strings
from ._checks import INT64_MAX, Bits
from ._problems import Engine, Function, Problem, Setup
from ._result import Interrupted, Result, Stop, Trace
from ._rule import CheckedRule

if TYPE_CHECKING:
    from ._algorithms import Algorithm


class _TimeUp(BaseException):
    """Unwinds the core from a checkpoint."""


class Run:
    """Making one only checks the options of `Algorithm.run`; `finish` does the work.

    `watch` is called every few hundredths of a second, and may raise KeyboardInterrupt.
    """

    loop: _core.Loop
    core: Engine
    began: float
    _begun = False
    _warned = False

    def __init__(
        self,
        algorithm: Algorithm,
        problem: Problem,
        *,
        seed: _seeds.Seed = None,
        budget: int | None = None,
        target: float | None = None,
        time_limit: float | None = None,
        start: ArrayLike | None = None,
        distance: int | None = None,
        trace: bool = False,
        engine: str = "auto",
        watch: Callable[[Run], None] | None = None,
    ) -> None:
        if not isinstance(problem, Problem):
            raise TypeError(
                f"problem must be one such as onell.OneMax(100), not {_checks.shown(problem)}"
                "; onell.maximize takes a function"
            )
        self.algorithm, self.problem, self.watch = checked_algorithm(algorithm), problem, watch
        self.budget = INT64_MAX if budget is None else _checked_budget(budget)
        self.target = None if target is None else _checks.ordered("target", target)
        self.time_limit = math.inf if time_limit is None else _checked_seconds(time_limit)
        self.start = None if start is None else _checks.bits("start", start, problem.n)
        self.distance = None if distance is None else self._checked_distance(distance)
        self.traced = trace is not False and _checks.flag("trace", trace)
        self.engine = problem._choose_engine(engine, start is not None)
        self.strategy = algorithm._strategy(problem.n)
        if isinstance(problem, Function) and problem.optimum is None:
            if self.strategy.needs_optimum:
                raise ValueError(f"{type(algorithm).__name__} needs a known optimum")
            self._check_that_it_ends()
        self.seed = _seeds.replayable(seed)
        if self.strategy.rule is not None:
            rng = _seeds.generator(self.seed, _seeds.RULE)
            self.strategy.rule = CheckedRule(self.strategy.rule, problem.n, rng)

    def _checked_distance(self, distance: int) -> int:
        if self.start is not None:
            raise ValueError("give start or distance, not both")
        if not self.problem._optimum_is_known:
            raise ValueError("distance needs a problem whose optimal string is known; give start")
        return _checks.integer("distance", distance, 0, self.problem.n)

    def _check_that_it_ends(self) -> None:
        if self.budget == INT64_MAX and self.target is None and self.time_limit == math.inf:
            raise ValueError("with no known optimum, a run needs a budget, target or time_limit")

    @property
    def evaluations(self) -> int:
        """So far."""
        return self.loop.evaluations if self._begun else 0

    def finish(self) -> Result:
        """Run to the end."""
        self.began = perf_counter()
        stop: Stop | None = None
        try:
            if self.time_limit == 0:
                raise _TimeUp
            self.begin(self.checkpoint)
            stop = self.advance()
        except _TimeUp:
            stop = "time"
        except KeyboardInterrupt:
            raise Interrupted(self.result("interrupted")) from None
        except Exception as error:
            if self.evaluations:
                with suppress(AttributeError):  # a frozen exception takes no notes
                    error.onell_result = self.result("interrupted")  # type: ignore[attr-defined]
                    error.add_note("The best so far is in this error's attribute onell_result.")
            raise
        finally:
            if hasattr(self, "core"):
                self.core.checkpoint = None  # or a cycle would hold the run's memory
        self.warn_of_nan()
        return self.result(stop)

    def begin(self, checkpoint: Callable[[], None] | None) -> None:
        """Make the instance, the engine and the first string."""
        setup = Setup(self.engine, self.seed, checkpoint)
        self.core = core = self.problem._engine(setup)
        core.checkpoint = checkpoint
        core.aim(self.target)
        words = _seeds.words(self.seed, _seeds.SEARCH)
        scheme = self.algorithm._scheme()
        self.loop = _core.Loop(core, self.strategy, scheme, words, self.budget, self.traced)
        start = self.start if self.distance is None else self.problem._optimal_start(setup)
        if start is not None:
            core.place(start)
        self.loop.begin(start is not None, self.distance or 0)
        self._begun = True

    def advance(self) -> Stop | None:
        """Drive the loop to its end. Return the cause only if the loop does not know it."""
        self.loop.run()
        return None

    def checkpoint(self) -> None:
        """Called by the core. Python handles signals on its way in."""
        if perf_counter() - self.began >= self.time_limit:
            raise _TimeUp
        if self.watch is not None:
            self.watch(self)

    def warn_of_nan(self) -> None:
        """Once a run."""
        if self._begun and isinstance(self.core, _core.Calls) and not self._warned:
            self._warned = self.core.saw_nan
            if self._warned:
                message = "the function gave NaN, which ranks below every number"
                warnings.warn(message, RuntimeWarning, stacklevel=_checks.callers_level())

    def result(self, stop: Stop | None = None, *, brief: bool = False) -> Result:
        """The best so far, which the run's going on does not change. If `brief`, without trace."""
        report = self.loop.report() if self._begun else (0, 0, 0, None, None)
        evaluations, iterations, found_at, fitness, met = report
        if stop is None and self.loop.finished:
            stop = met or "budget"
        return Result(
            fitness,
            evaluations,
            iterations,
            found_at,
            stop,
            self.seed,
            self.engine,
            perf_counter() - self.began,
            self.trace() if self.traced and not brief else None,
            self._string_maker() if evaluations else None,
        )

    def trace(self, first: int = 0) -> Trace:
        """The new bests so far, from the row numbered `first`."""
        if not self._begun:
            return Trace(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))
        rows = self.loop.trace.view()[first:]
        codes, ladder = rows["code"].copy(), self.core.ladder
        fitness = codes if ladder is None else _exact_array([ladder[c] for c in codes.tolist()])
        return Trace(rows["evaluations"].copy(), fitness, rows["lam"].copy())

    def _string_maker(self) -> Callable[[], Bits]:
        core, n = self.core, self.problem.n
        if isinstance(core, _core.Counts):
            return partial(_strings.shuffled, n, core.best_ones(), self.seed, _seeds.STRING)
        words, flips = core.best_string()
        if isinstance(core, _core.Calls):  # the only engine that goes on after giving a result
            words, flips = words.copy(), flips.copy()
        return partial(_strings.unpacked, n, words, flips)


def checked_algorithm(algorithm: Algorithm) -> Algorithm:
    """An algorithm, and not its class or its name."""
    if not hasattr(type(algorithm), "_strategy"):
        raise TypeError(f"algorithm must be one such as FastGA(), not {_checks.shown(algorithm)}")
    return algorithm


def _checked_budget(budget: int) -> int:
    if isinstance(budget, float) and budget == math.inf:
        return INT64_MAX
    return min(_checks.integer("budget", budget, 0, math.inf), INT64_MAX)


def _checked_seconds(time_limit: float) -> float:
    seconds = _checks.number("time_limit", time_limit)
    if isinstance(time_limit, bool) or not seconds >= 0:
        raise ValueError(f"time_limit must be seconds from 0, not {_checks.shown(time_limit)}")
    return math.inf if seconds > sys.float_info.max else seconds


def _exact_array(values: list[Any]) -> NDArray[Any]:
    """An array of numbers if that rounds none of them, and of objects if it would."""
    array = np.array(values)
    exact = all(a == b or b != b for a, b in zip(array.tolist(), values, strict=True))
    return array if exact else np.array(values, object)
