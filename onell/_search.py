"""Ask and tell: the loop, paused wherever it needs values."""

from __future__ import annotations

import threading
from time import perf_counter
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from . import _checks, _core, _seeds
from ._checks import Bits
from ._problems.function import Function, Minimized, as_fitness
from ._result import Result
from ._run import Run

if TYPE_CHECKING:
    from ._algorithms import Algorithm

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
        raise TypeError(f"{wanted}, in a list or an array, not {_checks.shown(values)}")
    numbers = [v if type(v) in (int, float) else as_fitness(v) for v in values]
    if len(numbers) != count:
        raise ValueError(f"{wanted}, not {len(numbers)}")
    return numbers


def _never_called(x: Bits) -> NoReturn:
    raise RuntimeError("a search is told its values")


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

    def __init__(
        self,
        algorithm: Algorithm,
        n: int,
        *,
        seed: _seeds.Seed = None,
        budget: int | None = None,
        target: float | None = None,
        time_limit: float | None = None,
        start: ArrayLike | None = None,
        trace: bool = False,
        minimize: bool = False,
        optimum: float | None = None,
    ) -> None:
        kind = Minimized if _checks.flag("minimize", minimize) else Function
        self._run = _Paused(
            algorithm,
            kind(_never_called, n, optimum),
            seed=seed,
            budget=budget,
            target=target,
            time_limit=time_limit,
            start=start,
            trace=trace,
        )
        self._run.began = perf_counter()
        self._run.begin(None)
        self._asked = 0
        self._lock = threading.RLock()  # two threads in the core at once could corrupt it
        self._late = self._run.time_limit == 0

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
            candidates = _core.Dialogue(self._run.loop).ask(batch_limit(self._run.problem.n))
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
            _core.Dialogue(run.loop).tell(numbers)
            self._late = not run.loop.finished and perf_counter() - run.began >= run.time_limit
            run.warn_of_nan()

    def __getstate__(self) -> dict[str, Any]:
        run = self._run
        kept = {k: v for k, v in vars(run).items() if k not in ("loop", "core", "strategy")}
        kept["began"] -= perf_counter()  # the clock stands still in a pickle
        with self._lock:
            saved = kept, run.strategy.rule, _core.Dialogue(run.loop).save()
            return {"_run": saved, "_asked": self._asked, "_late": self._late}

    def __setstate__(self, state: dict[str, Any]) -> None:
        kept, rule, saved = state["_run"]
        run = _Paused.__new__(_Paused)
        vars(run).update(kept, began=kept["began"] + perf_counter())
        run.strategy = run.algorithm._strategy(run.problem.n)
        run.strategy.rule = rule
        run.begin(None)
        _core.Dialogue(run.loop).load(saved)
        vars(self).update(state, _run=run, _lock=threading.RLock())
