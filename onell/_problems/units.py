"""Real weights as whole multiples of one unit, so that their sums are exact and cannot drift."""

import math
import warnings
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base import checks

Counts = NDArray[np.int64]

LARGEST_REAL = 1e290  # so that no sum overflows a double
_MOST_PLACES = 22  # a double holds these powers of ten exactly
_MOST_DIGITS = 15  # and tells such decimals apart
_MARGIN = 1 + 1e-9  # on a total, for its own rounding and for that of the counts
_TOLERANCE = 1e-3  # the share of a weight that rounding may take without a warning


@dataclass(frozen=True)
class Scale:
    """``scale[count]`` is the fitness of so many units: an integer, or else rounded once."""

    unit: Fraction
    negative_unit: Fraction

    def __getitem__(self, count: int) -> Any:
        unit = self.unit if count >= 0 else self.negative_unit
        return count if unit == 1 else count * unit.numerator / unit.denominator

    @property
    def is_whole(self) -> bool:
        return self.unit == self.negative_unit == 1

    @property
    def is_binary(self) -> list[bool]:
        """For each unit, whether it is a power of two other than 1."""
        units = self.unit, self.negative_unit
        return [unit != 1 and math.prod(unit.as_integer_ratio()).bit_count() == 1 for unit in units]


def in_units(name: str, values: NDArray[Any], bits: int) -> tuple[Counts, Fraction]:
    """A row of int64 or float64 as counts, whose sizes add up to less than 2^bits, and their unit.

    That is 1 for integers, a power of ten for short decimals, and else a power of two.
    """
    sizes = np.abs(values, dtype=float)
    if (largest := sizes.max(initial=0)) > LARGEST_REAL:
        raise ValueError(f"{name} must lie within ±{LARGEST_REAL}, not {largest}")
    total = float(sizes.sum()) * _MARGIN
    if values.dtype.kind == "i":
        if total >= 2**bits and (exact := sum(map(abs, values.tolist()))) >= 2**bits:
            raise ValueError(f"{name} must add up to less than 2^{bits} in size, not {exact}")
        return values, Fraction(1)
    room = 2**bits / max(total, 2**-100)
    # The first few spare most arrays of arbitrary doubles many passes.
    decimals = _as_decimals(values[:64], room) and _as_decimals(values, room)
    return decimals or _rounded(name, values, math.frexp(total)[1] - bits)


def _as_decimals(values: NDArray[np.float64], room: float) -> tuple[Counts, Fraction] | None:
    """None if one is no short decimal, or if they would have to be multiplied by `room` or more."""
    counts, pending = np.zeros(len(values), np.int64), np.ones(len(values), bool)
    for places in range(_MOST_PLACES + 1):
        digits = np.rint(values * float(10**places)) * pending
        if 10**places >= room or (places and np.abs(digits).max() >= 10**_MOST_DIGITS):
            return None
        found = pending & (digits / float(10**places) == values)
        counts = 10 * counts + (digits * found).astype(np.int64)
        pending &= ~found
        if not pending.any():
            return counts, Fraction(1, 10**places)
    return None


def _rounded(name: str, values: NDArray[np.float64], exponent: int) -> tuple[Counts, Fraction]:
    counts = np.rint(np.ldexp(values, -exponent))
    spoilt = np.abs(np.ldexp(counts, exponent) - values) > _TOLERANCE * np.abs(values)
    if spoilt.any():
        i = spoilt.argmax()
        message = (
            f"{name} differ too much in size to be added exactly: {values[i]} counts as "
            f"{math.ldexp(counts[i], exponent)}"
        )
        warnings.warn(message, RuntimeWarning, stacklevel=checks.callers_level())
    return counts.astype(np.int64), Fraction(2) ** exponent
