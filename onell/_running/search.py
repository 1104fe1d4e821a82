"""Ask and tell: the loop, paused wherever it needs values."""

import threading
from time import perf_counter
from typing import Any, NoReturn, Unpack

import numpy as np
from numpy.typing import ArrayLike

from .._base import checks
from .._base.checks import Bits
from .._core import AskTell, as_fitness
from .._problems.function import Function, Minimized
from .options import Options, SearchOptions, check_names, checked_options, lists
from .result import Result
from .run import Run, Runnable

_BATCH_BYTES = 1 << 22
_BATCH_ROWS = 4096


def batch_limit(n: int) -> int:
    """The most strings that are handed out at once."""
    return max(1, min(_BATCH_ROWS, _BATCH_BYTES // n))


def checked_values(values: Any, count: int) -> list[Any]:
    """The values of a batch of so many strings, as plain numbers."""
    if hasattr(values, "columns"):  # iterating over a data frame would give its labels
        values = np.asarray(values)
    if type(values) is np.ndarray and values.shape == (count,) and values.dtype.char in "dfilq":
        return values.tolist()  # type: ignore[no-any-return]
    wanted = f"tell or a vectorized f must give a value for each of the {count} candidates"
    if isinstance(values, str | bytes | dict | set) or not np.iterable(values):
        raise TypeError(f"{wanted}, in a list or an array, not {checks.shown(values)}")
    numbers = list(map(as_fitness, values))
    if len(numbers) != count:
        raise ValueError(f"{wanted}, not {len(numbers)}")
    return numbers


def _never_called(x: Bits) -> NoReturn:
    raise RuntimeError("a search is told its values")


def _told_function(n: int, optimum: Any, minimize: bool) -> Function:
    return (Minimized if checks.flag("minimize", minimize) else Function)(_never_called, n, optimum)


class _Paused(Run):
    def _check_that_it_ends(self) -> None:
        """Whoever asks decides when to stop."""


class Search:
    """A run whose caller does the evaluating. ``algorithm.search(n, ...)`` makes one.

    It makes the same queries as :func:`maximize` with the same seed. It can be pickled at any
    point, and then goes on exactly as if unbroken.

    Args:
        algorithm: What to run.
        n: The number of bits.
        minimize: Whether lower values are better.
        optimum: A value that nothing betters, if one is known.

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
        **options: Unpack[SearchOptions],
    ) -> None:
        check_names(Search.__init__, options)
        problem = _told_function(n, optimum, minimize)
        self._begin(algorithm, problem, checked_options(problem, **options))

    def _begin(self, algorithm: Runnable, problem: Function, options: Options) -> None:
        self._problem, self._run = problem, _Paused(algorithm, problem, options)
        self._run.began = perf_counter()
        self._run.begin(None)
        self._asked = 0
        self._lock = threading.RLock()  # two threads in the core at once could corrupt it
        self._late = options.time_limit == 0

    @property
    def done(self) -> bool:
        """Whether the budget, the target, the optimum or the time limit has ended the search."""
        return self._late or self._run.loop.finished

    @property
    def result(self) -> Result:
        """The best so far. Its `stop` is None until the search is done."""
        with self._lock:
            return self._run.result("time" if self._late else None)

    def ask(self) -> Bits:
        """The strings that may now be evaluated side by side, a row each.

        There are at most 4096, in at most 4 MB unless one alone is larger. Asking again before
        `tell` gives the same strings.
        """
        with self._lock:
            if self.done:
                stop = self.result.stop
                raise RuntimeError(f"the search is done (stop is {stop!r}): see .result")
            candidates = AskTell(self._run.loop).ask(batch_limit(self._problem.n))
            self._asked = len(candidates)
            return candidates

    def tell(self, values: ArrayLike) -> None:
        """Give the values of the strings that `ask` gave, in their order."""
        with self._lock:
            if not self._asked:
                raise RuntimeError("tell must follow ask")
            numbers = checked_values(values, self._asked)
            self._asked = 0
            run = self._run
            AskTell(run.loop).tell(numbers)
            self._late = not run.loop.finished and run.is_late()
            run.warn_of_nan()

    def __getstate__(self) -> dict[str, Any]:
        run, problem = self._run, self._problem
        with self._lock:
            return {
                "algorithm": run.algorithm,
                "problem": (problem.n, problem.optimum, problem._minimize),
                "options": run.options._asdict(),
                "seconds": perf_counter() - run.began,  # the clock stands still in a pickle
                "warned": run.warned,
                "memory": getattr(run.strategy, "memory", None),
                "loop": AskTell(run.loop).save(),
                "_asked": self._asked,
                "_late": self._late,
            }

    def __setstate__(self, state: dict[str, Any]) -> None:
        problem = _told_function(*state["problem"])
        self._begin(state["algorithm"], problem, Options(**state["options"]))
        run, self._asked, self._late = self._run, state["_asked"], state["_late"]
        run.began, run.warned = perf_counter() - state["seconds"], state["warned"]
        if state["memory"] is not None:
            run.strategy.memory = state["memory"]  # type: ignore[attr-defined]
        AskTell(run.loop).load(state["loop"])
