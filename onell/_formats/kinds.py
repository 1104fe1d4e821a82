"""Files that hold another kind of problem than was asked for, and the way to read each."""

import re
from itertools import takewhile

from .text import fault

FORMULA = "a formula is read by MaxSat.read, or by onell solve without --as"
GRAPH = (
    "a graph is read by MaxCut.read, solve --as max-cut or run -p max-cut:file=PATH, and likewise "
    "for vertex cover"
)
KNAPSACK = "a knapsack is read by Knapsack.read, solve --as knapsack or run -p knapsack:file=PATH"

_TITLES = {
    FORMULA: re.compile(r"p\s+w?cnf\s|h(\s+-?\d+)+\s+0$"),
    GRAPH: re.compile(r"p\s+(edges?|col|td)\s"),
    KNAPSACK: re.compile(r'"?k?napPI_'),
}
_SIZES = re.compile(r"[1-9]\d*(\s+[1-9][\d.]*)?")
_EDGE = re.compile(r"\d+([\s,;]+\d[\d.]*){1,2}")
_FIRST_LINES = 1000


def hint(title: str, asked: str) -> str:
    """The way to read a file with this first line, if that tells another kind than `asked`."""
    ways = (way for way, pattern in _TITLES.items() if way != asked and pattern.match(title))
    return "".join(f"; {way}" for way in ways)


def refuse_unless_formula(name: str, beginning: str) -> None:
    """With a 0 in the right places, a list of edges or items would pass for WCNF with no header."""
    lines = enumerate(map(str.strip, beginning.split("\n", _FIRST_LINES)[:-1]), 1)
    rows = [(number, line) for number, line in lines if line and line[0] not in "c#%"]
    if re.match(r"\s*%+ ?MatrixMarket", beginning, re.I):
        raise fault(name, 1, f"this is not a DIMACS formula; {GRAPH}")
    if not rows:
        return
    (place, title), *others = rows
    short = takewhile(lambda words: len(words) <= 3, (line.split() for _, line in others))
    if _SIZES.fullmatch(title) and any(len(words) > 1 and words[-1] != "0" for words in short):
        raise fault(name, place, f"this is not a DIMACS formula; {GRAPH}; {KNAPSACK}")
    unclosed = [line for _, line in rows if line.split()[-1] != "0"]
    if len(unclosed) > 1 and all(_EDGE.fullmatch(line) for _, line in rows):
        raise fault(name, place, f"this is not a DIMACS formula; {GRAPH}")
    if way := hint(title, FORMULA):
        raise fault(name, place, f"this is not a DIMACS formula{way}")
