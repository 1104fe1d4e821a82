"""One of the paper's figures, with our points over the published ones."""

from typing import Any

import numpy as np

from .._algorithms.base import Algorithm
from .._algorithms.baselines import OnePlusOneEA
from .._algorithms.genetic import FastGA, OneFifthGA, StaticGA
from ..plots import _style
from .agreement import Measured
from .paper import FIGURES, Figure

_TITLES = {
    1: "OneMax",
    2: "planted 3-SAT",
    3: r"planted 3-SAT, $\lambda \leq 2\,\ln(n+1)$",
    4: "planted 3-SAT, $n = 2^{16}$",
}


def draw(figure: Figure, points: list[Measured], path: str) -> None:
    ax = _style.axes(_style.figure_for_file())
    from matplotlib.lines import Line2D

    entries: list[tuple[Any, str]] = []
    for line in dict.fromkeys(map(figure.series, figure.algorithms)):
        theirs = [
            (_x(figure, algorithm, n), published.mean)
            for (algorithm, n), published in figure.points.items()
            if figure.series(algorithm) == line
        ]
        ours = [
            (_x(figure, point.algorithm, point.n), point.mean, point.sd or np.nan)
            for point in points
            if figure.series(point.algorithm) == line
        ]
        index = _ORDER.index(_label(line))
        style: dict[str, Any] = {"color": _style.colour(index), "marker": _style.marker(index)}
        dashes = "-" if isinstance(line, FastGA | OneFifthGA) else "--"
        if figure.against_limit and not isinstance(line, FastGA):
            ax.axhline(theirs[0][1], color=style["color"], linestyle=":", linewidth=1.2)
            for _, mean, _ in ours:
                ax.axhline(mean, color=style["color"], linestyle=dashes, linewidth=1)
            style["marker"] = ""
            label = f"{_label(line)} (dotted: published)"
        else:
            ax.plot(*np.array(theirs).T, ls="", ms=6.5, mfc="none", mew=0.7, **style)
            if ours:
                x, mean, sd = np.array(ours).T
                faint = style["color"] + "55"
                ax.errorbar(
                    x, mean, sd, ls=dashes, ms=3, lw=1, elinewidth=0.7, ecolor=faint, **style
                )
            label = _label(line)
        entries.append((Line2D([], [], ls=dashes, ms=4, lw=1, **style), label))
    key: dict[str, Any] = {"color": _style.GREY, "marker": "o"}
    entries += [
        (Line2D([], [], ms=3, lw=1, **key), "onell: mean ± sd"),
        (
            Line2D([], [], ms=6.5, ls="", mfc="none", mew=0.7, **key),
            "published: Antipov,\nBuzdalov, Doerr (2022)",
        ),
    ]
    ax.set_xscale("log", base=2)
    ax.set_xlabel(r"Limit on $\lambda$" if figure.against_limit else "Problem size $n$")
    ax.set_ylabel("Evaluations / $n$")
    ax.set_title(f"Figure {figure.number}: {_TITLES[figure.number]}", fontsize="medium")
    _style.legend(ax, entries)
    _style.save(ax, path)


def _x(figure: Figure, algorithm: Algorithm, n: int) -> float:
    return float(getattr(algorithm, "limit", 0) if figure.against_limit else n)


def _label(algorithm: Algorithm) -> str:
    if isinstance(algorithm, FastGA):
        return rf"fast GA, $\beta = {algorithm.beta}$"
    if isinstance(algorithm, OneFifthGA):
        limit = "n" if algorithm.limit == "n" else r"2\,\ln(n+1)"
        return rf"one-fifth, $\lambda \leq {limit}$"
    if isinstance(algorithm, StaticGA):
        return r"static $\lambda$"
    return "(1+1) EA" if isinstance(algorithm, OnePlusOneEA) else "RLS"


# A series looks the same in every figure, and the first has them all.
_ORDER = [_label(algorithm) for algorithm in FIGURES[1].algorithms]
