"""What every algorithm can do, and what the loop of the core asks of it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import lru_cache
from typing import Any, ClassVar, Literal, Unpack, get_args

from .._base import checks
from .._base.checks import Bits, set_fields
from .._core import (
    BinomialMutation,
    ExactMutation,
    Mutation,
    NotWorseSelection,
    PowerLaw,
    Selection,
    Strategy,
)
from .._problems.base import Problem
from .._problems.ioh import from_ioh
from .._running.options import (
    RunOptions,
    SearchOptions,
    check_names,
    checked_options,
    lists,
)
from .._running.parts import Scheme, Stages
from .._running.result import Result
from .._running.run import Run
from .._running.search import Search

Counting = Literal["practical", "textbook", "skip", "shift"]
_COUNTINGS = get_args(Counting)

LEAST_RATE = 1e-100
MOST_OFFSPRING = 2**53
IOH_BUDGET = 100  # times n², unless one is given

power_law = lru_cache(maxsize=256)(PowerLaw)


@dataclass(frozen=True)
class Algorithm(ABC):
    """What every algorithm can do. Algorithms are immutable, comparable and picklable.

    Args:
        restart: With a number k, the search begins again from a uniform string after k·n
            evaluations with no parent fitter than all since the last start. ``"auto"``
            varies k.
    """

    _: KW_ONLY
    restart: float | Literal["auto"] | None = None

    _name: ClassVar[str]  # on the command line, if plain settings define it
    _needs_optimum: ClassVar[bool] = False
    _needs_strings: ClassVar[bool] = False  # so it cannot use the counts engine

    def __post_init__(self) -> None:
        if isinstance(self.restart, str):
            checks.choice("restart, unless it is a number or None,", self.restart, ["auto"])
        elif self.restart is not None:
            set_fields(self, restart=checks.real("restart", self.restart, 0, above=True))

    @lists(RunOptions)
    def run(self, problem: Problem, **options: Unpack[RunOptions]) -> Result:
        """Maximise `problem` until its optimum is evaluated, or a limit is met.

        Ctrl-C raises :class:`Interrupted`, which holds the best so far.

        Args:
            problem: What to maximise.
            seed: A non-negative integer, or anything else that ``numpy.random.default_rng`` takes.
            budget: The maximum number of evaluations. It is never exceeded.
            target: Stop at this fitness. The iteration that reaches it is finished first.
            time_limit: The maximum number of seconds, including the time to make the instance.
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
        check_names(Algorithm.run, options)
        return Run(self, problem, checked_options(self, problem, **options)).finish()

    @lists(SearchOptions)
    def search(
        self,
        n: int,
        *,
        minimize: bool = False,
        optimum: float | None = None,
        cache: bool = False,
        constraint: Callable[[Bits], Any] | None = None,
        **options: Unpack[SearchOptions],
    ) -> Search:
        """Maximise over n bits by ask and tell. :class:`Search` explains the arguments."""
        check_names(Algorithm.search, options)
        return Search(
            self,
            n,
            minimize=minimize,
            optimum=optimum,
            cache=cache,
            constraint=constraint,
            **options,
        )

    def __call__(self, problem: Any) -> Result:
        """Optimise an ``ioh`` problem with a fresh seed, as ``ioh.Experiment`` expects.

        :class:`IohAlgorithm` adds a budget and a seed.
        """
        function = from_ioh(problem)
        return self.run(function, budget=IOH_BUDGET * function.n**2)

    def _check_size(self, n: int) -> None:  # noqa: B027 (most fit any size)
        """Refuse a problem that it cannot run on."""

    @abstractmethod
    def _strategy(self, n: int, seed: int) -> Strategy:
        """A new strategy for one run on n bits. Only a rule in Python needs the seed."""

    def _mutation(self, n: int) -> Mutation:
        return BinomialMutation()

    def _selection(self) -> Selection:
        return NotWorseSelection()

    def _scheme(self) -> Scheme:
        return Scheme()

    def _stages(self, n: int, budget: int | None) -> Stages | None:
        """None, unless it changes its parts during a run."""
        return None


@dataclass(frozen=True)
class LocalSearch(Algorithm):
    """An algorithm whose one mutant flips exactly λ bits."""

    def _mutation(self, n: int) -> Mutation:
        return ExactMutation()


@dataclass(frozen=True)
class CountingAlgorithm(Algorithm):
    """An algorithm that can make a copy of its parent, and so has several ways of counting."""

    _: KW_ONLY
    counting: Counting = "practical"

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.choice("counting", self.counting, _COUNTINGS)

    def _scheme(self) -> Scheme:
        return Scheme(self.counting)


@dataclass(frozen=True)
class TextbookAlgorithm(CountingAlgorithm):
    """One whose definition includes the copies of its parent."""

    _: KW_ONLY
    counting: Counting = "textbook"
