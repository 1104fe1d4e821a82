"""LeadingOnes."""

from dataclasses import dataclass

from .. import _checks, _core
from .._checks import Bits, settle
from .base import MOST_BITS, Problem, Setup


@dataclass(frozen=True)
class LeadingOnes(Problem):
    """The length of the prefix of ones.

    >>> LeadingOnes(4)([1, 1, 0, 1])
    2
    """

    n: int

    def __post_init__(self) -> None:
        settle(self, n=_checks.integer("n", self.n, 1, MOST_BITS))

    @property
    def optimum(self) -> int:
        """The highest fitness."""
        return self.n

    def _evaluate(self, x: Bits) -> int:
        return self.n if x.all() else int(x.argmin())

    def _engine(self, setup: Setup) -> _core.Strings:
        return _core.Prefix(self.n)
