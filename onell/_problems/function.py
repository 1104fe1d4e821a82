"""A function written in Python, and what it may return."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np

from .. import _checks, _core
from .._checks import Bits, settle
from .base import MOST_BITS, Problem, Setup


def as_fitness(value: Any) -> Any:
    """A returned value as a plain number, which compares exactly and cannot change later."""
    if isinstance(value, numbers.Integral | np.bool_):
        return int(value)
    if isinstance(value, Fraction):
        return value
    if isinstance(value, Decimal):
        return math.nan if value.is_nan() else value
    if isinstance(value, float | np.floating):
        return float(value)
    if np.ma.is_masked(value) and value.size == 1:
        return math.nan
    if isinstance(value, tuple | list) and len(value) == 1:  # as DEAP's functions return
        return as_fitness(value[0])
    shape = getattr(value, "shape", None)
    if shape is not None and hasattr(value, "item") and math.prod(shape) == 1:
        return as_fitness(value.item())  # an array or a tensor of one number
    if shape is None and hasattr(type(value), "__float__"):
        return float(value)
    hint = "; is a return missing?" if value is None else ""
    raise TypeError(f"a fitness must be one real number, not {_checks.shown(value)}{hint}")


@dataclass(frozen=True)
class Function(Problem):
    """A function of your own. :func:`maximize` is the short way to it.

    Args:
        f: Takes a NumPy bool array, which it may keep or change, and returns a real number.
        n: The number of bits.
        optimum: A value that nothing exceeds, if one is known. A run ends on reaching it.

    >>> Function(lambda x: x[0] and not x[1], 2)([1, 0])
    1
    """

    f: Callable[[Bits], Any]
    n: int
    optimum: Any = None

    _optimum_is_known: ClassVar[bool] = False
    _minimize: ClassVar[bool] = False

    def __post_init__(self) -> None:
        _checks.function("f", self.f)
        settle(self, n=_checks.integer("n", self.n, 1, MOST_BITS))
        if self.optimum is not None:
            settle(self, optimum=_checks.ordered("optimum", self.optimum))

    def _evaluate(self, x: Bits) -> Any:
        return as_fitness(self.f(x))

    def _engine(self, setup: Setup) -> _core.Strings:
        return _core.Calls(self.n, self.f, as_fitness, self.optimum, self._minimize)

    def _memory(self, engine: str = "auto") -> int:
        return 3 * self.n


class Minimized(Function):
    """The same, where lower is fitter. Values keep their sign."""

    _minimize: ClassVar[bool] = True
