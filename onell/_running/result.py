"""What a run returns."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .._base import seeds, strings
from .._base.checks import Bits

Stop = Literal["optimum", "target", "budget", "time", "interrupted", "stalled"]


@dataclass(frozen=True, eq=False)
class Trace:
    """A row for each new best, from the first evaluation on, as three arrays of one length.

    Attributes:
        evaluations: The evaluation that found it, counted from 1.
        fitness: Its value. Integers beyond 64 bits make this an array of Python objects.
        lam: The λ of its iteration, before rounding; 1 for a first string, RLS and (1+1) EAs.
    """

    evaluations: NDArray[np.int64]
    fitness: NDArray[Any]
    lam: NDArray[np.float64]

    def __len__(self) -> int:
        return len(self.evaluations)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Trace) and all(
            np.array_equal(mine, theirs, equal_nan=mine.dtype == theirs.dtype == float)
            for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True)
        )


@dataclass(frozen=True)
class Result:
    """The outcome of one run. Comparing two leaves out `seconds` and `x`.

    Attributes:
        fitness: The best value ever evaluated, or None before the first evaluation.
        evaluations: Their number, including the first one and the whole last iteration.
        iterations: Their number, including an unfinished one.
        found_at: The evaluation that first reached `fitness`.
        stop: Why the run ended, or None while it goes on.
        seed: An integer that replays the run.
        engine: ``"patch"`` or ``"counts"``.
        seconds: Wall-clock time. It includes making the instance, but not Numba's compiling.
        trace: Each new best, if ``trace=True`` was given.
    """

    fitness: Any
    evaluations: int
    iterations: int
    found_at: int
    stop: Stop | None
    seed: int
    engine: str
    seconds: float = field(compare=False)
    trace: Trace | None = field(repr=False, hash=False)
    _best: Any = field(repr=False, compare=False)  # n, and what the engine knows of `x`

    @cached_property
    def x(self) -> Bits | None:
        """The string that has `fitness`. It is made when it is first read, and takes n bytes."""
        if self._best is not None and self.engine == "counts":
            n, ones = self._best
            return strings.shuffled(n, ones, self.seed, seeds.STRING)
        return None if self._best is None else strings.unpacked(*self._best)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a run. `result` holds the best so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result
