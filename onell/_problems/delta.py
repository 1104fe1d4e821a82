"""A user's delta within one run: its memo, and what is said when it fails a check."""

import math
from collections.abc import Callable
from typing import Any, Literal, NoReturn

import numpy as np
from numpy.typing import NDArray

from .._base.checks import Bits, shown
from .._core import as_fitness, plus
from . import compiled
from .base import Setup
from .c_functions import in_c, is_c

Check = Literal["sample", "always", "never"]
Flips = NDArray[np.intp]
Agree = Callable[..., bool]  # the engine's, which allows for rounding

_MOST_FLIPS_ALONE = 100  # that are tried one by one, to explain a mismatch


class Delta:
    """The engine calls `delta` and `update` itself, once `begin` has set them.

    `in_core` says whether it does so as compiled code, or as Python functions.
    """

    x: Bits  # the parent, read-only; the engine sets it
    memo: NDArray[Any] | None = None
    delta: Any
    update: Any

    def __init__(
        self, f: Any, delta: Any, prepare: Any, update: Any, check: Check, setup: Setup
    ) -> None:
        self._f, self._delta, self._update = f, delta, update
        self._prepare = compiled.from_python("prepare", prepare)
        self.check, self._clock, self._filtered = check, setup.clock, not setup.in_core
        steps = (step for step in (delta, update) if step is not None)
        self.in_core = setup.in_core and all(map(compiled.is_compiled, steps))
        self.needs_gil = is_c(delta) and in_c("delta", delta).needs_gil

    def begin(self) -> None:
        """Get ready for a parent that is a new string."""
        if self._prepare is not None:
            self.memo = self._fresh_memo()
        self.delta, self.update = self._bound("delta", self._delta), None
        if self._update is not None:
            self.update = self._bound("update", self._update)

    def _bound(self, name: str, function: Any) -> Any:
        with self._clock.stopped():
            return compiled.step(name, function, self.memo, self.in_core)

    def _fresh_memo(self) -> NDArray[Any]:
        memo = self._prepare(self.x.copy())
        if not isinstance(memo, np.ndarray) or memo.ndim != 1:
            what = f"shape {memo.shape}" if isinstance(memo, np.ndarray) else shown(memo)
            raise TypeError(f"prepare must return a 1-D NumPy array, not {what}")
        return np.array(memo)  # it may be a view, or an array that other runs get too

    def examine(self, agree: Agree, flips: Flips, parent: Any, delta: Any, after: Any) -> None:
        """Of an offspring where `after` is not `parent` + `delta`. Raise unless that is drift."""
        before = self._f_after(flips[:0])
        if agree(plus(before, delta), after, before):
            if not agree(parent, before, before, True):
                self.refuse_sum(parent, before)
            return
        listed = np.array2string(flips, separator=", ", threshold=_MOST_FLIPS_ALONE)
        raise ValueError(
            f"delta gives {delta} for the flips {' '.join(listed.split())}, but f changes by "
            f"{after - before}, from {before} to {after}. "
            + self._cause(agree, flips, delta, before, after)
        )

    def refuse_sum(self, total: Any, value: Any) -> NoReturn:
        """Of a string that many deltas have led to."""
        cause = "though each was nearly right; is f noisy, or some number a float32?"
        if self.check != "always":
            cause = (
                "so one between two checks was wrong. The usual cause is a delta that misses how "
                'two flips interact; check="always" finds the flips'
            )
        raise ValueError(f"the deltas add up to {total} where f gives {value}, {cause}")

    def _f_after(self, flips: Flips) -> Any:
        string = self.x.copy()
        string[flips] ^= True
        return as_fitness(self._f(string))

    def _cause(self, agree: Agree, flips: Flips, delta: Any, before: Any, after: Any) -> str:
        if float is type(delta) is type(after) and math.isclose(
            delta, after - before, rel_tol=1e-3
        ):
            return 'If that is rounding, compute in float64, or give check="never"'
        if self.memo is not None and not _alike(self.memo, self._fresh_memo()):
            cure = "update is wrong" if self._update else "give update, to keep it current"
            return f"The memo is no longer what prepare(x) gives: {cure}"
        function: Callable[..., Any] = compiled.step("delta", self._delta, self.memo, False)
        memo = () if self.memo is None else (self.memo,)

        def is_right(alone: Flips) -> bool:
            total = plus(before, as_fitness(function(self.x.copy(), alone.copy(), *memo)))
            return agree(total, self._f_after(alone), before)

        may_probe = not self._filtered  # or f could get an infeasible string
        if may_probe and len(flips) > 1 and all(map(is_right, flips[:_MOST_FLIPS_ALONE, None])):
            return "It is right for one flip at a time, so it misses how flips interact"
        if agree(plus(before, -delta), after, before):
            return "Its sign is wrong: it must be f after the flips minus f before, in minimize too"
        advice = "It must be f after all the flips minus f before"
        if len(flips) > 1:
            advice += "; check how the flips interact"
        if compiled.is_numba(self._delta):
            advice += ". If an array that it reads from outside has changed, compile it again"
        return advice


def _alike(memo: NDArray[Any], fresh: NDArray[Any]) -> bool:
    if memo.shape == fresh.shape and memo.dtype.kind == "f":
        return np.allclose(memo, fresh, equal_nan=True)
    return np.array_equal(memo, fresh)
