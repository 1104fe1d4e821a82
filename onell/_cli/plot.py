"""`onell plot`: a picture of a results file."""

import argparse
import os
from typing import TYPE_CHECKING, Any

from .._base import files
from . import arguments
from .summary import add_file_options, chosen_runs

if TYPE_CHECKING:
    from .._experiments.runs import Runs
    from .._results.rows import Row


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "plot", help="plot a results file", description="Plot the runs in a results file."
    )
    add_file_options(parser)
    add = parser.add_argument
    add("-o", "--out", required=True, metavar="PICTURE", help="a .png, .pdf or .svg file")
    about = (
        "scaling (default): evaluations against n; limits: against the limit on λ; "
        "distribution: the share of solved runs; convergence: the best fitness over time; "
        "trace: the same for one run"
    )
    kinds = "scaling", "limits", "distribution", "convergence", "trace"
    add("--kind", choices=kinds, default="scaling", help=about)
    about = "error bars: one standard deviation (default), or the 95%% confidence interval"
    add("--error", choices=("sd", "ci"), help=about)
    add("--exact", action="store_true", help="draw the exact expectation under the points")
    add("--absolute", action="store_true", help="show evaluations, not evaluations / n")
    about = "the share of the runs in the band around the median, from 0 to 1 (default: 0.5)"
    add("--band", type=float, metavar="SHARE", help=about)
    add("--log", action="store_true", help="plot convergence with logarithmic evaluations")
    add("--run", type=arguments.count, help="which run to trace (default: 1)")
    parser.set_defaults(command=_plot)


def _plot(options: argparse.Namespace) -> None:
    from .. import plots
    from ..plots import _style

    means = ("scaling", "limits")
    kinds = {"error": means, "exact": means, "run": ("trace",)}
    kinds |= {"absolute": (*means, "distribution")}
    kinds |= {"band": ("convergence",), "log": ("convergence",)}
    values = {name: getattr(options, name) for name in kinds}
    # By identity, since --band 0 is equal to False.
    given = {
        name: value for name, value in values.items() if value is not None and value is not False
    }
    for name in given:
        if options.kind not in kinds[name]:
            raise ValueError(f"--{name} can only be used with --kind {' or '.join(kinds[name])}")
    _style.check_name(options.out)
    folder = os.path.dirname(files.output("the picture", options.out))
    if folder and not os.path.isdir(folder):  # said now, as replays may take long
        raise ValueError(f"there is no folder {folder} for the picture")
    runs = chosen_runs(options)
    figure = _style.figure_for_file()
    if options.kind == "trace":
        ax = plots.trace(_row(runs, options.run or 1).replay(trace=True), figure)
    else:
        if given.pop("absolute", False):
            given["per_n"] = False
        ax = runs.plot(options.kind, figure, **given)
    _style.save(ax, options.out)


def _row(runs: "Runs", number: int) -> "Row":
    rows = [row for row in runs if row.run == number]
    if not rows:
        raise ValueError(f"there is no run {number}")
    if len(rows) > 1:
        raise ValueError(f"{len(rows)} points have a run {number}; choose one with -a, -p and -n")
    return rows[0]
