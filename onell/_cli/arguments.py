"""What several commands take: numbers, as types for argparse, and the options of a grid."""

import re
from argparse import ArgumentParser, ArgumentTypeError
from decimal import Decimal

SIZES_HELP = "problem sizes: 1000, 2^10, a doubling range such as 2^10..2^16, or a comma list"
_POWER = re.compile(r"(\d{1,3})(?:\^|\*\*)(\d{1,2})")
_DECIMAL = re.compile(r"\d[\d_]{0,80}(\.\d{1,20})?([eE]\+?\d{1,2})?")


def count(text: str) -> int:
    """A whole number from 0, written as 1000, 1e3 or 2^10."""
    text = text.strip()
    if power := _POWER.fullmatch(text):
        return int(int(power[1]) ** int(power[2]))
    if _DECIMAL.fullmatch(text):
        whole, denominator = Decimal(text.replace("_", "")).as_integer_ratio()
        if denominator == 1:
            return whole
    raise ArgumentTypeError(f"{text!r} is not a whole number such as 1000, 1e3 or 2^10")


def number(text: str) -> int | float:
    """A fitness. A whole number stays exact."""
    try:
        return int(text) if text.lstrip("+-").isdecimal() else float(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a number") from None


def sizes(text: str) -> list[int]:
    """A comma list of sizes and of ranges that double, such as 2^10..2^16."""
    found = []
    for item in text.split(","):
        first, dots, last = item.partition("..")
        size = count(first)
        largest = count(last) if dots else size
        if not 1 <= size <= largest:
            raise ArgumentTypeError(f"{item!r} is not a positive size or a rising range of sizes")
        while size <= largest:
            found.append(size)
            size *= 2
    return list(dict.fromkeys(found))


def add_grid(parser: ArgumentParser, problems: str) -> None:
    """The algorithms and the problems. `problems` says which the command takes."""
    for name, examples, default in (
        ("algorithm", "an algorithm, such as rls or fast-ga:beta=2.5,limit=log", "fast-ga"),
        ("problem", problems, "onemax"),
    ):
        about = f"{examples}; may be repeated (default: {default})"
        parser.add_argument(f"-{name[0]}", f"--{name}", action="append", help=about)
