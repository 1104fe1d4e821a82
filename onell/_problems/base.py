"""What a run needs of a problem."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

from numpy.typing import ArrayLike

from .._base import checks, seeds, strings
from .._base.checks import Bits
from .._base.clock import Clock
from .._core import Engine, Job, seed_words

MOST_BITS = 2**31  # of a real string: patches hold 32-bit positions


@dataclass(slots=True)
class Setup:
    """What a problem is told of the run that it makes an engine for."""

    engine: str
    seed: int
    checkpoint: Callable[[], None] | None
    clock: Clock = field(default_factory=Clock)
    in_core: bool = True  # or Python comes between the loop and a user's function

    def job(self) -> Job:
        """What lets the clock and Ctrl-C stop the core while it builds something."""
        # Even a function that does nothing lets Python handle signals.
        return Job(self.checkpoint or (lambda: None))

    def search_words(self) -> list[int]:
        """The stream from which the loop draws."""
        return seed_words(self.seed) if self.seed < 2**64 else seeds.words(self.seed, seeds.SEARCH)

    def instance_words(self) -> list[int]:
        """The stream from which a family draws the instance of this run."""
        return seeds.words(self.seed, seeds.INSTANCE)


class Problem(ABC):
    """A function of `n` bits to maximise. Problems are immutable, and threads may share one.

    ``problem(x)`` evaluates any sequence of n zeros and ones in full. ``problem.optimum`` is a
    value that nothing exceeds, or None.
    """

    if TYPE_CHECKING:  # a subclass has each as a field or as a property
        n: Any
        optimum: Any

    _name: ClassVar[str]  # on the command line, if plain settings and n or a file define it
    _source: str | None = None  # if it was read from a file, the name that reads it again
    _countable: ClassVar[bool] = False
    _has_optimal_string: ClassVar[bool] = True  # which `_optimal_start` gives, for `distance`

    def __call__(self, x: ArrayLike) -> Any:
        """The fitness of a string."""
        return self._evaluate(checks.bits("x", x, self.n))

    @abstractmethod
    def _evaluate(self, x: Bits) -> Any:
        """The fitness, by plain means that share nothing with the core."""

    @abstractmethod
    def _engine(self, setup: Setup) -> Engine:
        """The state of a new run."""

    def _has_optimum(self) -> bool:
        """Whether a run knows a fitness at which to end."""
        return True

    def _check_target(self, target: Any) -> None:  # noqa: B027 (most problems take any)
        """Warn of a target that the user cannot have meant."""

    def _instance(self, seed: int) -> "Problem":
        """What a run with this seed works on: itself, unless it is a family."""
        return self

    def _for_run(self, setup: Setup) -> "Problem":
        """The same, under the run's clock. A family whose engine draws it may return itself."""
        return self

    def _optimal_start(self, setup: Setup) -> Bits | int:
        """The string from which `distance` is measured; for counts, its number of ones."""
        return strings.all_ones(self.n)

    def _memory(self, engine: str) -> int:
        """About how many bytes a run needs."""
        return int(self.n) // 4

    def _choose_engine(self, engine: str, has_start: bool) -> str:
        exact = self._countable and not has_start
        if engine != "patch" and exact:
            return "counts"
        if engine == "counts" and self._countable:
            raise ValueError('engine="counts" keeps no string, so give distance, not start')
        if engine == "counts":
            raise ValueError(
                'engine="counts" needs a function of the number of ones (OneMax, Jump, Cliff '
                f"or Unitation), not {type(self).__name__}"
            )
        if self.n > MOST_BITS:
            raise ValueError(f'engine="patch" takes n up to 2^31, not {self.n}')
        return "patch"
