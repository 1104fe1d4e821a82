"""Expected runtimes and the probability of progress, with a bound on the truncation error."""

import math
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._algorithms.base import Algorithm
from ..._base import checks
from ..._problems.base import Problem
from .._distributions import Integers, Reals
from .._limits import MAX_SECONDS, checked_seconds
from .blocks import transition_blocks
from .model.acceptance import acceptance, is_elitist
from .model.landscape import Landscape
from .model.parameters import longest_climb
from .model.settings import check_memoryless
from .reachability import fixed_flips, gains_are_too_far, live_states
from .solver import Chain

# The relative error allowed for dropped events. The rest of 1e-9 is left to rounding.
_TOLERANCE = 1e-10
# Underflow loses less than this of the probability of an iteration.
_LEAST_ERROR = 1e-290
_LONGEST = _TOLERANCE / _LEAST_ERROR


class Runtime(NamedTuple):
    evaluations: float
    iterations: float


def expected_evaluations(
    algorithm: Algorithm,
    problem: Problem,
    distance: int | None = None,
    *,
    target: float | None = None,
    max_seconds: float = MAX_SECONDS,
) -> float:
    """The exact mean of ``algorithm.run(problem, distance=distance, target=target).evaluations``.

    The relative error is under 1e-9. If a run may never end, the result is infinity.

    Args:
        algorithm: Any without a memory. That excludes :class:`OneFifthGA`, :class:`CustomGA`,
            :class:`SelfAdjustingCommaEA`, stagnation detection and restarts.
        problem: A :class:`OneMax`, :class:`Jump`, :class:`Cliff` or :class:`Unitation`.
        distance: Start this many random flips away from the optimum, not at a random string.
        target: End a run at this fitness. The iteration that reaches it counts in full.
        max_seconds: Raise at once if the work is estimated to take longer. The estimate depends
            only on the sizes, so every machine refuses the same cases.

    Raises:
        ValueError: If the algorithm or problem is not supported, the size is out of reach, the
            mean is finite but over 1e280, or a run can reach a fitness for which a policy has no
            entry.

    >>> from onell import RLS, FastGA, Jump, OneMax
    >>> round(expected_evaluations(FastGA(), OneMax(32)), 4)
    181.5426
    >>> expected_evaluations(RLS(), Jump(32, 2))
    inf
    """
    return expected_runtime(algorithm, problem, distance, max_seconds, target).evaluations


def expected_iterations(
    algorithm: Algorithm,
    problem: Problem,
    distance: int | None = None,
    *,
    target: float | None = None,
    max_seconds: float = MAX_SECONDS,
) -> float:
    """The exact mean of ``result.iterations``. See :func:`expected_evaluations`.

    >>> from onell import RLS, OneMax
    >>> round(expected_iterations(RLS(), OneMax(100), distance=2), 6)
    150.0
    """
    return expected_runtime(algorithm, problem, distance, max_seconds, target).iterations


def progress_probability(
    algorithm: Algorithm, problem: Problem, distance: int, *, max_seconds: float = MAX_SECONDS
) -> float:
    """The exact probability that one iteration finds a fitter parent, or ends the run.

    The parent is `distance` random flips away from the optimum. The other arguments and the
    precision are those of :func:`expected_evaluations`.

    >>> from onell import FastGA, OneMax
    >>> round(progress_probability(FastGA(limit="log"), OneMax(10**6), 1000), 6)
    0.002885
    """
    # Every algorithm accepts a gain, so all can be treated as elitist.
    landscape, max_seconds = _checked(algorithm, problem, max_seconds)
    start, weights = landscape.start(checks.integer("distance", distance, 0, landscape.n))
    unfinished = ~landscape.is_optimal(start)
    start, weights = start[unfinished], weights[unfinished]
    if not start.size:
        return 0.0
    for error in _truncation_errors(landscape):
        chance = 0.0
        for states, moves, _ in transition_blocks(algorithm, landscape, start, error, max_seconds):
            width = moves.shape[1] // 2
            ranks = landscape.ranks_around(states, np.arange(-width, width + 1))
            gains = (moves * (ranks > ranks[:, width, None])).sum(axis=1)
            chance += float(weights[np.searchsorted(start, states)] @ gains)
        if error <= _TOLERANCE * chance or fixed_flips(algorithm, landscape, start).all():
            return min(chance, 1.0)
        if gains_are_too_far(algorithm, landscape, start):
            return 0.0
    raise ValueError(f"out of reach: the probability is positive, but under {1 / _LONGEST:g}")


