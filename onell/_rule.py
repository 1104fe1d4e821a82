"""Between the core and a λ rule that is written in Python."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _checks


@dataclass(slots=True)
class Step:
    """What the rule of a :class:`CustomGA` is told before an iteration."""

    n: int
    """The number of bits."""
    lam: float
    """The λ of the iteration before, or 1 at first."""
    fitness: Any
    """The parent's."""
    improved: bool
    """Whether the iteration before made the parent strictly fitter."""
    evaluations: int
    """Those spent so far."""
    rng: np.random.Generator
    """A stream that follows from the run's seed, for the rule alone."""


@dataclass
class CheckedRule:
    """A rule as the core calls it: it returns a λ from 1 to n, or raises."""

    rule: Callable[[Step], float]
    n: int
    rng: np.random.Generator

    def __call__(self, lam: float, improved: bool, evaluations: int, fitness: Any) -> float:
        chosen = self.rule(Step(self.n, lam, fitness, improved, evaluations, self.rng))
        if type(chosen) is not float:
            chosen = _checks.number("the λ that a rule returns", chosen)
        if not chosen >= 1:
            raise ValueError(f"a rule must return a λ from 1, not {_checks.shown(chosen)}")
        return min(chosen, self.n)
