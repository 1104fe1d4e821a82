"""The median and a band of quantiles of many traces, as step functions of the evaluations."""

import decimal
import math
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._running.result import Trace

_MOST_STEPS = 20_000
_GRID_POINTS = 4000  # on each scale: more than a picture has pixels across
_MOST_CELLS = 2**22  # of the table of runs by steps that is sorted at one time
_LARGEST = 1e300  # Matplotlib's margins and ticks overflow near the largest double
_WIDE = decimal.Context(prec=17, Emax=decimal.MAX_EMAX)  # a double's digits, at any magnitude

_Steps = tuple[NDArray[np.int64], NDArray[Any]]  # evaluations, and the fitness from each on


class Quantiles(NamedTuple):
    """Each column of `fitness` holds from its evaluation until the next."""

    evaluations: NDArray[np.int64]
    fitness: NDArray[np.float64]  # the band's lower edge, the median and the upper edge
    exponent: int  # fitness is in units of this power of ten


def quantiles(traces: Iterable[Trace], band: float, found_at: int, end: int) -> Quantiles:
    """Take in one trace at a time, and keep a bounded part of each. None may be empty.

    `found_at` is the last new best of all the runs, and `end` their last evaluation.
    """
    steps, thinned = np.array([end]), False
    runs: list[_Steps] = []
    direction = 0
    for trace in traces:
        at, fitness = trace.evaluations, trace.fitness
        direction += _direction(fitness)
        if not thinned:
            steps = np.union1d(steps, at[: _MOST_STEPS + 1])
            if thinned := len(steps) > _MOST_STEPS:
                steps = np.union1d(_grid(found_at), [found_at, end])
        if thinned:
            kept = np.unique(_rows_in_force(at, steps))
            at, fitness = at[kept], fitness[kept]
        runs.append((at, _rounded(fitness)))
    places = np.array([1 - band, 1, 1 + band]) / 2 * (len(runs) - 1)
    ranks = np.r_[np.floor(places), np.ceil(places)].astype(int)
    parts = np.array_split(steps, min(len(steps), 1 + len(steps) * len(runs) // _MOST_CELLS))
    ranked, exponent = _scaled(np.hstack([_sorted(runs, p, direction)[ranks] for p in parts]))
    below, above = ranked[:3], ranked[3:]
    with np.errstate(invalid="ignore"):
        values = below + (above - below) * (places % 1)[:, None]
    values[~np.isfinite(values)] = np.nan
    same = (values[:, 1:] == values[:, :-1]) | (np.isnan(values[:, 1:]) & np.isnan(values[:, :-1]))
    needed = np.r_[True, ~same.all(axis=0)] | (steps == end)
    return Quantiles(steps[needed], values[:, needed], exponent)


def _direction(fitness: NDArray[Any]) -> int:
    """1 if a run maximised, -1 if it minimised, and 0 if it does not show. No result says so."""
    numbers = fitness[int(fitness[0] != fitness[0]) :]  # only a first best can be NaN
    return int(numbers[-1] > numbers[0]) - int(numbers[-1] < numbers[0]) if len(numbers) else 0


def _grid(last: int) -> NDArray[np.int64]:
    """Evaluations that are dense on a linear axis, and on a logarithmic one."""
    spaced = (space(1, last, _GRID_POINTS, endpoint=False) for space in (np.linspace, np.geomspace))
    return np.concatenate(list(spaced)).astype(np.int64)


def _rows_in_force(at: NDArray[np.int64], steps: NDArray[np.int64]) -> NDArray[np.intp]:
    return np.searchsorted(at, steps, side="right") - 1


def _rounded(fitness: NDArray[Any]) -> NDArray[Any]:
    """Doubles, and decimals for the values that are too large for one."""
    if fitness.dtype != object:
        return fitness.astype(float)
    return np.array(
        [
            _WIDE.create_decimal(value if isinstance(value, Decimal) else int(value))
            if value == value and _LARGEST < abs(value) < math.inf
            else float(value)
            for value in fitness
        ]
    )


def _sorted(runs: list[_Steps], steps: NDArray[np.int64], direction: int) -> NDArray[Any]:
    """A column for each step, with the best fitness of every run in ascending order."""
    table = np.array([fitness[_rows_in_force(at, steps)] for at, fitness in runs])
    # NaN ranks worst. If it is not known which end that is, no rank at that step is.
    missing = table != table
    table[missing if direction else np.s_[:, missing.any(axis=0)]] = (
        math.inf if direction < 0 else -math.inf
    )
    table.sort(axis=0)
    return table


def _scaled(values: NDArray[Any]) -> tuple[NDArray[np.float64], int]:
    """Doubles that can be drawn, and the power of ten that is their unit."""
    sizes = abs(values)
    largest = sizes[sizes < math.inf].max(initial=0)
    if largest <= _LARGEST:
        return values.astype(float), 0
    exponent = Decimal(largest).adjusted()
    scaled = [float(_WIDE.scaleb(Decimal(value), -exponent)) for value in values.flat]
    return np.reshape(scaled, values.shape), exponent
