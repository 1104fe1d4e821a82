"""The run behind `maximize`: it may evaluate in batches, and tell a callback of each new best."""

from collections.abc import Callable, Iterable
from contextlib import nullcontext
from typing import Any

from .._base import checks
from .._core import as_fitness
from .._problems.c_functions import is_c
from .._problems.compiled import from_python
from .._problems.function import Function
from .._running.batches import Batches, checked_values
from .._running.evaluation_filter import EvaluationFilter
from .._running.result import Result, Stop
from .._running.run import Run
from .workers import Workers, evaluating

Callback = Callable[[Result], Any]


class Optimization(Run):
    problem: Function  # wherever there is a batch
    _halted = False
    _failure: BaseException | None = None  # of the callback
    _counted = 0  # the evaluations that there will be once the batch is told

    def set_up(
        self,
        vectorized: bool,
        workers: Workers,
        evaluation_filter: EvaluationFilter | None,
        callback: Callback | None,
    ) -> None:
        self._vectorized, self._workers, self.filter = vectorized, workers, evaluation_filter
        self._callback = None if callback is None else checks.function("callback", callback)
        self._batched = vectorized or workers != 1
        self.in_core = evaluation_filter is None and not self._batched
        if vectorized and workers != 1:
            raise ValueError("give vectorized or workers, not both")
        if vectorized and is_c(self.problem.f):
            raise ValueError("an f in C takes one string at a time, so it cannot be vectorized")
        if self._batched and self.problem.delta is not None:
            raise ValueError("a delta cannot be combined with vectorized or workers")

    def advance(self) -> Stop | None:
        self.loop.set_callback(None if self._callback is None else self._report_best)
        try:
            if self._batched:
                self._advance_in_batches()
            else:
                super().advance()
        finally:
            self.loop.set_callback(None)
        if self._failure is not None:
            raise self._failure
        return "interrupted" if self._halted and self.loop.report()[4] is None else None

    def _advance_in_batches(self) -> None:
        batches, f = Batches(self), from_python("f", self.problem.f)
        self.engine.checkpoint = None  # every value that f has returned is counted
        with (
            nullcontext(lambda batch: checked_values(f(batch), len(batch)))
            if self._vectorized
            else evaluating(f, self._workers, self.checkpoint)
        ) as evaluate:
            while not self.loop.finished:
                self.checkpoint()
                candidates = batches.ask()
                count = len(candidates)
                self._tell(batches, evaluate(candidates) if count else (), count)

    def _tell(self, batches: Batches, values: Iterable[Any], count: int) -> None:
        """The values that come before an exception are counted too."""
        numbers: list[Any] = []
        try:
            numbers.extend(values if self._vectorized else map(as_fitness, values))
            if len(numbers) != count:
                given, numbers = len(numbers), []
                raise ValueError(f"workers must give a value for each of {count}, not {given}")
        finally:
            self._counted = self.evaluations + len(numbers)
            batches.tell(numbers[:count])

    def _report_best(self) -> None:
        if self._halted or self._callback is None:
            return
        try:
            answer = bool(self._callback(self.result(brief=True)))
        except StopIteration:
            answer = True
        except BaseException as error:  # raised once the rest of the batch is counted
            answer, self._failure = True, error
        if answer:
            self._halted = True
            self.loop.halt(max(self._counted, self.evaluations))
