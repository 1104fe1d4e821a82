"""A graph as arrays."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

MOST_VERTICES = 2**27
MOST_EDGES = 2**30


class Edges(NamedTuple):
    """An undirected graph. It may have loops and parallel edges."""

    n: int
    ends: NDArray[np.uint32]  # a row of two vertices, from 0, for each edge
    weights: NDArray[Any] | None  # int64 or float64; None if all are 1
