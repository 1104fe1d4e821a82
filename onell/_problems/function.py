"""A user's function, with or without a delta."""

import inspect
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, get_args

from .._base import checks
from .._base.checks import Bits, set_fields
from .._base.thresholds import threshold
from .._core import CompiledEngine, CompiledFunction, Engine, FunctionEngine, as_fitness
from . import compiled
from .base import MOST_BITS, Problem, Setup
from .c_functions import is_c
from .delta import Check, Delta

_SIGNATURES = (
    "give delta(x, flips); or with prepare(x), delta(x, flips, memo) and update(x, flips, memo); "
    "wrap a C function in a scipy.LowLevelCallable"
)


@dataclass(frozen=True)
class Function(Problem):
    """A function of your own. :func:`maximize` is the short way to it.

    Each function may be Python or ``numba.njit``, and `f` and `delta` may be C in a
    ``scipy.LowLevelCallable``.

    Args:
        f: Takes a NumPy bool array, which it may keep or change, and returns a real number.
        n: The number of bits.
        optimum: A value that nothing exceeds, if one is known. A run ends on reaching it.
        delta: ``delta(x, flips)`` is f of `x` with these bits flipped, minus f(x). `flips` holds
            one or more distinct positions. Both arrays are read-only, and valid only in the call.
        prepare: ``prepare(x)`` returns a 1-D array, the memo, of which a run keeps its own copy.
            The call is then ``delta(x, flips, memo)``.
        update: ``update(x, flips, memo)`` changes the memo, just before `x` takes these flips.
        check: When to compare `delta` with `f`: ``"sample"``, for the first 100 evaluations and
            then each time their count doubles; ``"always"``; or ``"never"``.

    >>> Function(lambda x: x[0] and not x[1], 2)([1, 0])
    1
    """

    f: Any
    n: int
    optimum: Any = None
    _: KW_ONLY
    delta: Any = None
    prepare: Callable[[Bits], Any] | None = None
    update: Callable[[Bits, Any, Any], Any] | None = None
    check: Check = "sample"

    _has_optimal_string: ClassVar[bool] = False
    _minimize: ClassVar[bool] = False

    def __post_init__(self) -> None:
        checks.function("f", compiled.from_python("f", self.f))
        set_fields(self, n=checks.integer("n", self.n, 1, MOST_BITS))
        if self.optimum is not None:
            set_fields(self, optimum=checks.ordered("optimum", self.optimum))
        checks.choice("check", self.check, get_args(Check))
        if self.update is not None and self.prepare is None:
            raise ValueError("update needs prepare, which makes the memo")
        if self.prepare is not None and self.delta is None:
            raise ValueError("prepare needs delta, which reads the memo")
        if self.prepare is not None and is_c(self.delta):
            raise ValueError("a delta in C takes no memo, so it cannot be combined with prepare")
        _check_arguments("delta", self.delta, 2 if self.prepare is None else 3)
        _check_arguments("prepare", self.prepare, 1)
        _check_arguments("update", self.update, 3)

    def _evaluate(self, x: Bits) -> Any:
        return as_fitness(compiled.from_python("f", self.f)(x))

    def _engine(self, setup: Setup) -> Engine:
        with setup.clock.stopped():
            f = compiled.fitness(self.f) if setup.in_core else compiled.from_python("f", self.f)
        delta, in_core = None, setup.in_core and isinstance(f, CompiledFunction)
        if self.delta is not None:
            delta = Delta(f, self.delta, self.prepare, self.update, self.check, setup)
            in_core = delta.in_core
        kind = CompiledEngine if in_core else FunctionEngine
        return kind(self.n, f, delta, threshold(self.optimum), self._minimize)

    def _has_optimum(self) -> bool:
        return self.optimum is not None

    def _memory(self, engine: str) -> int:
        return (3 if self.prepare is None else 20) * self.n


class Minimized(Function):
    """The same, where lower is fitter. Values keep their sign."""

    _minimize: ClassVar[bool] = True


def _check_arguments(name: str, given: Any, count: int) -> None:
    if given is None:
        return
    function = checks.function(name, compiled.from_python(name, given))
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):  # some built-in functions have none
        return
    try:
        signature.bind(*range(count))
    except TypeError:
        raise TypeError(f"{name} has the signature {signature}; {_SIGNATURES}") from None
