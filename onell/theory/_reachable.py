"""Which states a run can reach, and whether it must end.

This follows from which moves are possible. Their probabilities could underflow or be dropped.
"""

import numpy as np

from .._algorithms.base import Algorithm
from .._algorithms.baselines import RLS, OnePlusLambdaEA, OnePlusOneEA
from .._algorithms.genetic import FastGA, FitnessDependentGA, StaticGA
from .._algorithms.policy import PolicyGA
from ._distributions import Integers, Mask
from ._landscape import Landscape, check_size
from ._parameters import by_fitness, check_entries, from_lambda, has_entry
from ._settings import lambda_law

_MOST_MOVES = 2**25
_Edges = tuple[Integers, Integers]


def has_fixed_flips(algorithm: Algorithm, landscape: Landscape, states: Integers) -> Mask:
    """Where every offspring has the same number of flips: those of RLS, or n if p = c = 1.

    From any other state the next iteration can evaluate an optimum, however rarely.
    """
    n = landscape.n
    if isinstance(algorithm, PolicyGA | FitnessDependentGA):
        # Rates that follow from λ have a product of at most p_scale·c_scale/n.
        if isinstance(algorithm, PolicyGA) or 2 * algorithm.p_scale * algorithm.c_scale > n:
            _, _, p, c = by_fitness(algorithm, landscape, states)
            return np.asarray(np.minimum(p, c) == 1)
        fixed = False
    elif isinstance(algorithm, StaticGA | FastGA):
        if isinstance(algorithm, StaticGA):
            ends = [algorithm._lam(n)]
        else:
            ends = [1, lambda_law(algorithm, n)[1]]
        _, _, p, c = from_lambda(algorithm, n, np.array(ends, dtype=float))
        fixed = bool(np.minimum(p, c).min() == 1)
    elif isinstance(algorithm, OnePlusOneEA | OnePlusLambdaEA):
        fixed = algorithm.rate >= n
    else:
        fixed = isinstance(algorithm, RLS)
    return np.full(len(states), fixed)


def live_states(algorithm: Algorithm, landscape: Landscape, start: Integers) -> Integers | None:
    """The states, in order, from which a run may iterate. None if it may never end."""
    states = landscape.above(start)
    known = np.arange(len(states))
    if isinstance(algorithm, PolicyGA):
        known = known[has_entry(algorithm, landscape, states)]
    fixed = has_fixed_flips(algorithm, landscape, states[known])
    if not fixed.any() and not isinstance(algorithm, PolicyGA):
        return states
    # The nodes are the states, then the end of the run, then the ladder of `_free_moves`.
    end = len(states)
    flips = algorithm.flips if isinstance(algorithm, RLS) else landscape.n
    edges = [_fixed_moves(landscape, states, known[fixed], flips)]
    if not fixed.all():
        edges += _free_moves(algorithm, landscape, states, known[~fixed])
    source, target = map(np.concatenate, zip(*edges, strict=True))
    roots = np.searchsorted(states, start[~landscape.is_optimal(start)])
    visited = _search(source, target, roots, 2 * end + 2)[:end]
    if isinstance(algorithm, PolicyGA):
        check_entries(algorithm, landscape, states[visited])
    escapes = _search(target, source, np.array([end]), 2 * end + 2)[:end]
    return states[visited] if escapes[visited].all() else None


def _fixed_moves(landscape: Landscape, states: Integers, nodes: Integers, flips: int) -> _Edges:
    n, ones = landscape.n, states[nodes, None]
    outcomes = min(flips, n - flips) + 1
    check_size(len(nodes) * outcomes, _MOST_MOVES, "the number of moves")
    good = np.maximum(flips - ones, 0) + np.arange(outcomes)
    after = ones + 2 * good - flips
    accepted = landscape.ranks(after) >= landscape.ranks(ones)
    possible = accepted & (good <= np.minimum(flips, n - ones))
    after = after[possible]
    target = np.where(landscape.is_optimal(after), len(states), np.searchsorted(states, after))
    return nodes[np.nonzero(possible)[0]], target


def _free_moves(
    algorithm: Algorithm, landscape: Landscape, states: Integers, nodes: Integers
) -> list[_Edges]:
    """Moves to every state from some fitness up, by a ladder with a rung for each state."""
    assert isinstance(algorithm, PolicyGA | FitnessDependentGA)  # others are alike in all states
    ranks, end = landscape.ranks(states), len(states)
    # With p = 1 the mutation winner is the complement, which may beat a child or end the run.
    complement = landscape.n - states[nodes]
    prevails = by_fitness(algorithm, landscape, states[nodes]).p == 1
    prevails &= landscape.is_optimal(complement) | bool(algorithm.keep_mutant)
    least = np.maximum(ranks[nodes], np.where(prevails, landscape.ranks(complement), 0))
    order = np.argsort(ranks)
    rungs = end + 1 + np.arange(end + 1)
    return [
        (nodes, rungs[np.searchsorted(ranks[order], least)]),
        (rungs, np.append(order, end)),
        (rungs[:-1], rungs[1:]),
    ]


def _search(source: Integers, target: Integers, roots: Integers, size: int) -> Mask:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order

    # One more node leads to all roots. SciPy's graphs have 32-bit indices.
    tails = np.concatenate([source, np.full(len(roots), size)]).astype(np.int32)
    heads = np.concatenate([target, roots]).astype(np.int32)
    graph = csr_array((np.ones(len(tails)), (tails, heads)), shape=(size + 1, size + 1))
    found = np.zeros(size + 1, dtype=bool)
    found[breadth_first_order(graph, size, return_predecessors=False)] = True
    return found[:size]
