"""Mean runtimes with error bars, against the size or against the limit."""

import warnings
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from .._algorithms.baselines import FastEA
from .._algorithms.genetic import resolve
from .._base import checks
from .._results import statistics
from .._results.cells import read_number
from .._results.names import name_without_limit, parse_algorithm, parse_problem
from .._results.points import Outcomes, Point
from .._results.rows import Rows
from . import _style
from ._panels import Panel, panels
from ._style import Canvas

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Error = Literal["sd", "ci"]
_BARS = {"sd": "mean ± standard deviation", "ci": "mean, 95% interval"}
_EXACT_SECONDS = 5.0  # for one point of an exact curve
# Where each point stands on the horizontal axis; None is all along it.
_Places = dict[Point, float | None]


def scaling(
    runs: Rows, ax: Canvas = None, *, error: Error = "sd", per_n: bool = True, exact: bool = False
) -> "Axes":
    """Evaluations / n against n, so that a linear runtime is a level line.

    Where some runs were cut off, a hollow marker shows the expected running time in place of the
    mean. A point with no solved run is left out, with a warning.

    Args:
        runs: What :func:`onell.experiment` or :func:`onell.load` returned.
        ax: The axes to draw on, or a figure to fill.
        error: Bars of one standard deviation (``"sd"``), or the mean's 95% interval (``"ci"``).
        per_n: Whether to divide by n. If not, both axes are logarithmic.
        exact: Whether to draw :func:`onell.expected_evaluations` under the points, wherever it
            is known and takes no more than a few seconds.
    """
    points = _style.points_of(runs)
    _check(error, per_n, exact)
    drawn = panels(ax, {point: point.algorithm_title for point in points}, sizes=False)
    for panel in drawn:
        panel.ax.set_xlabel("Problem size $n$")
        _draw(panel, runs, {point: point.n for point in points}, error, per_n, exact)
    return drawn[0].ax


def limits(
    runs: Rows, ax: Canvas = None, *, error: Error = "sd", per_n: bool = True, exact: bool = False
) -> "Axes":
    """Evaluations / n against the limit on λ. The arguments are those of :func:`scaling`.

    Algorithms that differ only in their limit make one series. One that has no limit is drawn
    as a level line.
    """
    points = _style.points_of(runs)
    _check(error, per_n, exact)
    split = {point: _split_limit(point) for point in points}
    limited = {_what_is_limited(point) for point, (_, limit) in split.items() if limit is not None}
    if not limited:
        raise ValueError("none of these algorithms has a limit")
    drawn = panels(ax, {point: name for point, (name, _) in split.items()}, sizes=True)
    for panel in drawn:
        panel.ax.set_xlabel("Limit on " + " or ".join(sorted(limited)))
        _draw(panel, runs, {p: limit for p, (_, limit) in split.items()}, error, per_n, exact)
    return drawn[0].ax


def _check(error: Any, per_n: Any, exact: Any) -> None:
    checks.choice("error", error, _BARS)
    checks.flag("per_n", per_n)
    checks.flag("exact", exact)


def _split_limit(point: Point) -> tuple[str, float | None]:
    if point.algorithm != point.algorithm_label:
        algorithm: Any = parse_algorithm(point.algorithm)
        if getattr(algorithm, "limit", None):
            # FastEA's default is no limit to put on the axis, and has the plain name.
            suffix = " by limit" if type(algorithm).limit is None else ""
            return name_without_limit(algorithm) + suffix, resolve(algorithm.limit, point.n)
    return point.algorithm_title, None


def _what_is_limited(point: Point) -> str:
    return "the rate" if isinstance(parse_algorithm(point.algorithm), FastEA) else r"$\lambda$"


