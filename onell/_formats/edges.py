"""A graph as arrays: its limits, and the ways to it from Python's graphs and matrices."""

import os
import sys
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base import arrays, checks

MOST_VERTICES = 2**27
MOST_EDGES = 2**30


class Edges(NamedTuple):
    """An undirected graph. It may have loops and parallel edges."""

    n: int
    ends: NDArray[np.uint32]  # a row of two vertices, from 0, for each edge
    weights: NDArray[Any] | None  # int64 or float64; None if all are 1


def checked_graph(graph: Any, n: int | None) -> Edges:
    """A private copy of the arguments of MaxCut or VertexCover."""
    least = 1
    networkx = sys.modules.get("networkx")  # whoever has one of its graphs has imported it
    if networkx is not None and isinstance(graph, networkx.Graph):
        number = {node: i for i, node in enumerate(graph)}
        n, least = (len(number) or None) if n is None else n, len(number) or 1
        graph = [(number[u], number[v], w) for u, v, w in graph.edges(data="weight", default=1)]
    if n is not None:
        n = checks.integer("n", n, least, MOST_VERTICES)
    vertices, weights = _columns(graph)
    ends = arrays.indices("each vertex of graph", vertices, n or MOST_VERTICES).reshape(-1, 2)
    if n is None and not len(ends):
        raise ValueError("graph has no edge, so n must be given")
    return _edges("graph", n or int(ends.max()) + 1, ends, weights)


def _columns(graph: Any) -> tuple[Any, Any]:
    """The vertices of all edges, side by side, and their weights or None."""
    wanted = "each edge of graph must be (u, v) or (u, v, weight)"
    if isinstance(graph, str | os.PathLike):
        raise TypeError("graph must be a sequence of edges; the class's read method takes a path")
    if hasattr(graph, "__array__"):
        graph = np.asarray(graph)
        if graph.ndim == 2 and graph.shape[1] in (2, 3):
            return graph[:, :2], graph[:, 2] if graph.shape[1] == 3 else None
    edges = arrays.listed("graph", graph)
    for edge in edges:
        is_row = isinstance(edge, (tuple, list)) or (type(edge) is np.ndarray and edge.ndim == 1)
        if not is_row or len(edge) not in (2, 3):
            raise ValueError(f"{wanted}, not {checks.shown(edge)}")
    vertices = [vertex for edge in edges for vertex in (edge[0], edge[1])]
    if 3 not in map(len, edges):
        return vertices, None
    return vertices, [edge[2] if len(edge) == 3 else 1 for edge in edges]


def checked_matrix(q: Any) -> Edges:
    """A private copy of the matrix of a Quadratic, with an edge for each entry."""
    places: Any
    if hasattr(q, "tocoo"):  # SciPy's, of which one kind is a dict too
        n, q = _side(q.shape), q.tocoo()
        places, weights = np.column_stack([q.row, q.col]), q.data
    elif isinstance(q, Mapping):
        for key in q:
            if not isinstance(key, tuple) or len(key) != 2:
                raise ValueError(f"each key of q must be (i, j), not {checks.shown(key)}")
        n, places, weights = None, [index for key in q for index in key], list(q.values())
    else:
        q = arrays.numbers("q", q)
        n, places, weights = _side(q.shape), np.argwhere(q), q[q != 0]
    ends = arrays.indices("each index of q", places, n or MOST_VERTICES).reshape(-1, 2)
    if n is None and not len(ends):
        raise ValueError("q must hold at least one entry")
    return _edges("q", n or int(ends.max()) + 1, ends, weights)


def _side(shape: tuple[int, ...]) -> int:
    if len(shape) != 2 or not 1 <= shape[0] == shape[1] <= MOST_VERTICES:
        raise ValueError(f"q must be a square matrix of 1 to 2^27 rows, not of shape {shape}")
    return int(shape[0])


def _edges(name: str, n: int, ends: NDArray[np.uint32], weights: Any) -> Edges:
    if len(ends) > MOST_EDGES:
        raise ValueError(f"{name} must have at most 2^30 entries, not {len(ends)}")
    if weights is not None:
        weights = arrays.numbers(f"the weights of {name}", weights)
        if weights.ndim != 1:
            raise TypeError(f"each weight of {name} must be one number")
        if len(weights) != len(ends):  # SciPy does not check a matrix whose `data` was replaced
            raise ValueError(f"{name} has {len(ends)} entries, but {len(weights)} weights")
    return Edges(n, ends, weights)
