"""Spares a costly function the strings that it has seen, and those that are infeasible."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._base import checks
from .._base.checks import Bits
from .._core import as_fitness

# The cache has two generations of this many strings, and drops the older when the newer is full.
GENERATION = 1 << 19
# With these, the chance of missing a given one of RLS's neighbours is under e^-100.
_STALL, _STALL_PER_BIT = 10_000, 100


@dataclass
class EvaluationFilter:
    """The cache and the constraint of one run."""

    cache: bool
    constraint: Callable[[Bits], Any] | None
    newer: dict[bytes, Any] = field(default_factory=dict)
    older: dict[bytes, Any] = field(default_factory=dict)

    def stall(self, n: int) -> int:
        """How many strings in a row may need no evaluation, before the run ends."""
        return _STALL + _STALL_PER_BIT * n

    def room(self) -> int:
        """How many strings can be remembered before any is dropped."""
        return GENERATION - len(self.newer)

    def look_up(self, x: Bits) -> tuple[bytes | None, tuple[Any, bool] | None]:
        """A string's key, and its outcome as the core takes it, or None if f must give that."""
        key = None
        if self.cache:
            key = _key(x)
            if (known := self.newer.get(key, self.older.get(key))) is not None:
                return key, (known, True)
        if self.constraint is not None and (violation := _violation(self.constraint(x))) > 0:
            return key, (violation, False)
        return key, None

    def remember(self, key: bytes | None, fitness: Any) -> None:
        if key is not None:
            self.newer[key] = fitness
            if len(self.newer) >= GENERATION:
                self.older, self.newer = self.newer, {}

    def saved(self) -> dict[str, Any]:
        """Its arguments, as copies."""
        return vars(self) | {"newer": self.newer.copy(), "older": self.older.copy()}


def checked_filter(cache: bool, constraint: Any) -> EvaluationFilter | None:
    if constraint is not None:
        checks.function("constraint", constraint)
    wanted = checks.flag("cache", cache) or constraint is not None
    return EvaluationFilter(bool(cache), constraint) if wanted else None


def _key(x: Bits) -> bytes:
    """128 bits. Two of a million strings share them with a chance of 10^-27."""
    packed = np.packbits(x).tobytes()
    if len(packed) <= 16:
        return packed
    from hashlib import blake2b

    return blake2b(packed, digest_size=16).digest()


def _violation(returned: Any) -> Any:
    if isinstance(returned, bool | np.bool_):
        message = (
            "the constraint gave a bool, and True means infeasible; return 0 for a feasible "
            "string, and otherwise how far it is from feasible"
        )
        warnings.warn(message, RuntimeWarning, stacklevel=checks.callers_level())
    try:
        violation = as_fitness(returned)
    except TypeError:
        raise TypeError(
            "constraint must return one real number, which is at most 0 for a feasible string, "
            f"not {checks.shown(returned)}"
        ) from None
    return violation if violation == violation else math.inf
