"""What the loop needs of an algorithm: its three parts, and for some a series of stages."""

import math
from collections.abc import Callable
from typing import ClassVar, NamedTuple, Protocol

from .._base import checks
from .._core import Mutation, Selection, Strategy


class Scheme(NamedTuple):
    """What the loop does in an iteration, whatever its λ, p and c."""

    counting: str = "practical"
    population: bool = False  # without it there is one mutant
    crossover: bool = False  # without it each mutant draws its own ℓ
    keep_mutant: bool = True
    rounding: str = "down"
    scales: tuple[float, float, float] = (1, 1, 1)  # of p, the children and c


class Runnable(Protocol):
    """What a run needs of an algorithm."""

    _needs_optimum: ClassVar[bool]
    _needs_strings: ClassVar[bool]

    @property
    def restart(self) -> float | str | None: ...
    def _check_size(self, n: int) -> None: ...
    def _strategy(self, n: int, seed: int) -> Strategy: ...
    def _mutation(self, n: int) -> Mutation: ...
    def _selection(self) -> Selection: ...
    def _scheme(self) -> Scheme: ...
    def _stages(self, n: int, budget: int | None) -> "Stages | None": ...


Parts = tuple[Strategy, Mutation, Selection, Scheme]


class Stage(NamedTuple):
    """A stretch of a run in which one algorithm's parts are in use. Its strategy may end it."""

    algorithm: Runnable
    length: float = math.inf  # in evaluations
    stretch: float = 0  # it lasts longer by so many times the wait for its last gain


# From a stage's number since the last start, and the evaluations so far.
Stages = Callable[[int, int], Stage]


def check_algorithm(algorithm: Runnable) -> None:
    """Refuse an algorithm's class or name."""
    if not hasattr(type(algorithm), "_strategy"):
        raise TypeError(
            f"algorithm must be an object such as FastGA(), not {checks.shown(algorithm)}"
        )


def parts_of(algorithm: Runnable, n: int, seed: int) -> Parts:
    """New ones, for one run or one stage."""
    strategy = algorithm._strategy(n, seed)
    return strategy, algorithm._mutation(n), algorithm._selection(), algorithm._scheme()


def stage_of(
    stages: Stages, n: int, seed: int, number: int, spent: int
) -> tuple[Parts, float, float]:
    """A stage as the loop takes it."""
    algorithm, length, stretch = stages(number, spent)
    return parts_of(algorithm, n, seed), length, stretch
