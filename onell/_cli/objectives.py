"""What `onell solve` makes of each kind of file: the problem, and the values of its o lines."""

import json
import re
from abc import ABC, abstractmethod
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.checks import Bits
from .._base.files import open_input
from .._formats import dimacs
from .._formats.clauses import HARD
from .._problems.base import Problem
from .._problems.graphs import GraphProblem, MaxCut, VertexCover
from .._problems.knapsack import Knapsack
from .._problems.maxsat import MaxSat

_VERTICES_A_LINE = 10


class Objective(ABC):
    """Making one reads the file."""

    problem: Problem
    size: str
    unsatisfiable = False

    @abstractmethod
    def __init__(self, options: Namespace) -> None: ...

    def values(self, fitness: NDArray[Any]) -> NDArray[Any]:
        """Of the feasible strings among those with these fitnesses."""
        return fitness

    def target(self, value: float) -> float:
        """The least fitness of a feasible string that is as good as an o line with this value."""
        return value

    def solution(self, x: Bits) -> Bits:
        """What is printed for a feasible string."""
        return x

    def comments(self, solution: Bits) -> Iterator[str]:
        """What the digits of a solution do not show."""
        return iter(())


class Cost(Objective):
    def __init__(self, options: Namespace) -> None:
        with open_input("file", options.file) as (file, name):
            clauses = dimacs.read(file, name, not options.lenient, trivial=True)
        # A formula with no variables is searched with one that no clause names.
        self.problem = formula = MaxSat._of(clauses._replace(n=clauses.n or 1))
        self.size = f"{clauses.n} variables, {formula.n_clauses} clauses"
        self.unsatisfiable = bool((formula._weights[np.diff(clauses.starts) == 0] == HARD).any())
        self._variables, self._soft_total = clauses.n, clauses.soft_total()
        self._total = int(formula._fitness_weights.sum())

    def values(self, fitness: NDArray[Any]) -> NDArray[Any]:
        costs: NDArray[Any] = self._total - fitness
        # What is lost exceeds all soft weight exactly where a hard clause is violated.
        return costs[costs <= self._soft_total]

    def target(self, value: float) -> float:
        return self._total - _whole_limit(value, "a cost", self._soft_total)

    def solution(self, x: Bits) -> Bits:
        return x[: self._variables]


class _OnGraph(Objective):
    kind: type[GraphProblem]

    def __init__(self, options: Namespace) -> None:
        self.problem = graph = self.kind.read(options.file, options.format)
        self.size = f"{graph.n} vertices, {graph.n_edges} edges"
        self._vertices = graph.vertices

    def comments(self, solution: Bits) -> Iterator[str]:
        if isinstance(self._vertices, range):
            return
        chosen = [_spelled(self._vertices[i]) for i in np.flatnonzero(solution).tolist()]
        for start in range(0, len(chosen) or 1, _VERTICES_A_LINE):
            yield " ".join(["chosen:", *chosen[start : start + _VERTICES_A_LINE]])


class Cut(_OnGraph):
    kind = MaxCut


class CoverSize(_OnGraph):
    kind = VertexCover

    def target(self, value: float) -> float:
        return -_whole_limit(value, "the size of a cover", self.problem.n)

    def values(self, fitness: NDArray[Any]) -> NDArray[Any]:
        sizes: NDArray[Any] = -fitness[fitness >= -self.problem.n]
        return sizes

    def solution(self, x: Bits) -> Bits:
        # If there is a single edge, the empty set is as fit as the cover by all vertices.
        return np.ones_like(x) if self.problem(x) == -self.problem.n else x


class Profit(Objective):
    def __init__(self, options: Namespace) -> None:
        instance = 1 if options.instance is None else options.instance
        self.problem = Knapsack.read(options.file, instance)
        self.size = f"{self.problem.n} items"

    def values(self, fitness: NDArray[Any]) -> NDArray[Any]:
        profits: NDArray[Any] = fitness[fitness >= 0]
        return profits

    def target(self, value: float) -> float:
        return max(value, 0)


def _whole_limit(value: float, meaning: str, most: int) -> int:
    """A target for what is minimised. Beyond `most`, it would be met by infeasible strings."""
    if not value >= 0:
        raise ValueError(f"--target is {meaning}, so it must be 0 or more, not {value}")
    return int(min(value, most))


def _spelled(vertex: object) -> str:
    name = str(vertex)
    return json.dumps(name, ensure_ascii=False) if re.search(r'[\s"]', name) else name


KINDS: dict[str, type[Objective]] = {"max-cut": Cut, "vertex-cover": CoverSize, "knapsack": Profit}
