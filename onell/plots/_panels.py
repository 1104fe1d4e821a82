"""Splits the curves of a picture into panels, so that each legend fits and can be read."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from .._base.extras import require
from .._results.points import Point
from . import _style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CURVES = 12
_PANEL_INCHES = 7.0, 3.4
_LEGEND_INCHES = 1.3, 0.19  # for titles and keys, and for a line of a name


class Panel(NamedTuple):
    ax: "Axes"
    names: dict[Point, str]  # of the curve that each point is on
    styles: Mapping[str, int]  # by name, and the same in all panels


def panels(
    given: Any, algorithms: dict[Point, str], *, sizes: bool, by_problem: bool = False
) -> list[Panel]:
    """One panel, unless curves are many and the figure is ours to fill.

    `algorithms` names the algorithm of each point; with `sizes`, each size has its own curves.
    With `by_problem`, problems and sizes get their own panels even if curves are few.
    """
    facets = [
        {point: point.problem_title for point in algorithms},
        {point: f"n = {point.n}" if sizes else "" for point in algorithms},
        {point: point.settings_text for point in algorithms},
    ]
    varying = [facet for facet in facets if len(set(facet.values())) > 1]

    def names_among(points: list[Point]) -> dict[Point, str]:
        """Name each curve by what sets it apart."""
        apart = [algorithms, *(f for f in varying if len({f[p] for p in points}) > 1)]
        return {p: _style.plain(", ".join(facet[p] for facet in apart)) for p in points}

    groups = [names_among(list(algorithms))]
    if given is None or _style.is_figure(given):
        for facet in varying:
            crowded = any(len(set(names.values())) > _MOST_CURVES for names in groups)
            if crowded or (by_problem and facet is not facets[-1]):
                groups = [names_among(part) for names in groups for part in _split(names, facet)]
        groups = [part for names in groups for part in _in_equal_parts(names)]
    curves = dict.fromkeys(name for names in groups for name in names.values())
    styles = {name: index for index, name in enumerate(curves)}
    found = []
    for ax, names in zip(_grid(given, groups), groups, strict=True):
        titled = facets if facets[-1] in varying else facets[:-1]
        shared = (values for facet in titled if len(values := {facet[p] for p in names}) == 1)
        if title := ", ".join(filter(None, (values.pop() for values in shared))):
            ax.set_title(_style.plain(title), fontsize="medium")
        found.append(Panel(ax, names, styles))
    return found


def _split(names: dict[Point, str], facet: dict[Point, str]) -> list[list[Point]]:
    values = dict.fromkeys(facet[point] for point in names)
    return [[point for point in names if facet[point] == value] for value in values]


def _in_equal_parts(names: dict[Point, str]) -> list[dict[Point, str]]:
    curves = list(dict.fromkeys(names.values()))
    size = math.ceil(len(curves) / math.ceil(len(curves) / _MOST_CURVES))
    parts = (curves[first : first + size] for first in range(0, len(curves), size))
    return [{point: name for point, name in names.items() if name in part} for part in parts]


def _grid(given: Any, groups: list[dict[Point, str]]) -> "list[Axes]":
    """Axes for each group, high enough for the longest legend."""
    lines = max(
        sum(len(_style.wrapped(name).splitlines()) for name in set(names.values()))
        for names in groups
    )
    height = max(_PANEL_INCHES[1], _LEGEND_INCHES[0] + lines * _LEGEND_INCHES[1])
    fits = len(groups) == 1 and height <= _style.FIGURE["figsize"][1]
    if fits or not (given is None or _style.is_figure(given)):
        return [_style.axes(given)]
    figure = require("matplotlib.pyplot", "plot").figure() if given is None else given
    columns = math.ceil(math.sqrt(len(groups) / 2))
    rows = math.ceil(len(groups) / columns)
    figure.set_layout_engine("constrained")
    figure.set_size_inches(columns * _PANEL_INCHES[0], rows * height)
    places = range(1, len(groups) + 1)
    return [_style.axes(figure.add_subplot(rows, columns, place)) for place in places]
