"""What all pictures share: axes, colours, legends and files."""

import os
import re
import textwrap
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

from .._base import checks, files
from .._base.extras import require
from .._results.points import Outcomes, Point
from .._results.rows import Rows

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Canvas: TypeAlias = "Axes | Figure | None"

# Okabe and Ito's colours, which colour-blind readers tell apart. Their yellow is faint on white.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^Dv<>pPXh"
_DASHES = ("-", "--", "-.", ":", (0, (5, 1.5, 1, 1.5, 1, 1.5)))
FIGURE: dict[str, Any] = {"figsize": (7.5, 4.2), "layout": "constrained"}
_UNDATED = {".png": {}, ".pdf": {"CreationDate": None}, ".svg": {"Date": None}}
_LEGEND_LETTERS = 40
GREY = "#777777"


def colour(series: int) -> str:
    return _COLOURS[series % len(_COLOURS)]


def marker(series: int) -> str:
    return _MARKERS[series % len(_MARKERS)]


def dashes(series: int) -> Any:
    return _DASHES[series % len(_DASHES)]


def points_of(runs: Any) -> dict[Point, Outcomes]:
    if not isinstance(runs, Rows):
        raise TypeError(f"runs must be what experiment or load returns, not {checks.shown(runs)}")
    if not len(runs):
        raise ValueError("there are no runs to draw")
    return runs._points


def is_figure(given: Any) -> bool:
    return isinstance(given, require("matplotlib.figure", "plot").Figure)


def check_canvas(given: Any) -> None:
    """Refuse what cannot be drawn on, and report a missing Matplotlib."""
    is_axes = isinstance(given, require("matplotlib.axes", "plot").Axes)
    if not (given is None or is_axes or is_figure(given)):
        raise TypeError(f"ax must be Matplotlib axes, a figure or None, not {checks.shown(given)}")


def axes(given: Any) -> "Axes":
    """The caller's axes, or those of a new pyplot figure, which a notebook shows."""
    check_canvas(given)
    ax: Axes = given
    if given is None:
        ax = require("matplotlib.pyplot", "plot").subplots(**FIGURE)[1]
    elif is_figure(given):
        ax = given.add_subplot()
    ax.grid(color="#DDDDDD", linewidth=0.6)
    ax.set_axisbelow(True)
    return ax


def figure_for_file() -> "Figure":
    """A figure that needs no display."""
    figure: Figure = require("matplotlib.figure", "plot").Figure(**FIGURE)
    return figure


def check_name(path: str) -> str:
    """The ending of a picture's name, which gives its format."""
    ending = os.path.splitext(path)[1].lower()
    return checks.choice("the ending of a picture's name", ending, _UNDATED)


def save(ax: "Axes", path: str) -> None:
    """Write the figure, with the same bytes each time."""
    figure: Any = ax.figure
    path = files.output("the picture", path)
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
        text.set_text(wrapped(label))


def wrapped(label: str) -> str:
    """A long name would squeeze the axes away. A break would spoil one of our own formulas."""
    if len(label) <= _LEGEND_LETTERS or "\n" in label or "$" in label.replace(r"\$", ""):
        return label
    words = re.sub(", ?", ", ", label)  # so that lines break between settings
    return textwrap.fill(words, _LEGEND_LETTERS, max_lines=5, placeholder="…")