def expected_runtime(
    algorithm: Algorithm,
    problem: Problem,
    distance: int | None,
    max_seconds: float,
    target: float | None = None,
) -> Runtime:
    """The mean evaluations and iterations, from one chain."""
    elitist = is_elitist(algorithm)
    landscape, max_seconds = _checked(algorithm, problem, max_seconds, target, elitist)
    start, weights = landscape.start(distance)
    rare = landscape.rare_starts(weights) if distance is None else 0
    climb = longest_climb(algorithm, landscape, start[:rare])
    means, worst = _means(algorithm, landscape, start[rare:], weights[rare:], max_seconds)
    # A run from a start that was left out costs at most its climb plus the worst of the others.
    if rare and (weights[:rare].sum() * (climb + worst) > _TOLERANCE / 100 * means).any():
        means, _ = _means(algorithm, landscape, start, weights, max_seconds)
    return Runtime(1 + float(means[0]), float(means[1]))


def _means(
    algorithm: Algorithm, landscape: Landscape, start: Integers, weights: Reals, max_seconds: float
) -> tuple[Reals, Reals]:
    """The evaluations and iterations after the start: on average, and from the worst state."""
    states = live_states(algorithm, landscape, start)
    if states is None:
        return np.full(2, math.inf), np.full(2, math.inf)
    if not states.size:
        return np.zeros(2), np.zeros(2)
    lowest = int(states[0]) if landscape.one_way else 0
    nothing_dropped = fixed_flips(algorithm, landscape, states).all()
    for error in _truncation_errors(landscape):
        totals = _chain(algorithm, landscape, states, lowest, error, max_seconds).solve()
        worst = totals.max(axis=0)
        if not (worst < _LONGEST).all():
            if nothing_dropped:
                break
            continue
        _, iterations = means = weights @ totals[start - lowest]
        # Each iteration has a dropped event with probability at most `error`, and that changes
        # the remaining cost by at most the cost from the worst state.
        if nothing_dropped or (iterations * error * worst <= _TOLERANCE * means).all():
            return means, worst
    raise ValueError(
        f"out of reach: the expected runtime is finite, but over {_LONGEST:g} from some string "
        "that a run can reach"
    )


def _checked(
    algorithm: Algorithm,
    problem: Problem,
    max_seconds: float,
    target: float | None = None,
    elitist: bool = True,
) -> tuple[Landscape, float]:
    check_memoryless(algorithm)
    landscape = Landscape(problem, target, elitist)
    algorithm._check_size(landscape.n)
    return landscape, checked_seconds(max_seconds)


def _truncation_errors(landscape: Landscape) -> Iterator[float]:
    """Ever smaller probabilities to drop from an iteration. A longer run needs a smaller one."""
    n = landscape.n
    error = _TOLERANCE / (20 * n * math.log(n + 1)) if landscape.rising else 1e-35
    while error > _LEAST_ERROR:
        yield error
        error *= error
    yield _LEAST_ERROR


def _chain(
    algorithm: Algorithm,
    landscape: Landscape,
    states: Integers,
    lowest: int,
    error: float,
    max_seconds: float,
) -> Chain:
    """The chain on the numbers of ones from `lowest`, in which only `states` move."""
    blocks: deque[tuple[Integers, Reals, Reals]] = deque()
    for block, moves, cost in transition_blocks(algorithm, landscape, states, error, max_seconds):
        width = moves.shape[1] // 2
        changes = np.arange(0 if landscape.one_way else -width, width + 1)
        accepted = moves[:, -len(changes) :] * acceptance(algorithm, landscape, block, changes)
        blocks.append((block - lowest, accepted, cost))
    size, width = landscape.n + 1 - lowest, max(moves.shape[1] for _, moves, _ in blocks)
    below = 0 if landscape.one_way else width // 2
    chain = Chain(np.zeros((size, width)), below, np.ones((size, 2)), np.zeros(size, dtype=bool))
    while blocks:  # each block is freed as it is copied
        rows, moves, cost = blocks.pop()
        first = below and below - moves.shape[1] // 2
        chain.moves[rows, first : first + moves.shape[1]] = moves
        chain.costs[rows, 0] = cost
        chain.active[rows] = True
    return chain
