"""What a worker process sets up before it runs a batch."""

import os
from collections.abc import Callable
from functools import cache

from .._base.processes import keeper, openmp, streams
from .._base.processes.exceptions import carrying
from .._problems.function import Function
from .batch import Batch
from .grid import Task


def run_anywhere(run: Callable[[], Batch], task: Task, caller: int) -> Batch:
    """Each batch brings a copy of the function, with its generators in the same state."""
    if os.getpid() == caller:
        return run()
    if isinstance(task.problem, Function):
        streams.reseed(task.problem)
    batch: Batch = carrying(run)
    return batch


def run_in_a_pool(run: Callable[[], Batch], caller: int, unpaused: list[str]) -> Batch:
    """On the caller's machine, and perhaps forked from it."""
    _settle(caller)
    with openmp.on_one_thread(unpaused):
        return run()


@cache
def _settle(caller: int) -> None:
    keeper.watch(caller)
    streams.reseed()
