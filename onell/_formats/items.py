"""A knapsack as arrays."""

from typing import Any, NamedTuple

from numpy.typing import NDArray

MOST_ITEMS = 2**27


class Items(NamedTuple):
    """Each array is int64 if all its numbers are whole, and float64 otherwise."""

    profits: NDArray[Any]
    weights: NDArray[Any]  # a row for each dimension
    capacities: NDArray[Any]  # one for each dimension
