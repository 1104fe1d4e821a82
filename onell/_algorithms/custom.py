"""The (1+(λ,λ)) GA under a rule that is written in Python."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .._base import checks, seeds
from .._base.checks import set_fields
from .._core import CustomStrategy, Strategy
from .base import LEAST_RATE, MOST_OFFSPRING
from .genetic import CoupledGA


@dataclass(slots=True)
class Step:
    """What the rule of a :class:`CustomGA` receives before each iteration.

    Attributes:
        n: The number of bits.
        lam: The λ of the iteration before, or 1 at first.
        fitness: The parent's fitness.
        improved: Whether the iteration before made the parent strictly fitter.
        evaluations: The number of evaluations so far.
        rng: A NumPy generator that follows from the run's seed, for the rule alone.
        iterations: The number of iterations so far.
        failures: The iterations since the last strict gain, or since the start or a restart.
    """

    n: int
    lam: float
    fitness: Any
    improved: bool
    evaluations: int
    rng: seeds.Stream
    iterations: int = 0
    failures: int = 0


# The range of each parameter.
RANGES = {
    "lam": (1, MOST_OFFSPRING),
    "children": (1, MOST_OFFSPRING),
    "p": (LEAST_RATE, 1),
    "c": (LEAST_RATE, 1),
}


@dataclass(frozen=True)
class Parameters:
    """What a rule may return in place of λ.

    Attributes:
        lam: The number of mutants before rounding, at least 1. Without `p`, it is capped at n.
        children: The number of children before rounding, at least 1. None means λ.
        p: The mutation rate, above 0 and up to 1. None means λ/n.
        c: The crossover bias, above 0 and up to 1. None means 1/λ.

    The algorithm's scales apply to those that are None.
    """

    lam: float
    children: float | None = None
    p: float | None = None
    c: float | None = None

    def __post_init__(self) -> None:
        for name, (low, high) in RANGES.items():
            value = getattr(self, name)
            if type(value) in (int, float) and low <= value <= high:
                continue  # the quick way, as a rule makes one in every iteration
            if value is not None or name == "lam":
                set_fields(self, **{name: checks.real(name, value, low, high)})


def for_the_core(chosen: Any) -> tuple[float, float, float, float]:
    """What a rule has returned, with 0 for each parameter that follows from λ."""
    if isinstance(chosen, Parameters):
        return chosen.lam, chosen.children or 0, chosen.p or 0, chosen.c or 0
    if type(chosen) is not float and type(chosen) is not int:
        chosen = checks.number("the λ of a rule or a Control, unless it is Parameters,", chosen)
    if not chosen >= 1:
        raise ValueError(f"a rule or a Control must give λ ≥ 1, not {checks.shown(chosen)}")
    return min(chosen, MOST_OFFSPRING), 0, 0, 0


@dataclass(frozen=True)
class CustomGA(CoupledGA):
    """The (1+(λ,λ)) GA under a rule of your own.

    Before each iteration `rule` gets a :class:`Step` and returns λ, which is at least 1; above n it
    acts as n. It may also return :class:`Parameters`.

    >>> from onell import OneMax
    >>> doubling = CustomGA(lambda step: 1 if step.improved else min(2 * step.lam, 16))
    >>> doubling.run(OneMax(100), seed=1).stop
    'optimum'
    """

    rule: Callable[[Step], float | Parameters]

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.function("rule", self.rule)

    def _strategy(self, n: int, seed: int) -> Strategy:
        rule, generator = self.rule, seeds.generator(seed, seeds.RULE)
        return CustomStrategy(n, lambda step: for_the_core(rule(step)), Step, generator)
