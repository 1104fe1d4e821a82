"""What all pictures share: axes, colours, legends and files."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from .. import _checks
from .._experiments import Runs
from .._extras import require
from .._formats.results import Outcomes, Point

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

# Okabe and Ito's colours, which colour-blind readers tell apart. Their yellow is faint on white.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^Dv<>pPXh"
_DASHES = ("-", "--", "-.", ":", (0, (5, 1.5, 1, 1.5, 1, 1.5)))
_FIGURE: dict[str, Any] = {"figsize": (7.5, 4.2), "layout": "constrained"}
_UNDATED = {".png": {}, ".pdf": {"CreationDate": None}, ".svg": {"Date": None}}
GREY = "#777777"


def colour(series: int) -> str:
    return _COLOURS[series % len(_COLOURS)]


def marker(series: int) -> str:
    return _MARKERS[series % len(_MARKERS)]


def dashes(series: int) -> Any:
    return _DASHES[series % len(_DASHES)]


def points_of(runs: Any) -> dict[Point, Outcomes]:
    if not isinstance(runs, Runs):
        raise TypeError(f"runs must be what experiment or load returns, not {_checks.shown(runs)}")
    if not len(runs):
        raise ValueError("there are no runs to draw")
    return runs._points


def axes(given: Any) -> "Axes":
    """The caller's axes, or those of a new pyplot figure, which a notebook shows."""
    ax: Axes = given
    if given is None:
        ax = require("matplotlib.pyplot", "plot").subplots(**_FIGURE)[1]
    elif not isinstance(given, require("matplotlib.axes", "plot").Axes):
        raise TypeError(f"ax must be Matplotlib axes or None, not {_checks.shown(given)}")
    ax.grid(color="#DDDDDD", linewidth=0.6)
    ax.set_axisbelow(True)
    return ax


def axes_for_file() -> "Axes":
    """Axes that need no display."""
    ax: Axes = require("matplotlib.figure", "plot").Figure(**_FIGURE).add_subplot()
    return ax


def check_name(path: str) -> str:
    """The ending of a picture's name, which gives its format."""
    ending = os.path.splitext(path)[1].lower()
    return _checks.choice("the ending of a picture's name", ending, _UNDATED)


def save(ax: "Axes", path: str) -> None:
    """Write the figure, with the same bytes each time."""
    figure: Any = ax.figure
    # Publishers refuse the Type 3 fonts that a PDF gets otherwise.
    with require("matplotlib", "plot").rc_context({"pdf.fonttype": 42, "svg.hashsalt": "onell"}):
        figure.savefig(path, dpi=200, metadata=_UNDATED[check_name(path)])


def plain(text: str) -> str:
    """A name as it is, not as a formula."""
    return text.replace("$", r"\$")


def legend(ax: "Axes", entries: "Iterable[tuple[Artist, str]]", title: str = "") -> None:
    """A legend beside the axes, where it hides no data."""
    handles, labels = zip(*entries, strict=True)
    # Set afterwards: some versions of Matplotlib drop a label that starts with an underscore.
    box = ax.legend(
        handles,
        [" "] * len(labels),
        title=title,
        loc="upper left",
        bbox_to_anchor=(1.01, 1),
        frameon=False,
        fontsize="small",
        title_fontsize="small",
        alignment="left",
        ncols=1 + (len(labels) - 1) // 20,
    )
    for text, label in zip(box.get_texts(), labels, strict=True):
        text.set_text(label)


def titles(ax: "Axes", algorithms: dict[Point, str], *, sizes: bool) -> dict[Point, str]:
    """Name each point's series by what sets it apart. What all share goes above the axes."""
    facets = [
        {point: point.problem_title for point in algorithms},
        {point: f"n = {point.n}" for point in algorithms if sizes},
        {point: point.settings_text for point in algorithms},
    ]
    varying = [facet for facet in facets if len(set(facet.values())) > 1]
    shared = [next(iter(facet.values())) for facet in facets[:2] if facet and facet not in varying]
    ax.set_title(plain(", ".join(shared)), fontsize="medium")
    return {p: plain(", ".join(facet[p] for facet in (algorithms, *varying))) for p in algorithms}
