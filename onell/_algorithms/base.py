"""What every algorithm can do, and what the loop of the core asks of it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass
from functools import lru_cache
from typing import Any, Literal

from numpy.typing import ArrayLike

from .. import _checks, _core
from .._problems import Problem
from .._result import Result
from .._run import Run
from .._search import Search
from .._seeds import Seed

Counting = Literal["practical", "textbook"]

power_law = lru_cache(maxsize=256)(_core.PowerLaw)


@dataclass(frozen=True)
class Algorithm(ABC):
    """What every algorithm can do. Algorithms are immutable, comparable and picklable."""

    def run(
        self,
        problem: Problem,
        *,
        seed: Seed = None,
        budget: int | None = None,
        target: float | None = None,
        time_limit: float | None = None,
        start: ArrayLike | None = None,
        distance: int | None = None,
        trace: bool = False,
        engine: Literal["auto", "patch", "counts"] = "auto",
    ) -> Result:
        """Maximise `problem` until its optimum is evaluated, or a limit is met.

        Ctrl-C raises :class:`Interrupted`, which holds the best so far.

        Args:
            problem: What to maximise.
            seed: An integer from 0, or anything else that ``numpy.random.default_rng`` takes.
            budget: The most evaluations to spend. It is exact.
            target: A fitness that is good enough. The iteration that reaches it is finished.
            time_limit: The most seconds to spend, making the instance included.
            start: The string to start from, in place of a random one.
            distance: Start this many random flips away from the known optimum.
            trace: Whether to record each new best in ``result.trace``.
            engine: ``"patch"`` evaluates real strings. ``"counts"`` keeps only the number of
                ones, which is the same process for problems that depend on nothing else.
                ``"auto"`` takes counts wherever that is exact.

        >>> from onell import RLS, OneMax
        >>> result = RLS().run(OneMax(1000), seed=1, budget=500)
        >>> result.evaluations, result.stop
        (500, 'budget')
        """
        return Run(
            self,
            problem,
            seed=seed,
            budget=budget,
            target=target,
            time_limit=time_limit,
            start=start,
            distance=distance,
            trace=trace,
            engine=engine,
        ).finish()

    def search(self, n: int, **options: Any) -> Search:
        """Maximise over n bits by ask and tell. :class:`Search` lists the options."""
        return Search(self, n, **options)

    def __call__(self, problem: Any) -> Result:
        """Optimise an ``ioh`` problem with a fresh seed, as ``ioh.Experiment`` expects.

        :class:`IohAlgorithm` adds a budget and a seed.
        """
        from .._ioh import IohAlgorithm

        return IohAlgorithm(self)(problem)

    @abstractmethod
    def _strategy(self, n: int) -> _core.Strategy:
        """A new strategy for one run on n bits."""

    def _scheme(self) -> tuple[bool, bool, bool, int]:
        """For the loop: whether to count as practical, cross over, keep x′, and how to round."""
        return True, False, True, 0


@dataclass(frozen=True)
class Counted(Algorithm):
    """An algorithm that can make a copy of its parent, and so has two ways of counting."""

    _: KW_ONLY
    counting: Counting = "practical"

    def __post_init__(self) -> None:
        _checks.choice("counting", self.counting, ("practical", "textbook"))

    def _scheme(self) -> tuple[bool, bool, bool, int]:
        return self.counting == "practical", False, True, 0
