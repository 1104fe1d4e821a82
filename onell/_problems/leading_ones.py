"""LeadingOnes."""

from dataclasses import dataclass

from .._base import checks
from .._base.checks import Bits, set_fields
from .._core import Engine, LeadingOnesEngine
from .base import MOST_BITS, Problem, Setup


@dataclass(frozen=True)
class LeadingOnes(Problem):
    """The length of the prefix of ones.

    >>> LeadingOnes(4)([1, 1, 0, 1])
    2
    """

    _name = "leading-ones"
    n: int

    def __post_init__(self) -> None:
        set_fields(self, n=checks.integer("n", self.n, 1, MOST_BITS))

    @property
    def optimum(self) -> int:
        """The highest fitness."""
        return self.n

    def _evaluate(self, x: Bits) -> int:
        return self.n if x.all() else int(x.argmin())

    def _engine(self, setup: Setup) -> Engine:
        return LeadingOnesEngine(self.n, self.optimum)
