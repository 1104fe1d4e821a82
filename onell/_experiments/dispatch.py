"""Deals runs out to the workers in batches, and hands back what they finish."""

import math
import time
from collections import Counter, deque
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from contextlib import suppress
from itertools import chain, islice
from typing import Any

from .._results.points import Outcome
from .batch import Batch, Order
from .grid import Task
from .workers import Workers

_LARGEST_BATCH = 10_000


class Backlog:
    """The runs that a task still needs, and what its runs have cost so far."""

    def __init__(self, task: Task, orders: Iterable[Order], count: int) -> None:
        self.task = task
        self.need = task.problem._memory(task.options.engine)
        self.unfinished = self.unsent = count
        self.finished = 0
        self.seconds = 0.0
        self._orders = iter(orders)
        self._returned: deque[Order] = deque()

    def take(self, seconds: float, threads: int) -> list[Order]:
        """About `seconds` of work, but no more than a thread's share, nor than we have timed."""
        affordable = int(seconds * self.finished / self.seconds) if self.seconds else 1
        size = min(affordable, 8 * self.finished, math.ceil(self.unsent / threads), _LARGEST_BATCH)
        returned = (self._returned.popleft() for _ in range(len(self._returned)))
        orders = list(islice(chain(returned, self._orders), max(size, 1)))
        self.unsent -= len(orders)
        return orders

    def account_for(self, orders: list[Order], batch: Batch) -> None:
        done = batch.count
        self._returned.extend(orders[done:])
        self.unsent += len(orders) - done
        self.unfinished -= done
        self.finished += done
        self.seconds += batch.seconds


def dispatch(
    backlogs: list[Backlog],
    workers: Workers,
    record: Callable[[Backlog, list[Outcome], list[Any]], None],
    tick: Callable[[], None],
    *,
    trace: bool,
    deadline: float,
) -> None:
    """Work through the backlogs in their order, until they are empty or the deadline comes."""
    waiting = deque(backlog for backlog in backlogs if backlog.unsent)
    out: dict[Future[Batch], tuple[Backlog, list[Order], Batch]] = {}

    def send() -> None:
        # Shares are worked out afresh, since a cluster's memory grows as workers join.
        needs = Counter(backlog.need for backlog, *_ in out.values())
        taken = sum(count * workers.share(need) for need, count in needs.items())
        while waiting and len(out) < workers.slots():
            backlog = waiting[0]
            share = workers.share(backlog.need)
            if out and taken + share > 1 + 1e-9:
                return
            orders = backlog.take(workers.seconds, workers.threads())
            batch = Batch()
            out[workers.submit(backlog.task, orders, trace, batch)] = backlog, orders, batch
            taken += share
            if not backlog.unsent:
                waiting.popleft()

    def drain(backlog: Backlog, batch: Batch) -> None:
        if runs := [batch.finished.popleft() for _ in range(len(batch.finished))]:
            record(backlog, [outcome for outcome, _ in runs], [trace for _, trace in runs])

    def attend() -> bool:
        """Do what cannot wait for the end of a batch. Return whether the deadline has come."""
        for backlog, _, batch in out.values():
            drain(backlog, batch)
        tick()
        return time.monotonic() >= deadline

    def receive(future: Future[Batch]) -> None:
        backlog, orders, batch = out.pop(future)
        drain(backlog, batch)
        batch = workers.result(future)
        was_waiting = backlog.unsent > 0
        backlog.account_for(orders, batch)
        if backlog.unsent and not was_waiting:
            waiting.appendleft(backlog)
        drain(backlog, batch)  # of another process, which filled a copy
        late = isinstance(batch.error, KeyboardInterrupt) and time.monotonic() >= deadline
        if batch.error and not late:
            raise batch.error

    try:
        while not attend() and (waiting or out):
            send()
            for future in workers.wait(list(out), attend):
                receive(future)
    finally:
        workers.stop(list(out))
        for future in list(out):
            # Keep what these have finished. Their errors would only hide the first one.
            with suppress(Exception, KeyboardInterrupt):
                backlog, _, batch = out[future]
                drain(backlog, batch)
                if future.done():
                    receive(future)
