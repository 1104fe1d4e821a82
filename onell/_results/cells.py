"""The cells of a results file: how each kind of value is written, and how it may come back."""

import math
import re
import reprlib
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .._base.checks import INT64_MAX

Fitness = int | float | Fraction | Decimal

# How R, pandas, Julia, Stata, databases and spreadsheets spell a missing value, in lower case.
MISSING = frozenset(
    ("na", "n/a", "<na>", "nan", "none", "null", "(null)", r"\n", "#n/a", "#na", "missing", ".")
)
# What no name may hold: control characters, line breaks, and bytes that are no text.
UNFIT = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")

# A spreadsheet runs a cell that starts with one of these, and shows it as text after an
# apostrophe. The apostrophe is itself among them so that the guard can be taken off again.
_RISKY = ("=", "+", "-", "@", "\t", "\r", "'")
_NUMBER = re.compile(
    r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]{1,17})?|[+-]?inf(inity)?|nan", re.I | re.A
)
_FRACTION = re.compile(r"([+-]?[0-9]+)/(0*[1-9][0-9]*)")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,'’\s][0-9]{3})+")
_UNDECODED = re.compile("[\udc80-\udcff]")
_DECIMAL_DIGITS = 22  # no program spends so many on a double, so they mark a Decimal
_LONGEST_FITNESS = 80_000  # characters, so that a row fits in the longest line that is read


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in MISSING


def guarded(value: Any) -> Any:
    """A cell that no spreadsheet takes for a formula, as it would -inf, and R not for missing."""
    if isinstance(value, str):
        return "'" + value if value.startswith(_RISKY) or is_missing(value) else value
    return "'-inf" if value == -math.inf else value


def unguarded(text: str) -> str:
    """The inverse of `guarded`."""
    return text[1:] if text.startswith("'") and guarded(text[1:]) == text else text


def write_fitness(value: Fitness) -> str:
    """Text from which `read_number` gets an equal number."""
    if isinstance(value, float):
        return str(guarded(value))
    if isinstance(value, Decimal):
        text = _write_decimal(value)
    else:
        # Through Decimal, as str refuses an integer of more than 4300 digits.
        above, below = map(Decimal, value.as_integer_ratio())
        text = str(above) if below == 1 else f"'{above}/{below}"  # a spreadsheet sees a date
    if len(text) > _LONGEST_FITNESS:
        raise ValueError(f"a results file holds no fitness of more than {_LONGEST_FITNESS} digits")
    return text


def _write_decimal(value: Decimal) -> str:
    if value == Decimal.from_float(float(value)):
        return write_fitness(float(value))
    sign, digits, exponent = value.as_tuple()
    zeros = (0,) * (_DECIMAL_DIGITS - len(digits))
    return str(Decimal((sign, digits + zeros, int(exponent) - len(zeros))))


def read_number(column: str, cell: str, decimal_comma: bool = False) -> Fitness | None:
    """Any real number, exactly as `write_fitness` had it."""
    text = cell.strip().removeprefix("'").replace("−", "-")
    if "," in text and (decimal_comma or not _GROUPED.fullmatch(text)):
        text = text.replace(",", ".")
    if _NUMBER.fullmatch(text):
        return _parsed(text)
    if fraction := _FRACTION.fullmatch(text):
        return Fraction(*(int(Decimal(part)) for part in fraction.groups()))
    if not text or is_missing(text):
        return None
    raise _not_a_number(column, cell, "a number")


def _parsed(text: str) -> Fitness:
    if text.lstrip("+-").isdigit():
        return int(Decimal(text))
    double = float(text)
    if len(text) >= _DECIMAL_DIGITS or not 0 < abs(double) < math.inf:
        exact = Decimal(text)
        beyond = exact.is_finite() and (math.isinf(double) or (exact and not double))
        if beyond or len(exact.as_tuple().digits) >= _DECIMAL_DIGITS:
            return exact
    # R writes 100000 as 1e+05. Python keeps that notation for floats from 1e+16.
    return int(double) if "e" in text and double.is_integer() and abs(double) < 1e15 else double


def read_seconds(column: str, cell: str, decimal_comma: bool, most: float) -> float | None:
    value = None if is_missing(cell) else read_number(column, cell, decimal_comma)
    if value is None:
        return None
    if not 0 <= value <= most:
        raise _not_a_number(column, cell, "a number of seconds")
    return float(value) if value < 2**1023 else math.inf


def read_count(column: str, cell: str, low: int = 0) -> int:
    if len(cell) < 19 and cell.isdecimal() and int(cell) >= low:
        return int(cell)
    text = cell.strip().replace(",", ".")
    wanted = f"a whole number from {low} to 2^63 - 1"
    # 12.000 may be twelve or twelve thousand.
    if not _NUMBER.fullmatch(text) or _GROUPED.fullmatch(text):
        raise _not_a_number(column, cell, wanted)
    value = Decimal(text)
    if not value.is_finite() or not low <= value <= INT64_MAX or value != int(value):
        raise _not_a_number(column, cell, wanted)
    if int(value.as_tuple().exponent) > 0 and _may_be_rounded(column, text, int(value)):
        raise ValueError(f"{column} is {reprlib.repr(cell)}: a spreadsheet has dropped digits")
    return int(value)


def _may_be_rounded(column: str, text: str, value: int) -> bool:
    """Whether the zeros that an exponent stands for may have been other digits.

    R takes an exponent only where that is exact and shorter. Spreadsheets write a capital E and
    round to three digits or more, and C's %g to six. A budget is round, and a seed is not.
    """
    if column in ("seed", "budget"):
        return column == "seed"
    return len(str(value).rstrip("0")) >= (3 if "E" in text else 6)


def read_text(column: str, cell: str, needed: bool = False) -> str:
    if UNFIT.search(text := unguarded(cell.strip())):
        if _UNDECODED.search(text):
            raise ValueError(f"{column} is not UTF-8 text; save the file as CSV UTF-8")
        raise ValueError(f"{column} is {reprlib.repr(cell)}, which has a control character")
    if needed and not text:
        raise ValueError(f"{column} is empty")
    return text


def _not_a_number(column: str, cell: str, wanted: str) -> ValueError:
    hint = "; save it without thousands separators" if _GROUPED.match(cell.strip()) else ""
    return ValueError(f"{column} is {reprlib.repr(cell)}, not {wanted}{hint}")
