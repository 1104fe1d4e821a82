"""What a run returns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._checks import Bits

Stop = Literal["optimum", "target", "budget", "time", "interrupted"]


@dataclass(frozen=True, eq=False)
class Trace:
    """A row for each new best, from the first evaluation on, as three arrays of one length."""

    evaluations: NDArray[np.int64]
    """The evaluation that found it, counted from 1."""
    fitness: NDArray[Any]
    """Its value. Integers beyond 64 bits make this an array of Python objects."""
    lam: NDArray[np.float64]
    """The λ of its iteration, before rounding; 1 for the first row, RLS and the EAs."""

    def __len__(self) -> int:
        return len(self.evaluations)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Trace) and all(
            np.array_equal(mine, theirs, equal_nan=mine.dtype == theirs.dtype == float)
            for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True)
        )


@dataclass(frozen=True)
class Result:
    """The outcome of one run. Comparing two leaves out `seconds` and `x`."""

    fitness: Any
    """The best value ever evaluated, or None before the first evaluation."""
    evaluations: int
    """All that were made, the first one and the whole last iteration included."""
    iterations: int
    """Those that were begun."""
    found_at: int
    """The evaluation that first reached `fitness`."""
    stop: Stop | None
    """Why the run ended, or None while it goes on."""
    seed: int
    """An integer that replays the run."""
    engine: str
    """``"patch"`` or ``"counts"``."""
    seconds: float = field(compare=False)
    """Wall-clock time, making the instance included."""
    trace: Trace | None = field(repr=False, hash=False)
    """Each new best, if ``trace=True`` was given."""
    _make_x: Callable[[], Bits] | None = field(repr=False, compare=False)

    @cached_property
    def x(self) -> Bits | None:
        """The string that has `fitness`. It is made when it is first read, and takes n bytes."""
        return None if self._make_x is None else self._make_x()


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a run. `result` holds the best so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result
