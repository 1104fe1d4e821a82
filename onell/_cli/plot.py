"""`onell plot`: a picture of a results file."""

import argparse
from typing import TYPE_CHECKING, Any

from . import arguments
from .summary import add_file_options, chosen_runs

if TYPE_CHECKING:
    from .._experiments.runs import Runs
    from .._results.rows import Row


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "plot", help="draw a results file", description="Draw a results file."
    )
    add_file_options(parser)
    add = parser.add_argument
    add("-o", "--out", required=True, metavar="PICTURE", help="a .png, .pdf or .svg file")
    about = "evaluations against n (default) or the limit, their distribution, or one run"
    kinds = "scaling", "limits", "distribution", "trace"
    add("--kind", choices=kinds, default="scaling", help=about)
    add("--error", choices=("sd", "ci"), help="bars of one sd (default), or the 95%% interval")
    add("--exact", action="store_true", help="draw the exact expectation under the points")
    add("--absolute", action="store_true", help="evaluations, not evaluations / n")
    add("--run", type=arguments.count, help="the run that a trace replays (default: 1)")
    parser.set_defaults(command=_plot)


def _plot(options: argparse.Namespace) -> None:
    from .. import plots
    from ..plots import _style

    means = ("scaling", "limits")
    kinds = {"error": means, "exact": means, "run": ("trace",)}
    for name, fitting in (kinds | {"absolute": (*means, "distribution")}).items():
        if getattr(options, name) and options.kind not in fitting:
            raise ValueError(f"--{name} goes only with --kind {' or '.join(fitting)}")
    _style.check_name(options.out)
    runs = chosen_runs(options)
    figure = _style.figure_for_file()
    if options.kind == "trace":
        ax = plots.trace(_row(runs, options.run or 1).replay(trace=True), figure)
    else:
        given = {name: value for name in ("error", "exact") if (value := getattr(options, name))}
        ax = runs.plot(options.kind, figure, per_n=not options.absolute, **given)
    _style.save(ax, options.out)


def _row(runs: "Runs", number: int) -> "Row":
    rows = [row for row in runs if row.run == number]
    if not rows:
        raise ValueError(f"there is no run {number}")
    if len(rows) > 1:
        raise ValueError(f"{len(rows)} points have a run {number}; choose one with -a, -p and -n")
    return rows[0]
