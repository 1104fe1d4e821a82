"""The (1+(λ,λ)) GA under a table of parameters by fitness."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base import checks
from .._base.checks import set_fields
from .._core import PolicyStrategy, Strategy
from .custom import RANGES
from .genetic import CoupledGA

Column = Sequence[float] | NDArray[Any]


@dataclass(frozen=True, repr=False)
class PolicyGA(CoupledGA):
    """The (1+(λ,λ)) GA that looks its parameters up by the parent's fitness. It is compiled.

    Each argument is a sequence of what :class:`Parameters` has under that name, all of one length.
    The parent's fitness must be a whole number within it.

    >>> from onell import OneMax
    >>> PolicyGA([1] * 90 + [4] * 10).run(OneMax(100), seed=1).stop
    'optimum'
    """

    lam: Column
    children: Column | None = None
    p: Column | None = None
    c: Column | None = None
    # A row for each fitness, with 0 for None.
    _table: NDArray[np.float64] = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in RANGES:
            if name == "lam" or getattr(self, name) is not None:
                set_fields(self, **{name: _checked(name, getattr(self, name))})
        table = np.zeros((len(self.lam), len(RANGES)))
        for place, name in enumerate(RANGES):
            if (column := getattr(self, name)) is not None:
                if len(column) != len(table):
                    lengths = f"{len(table)} entries, not {len(column)}"
                    raise ValueError(f"{name} must be as long as lam, with {lengths}")
                table[:, place] = column
        set_fields(self, _table=table)

    def __repr__(self) -> str:
        given = (f"{k}={checks.shown(v)}" for k, v in vars(self).items() if k != "_table")
        return f"PolicyGA({', '.join(given)})"

    def _strategy(self, n: int, seed: int) -> Strategy:
        return PolicyStrategy(n, self._table)


def _checked(name: str, column: Any) -> tuple[float, ...]:
    values, (low, high) = checks.finite_numbers(name, column), RANGES[name]
    if not values:
        raise ValueError(f"{name} must not be empty")
    for fitness, value in enumerate(values):
        if not low <= value <= high:
            checks.real(f"{name}[{fitness}]", value, low, high)
    return tuple(map(float, values))