def _draw(panel: Panel, runs: Rows, at: _Places, error: Error, per_n: bool, exact: bool) -> None:
    from matplotlib.lines import Line2D

    ax, points = panel.ax, runs._points
    series: dict[str, list[Point]] = {}
    for point, name in panel.names.items():
        series.setdefault(name, []).append(point)
    entries: list[tuple[Any, str]] = []
    inexact: list[Point] = []
    any_cut = any_exact = False
    for name, members in series.items():
        index = panel.styles[name]
        members.sort(key=lambda point: at[point] or 0)
        units = [point.n if per_n else 1 for point in members]
        x = np.array([at[point] for point in members], float)
        heights = [_height(p, points[p], u, error) for p, u in zip(members, units, strict=True)]
        y, *bars, cut = np.array(heights).T
        colour = _style.colour(index)
        if np.isnan(x[0]):
            line = ax.axhline(y[0], color=colour, linestyle="--", linewidth=1.2, label=name)
            entries.append((line, name + (" (expected running time)" if cut[0] else "")))
            continue
        curve = np.array([_exact(point) if exact else np.nan for point in members]) / units
        inexact += [point for point, value in zip(members, curve, strict=True) if np.isnan(value)]
        if has_curve := bool(np.isfinite(curve).any()):
            ax.plot(x, curve, "_-", color=colour, linewidth=4, alpha=0.35, mew=4, zorder=1)
        style: dict[str, Any] = {"color": colour, "marker": _style.marker(index), "ms": 4.5}
        joins = ":" if has_curve else "-"
        drawn = ax.errorbar(x, y, bars, ls=joins, lw=1.2, elinewidth=0.7, capsize=2, **style)
        drawn.set_label(name)
        entries.append((drawn.lines[0], name))
        if cut.any():
            style.update(ms=7, mfc="white")
            ax.plot(x[cut > 0], y[cut > 0], ls="", zorder=3, **style)
        any_cut, any_exact = any_cut or cut.any(), any_exact or has_curve
    if any_cut:
        hollow = Line2D([], [], color=_style.GREY, marker="o", mfc="white", ls="")
        entries.append((hollow, "some runs cut off:\nexpected running time"))
    if any_exact:
        entries.append((Line2D([], [], color=_style.GREY, lw=4, alpha=0.35), "exact expectation"))
    if exact and inexact:
        more = f", nor for {len(inexact) - 1} more" if inexact[1:] else ""
        cause = "it is unknown, or would take more than a few seconds"
        warnings.warn(f"no exact mean is drawn for {inexact[0]}{more}: {cause}", stacklevel=3)
    ax.set_xscale("log", base=2)
    ax.set_yscale("linear" if per_n else "log")
    ax.set_ylabel("Evaluations / $n$" if per_n else "Evaluations")
    _style.legend(ax, entries, _BARS[error])


def _height(point: Point, outcomes: Outcomes, unit: int, error: Error) -> tuple[float, ...]:
    """The value to draw, its bar below and above, and whether some runs were cut off."""
    found = statistics.estimates(outcomes, unit)
    if found.mean is None:
        advice = "where no optimum is known, give the experiment a target"
        warnings.warn(f"no run of {point} was solved, so it is not drawn; {advice}", stacklevel=4)
        return np.nan, np.nan, np.nan, False
    if not statistics.solved(outcomes).all():
        return found.ert, np.nan, np.nan, True
    if found.sd is None or found.ci_low is None or found.ci_high is None:
        return found.mean, np.nan, np.nan, False
    if error == "sd":
        return found.mean, found.sd, found.sd, False
    return found.mean, found.mean - found.ci_low, found.ci_high - found.mean, False


def _exact(point: Point) -> float:
    """The expected evaluations of a point's runs, or NaN where the theory does not reach."""
    from ..theory import expected_evaluations

    settings = point.settings
    unnamed = point.algorithm == point.algorithm_label or point.problem_key != point.problem
    if not unnamed and "start" not in settings:
        with suppress(ValueError):
            target: Any = read_number("target", settings.get("target", ""))
            return expected_evaluations(
                parse_algorithm(point.algorithm),
                parse_problem(point.problem, point.n),
                int(settings["distance"]) if "distance" in settings else None,
                target=target,
                max_seconds=_EXACT_SECONDS,
            )
    return np.nan
