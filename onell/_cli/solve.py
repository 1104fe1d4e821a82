"""`onell solve`: one run on a file, with the output of the MaxSAT Evaluation."""

import signal
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Self

import numpy as np

from .._algorithms.base import Algorithm
from .._base.version import __version__
from .._formats.detection import GRAPH_FORMATS
from .._results.names import classes, name_of, parse_algorithm
from .._running.options import checked_options
from .._running.result import Interrupted
from .._running.run import OpenRun, Run
from .arguments import count, number
from .objectives import KINDS, Cost, Objective

_DEFAULT_SECONDS = 10.0
_EXIT_CODES = {"UNKNOWN": 0, "SATISFIABLE": 10, "UNSATISFIABLE": 20, "OPTIMUM FOUND": 30}


def add_parser(commands: Any) -> None:
    """Register the command."""
    about = "search for a good solution of a formula, a graph or a knapsack"
    parser = commands.add_parser("solve", help=about, description=f"{about.capitalize()}.")
    add = parser.add_argument
    add("file", help="the problem file, plain or compressed; - is standard input")
    add("--as", dest="kind", choices=KINDS, help="what to solve (default: a MAX-SAT formula)")
    add("--format", choices=GRAPH_FORMATS, help="a graph's format, if it cannot be detected")
    add("--instance", type=count, metavar="K", help="solve the Kth knapsack in the file")
    about = f"NAME[:KEY=VALUE,...] (default: auto); the names are {', '.join(classes(Algorithm))}"
    add("-a", "--algorithm", default="auto", help=about)
    add("--seed", type=count, help="the seed, which makes the run repeatable")
    add("--budget", type=count, help="stop after this many evaluations")
    about = f"how long to search (default: {_DEFAULT_SECONDS:g}, or no limit with --budget)"
    add("--time-limit", type=float, metavar="SECONDS", help=about)
    about = "stop at a solution this good, such as 12 for a cover of 12 vertices"
    add("--target", type=number, metavar="VALUE", help=about)
    add("--lenient", action="store_true", help="read a formula that seems cut short")
    about = "use the exit codes of the MaxSAT Evaluation: 30, 20, 10 or 0"
    add("--exit-codes", action="store_true", help=about)
    parser.set_defaults(command=_solve)


def _solve(options: Namespace) -> int:
    if options.instance is not None and options.kind != "knapsack":
        raise ValueError("--instance needs --as knapsack")
    if options.format is not None and options.kind in (None, "knapsack"):
        raise ValueError("--format needs --as max-cut or --as vertex-cover")
    if options.lenient and options.kind is not None:
        raise ValueError("--lenient is only for formulas")
    algorithm = parse_algorithm(options.algorithm)
    unlimited = options.time_limit is None and options.budget is None
    with _Signals().caught() as signals:
        try:
            objective = KINDS.get(options.kind, Cost)(options)
            signals.defer = True
        except KeyboardInterrupt:
            print("s UNKNOWN")
            return 0
        report, problem = _Report(objective), objective.problem

        def watch(run: Run) -> None:
            report.show_values(run)
            if signals.seen:
                raise KeyboardInterrupt

        seconds = _DEFAULT_SECONDS if unlimited else options.time_limit
        target = None if options.target is None else objective.target(options.target)
        limits = {"budget": options.budget, "time_limit": seconds, "target": target}
        checked = checked_options(algorithm, problem, seed=options.seed, trace=True, **limits)
        run = OpenRun(algorithm, problem, checked, watch)
        print(f"c onell {__version__}, {name_of(algorithm)}, seed {checked.seed}")
        print(f"c {objective.size}", flush=True)
        status = report.conclude(run)
    return _EXIT_CODES[status] if options.exit_codes else 0


class _Signals:
    """SIGINT and SIGTERM. Once deferred they only leave a mark, so that no line is torn."""

    defer = seen = False

    def _handle(self, *_: object) -> None:
        first, self.seen = not self.seen, True
        if first and not self.defer:
            raise KeyboardInterrupt

    @contextmanager
    def caught(self) -> Iterator[Self]:
        before = {s: signal.signal(s, self._handle) for s in (signal.SIGINT, signal.SIGTERM)}
        try:
            yield self
            sys.stdout.flush()
        finally:
            for which, handler in before.items():
                signal.signal(which, handler)


class _Report:
    """The o, s and v lines of one run."""

    def __init__(self, objective: Objective) -> None:
        self.objective, self.shown, self.feasible = objective, 0, False

    def show_values(self, run: Run) -> None:
        trace = run.trace(self.shown)
        self.shown += len(trace)
        lines = [f"o {value}\n" for value in self.objective.values(trace.fitness).tolist()]
        self.feasible |= bool(lines)
        print("".join(lines), end="", flush=True)

    def conclude(self, run: Run) -> str:
        if self.objective.unsatisfiable:
            print("c a hard clause is empty\ns UNSATISFIABLE")
            return "UNSATISFIABLE"
        try:
            result = run.finish()
        except Interrupted as interruption:
            result = interruption.result
        self.show_values(run)
        print(f"c {result.evaluations} evaluations in {result.seconds:.2f} s, stop: {result.stop}")
        if not self.feasible or result.x is None:
            print("s UNKNOWN")
            return "UNKNOWN"
        status = "OPTIMUM FOUND" if result.fitness == run.problem.optimum else "SATISFIABLE"
        solution = self.objective.solution(result.x)
        print("".join(f"c {comment}\n" for comment in self.objective.comments(solution)), end="")
        digits = solution.view(np.uint8) + ord("0")
        print(f"s {status}\nv {digits.tobytes().decode()}")
        return status
