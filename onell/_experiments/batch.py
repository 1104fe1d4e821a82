"""What a worker does: a few runs of one task."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from .._formats.results import Outcome
from .._result import Trace
from .._run import Run
from .._version import __version__
from .grid import Task


class Order(NamedTuple):
    """One run to make. With `evaluations` it replays a row, which the clock may have cut."""

    run: int
    evaluations: int | None = None


class Batch(NamedTuple):
    """The first runs of those that were ordered, and the error that ended them early, if any."""

    outcomes: list[Outcome]
    traces: list[Trace]
    seconds: float
    error: Exception | None


def run_batch(
    task: Task, orders: list[Order], trace: bool, seconds: float, stopped: Callable[[], bool]
) -> Batch:
    """Make runs until `seconds` have passed, so that a finished row never waits for long."""

    def watch(_: Run) -> None:
        if stopped():
            raise KeyboardInterrupt

    began = time.perf_counter()
    outcomes: list[Outcome] = []
    traces = []
    failure = None
    for run, evaluations in orders:
        seed = task.seed(run)
        options = task.options
        if evaluations is not None:
            options = options | {"budget": evaluations, "time_limit": None}
        try:
            r = Run(
                task.algorithm, task.problem, seed=seed, trace=trace, watch=watch, **options
            ).finish()
        except KeyboardInterrupt:
            if not stopped():
                raise
            break
        except Exception as error:
            with suppress(AttributeError):  # a frozen exception takes no notes
                error.add_note(f"in run {run} of {task.point}, whose seed is {seed}")
            if not outcomes:
                raise  # a process pool keeps the traceback only of what is raised
            failure = error
            break
        counts = r.evaluations, r.iterations, r.found_at
        ending = r.fitness, str(r.stop), r.engine, round(r.seconds, 6), __version__
        outcomes.append((run, seed, *counts, *ending))
        if r.trace is not None:
            traces.append(r.trace)
        if time.perf_counter() > began + seconds:
            break
    return Batch(outcomes, traces, time.perf_counter() - began, failure)
