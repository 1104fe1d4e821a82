"""`onell run`: a grid of runs, and a table of them."""

import argparse
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from .._base.extras import require
from .._results.names import is_file, parse_algorithm, parse_problem
from . import arguments
from .summary import add_table_options, print_summary

if TYPE_CHECKING:
    from .._problems.base import Problem


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "run",
        help="run algorithms on problems, and print a table",
        description="Run each algorithm on each problem at each size, and print evaluations / n.",
        epilog="example: onell run -a fast-ga:limit=log -a rls -p onemax -n 2^10..2^14 --runs 20",
    )
    arguments.add_grid(parser, "a problem, such as jump:k=3, max-cut:file=PATH or a CNF file")
    add = parser.add_argument
    about = f"{arguments.SIZES_HELP}; not needed for files"
    add("-n", type=arguments.sizes, action="extend", metavar="SIZES", help=about)
    add("--runs", type=arguments.count, default=100, help="runs of each algorithm (default: 100)")
    add("--budget", type=arguments.count, help="end a run after this many evaluations")
    add("--time-limit", type=float, metavar="SECONDS", help="end a run after this time")
    add("--target", type=arguments.number, metavar="FITNESS", help="end a run at this fitness")
    add("--distance", type=int, metavar="FLIPS", help="start this far from the optimum")
    about = "patch keeps real strings, counts only the number of ones (default: counts if possible)"
    add("--engine", choices=("auto", "patch", "counts"), default="auto", help=about)
    add("--lenient", action="store_true", help="read a formula that has too few clauses")
    add("--out", metavar="FILE", help="save the runs in this CSV file, or resume from it")
    add("--ioh", metavar="DIR", help="write IOHprofiler logs into this folder")
    add_worker_options(parser)
    add_table_options(parser)
    parser.set_defaults(command=_run)


def add_worker_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--seed", type=int, default=1, help="the seed of the whole experiment (default: 1)")
    add("--jobs", type=int, default=-1, help="runs in parallel (default: one on each core)")
    add("--dask", metavar="ADDRESS", help="run on the workers of this Dask scheduler")


@contextmanager
def cluster(address: str | None) -> Iterator[Any]:
    """A client of the scheduler at `address`, or None without one."""
    if address is None:
        yield None
        return
    if not address.strip():  # Dask would start a cluster of its own
        raise ValueError("--dask must be a scheduler's address, such as tcp://127.0.0.1:8786")
    import logging

    distributed = require("distributed", "dask")
    # A lost scheduler gets one line from us. Dask would add the traceback of its reconnecting.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(f"--dask: no scheduler answers at {address} ({error})") from None
    with client:
        if not client.nthreads():
            print(f"onell: waiting for a worker to join {address}", file=sys.stderr)
        yield client


def _problems(options: argparse.Namespace) -> Iterator["Problem"]:
    named = options.problem or ["onemax"]
    if options.n and all(map(is_file, named)):
        warnings.warn("-n is not used, as a file has its own size", stacklevel=1)
    for text in named:
        if is_file(text):
            yield parse_problem(text, strict=not options.lenient)
        else:
            yield from (parse_problem(text, n) for n in options.n or [None])


def _run(options: argparse.Namespace) -> None:
    from .._experiments.experiment import experiment

    algorithms = [parse_algorithm(text) for text in options.algorithm or ["fast-ga"]]
    problems = list(_problems(options))
    passed = ("seed", "jobs", "out", "ioh", "budget", "time_limit", "target", "distance", "engine")
    settings = {name: getattr(options, name) for name in passed}
    with cluster(options.dask) as client:
        try:
            runs = experiment(algorithms, problems, options.runs, executor=client, **settings)
        except KeyboardInterrupt as interrupt:
            if finished := getattr(interrupt, "runs", None):
                print_summary(finished, options)
                if options.out:
                    print(f"onell: the same command resumes from {options.out}", file=sys.stderr)
            if options.budget is None and options.time_limit is None:
                hint = "where a run may never reach the optimum, give --budget or --time-limit"
                print(f"onell: {hint}", file=sys.stderr)
            raise
    print_summary(runs, options)
