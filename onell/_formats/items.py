"""A knapsack as arrays: its limit, and the way to it from Python's lists."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base import arrays

MOST_ITEMS = 2**27


class Items(NamedTuple):
    """Each array is int64 if all its numbers are whole, and float64 otherwise."""

    profits: NDArray[Any]
    weights: NDArray[Any]  # a row for each dimension
    capacities: NDArray[Any]  # one for each dimension


def checked_items(profits: Any, weights: Any, capacity: Any) -> Items:
    """A private copy of the arguments of Knapsack."""
    profits, weights = _from_zero("profits", profits), _from_zero("weights", weights)
    capacities = np.atleast_1d(_from_zero("capacity", capacity))
    if profits.ndim != 1 or not 1 <= (n := len(profits)) <= MOST_ITEMS:
        raise ValueError(
            f"profits must be a row of 1 to 2^27 numbers, not of shape {profits.shape}"
        )
    if weights.ndim not in (1, 2) or weights.shape[-1] != n or not weights.size:
        raise ValueError(
            f"weights must be a row of {n} numbers, as profits is, or such a row for each "
            f"dimension, not of shape {weights.shape}"
        )
    weights = weights.reshape(-1, n)
    if capacities.shape != (len(weights),):
        raise ValueError(
            f"capacity must be a number for each row of weights, {len(weights)} in all, not of "
            f"shape {capacities.shape}"
        )
    return Items(profits, weights, capacities)


def _from_zero(name: str, values: Any) -> NDArray[Any]:
    array = arrays.numbers(name, values)
    if (least := array.min(initial=0)) < 0:
        raise ValueError(f"{name} must be 0 or more, not {least}")
    return array
