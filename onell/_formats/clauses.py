"""A formula as flat arrays: its limits, and the way to it from Python's lists."""

from collections.abc import Iterable
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base import checks
from .._base.arrays import listed
from .._core import HARD_WEIGHT, weight_refusal

MOST_VARIABLES = 2**27
MOST_LITERALS = 2**31 - 1  # and clauses
HARD = HARD_WEIGHT


class Clauses(NamedTuple):
    """Clause i is ``literals[starts[i]:starts[i + 1]]``, and `weights` is None if all are 1."""

    n: int
    literals: NDArray[np.int32]
    starts: NDArray[np.uint32]
    weights: NDArray[np.int64] | None

    def soft_total(self) -> int:
        """The weight of all soft clauses."""
        if self.weights is None:
            return len(self.starts) - 1
        return int(self.weights[self.weights != HARD].sum())


def checked_clauses(clauses: Any, weights: Any, hard: Any, n: int | None) -> Clauses:
    """A private copy of the arguments of MaxSat."""
    if n is not None:
        n = checks.integer("n", n, 1, MOST_VARIABLES)
    rows = _rows("clauses", clauses)
    weights = [1] * len(rows) if weights is None else _checked_weights(weights, len(rows))
    hard = [] if hard is None else listed("hard", hard)
    if hard and isinstance(hard[0], Iterable):
        rows += _rows("hard", hard)
        weights += [HARD] * len(hard)
    elif hard:
        for i in np.flatnonzero(checks.bits("hard, unless it lists clauses,", hard, len(rows))):
            weights[i] = HARD
    count = weights.count(HARD)
    if refusal := weight_refusal(sum(weights) - count * HARD, count):
        raise ValueError(f"weights: {refusal}")

    starts = np.cumsum([0, *map(len, rows)])
    if max(starts[-1], len(rows)) > MOST_LITERALS:
        raise ValueError(f"clauses must hold at most {MOST_LITERALS} literals")
    literals = _checked_literals(list(chain.from_iterable(rows)), n or MOST_VARIABLES)
    if n is None and not len(literals):
        raise ValueError("clauses name no variable, so n must be given")
    return Clauses(
        n or int(np.abs(literals).max()),
        literals,
        starts.astype(np.uint32),
        None if weights.count(1) == len(weights) else np.array(weights, np.int64),
    )


def _rows(name: str, clauses: Any) -> list[Any]:
    each = f"each clause in {name}"
    return [c if type(c) in (list, tuple) else listed(each, c) for c in listed(name, clauses)]


def _checked_weights(weights: Any, count: int) -> list[int]:
    if isinstance(weights, set | frozenset):
        raise TypeError("weights must be in the order of the clauses, but a set has no order")
    checked = [checks.integer("each of weights", w) for w in listed("weights", weights)]
    if len(checked) != count:
        raise ValueError(f"weights must hold {count} numbers, one per clause, not {len(checked)}")
    return checked


def _checked_literals(literals: list[Any], most: int) -> NDArray[np.int32]:
    if set(map(type, literals)) - {int} or max(map(abs, literals), default=0) > most:
        name = "each literal in clauses"
        literals = [checks.integer(name, literal, -most, most) for literal in literals]
    array = np.array(literals, np.int32)
    if not array.all():
        raise ValueError("literals in clauses, hard or soft, count from 1 and need no closing 0")
    return array
