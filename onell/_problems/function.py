"""A function written in Python."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

from .._base import checks
from .._base.checks import Bits, set_fields
from .._core import Engine, FunctionEngine, as_fitness
from .base import MOST_BITS, Problem, Setup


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

    _has_optimal_string: ClassVar[bool] = False
    _minimize: ClassVar[bool] = False

    def __post_init__(self) -> None:
        checks.function("f", self.f)
        set_fields(self, n=checks.integer("n", self.n, 1, MOST_BITS))
        if self.optimum is not None:
            set_fields(self, optimum=checks.ordered("optimum", self.optimum))

    def _evaluate(self, x: Bits) -> Any:
        return as_fitness(self.f(x))

    def _engine(self, setup: Setup) -> Engine:
        return FunctionEngine(self.n, self.f, self.optimum, self._minimize)

    def _has_optimum(self) -> bool:
        return self.optimum is not None

    def _memory(self, engine: str) -> int:
        return 3 * self.n


class Minimized(Function):
    """The same, where lower is fitter. Values keep their sign."""

    _minimize: ClassVar[bool] = True
