"""Max-Cut and vertex cover, which are quadratic functions."""

import pickle
import warnings
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np

from .._base import checks, files
from .._base.checks import Bits, set_fields
from .._core import Job, QuadraticForm
from .._formats.detection import GRAPH_FORMATS, read_graph
from .._formats.edges import Edges, checked_graph
from .base import Setup
from .instance import as_format_error
from .quadratic import TOTAL_BITS, QuadraticProblem, Terms
from .units import Counts, in_units


class GraphProblem(QuadraticProblem):
    """A problem with a bit for each vertex, and a term for each edge."""

    # A node of NetworkX may be any object, whose class a worker may lack. So in a problem that
    # comes from a pickle, the vertices stay pickled until they are asked for.
    _vertices: Sequence[Any] | bytes
    _of_loops: ClassVar[str]  # what becomes of the weight of a loop

    def __init__(self, graph: Any, n: int | None = None) -> None:
        edges = checked_graph(graph, n)
        set_fields(self, _data=self._terms(edges), _vertices=edges.vertices)
        self._doubt_loops(edges, "graph")

    @classmethod
    def read(cls, path: files.Path, format: str | None = None) -> Self:
        """Read an edge list, CSV, Gset, DIMACS, METIS or Matrix Market, plain or compressed.

        Args:
            path: The file, or ``"-"`` for standard input.
            format: ``"gset"``, ``"edges"``, ``"dimacs"``, ``"metis"`` or ``"mtx"``. It is needed
                only for a file whose content fits two of them.

        Raises:
            FormatError: With the file, the line and the cause.
        """
        if format is not None:
            format = checks.choice("format", format, GRAPH_FORMATS)
        with files.open_input("path", path) as (file, name):
            edges = read_graph(file, name, format)
        source = f"{cls._name}:file={name}" + (f",format={format}" if format else "")
        with as_format_error(name):
            problem = cls._of(cls._terms(edges), source)
        set_fields(problem, _vertices=edges.vertices)
        cls._doubt_loops(edges, name)
        return problem

    @classmethod
    def _doubt_loops(cls, edges: Edges, name: str) -> None:
        weights = edges.weights
        if weights is None or (weights == 1).all():
            return
        if weights[edges.ends[:, 0] == edges.ends[:, 1]].any():
            warnings.warn(
                f"{name} has loops with weights, but {cls._of_loops}; if it is the matrix of a "
                "QUBO, give its entries to Quadratic",
                stacklevel=checks.callers_level(),
            )

    def __getstate__(self) -> tuple[Any, ...]:
        vertices = self._vertices
        return *super().__getstate__(), vertices if type(vertices) is bytes else _pickled(vertices)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        has_vertices = type(state[-1]) is bytes
        super().__setstate__(state[:-1] if has_vertices else state)
        low = int(self._source is not None)  # an old pickle does not say; most files count from 1
        set_fields(self, _vertices=state[-1] if has_vertices else range(low, low + self.n))

    @staticmethod
    @abstractmethod
    def _terms(edges: Edges) -> Terms:
        """What the problem keeps of a graph."""

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.n} vertices, {self.n_edges} edges>"

    @property
    def n_edges(self) -> int:
        """The number of edges, loops and parallel ones included."""
        return len(self._data.ends)

    @property
    def vertices(self) -> Sequence[Any]:
        """``vertices[i]`` is the vertex of bit i, as its file or its NetworkX graph calls it."""
        vertices = self._vertices
        if isinstance(vertices, bytes):
            set_fields(self, _vertices=(vertices := pickle.loads(vertices)))
        return vertices

    def _content(self) -> tuple[str, Counts, Counts]:
        return self._merged_terms(self._name)


def _pickled(vertices: Sequence[Any]) -> bytes:
    try:
        return pickle.dumps(vertices)
    except Exception:  # each class refuses in its own way
        return pickle.dumps(tuple(map(repr, vertices)))


@dataclass(frozen=True, init=False, repr=False, eq=False)
class MaxCut(GraphProblem):
    """The weight of the edges whose ends have different bits.

    Integers and short decimals are added exactly, and other reals to 18 digits of their total.

    Args:
        graph: A list or an array of ``(u, v)`` or ``(u, v, weight)``, with vertices from 0; or a
            NetworkX graph, whose nodes keep their order. A weight is 1 unless given.
        n: The number of vertices; one more than the largest unless given.

    >>> triangle = MaxCut([(0, 1), (1, 2, 5), (2, 0, -2)])
    >>> triangle([0, 1, 0]), triangle.optimum
    (6, 6)
    """

    _name = "max-cut"
    _of_loops = "a loop can never be cut"

    @staticmethod
    def _terms(edges: Edges) -> Terms:
        if edges.weights is None:
            return Terms(edges.n, edges.ends)
        counts, unit = in_units("the weights of graph", edges.weights, TOTAL_BITS)
        return Terms(edges.n, edges.ends, counts, unit=unit)

    @property
    def optimum(self) -> Any:
        """The weight of all positive edges but loops, parallel ones merged. It is a bound."""
        return self._scale[self._bound(Setup("patch", 0, None))]

    def _bound(self, setup: Setup) -> int:
        return self._indexed(self._form, setup).positive_weight

    def _has_optimum(self) -> bool:
        return True

    def _evaluate(self, x: Bits) -> Any:
        first, second = self._bits_at_ends(x)
        return self._scale[int(self._weights[first != second].sum())]

    def _form(self, job: Job) -> QuadraticForm:
        # An edge is cut x[u] + x[v] − 2·x[u]·x[v] times.
        ends = self._data.ends.ravel()
        return QuadraticForm(job, self.n, ends, self._weights, per_end=1, per_pair=-2)


@dataclass(frozen=True, init=False, repr=False, eq=False)
class VertexCover(GraphProblem):
    """−(chosen vertices + n · uncovered edges), which is highest at the smallest covers.

    `graph` and `n` are as for :class:`MaxCut`, but weights are ignored.

    >>> path = VertexCover([(0, 1), (1, 2)])
    >>> path([0, 1, 0]), path([1, 0, 0])
    (-1, -4)
    """

    _name = "vertex-cover"
    _of_loops = "a vertex cover ignores all weights"

    @staticmethod
    def _terms(edges: Edges) -> Terms:
        return Terms(edges.n, edges.ends)

    def _check_target(self, target: Any) -> None:
        if 0 < target <= self.n:
            message = (
                f"no string reaches target={target}: the fitness of a vertex cover is minus its "
                f"size, so give target=-{target} for a cover of that size"
            )
            warnings.warn(message, stacklevel=checks.callers_level())

    def _evaluate(self, x: Bits) -> int:
        first, second = self._bits_at_ends(x)
        return -int(np.count_nonzero(x)) - self.n * int(np.count_nonzero(~first & ~second))

    def _form(self, job: Job) -> QuadraticForm:
        # An edge is uncovered 1 − x[u] − x[v] + x[u]·x[v] times.
        n, ends = self.n, self._data.ends.ravel()
        return QuadraticForm(
            job, n, ends, self._weights, -n * self.n_edges, per_one=-1, per_end=n, per_pair=-n
        )
