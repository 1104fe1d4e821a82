"""The 0-1 knapsack, in one dimension or several."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from .._base import checks, files
from .._base.checks import Bits, set_fields
from .._core import Engine, KnapsackEngine
from .._formats.detection import read_knapsack
from .._formats.items import Items, checked_items
from .base import Setup
from .instance import Instance, as_format_error
from .units import Counts, Scale, in_units

_TOTAL_BITS = 62  # a delta may span all profits and all weights


class Table(NamedTuple):
    """A knapsack in whole units."""

    items: Counts  # a row for each: its profit, and then its weights
    capacities: Counts
    profit_unit: Fraction
    weight_unit: Fraction


@dataclass(frozen=True, init=False, eq=False)
class Knapsack(Instance):
    """The profit of the chosen items if they fit, and else minus their excess weight.

    Integers and short decimals are added exactly, and other reals to 18 digits of their total.

    Args:
        profits: A non-negative number for each item.
        weights: The same; or such a row for each dimension, whose excesses then add up.
        capacity: A non-negative number, or one for each dimension.

    >>> knapsack = Knapsack([3, 4, 5], [0.1, 0.2, 0.25], 0.3)
    >>> knapsack([1, 1, 0]), knapsack([1, 0, 1])
    (7, -0.05)
    """

    _data: Table
    _tuple = Table
    _name = "knapsack"

    def __init__(self, profits: ArrayLike, weights: ArrayLike, capacity: ArrayLike) -> None:
        set_fields(self, _data=_table(checked_items(profits, weights, capacity)))

    @classmethod
    def read(cls, path: files.Path, instance: int = 1) -> Self:
        """Read a list of items, or a file of Pisinger's or OR-Library's, plain or compressed.

        Args:
            path: The file, or ``"-"`` for standard input. The format is detected.
            instance: Which of the file's knapsacks, from 1.

        Raises:
            FormatError: With the file, the line and the cause.
        """
        instance = checks.integer("instance", instance, 1)
        with files.open_input("path", path) as (file, name):
            items = read_knapsack(file, name, instance)
        source = f"{cls._name}:file={name}" + (f",instance={instance}" if instance > 1 else "")
        with as_format_error(name):
            return cls._of(_table(items), source)

    def __repr__(self) -> str:
        return f"<Knapsack: {self.n} items>"

    @property
    def n(self) -> int:
        """The number of items."""
        return len(self._data.items)

    @property
    def optimum(self) -> None:
        """None, so a run needs a budget, a target or a time limit."""
        return None

    @property
    def _scale(self) -> Scale:
        return Scale(self._data.profit_unit, self._data.weight_unit)

    def _content(self) -> tuple[str, Counts, Counts]:
        items, capacities, profit_unit, weight_unit = self._data
        return f"{self._name} {self.n} {profit_unit} {weight_unit}", items, capacities

    def _evaluate(self, x: Bits) -> Any:
        sums = self._data.items[x].sum(axis=0)
        excess = int(np.maximum(sums[1:] - self._data.capacities, 0).sum())
        return self._scale[-excess or int(sums[0])]

    def _has_optimum(self) -> bool:
        return False

    def _engine(self, setup: Setup) -> Engine:
        return KnapsackEngine(self._data.items, self._data.capacities, self._scale)

    def _memory(self, engine: str) -> int:
        return self._data.items.nbytes + self.n


def _table(items: Items) -> Table:
    profits, profit_unit = in_units("profits", items.profits, _TOTAL_BITS)
    # A capacity that stands for no limit would make the unit coarse. Its dimension is left out.
    with np.errstate(over="ignore"):
        binds = items.capacities / 2 < items.weights.sum(axis=1, dtype=float)
    loads = np.column_stack([items.weights[binds], items.capacities[binds]])
    counts, weight_unit = in_units("weights and capacity", loads.ravel(), _TOTAL_BITS)
    counts = counts.reshape(loads.shape)
    rows = np.ascontiguousarray(np.vstack([profits, counts[:, :-1]]).T)
    return Table(rows, counts[:, -1].copy(), profit_unit, weight_unit)
