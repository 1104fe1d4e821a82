"""`onell summary`: the statistics of a results file."""

import argparse
from typing import TYPE_CHECKING, Any

from .._results.table import STYLES
from . import arguments

if TYPE_CHECKING:
    from .._experiments.runs import Runs


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "summary",
        help="print the statistics of a results file",
        description="Print the statistics of a results file, or rank tests between its algorithms.",
    )
    add_file_options(parser)
    add_table_options(parser)
    add = parser.add_argument
    add("--compare", action="store_true", help="test each pair of algorithms instead")
    about = "the confidence level of each interval, or of all tests together (default: 0.95)"
    add("--confidence", type=float, default=0.95, metavar="LEVEL", help=about)
    parser.set_defaults(command=_summary)


def add_file_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", help="a results file, as `onell run --out` writes it; - is standard input")
    add("-a", "--algorithm", help="only this algorithm, as the file names it")
    add("-p", "--problem", help="only this problem")
    add("-n", type=arguments.count, help="only this size")


def add_table_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--format", choices=STYLES, default="text", help="the format of the table (default: text)")
    add("--absolute", action="store_true", help="show evaluations, not evaluations / n")


def chosen_runs(options: argparse.Namespace) -> "Runs":
    from .._experiments.runs import load

    if not (runs := load(options.file)):
        raise ValueError(f"{options.file} has no runs yet")
    return runs.select(problem=options.problem, n=options.n, algorithm=options.algorithm)


def print_summary(runs: "Runs", options: argparse.Namespace, confidence: float = 0.95) -> None:
    print(runs.summary(per_n=not options.absolute, confidence=confidence).format(options.format))


def _summary(options: argparse.Namespace) -> None:
    from .._results.statistics import level

    confidence = level("--confidence", options.confidence)
    runs = chosen_runs(options)
    if not options.compare:
        print_summary(runs, options, confidence)
    elif tests := runs.compare(alpha=1 - confidence):
        print(tests.format(options.format))
    else:
        raise ValueError("--compare needs two algorithms on one problem and size")
