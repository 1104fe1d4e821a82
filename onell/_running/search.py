"""Ask and tell: the loop, paused wherever it needs values."""

import threading
from collections.abc import Callable
from typing import Any, NoReturn, Unpack

from numpy.typing import ArrayLike

from .._base import checks
from .._base.checks import Bits
from .._base.clock import Clock
from .._core import AskTell
from .._problems.function import Function, Minimized
from .batches import Batches, checked_values
from .evaluation_filter import EvaluationFilter, checked_filter
from .options import Options, SearchOptions, check_names, checked_options, lists
from .parts import Runnable
from .result import Result
from .run import OpenRun


def _never_called(x: Bits) -> NoReturn:
    raise RuntimeError("a search is told its values")


def _told_function(n: int, optimum: Any, minimize: bool) -> Function:
    return (Minimized if checks.flag("minimize", minimize) else Function)(_never_called, n, optimum)


class Search:
    """A run whose caller does the evaluating. ``algorithm.search(n, ...)`` makes one.

    It makes the same queries as :func:`maximize` with the same seed. It can be pickled at any
    point, and then continues exactly as it would have.

    Args:
        algorithm: What to run.
        n: The number of bits.
        minimize: Whether lower values are better.
        optimum: The best possible value, if it is known. The search ends there.
        cache: Whether a string whose value was told is never asked for again.
        constraint: As in :func:`maximize`: only strings with ``constraint(x) <= 0`` are asked for.

    `seed`, `budget`, `target`, `time_limit`, `start` and `trace` are as in :meth:`Algorithm.run`.

    >>> from onell import FastGA
    >>> search = FastGA().search(20, seed=1, target=20)
    >>> while not search.done:
    ...     candidates = search.ask()
    ...     search.tell(candidates.sum(axis=1))
    >>> search.result.fitness, search.result.stop
    (20, 'target')
    """

    @lists(SearchOptions)
    def __init__(
        self,
        algorithm: Runnable,
        n: int,
        *,
        minimize: bool = False,
        optimum: float | None = None,
        cache: bool = False,
        constraint: Callable[[Bits], Any] | None = None,
        **options: Unpack[SearchOptions],
    ) -> None:
        check_names(Search.__init__, options)
        problem = _told_function(n, optimum, minimize)
        evaluation_filter = checked_filter(cache, constraint)
        checked = checked_options(algorithm, problem, **options)
        self._begin(algorithm, problem, checked, evaluation_filter)
        self._late = self._run.options.time_limit == 0
        self._look_ahead()

    def _begin(
        self,
        algorithm: Runnable,
        problem: Function,
        options: Options,
        evaluation_filter: EvaluationFilter | None,
    ) -> None:
        self._problem, self._run = problem, OpenRun(algorithm, problem, options)
        self._run.clock, self._run.filter = Clock(), evaluation_filter
        self._run.begin(None)
        self._batches, self._asked = Batches(self._run), 0
        self._lock = threading.RLock()  # two threads in the core at once could corrupt it

    def _look_ahead(self) -> None:
        """Only by passing the strings that need no value can it tell whether it has stalled."""
        run = self._run
        while run.filter and not self.done and not len(self._batches.ask()):
            self._tell([])

    def _tell(self, numbers: list[Any]) -> None:
        self._batches.tell(numbers)
        self._late = not self._run.loop.finished and self._run.is_late()

    @property
    def done(self) -> bool:
        """Whether the search has ended. ``result.stop`` then says why."""
        return self._late or self._run.loop.finished

    @property
    def result(self) -> Result:
        """The best so far. Its `stop` is None until the search is done."""
        with self._lock:
            return self._run.result("time" if self._late else None)

    def ask(self) -> Bits:
        """The strings that may now be evaluated in parallel, one in each row.

        There are at most 4096, in at most 4 MB unless one alone is larger. Asking again before
        `tell` gives the same strings.
        """
        with self._lock:
            self._look_ahead()  # which is done already, unless the constraint raised
            if self.done:
                stop = self.result.stop
                raise RuntimeError(f"the search is done (stop is {stop!r}): see .result")
            candidates = self._batches.ask()
            self._asked = len(candidates)
            return candidates

    def tell(self, values: ArrayLike) -> None:
        """Give the values of the strings that `ask` gave, in their order."""
        with self._lock:
            if not self._asked:
                raise RuntimeError("tell must follow ask")
            numbers = checked_values(values, self._asked)
            self._asked = 0
            self._tell(numbers)
            self._look_ahead()
            self._run.warn()

    def __getstate__(self) -> dict[str, Any]:
        run, problem = self._run, self._problem
        with self._lock:
            return {
                "algorithm": run.algorithm,
                "problem": (problem.n, problem.optimum, problem._minimize),
                "options": run.options._asdict(),
                "seconds": run.clock.seconds(),  # the clock stands still in a pickle
                "warned": run.saw_nan,
                "noisy": run.saw_noise,
                "memories": [getattr(part, "memory", None) for part in run.loop.parts],
                "loop": AskTell(run.loop).save(),
                "screen": run.filter and run.filter.saved(),
                "_asked": self._asked,
                "_late": self._late,
            }

    def __setstate__(self, state: dict[str, Any]) -> None:
        problem = _told_function(*state["problem"])
        evaluation_filter = EvaluationFilter(**state["screen"]) if state.get("screen") else None
        self._begin(state["algorithm"], problem, Options(**state["options"]), evaluation_filter)
        run, self._asked, self._late = self._run, state["_asked"], state["_late"]
        run.clock = Clock(state["seconds"])
        run.saw_nan, run.saw_noise = state["warned"], state.get("noisy", False)
        AskTell(run.loop).load(state["loop"])
        memories = state.get("memories") or [state["memory"]]  # earlier, only a strategy had one
        for part, memory in zip(run.loop.parts, memories, strict=False):
            if memory is not None:
                part.memory = memory
