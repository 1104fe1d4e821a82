"""The best fitness against evaluations, with its spread over runs."""

import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._algorithms.base import Algorithm
from .._base import checks
from .._problems.base import Problem
from .._results.points import Point
from .._results.rows import Row, point_of
from .._running.result import Result, Trace
from . import _style
from ._panels import Panel, panels
from ._quantiles import Quantiles, quantiles
from ._replays import Replayer
from ._style import Canvas

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_Curves = dict[Point, list[Any]]  # the rows, or the results, of each


def convergence(
    runs: Iterable[Row] | Iterable[Result] | Result | Mapping[str, Iterable[Result] | Result],
    ax: Canvas = None,
    *,
    band: float = 0.5,
    log: bool = False,
    algorithms: Mapping[str, Algorithm | Iterable[Algorithm]] | None = None,
    problems: Mapping[str, Problem | Iterable[Problem]] | None = None,
    start: ArrayLike | None = None,
) -> "Axes":
    """The best fitness against evaluations: each algorithm's median, in a band of quantiles.

    A run that has ended keeps its last value. Each problem and size gets a panel, unless axes
    are given. Rows are replayed, which takes about the sum of their `seconds`.

    Args:
        runs: What :func:`onell.experiment` or :func:`onell.load` returned, or a list of its rows.
            Or results made with ``trace=True``: a list, or a dict of lists by label.
        ax: The axes to draw on, or a figure to fill.
        band: The share of the runs that the band spans: 0.5 is from quartile to quartile, 1 from
            the worst run to the best, and 0 draws none.
        log: Whether the axis of evaluations is logarithmic.
        algorithms: The experiment's dict by label, if some algorithm has no command-line name.
        problems: The same for problems. It may also give an instance whose file has moved.
        start: The experiment's `start`, if it had one.

    Raises:
        ValueError: If a row cannot be replayed, or its replay differs from it.

    >>> from onell import RLS, FastGA, OneMax, experiment, plots
    >>> runs = experiment([FastGA(), RLS()], OneMax(100), runs=10)
    >>> [float(line.get_ydata()[-1]) for line in plots.convergence(runs).lines]
    [100.0, 100.0]
    """
    band = checks.real("band", band, 0, 1)
    checks.flag("log", log)
    _style.check_canvas(ax)
    curves = _evaluated(_curves(runs))
    of_rows = [point for point, members in curves.items() if isinstance(members[0], Row)]
    found = _measure(curves, Replayer(of_rows, algorithms, problems, start), band)
    titles = {point: point.algorithm_title for point in curves}
    drawn = panels(ax, titles, sizes=bool(of_rows), by_problem=True)
    for panel in drawn:
        _draw(panel, found, band)
        panel.ax.set(xlabel="Evaluations", xscale="log" if log else "linear")
    return drawn[0].ax


def _curves(runs: Any) -> _Curves:
    if isinstance(runs, Mapping):
        if not all(isinstance(label, str) for label in runs):
            raise TypeError(f"the labels of runs must be text, not {checks.shown(list(runs))}")
        return {
            _labelled(label): _results(f"runs[{label!r}]", _listed(results))
            for label, results in runs.items()
        }
    listed = _listed(runs)
    if not all(isinstance(run, Row) for run in listed):
        name = f"{len(listed)} run" + "s" * (len(listed) > 1)
        return {_labelled(name): _results("runs", listed, "an experiment's rows, or ")}
    curves: _Curves = {}
    for row in listed:
        curves.setdefault(point_of(row), []).append(row)
    return curves


def _listed(runs: Any) -> list[Any]:
    return list(runs) if isinstance(runs, Iterable) and not isinstance(runs, Row | str) else [runs]


def _labelled(label: str) -> Point:
    """The point of results, which know neither their algorithm nor their problem."""
    return Point("", 0, label, None, None, "", "", "", label)


def _results(argument: str, results: list[Any], other: str = "") -> list[Result]:
    if not results:
        raise ValueError(f"{argument} has no runs to draw")
    for result in results:
        if not isinstance(result, Result):
            wanted = f"{other}results made with trace=True"
            raise TypeError(f"{argument} must be {wanted}, not {checks.shown(result)}")
        if result.trace is None:
            raise ValueError(f"a result in {argument} has no trace; make the run with trace=True")
    return results


def _evaluated(curves: _Curves) -> _Curves:
    """Without the runs that have no fitness at all, as when the time was up before the first."""
    kept = {point: [run for run in runs if run.evaluations] for point, runs in curves.items()}
    if not any(kept.values()):
        cause = ": none made an evaluation" if curves else ""
        raise ValueError(f"there are no runs to draw{cause}")
    for point, runs in curves.items():
        if count := len(runs) - len(kept[point]):
            _warn(point, f"runs with no evaluation are left out ({count} of {len(runs)})")
    return {point: runs for point, runs in kept.items() if runs}


def _measure(curves: _Curves, replayer: Replayer, band: float) -> dict[Point, Quantiles]:
    from tqdm import tqdm

    found = {}
    total, hidden = sum(map(len, curves.values())), None if sys.stderr else True
    # With disable=None, only a terminal gets the bar.
    with tqdm(total=total, unit="run", leave=False, delay=1, disable=hidden) as bar:
        for point, runs in curves.items():
            ends = max(run.found_at for run in runs), max(run.evaluations for run in runs)
            found[point] = quantiles(_traces(point, runs, replayer, bar.update), band, *ends)
    return found


def _traces(
    point: Point, runs: list[Any], replayer: Replayer, done: Callable[[], object]
) -> Iterator[Trace]:
    for run in runs:
        result: Any = replayer.replay(point, run) if isinstance(run, Row) else run
        yield result.trace
        done()


def _draw(panel: Panel, found: dict[Point, Quantiles], band: float) -> None:
    ax, names, styles = panel
    unit = max(found[point].exponent for point in names)
    entries = []
    for point, name in names.items():
        x, fitness, exponent = found[point]
        if np.isnan(fitness).any():
            _warn(point, "where a quantile of the fitness is infinite or NaN, it is not drawn")
        low, median, high = fitness * 10.0 ** (exponent - unit)
        colour, dashes = _style.colour(styles[name]), _style.dashes(styles[name])
        style: dict[str, Any] = {"color": colour, "linestyle": dashes, "label": name}
        (line,) = ax.step(x, median, where="post", marker="." if len(x) == 1 else "", **style)
        if band:
            # With step="post", Matplotlib would drop the last step before a gap.
            edges = (edge.repeat(2)[:-1] for edge in (low, high))
            ax.fill_between(x.repeat(2)[1:], *edges, color=colour, alpha=0.2, linewidth=0)
        entries.append((line, name + (" (no finite median)" if np.isnan(median).all() else "")))
    ax.set_ylabel("Best fitness" + (f" / $10^{{{unit}}}$" if unit else ""))
    spread = f", {50 - 50 * band:g}% to {50 + 50 * band:g}%" if band else ""
    _style.legend(ax, entries, "median" + spread)


def _warn(point: Point, message: str) -> None:
    curve = point if point.problem else point.algorithm
    warnings.warn(f"{curve}: {message}", stacklevel=checks.callers_level())
