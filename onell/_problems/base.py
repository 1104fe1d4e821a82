"""What a run needs of a problem."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, NoReturn

from numpy.typing import ArrayLike

from .. import _checks, _core, _seeds, _strings
from .._checks import Bits

Engine = _core.Counts | _core.Strings

MOST_BITS = 2**31  # of a real string: patches hold 32-bit positions


class Setup(NamedTuple):
    """What a problem is told of the run that it makes an engine for."""

    engine: str
    seed: int
    checkpoint: Callable[[], None] | None

    def job(self) -> _core.Job:
        """What lets the clock and Ctrl-C stop the core while it builds something."""
        # Even a function that does nothing lets Python handle signals.
        return _core.Job(self.checkpoint or (lambda: None))

    def instance_words(self) -> list[int]:
        """The stream from which a family draws the instance of this run."""
        return _seeds.words(self.seed, _seeds.INSTANCE)


class Problem(ABC):
    """A function of `n` bits to maximise. Problems are immutable, and threads may share one.

    ``problem(x)`` evaluates any sequence of n zeros and ones in full. ``problem.optimum`` is a
    value that nothing exceeds, or None.
    """

    if TYPE_CHECKING:  # a subclass has each as a field or as a property
        n: Any
        optimum: Any

    _countable: ClassVar[bool] = False
    _optimum_is_known: ClassVar[bool] = True  # as a string, for `distance`

    def __call__(self, x: ArrayLike) -> Any:
        """The fitness of a string."""
        return self._evaluate(_checks.bits("x", x, self.n))

    @abstractmethod
    def _evaluate(self, x: Bits) -> Any:
        """The fitness, by plain means that share nothing with the core."""

    @abstractmethod
    def _engine(self, setup: Setup) -> Engine:
        """The state of a new run."""

    def _optimal_start(self, setup: Setup) -> Bits | int:
        """The string from which `distance` is measured; for counts, its number of ones."""
        return _strings.all_ones(self.n)

    def _memory(self, engine: str = "auto") -> int:
        """About how many bytes a run needs."""
        return int(self.n) // 4

    def _choose_engine(self, engine: str, has_start: bool) -> str:
        exact = self._countable and not has_start
        if _checks.choice("engine", engine, ("auto", "patch", "counts")) != "patch" and exact:
            return "counts"
        if engine == "counts" and self._countable:
            raise ValueError('engine="counts" keeps no string, so it takes distance but not start')
        if engine == "counts":
            raise ValueError(
                'engine="counts" needs a function of the number of ones (OneMax, Jump or '
                f"Unitation), not {type(self).__name__}"
            )
        if self.n > MOST_BITS:
            raise ValueError(f'engine="patch" takes n up to 2^31, not {self.n}')
        return "patch"


class Family(Problem):
    """A distribution of problems, from which each run draws its own instance."""

    def instance(self, seed: _seeds.Seed) -> Any:
        """The very instance that a run with this seed works on."""
        return self._draw(Setup("patch", _seeds.replayable(seed), None))

    @abstractmethod
    def _draw(self, setup: Setup) -> Problem:
        """The instance of a run."""

    def _evaluate(self, x: Bits) -> NoReturn:
        raise TypeError(
            f"{type(self).__name__} is a family of problems: evaluate x on its .instance(seed)"
        )
