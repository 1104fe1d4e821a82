"""`onell reproduce`: the paper's figures, run again."""

import argparse
import math
import sys
from pathlib import Path
from typing import Any

from .._base import checks, files
from .._results.names import parse_algorithm
from . import arguments
from .run import add_worker_options, cluster

_QUICK_MINUTES = 2


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "reproduce",
        help="run the paper's figures again, and compare",
        description="Run the figures of Antipov, Buzdalov and Doerr (2022), cheap points first, "
        "and compare them with the published points. Without --full, --max-n or -n, it picks the "
        "points that take about two minutes. The report covers all runs in the folder.",
    )
    add = parser.add_argument
    add("figures", nargs="*", type=_figure, metavar="FIGURE", help="1 to 4 (default: all)")
    about = "save runs and pictures in this folder, or resume from it (default: reproduction)"
    add("--out", default="reproduction", metavar="DIR", help=about)
    add("--runs", type=arguments.count, help="runs at each point (the paper has 100)")
    sizes = parser.add_mutually_exclusive_group().add_argument
    sizes("--full", action="store_true", help="run every published point")
    sizes("--max-n", type=arguments.count, metavar="N", help="run those up to this size")
    sizes("-n", type=arguments.sizes, metavar="SIZES", help="run these sizes, published or not")
    sizes("--report", action="store_true", help="run nothing: report the runs in the folder")
    add(
        "-a",
        "--algorithm",
        action="append",
        help="run only this algorithm; may be repeated. Its rounding, and in figure 4 its limit, "
        "may differ from the paper's",
    )
    add("--minutes", type=float, help="stop after this long, and report what has finished")
    add_worker_options(parser)
    parser.set_defaults(command=_reproduce)


def _figure(text: str) -> int:
    if text not in ("1", "2", "3", "4"):
        raise argparse.ArgumentTypeError(f"the figures are 1, 2, 3 and 4, not {text!r}")
    return int(text)


def _reproduce(options: argparse.Namespace) -> None:
    from .._experiments.runs import load
    from .._reproduction.paper import FIGURES
    from .._reproduction.report import report

    figures = [FIGURES[number] for number in sorted(set(options.figures) or FIGURES)]
    folder = Path(files.output("--out", options.out))
    if not options.report:
        _make_runs(figures, folder / "runs.csv", options)
    print(report(load(folder / "runs.csv"), figures, folder))


def _make_runs(figures: list[Any], file: Path, options: argparse.Namespace) -> None:
    from .._experiments.experiment import run_tasks
    from .._experiments.workers import workers_for
    from .._reproduction import plan

    minutes = math.inf
    if options.minutes is not None:
        minutes = checks.real("--minutes", options.minutes, 0, above=True)
    series = [parse_algorithm(text) for text in options.algorithm or []]
    wanted = plan.selected(figures, series, options.n, options.max_n, options.runs)
    with cluster(options.dask) as client:
        workers = workers_for(client, options.jobs)
        threads = workers.threads()
        workers.close()
        if not (options.full or options.n or options.max_n):
            aim = options.minutes or _QUICK_MINUTES
            wanted = plan.affordable(wanted, 60 * aim * threads, fewer_runs=not options.runs)
            # The estimate is of another machine. A much slower one still ends soon.
            minutes = options.minutes or 1.5 * aim
            picked = f"picked what takes about {aim:g} minutes here; --full runs all."
            print("onell:", picked, plan.described(wanted), file=sys.stderr)
        tasks = plan.tasks(wanted, options.seed)
        file.parent.mkdir(parents=True, exist_ok=True)
        runs = run_tasks(tasks, jobs=options.jobs, executor=client, out=file, seconds=60 * minutes)
    if missing := sum(task.runs for task in tasks) - len(runs):
        advice = "run the same command again to resume"
        print(f"onell: time is up with {missing} runs to go; {advice}", file=sys.stderr)
