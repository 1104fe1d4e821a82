"""Checks of arguments. Each returns a plain value, or raises an error that names the argument."""

import math
import numbers
import operator
import reprlib
import sys
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

Bits = NDArray[np.bool_]
INT64_MAX = 2**63 - 1


def shown(value: object) -> str:
    """A value as an error message shows it: short, whatever its size."""
    if isinstance(value, int) and value.bit_length() > 128:
        return f"an integer of {value.bit_length()} bits"
    if isinstance(value, type):
        return f"the class {value.__name__}, without parentheses"
    return reprlib.repr(value)


def integer(name: str, value: Any, low: int = 0, high: float = INT64_MAX) -> int:
    """An integer from `low` to `high`. A whole float, such as 1e6, will do."""
    if type(value) is int and low <= value <= high:
        return value
    wanted = f"{name} must be an integer "
    wanted += f"from {low} to {high}" if high < math.inf else f"of at least {low}"
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{wanted}, not {shown(value)}")
    plain = number(name, value)
    if not low <= plain <= high or plain % 1 != 0:
        raise ValueError(f"{wanted}, not {shown(plain)}")
    return int(plain)


def number(name: str, value: Any) -> int | float:
    """Any real number, NaN included. An integer stays exact."""
    if type(value) is float or type(value) is int:
        return value
    if isinstance(value, numbers.Integral | np.bool_):
        return int(value)
    if isinstance(value, Fraction) and abs(value) >= 2**1023:
        return round(value)
    if isinstance(value, numbers.Real | Decimal):
        return float(value)
    raise TypeError(f"{name} must be a real number, not {shown(value)}")


def ordered(name: str, value: Any) -> Any:
    """A real number that is not NaN. Fractions and decimals stay exact too."""
    plain = number(name, value)
    if plain != plain:
        raise ValueError(f"{name} must be a number, not nan")
    return value if isinstance(value, Fraction | Decimal) else plain


def real(
    name: str, value: Any, low: float = -math.inf, high: float = math.inf, *, above: bool = False
) -> float:
    """A finite float from `low` (or `above` it) to `high`."""
    if type(value) is float and low < value <= high and abs(value) < 1e300:
        return value
    plain = number(name, value)
    in_range = (operator.lt if above else operator.le)(low, plain) and plain <= high
    if isinstance(value, bool) or not in_range or not abs(plain) < 2**1023:
        wanted = f"{name} must be a finite number"
        if low > -math.inf:
            wanted += f" {'above' if above else 'of at least'} {low}"
        if high < math.inf:
            wanted += f" {'and' if low > -math.inf else 'of'} at most {high}"
        if in_range and 2**1023 <= abs(plain) < math.inf:
            wanted += " and below 2^1023 in size"
        error = TypeError if isinstance(value, bool) else ValueError
        raise error(f"{wanted}, not {shown(value)}")
    return float(plain)


def finite_numbers(name: str, values: Any) -> tuple[int, ...] | tuple[float, ...]:
    """A private copy of a sequence: integers if all are integers, and finite floats if not."""
    unmasked(name, values)
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if isinstance(values, str | bytes | dict | set) or not hasattr(values, "__iter__"):
        raise TypeError(f"{name} must be a sequence of numbers, not {shown(values)}")
    each = f"each of {name}"
    plain = tuple(v if type(v) in (int, float) else number(each, v) for v in values)
    if all(type(v) is int for v in plain):
        return plain
    return tuple(v if type(v) is float and math.isfinite(v) else real(each, v) for v in plain)


def flag(name: str, value: Any) -> bool:
    """True or False."""
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {shown(value)}")
    return bool(value)


def choice(name: str, value: Any, choices: Collection[str]) -> str:
    """One of a few words."""
    if isinstance(value, str) and value in choices:
        return value
    error = ValueError if isinstance(value, str) else TypeError
    raise error(f"{name} must be one of {', '.join(map(repr, choices))}, not {shown(value)}")


def function(name: str, value: Any) -> Any:
    """Something that can be called."""
    if not callable(value):
        raise TypeError(f"{name} must be a function, not {shown(value)}")
    return value


def unmasked(name: str, value: Any) -> None:
    """Refuse an array with masked entries, of which NumPy would take the hidden values."""
    ma = sys.modules.get("numpy.ma")  # slow to import, and no such array exists without it
    if ma is not None and isinstance(value, ma.MaskedArray) and ma.is_masked(value):
        raise ValueError(f"{name} has masked entries; fill them first, as with .filled(0)")


def bits(name: str, value: Any, n: int) -> Bits:
    """A private, contiguous copy of a sequence of n zeros and ones."""
    wanted = f"{name} must be a sequence of {n} zeros and ones"
    if isinstance(value, str):
        raise TypeError(f"{wanted}, not text; [int(digit) for digit in text] gives one")
    unmasked(name, value)
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{wanted}, not {shown(value)}") from None
    if array.dtype.kind not in "biufO" or array.ndim == 0:
        raise TypeError(f"{wanted}, not {shown(value)}")
    if array.shape != (n,):
        raise ValueError(f"{wanted}, not of shape {array.shape}")
    # The view reads a bool array by its bytes, of which any but 0 is true.
    ones: Bits = array.view(np.uint8) != 0 if array.dtype == bool else array == 1
    if array.dtype != bool and not (ones | (array == 0)).all():
        raise ValueError(f"{wanted}, but holds other values")
    return ones


def callers_level() -> int:
    """The stack level at which a warning names the line that called onell."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("onell."):
        frame, level = frame.f_back, level + 1
    return level


def set_fields(frozen: object, **values: object) -> None:
    """Store checked values in the fields of a frozen dataclass."""
    for name, value in values.items():
        object.__setattr__(frozen, name, value)
