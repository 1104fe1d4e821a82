"""A run of the (1+(λ,λ)) GA that its caller steps, an iteration at a time."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, Literal, NoReturn, Unpack

from .._base import seeds
from .._base.clock import Clock
from .._core import CustomStrategy, Strategy
from .._problems.base import Problem
from .._running.options import RunOptions, check_names, checked_options, lists
from .._running.result import Result, Stop
from .._running.run import OpenRun
from .base import Counting
from .custom import Parameters, Step, for_the_core
from .genetic import CoupledGA, Rounding

_IN_USE = "this Control is in use, by another thread or by its own function"


class ControlOptions(RunOptions, total=False):
    restart: float | Literal["auto"] | None
    counting: Counting
    keep_mutant: bool | None
    rounding: Rounding
    p_scale: float
    children_scale: float
    c_scale: float


@dataclass(frozen=True)
class _ControlledGA(CoupledGA):
    def _strategy(self, n: int, seed: int) -> Strategy:
        return CustomStrategy(n, None, Step, seeds.generator(seed, seeds.RULE))


class Control:
    """A run whose caller chooses the parameters of each iteration, as a learning agent does.

    It takes the keywords of a GA and the options of :meth:`Algorithm.run`, and makes the run of a
    :class:`CustomGA` whose rule chooses the same. The first string is evaluated at once.

    >>> from onell import OneMax
    >>> control = Control(OneMax(100), seed=1, counting="skip")
    >>> while not control.done:
    ...     control.advance(1 + control.step.failures / 4)
    >>> control.result.stop
    'optimum'
    """

    @lists(ControlOptions, _ControlledGA)
    def __init__(self, problem: Problem, **options: Unpack[ControlOptions]) -> None:
        check_names(Control.__init__, options)
        given: dict[str, Any] = {**options}
        keywords = {f.name: given.pop(f.name) for f in fields(CoupledGA) if f.name in given}
        ga = _ControlledGA(**keywords)
        run = self._run = OpenRun(ga, problem, checked_options(ga, problem, **given))
        self._lock = threading.Lock()  # two calls in the core at once could corrupt it
        self._step: Step | None = None
        self._stop: Stop | None = None
        run.clock = Clock()
        self._go_on(run.begin_and_advance)

    def _go_on(self, work: Callable[[], Stop | None]) -> None:
        self._step, self._stop = None, "interrupted"
        self._stop = stop = self._run.attempt(work)
        if stop is None:
            self._step = self._run.loop.strategy.step  # type: ignore[attr-defined]

    @property
    def done(self) -> bool:
        """Whether the run has ended. ``result.stop`` then says why."""
        return self._step is None

    @property
    def step(self) -> Step:
        """What a rule would receive before the next iteration."""
        if self._step is None:
            raise RuntimeError("the run is done, and has no next step: see .result")
        return self._step

    @property
    def result(self) -> Result:
        """The best so far. Its `stop` is None until the run is done."""
        if not self._lock.acquire(False):
            raise RuntimeError(_IN_USE)
        try:
            return self._run.result(self._stop)
        finally:
            self._lock.release()

    def advance(self, parameters: float | Parameters) -> None:
        """Make one iteration with this λ, or these :class:`Parameters`. Bad ones change nothing."""
        lam, children, p, c = for_the_core(parameters)
        if not self._lock.acquire(False):
            raise RuntimeError(_IN_USE)
        try:
            if self._step is None:
                raise RuntimeError("the run is done: see .result")
            self._run.loop.strategy.answer(lam, children, p, c)  # type: ignore[attr-defined]
            self._go_on(self._run.loop.run)
        finally:
            self._lock.release()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Control cannot be pickled or copied; its seed and choices replay it")
