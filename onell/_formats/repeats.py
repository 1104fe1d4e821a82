"""Edges that a file lists more than once, and what their pattern tells about the file."""

import numpy as np
from numpy.typing import NDArray

from .edges import MOST_VERTICES, Edges

_Vertices = NDArray[np.uint32]


def first_listings(ends: _Vertices) -> NDArray[np.intp]:
    """For each row, the first that joins the same two vertices."""
    codes = _codes(np.minimum(*ends.T), np.maximum(*ends.T))
    order = codes.argsort()  # np.unique sorts stably, which is slower
    starts = np.flatnonzero(np.diff(codes[order], prepend=-1))
    firsts = np.empty_like(order)
    firsts[order] = np.minimum.reduceat(order, starts).repeat(np.diff(starts, append=len(order)))
    return firsts


def is_symmetric(tails: _Vertices, heads: _Vertices) -> bool:
    """Whether there are arcs other than loops, and each is there as often as its reverse."""
    if tails.sum() != heads.sum() or np.array_equal(tails, heads):  # most need no sorting
        return False
    return np.array_equal(np.sort(_codes(tails, heads)), np.sort(_codes(heads, tails)))


def may_be_neighbours(graph: Edges) -> bool:
    """Whether row i may be the two neighbours of vertex i. A triangle is the same either way."""
    if len(graph.ends) != graph.n or graph.n <= 3:
        return False
    owners, neighbours = np.arange(graph.n, dtype=np.uint32).repeat(2), graph.ends.ravel()
    return bool((owners != neighbours).all()) and is_symmetric(owners, neighbours)


def stops_midway(graph: Edges, firsts: NDArray[np.intp]) -> bool:
    """Whether the rows give all arcs from each vertex in turn, but stop well before the last.

    Cut in half, such a file has as many lines as its header declares edges.
    """
    tails, heads = graph.ends.T
    once = (np.bincount(firsts)[firsts] == 1) & (tails != heads)
    in_turn = (tails[:-1] <= tails[1:]).all() and tails[-1] < graph.n - 2
    return bool(in_turn and once.any() and heads[once].min() >= tails[-1])


def _codes(tails: _Vertices, heads: _Vertices) -> NDArray[np.int64]:
    return np.add(tails.astype(np.int64) * MOST_VERTICES, heads, dtype=np.int64)
