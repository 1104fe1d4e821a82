"""Pictures of single runs: how their runtimes spread, and how one of them went."""

from typing import TYPE_CHECKING

import numpy as np

from .._base import checks
from .._results import statistics
from .._results.points import Outcomes, Point
from .._results.rows import Rows
from .._running.result import Result
from . import _style
from ._panels import Panel, panels
from ._style import Canvas

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def distribution(runs: Rows, ax: Canvas = None, *, per_n: bool = True) -> "Axes":
    """The share of runs solved within each number of evaluations: a curve for each point.

    A curve ends below 1 if some runs were cut off. :meth:`Runs.select` picks one size.

    Args:
        runs: What :func:`onell.experiment` or :func:`onell.load` returned.
        ax: The axes to draw on, or a figure to fill.
        per_n: Whether to divide by n. If not, the horizontal axis is logarithmic.
    """
    points = _style.points_of(runs)
    checks.flag("per_n", per_n)
    drawn = panels(ax, {point: point.algorithm_title for point in points}, sizes=True)
    for panel in drawn:
        _draw_shares(panel, points, per_n)
    return drawn[0].ax


def _draw_shares(panel: Panel, points: dict[Point, Outcomes], per_n: bool) -> None:
    ax, names, styles = panel
    entries = []
    for point, name in names.items():
        outcomes, index = points[point], styles[name]
        spent = outcomes["evaluations"] / (point.n if per_n else 1)
        times, counts = np.unique(spent[statistics.solved(outcomes)], return_counts=True)
        x = np.r_[spent.min(), times, spent.max()]
        y = np.r_[0, counts, 0].cumsum() / len(spent)
        colour, dashes = _style.colour(index), _style.dashes(index)
        (line,) = ax.step(x, y, where="post", color=colour, linestyle=dashes, label=name)
        entries.append((line, name + ("" if len(times) else " (none solved)")))
    ax.set_xscale("linear" if per_n else "log")
    ax.set_xlabel("Evaluations / $n$" if per_n else "Evaluations")
    ax.set(ylabel="Share of runs solved", ylim=(-0.02, 1.02))
    _style.legend(ax, entries)


def trace(result: Result, ax: Canvas = None) -> "Axes":
    """One run's best fitness over time, and on a second scale the λ that found each new best.

    Args:
        result: A run that was made, or replayed, with ``trace=True``.
        ax: The axes to draw on. They get the fitness, and a twin of them gets λ.
    """
    if not isinstance(result, Result):
        raise TypeError(f"result must be what a run returns, not {checks.shown(result)}")
    if result.trace is None or not len(result.trace.evaluations):
        raise ValueError("result has no trace; make the run with trace=True")
    at, fitness, lam = result.trace.evaluations, result.trace.fitness, result.trace.lam
    ax = _style.axes(ax)
    x, y = np.r_[at, result.evaluations], np.r_[fitness, fitness[-1]].astype(float)
    (line,) = ax.step(x, y, where="post", color=_style.colour(0))
    ax.set(xlabel="Evaluations", ylabel="Best fitness")
    twin = ax.twinx()
    # The first evaluation belongs to no iteration. A million vector dots would choke a viewer.
    (dots,) = twin.plot(
        at[1:], lam[1:], ".", color=_style.colour(1), ms=3, alpha=0.6, rasterized=len(at) > 10_000
    )
    twin.set_yscale("log", base=2)
    twin.yaxis.set_major_formatter("{x:g}")
    twin.set_ylabel(r"$\lambda$", rotation=0)
    labels = ["best fitness", r"$\lambda$ at each new best"]
    ax.legend(
        [line, dots], labels, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False
    )
    return ax
