"""Runs an experiment: finds the runs that are missing, makes them, and keeps them."""

import math
import time
import warnings
from collections.abc import Iterable, Mapping
from contextlib import ExitStack, closing
from itertools import product
from typing import Any, Unpack

from .._algorithms.base import Algorithm
from .._base import checks, files, seeds
from .._base.files import Path
from .._base.version import __version__
from .._problems.base import Problem
from .._results.ioh_log import IohLog
from .._results.points import Collector, Outcome, Outcomes, Point, joined
from .._results.writer import ResultsFile
from .._running.options import ExperimentOptions, check_names, lists
from . import grid
from .batch import Order
from .dispatch import Backlog, dispatch
from .grid import Task
from .progress import Progress
from .runs import Runs
from .workers import workers_for


@lists(ExperimentOptions)
def experiment(
    algorithms: Algorithm | Iterable[Algorithm] | Mapping[str, Algorithm],
    problems: Problem | Iterable[Problem] | Mapping[str, Problem | Iterable[Problem]],
    runs: int = 100,
    *,
    seed: seeds.Seed = 1,
    jobs: int = -1,
    executor: Any = None,
    out: Path | None = None,
    ioh: Path | None = None,
    progress: bool | None = None,
    **options: Unpack[ExperimentOptions],
) -> Runs:
    """Run every algorithm on every problem, `runs` times, on all cores.

    A run's seed depends only on `seed`, the problem, the algorithm and the run's number, so the
    rows do not depend on the workers, and a grid can grow without changing them. Ctrl-C raises
    a ``KeyboardInterrupt`` whose ``runs`` are those that had finished.

    Args:
        algorithms: One algorithm, a list, or a dict by label. An algorithm with no command-line
            name, such as a ``CustomGA``, needs a label.
        problems: The same for problems. One label may have a list of sizes.
        runs: The number of runs of each algorithm on each problem.
        seed: What ``numpy.random.default_rng`` takes. The rows record it as an integer.
        jobs: How many runs to make in parallel, or -1 for one on each core or worker. With
            1, they are made in the calling thread.
        executor: A ``concurrent.futures`` executor or a Dask ``Client``, in place of threads.
        out: A CSV file that gets the rows as runs finish. Runs already in it are not repeated.
        ioh: A folder that gets IOHprofiler logs.
        progress: Whether to show a bar. Unless it is given, a terminal or a notebook gets one.

    The other options apply to each run, as in :meth:`Algorithm.run`.

    >>> from onell import RLS, FastGA, OneMax
    >>> runs = experiment([FastGA(), RLS()], [OneMax(64), OneMax(128)], runs=10)
    >>> len(runs), {row.stop for row in runs}
    (40, {'optimum'})
    """
    if "trace" in options:
        raise TypeError("'trace' is not an option of experiment; use a row's replay(trace=True)")
    check_names(experiment, options)
    runs = checks.integer("runs", runs, 1, grid.MOST_RUNS)
    pairs = product(
        grid.entries("problems", problems, Problem),
        grid.entries("algorithms", algorithms, Algorithm),
    )
    points = ((algorithm, problem, runs) for problem, algorithm in pairs)
    tasks = grid.tasks(points, seed, **options)
    return run_tasks(tasks, jobs=jobs, executor=executor, out=out, ioh=ioh, progress=progress)


def run_tasks(
    tasks: list[Task],
    *,
    jobs: int = -1,
    executor: Any = None,
    out: Path | None = None,
    ioh: Path | None = None,
    progress: bool | None = None,
    seconds: float = math.inf,
) -> Runs:
    """Make the missing runs of the tasks, in their order, for at most `seconds`."""
    deadline = time.monotonic() + seconds
    show = None if progress is None else checks.flag("progress", progress)
    out = None if out is None else files.output("out", out)
    ioh = None if ioh is None else files.output("ioh", ioh)
    new: Collector[Point] = Collector()
    with ExitStack() as stack:
        workers = stack.enter_context(closing(workers_for(executor, jobs, tasks)))
        file = stack.enter_context(closing(ResultsFile(out))) if out else None
        old = _rows_at_hand(tasks, file)
        log = stack.enter_context(closing(IohLog(ioh, list(old)))) if ioh else None
        missing = [_missing(task, old[task.point]) for task in tasks]
        unlogged = [_unlogged(task, old[task.point], log) for task in tasks] if log else []
        replays = set(unlogged)
        if file and any(backlog.unsent for backlog in missing):
            file.check_writable()
        if log and any(backlog.unsent for backlog in missing + unlogged):
            log.check_writable()

        def record(backlog: Backlog, outcomes: list[Outcome], traces: list[Any]) -> None:
            point = backlog.task.point
            if backlog not in replays:
                new.add(point, outcomes)
                if file:
                    file.append(point, outcomes)
            else:
                outcomes, traces = _like_their_rows(point, outcomes, traces, old[point])
            if log:
                log.append(point, outcomes, traces)

        def gathered() -> Runs:
            made = new.by_point()
            return Runs({p: joined([old[p], made[p]]) if p in made else old[p] for p in old})

        backlogs = missing + unlogged
        bar = stack.enter_context(closing(Progress(backlogs, workers, show, deadline)))
        try:
            dispatch(backlogs, workers, record, bar.tick, trace=bool(log), deadline=deadline)
        except KeyboardInterrupt as interrupt:
            interrupt.runs = gathered()  # type: ignore[attr-defined]
            raise
    return gathered()


def _rows_at_hand(tasks: list[Task], file: ResultsFile | None) -> dict[Point, Outcomes]:
    stored = file.rows_of([task.point for task in tasks]) if file else {}
    found = ((task, stored.get(task.point, joined([]))) for task in tasks)
    return {t.point: rows[(rows["run"] >= 1) & (rows["run"] <= t.runs)] for t, rows in found}


def _missing(task: Task, old: Outcomes) -> Backlog:
    done = set(old["run"].tolist())
    orders = (Order(run) for run in range(1, task.runs + 1) if run not in done)
    return Backlog(task, orders, task.runs - len(done))


def _unlogged(task: Task, old: Outcomes, log: IohLog) -> Backlog:
    """Rows keep no traces, so those that the log lacks are replayed."""
    logged = log.runs(task.point)
    rows = old[["run", "evaluations"]].tolist()
    orders = [Order(run, spent) for run, spent in rows if spent and run not in logged]
    return Backlog(task, orders, len(orders))


def _like_their_rows(
    point: Point, replays: list[Outcome], traces: list[Any], old: Outcomes
) -> tuple[list[Outcome], list[Any]]:
    """Without the replays that are another run, as those of another version's rows may be."""
    older = old[old["version"] != __version__]
    rows = {run: (*ending,) for run, *ending in older[["run", "found_at", "fitness"]].tolist()}
    kept = [i for i, made in enumerate(replays) if rows.get(made[0], made[4:6]) == made[4:6]]
    if len(kept) < len(replays):
        message = f"the log lacks runs of {point}: this version of onell cannot replay their rows"
        warnings.warn(message, stacklevel=checks.callers_level())
    return [replays[i] for i in kept], [traces[i] for i in kept]
