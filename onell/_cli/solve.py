"""`onell solve`: one run on a formula, with the output of the MaxSAT Evaluation."""

import signal
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Self

import numpy as np

from .._algorithms.base import Algorithm
from .._base.files import open_input
from .._base.version import __version__
from .._formats import dimacs
from .._formats.clauses import HARD
from .._problems.maxsat import MaxSat
from .._results.names import classes, name_of, parse_algorithm
from .._running.options import checked_options
from .._running.result import Interrupted, Result
from .._running.run import Run
from .arguments import count

_DEFAULT_SECONDS = 10.0
_EXIT_CODES = {"UNKNOWN": 0, "SATISFIABLE": 10, "UNSATISFIABLE": 20, "OPTIMUM FOUND": 30}


def add_parser(commands: Any) -> None:
    """Register the command."""
    about = "search for a good assignment of a DIMACS CNF or WCNF file"
    parser = commands.add_parser("solve", help=about, description=about)
    add = parser.add_argument
    add("file", help="plain, gzip, bz2 or xz; - is standard input")
    names = ", ".join(classes(Algorithm))
    add("-a", "--algorithm", default="fast-ga", help=f"NAME[:KEY=VALUE,...]: {names}")
    add("--seed", type=count, help="replays a run")
    add("--budget", type=count, help="the most evaluations")
    about = f"of the search; {_DEFAULT_SECONDS:g} unless it or --budget is given, inf for none"
    add("--time-limit", type=float, metavar="SECONDS", help=about)
    add("--lenient", action="store_true", help="read a file that seems cut short")
    about = "exit with 30, 20, 10 or 0 by the s line, as the MaxSAT Evaluation asks"
    add("--exit-codes", action="store_true", help=about)
    parser.set_defaults(command=_solve)


def _solve(options: Namespace) -> int:
    algorithm = parse_algorithm(options.algorithm)
    unlimited = options.time_limit is None and options.budget is None
    with _Signals().caught() as signals:
        try:
            with open_input("file", options.file) as (file, name):
                clauses = dimacs.read(file, name, not options.lenient, trivial=True)
            # A formula with no variables is searched with one that no clause names.
            formula = MaxSat._of(clauses._replace(n=clauses.n or 1))
            report = _Report(formula, clauses.n)
            signals.defer = True
        except KeyboardInterrupt:
            print("s UNKNOWN")
            return 0

        def watch(run: Run) -> None:
            report.show_costs(run)
            if signals.seen:
                raise KeyboardInterrupt

        seconds = _DEFAULT_SECONDS if unlimited else options.time_limit
        checked = checked_options(
            formula, seed=options.seed, budget=options.budget, time_limit=seconds, trace=True
        )
        run = Run(algorithm, formula, checked, watch)
        print(f"c onell {__version__}, {name_of(algorithm)}, seed {checked.seed}")
        print(f"c {clauses.n} variables, {formula.n_clauses} clauses", flush=True)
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
            for number, handler in before.items():
                signal.signal(number, handler)


class _Report:
    """The o, s and v lines of one run."""

    def __init__(self, formula: MaxSat, variables: int) -> None:
        self.formula, self.variables, self.shown = formula, variables, 0
        self.total = int(formula._fitness_weights.sum())
        self.soft_total = formula._clauses.soft_total()
        empty = np.diff(formula._clauses.starts) == 0
        self.unsatisfiable = bool((formula._weights[empty] == HARD).any())

    def show_costs(self, run: Run) -> None:
        trace = run.trace(self.shown)
        self.shown += len(trace)
        costs = self.total - trace.fitness
        # What is lost exceeds all soft weight exactly where a hard clause is violated.
        lines = [f"o {cost}\n" for cost in costs[costs <= self.soft_total].tolist()]
        print("".join(lines), end="", flush=True)

    def conclude(self, run: Run) -> str:
        if self.unsatisfiable:
            print("c a hard clause is empty\ns UNSATISFIABLE")
            return "UNSATISFIABLE"
        try:
            result = run.finish()
        except Interrupted as interruption:
            result = interruption.result
        self.show_costs(run)
        print(f"c {result.evaluations} evaluations in {result.seconds:.2f} s, stop: {result.stop}")
        status = self._status(result)
        print("s", status)
        if status != "UNKNOWN" and result.x is not None:
            digits = result.x[: self.variables].view(np.uint8) + ord("0")
            print("v", digits.tobytes().decode())
        return status

    def _status(self, result: Result) -> str:
        if result.fitness is None or self.total - result.fitness > self.soft_total:
            return "UNKNOWN"
        return "OPTIMUM FOUND" if result.fitness == self.formula.optimum else "SATISFIABLE"
