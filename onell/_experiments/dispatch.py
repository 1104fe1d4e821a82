"""Deals runs out to the workers in batches, and hands back what they finish."""

import math
import time
from collections import Counter, deque
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress
from itertools import chain, islice

from .batch import Batch, Order
from .grid import Task
from .workers import Workers

_WAKE_SECONDS = 0.1  # Windows delivers Ctrl-C only between waits
_LARGEST_BATCH = 10_000


class Backlog:
    """The runs that a task still needs, and what its runs have cost so far."""

    def __init__(self, task: Task, orders: Iterable[Order], count: int) -> None:
        self.task = task
        self.need = task.problem._memory(task.options["engine"])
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

    def settle(self, orders: list[Order], batch: Batch) -> None:
        done = len(batch.outcomes)
        self._returned.extend(orders[done:])
        self.unsent += len(orders) - done
        self.unfinished -= done
        self.finished += done
        self.seconds += batch.seconds


def dispatch(
    backlogs: list[Backlog],
    workers: Workers,
    record: Callable[[Backlog, Batch], None],
    tick: Callable[[], None],
    *,
    trace: bool,
    deadline: float,
) -> None:
    """Work through the backlogs in their order, until they are empty or the deadline comes."""
    waiting = deque(backlog for backlog in backlogs if backlog.unsent)
    out: dict[Future[Batch], tuple[Backlog, list[Order]]] = {}

    def send() -> None:
        # Shares are worked out afresh, since a cluster's memory grows as workers join.
        needs = Counter(backlog.need for backlog, _ in out.values())
        taken = sum(count * workers.share(need) for need, count in needs.items())
        while waiting and len(out) < workers.slots():
            backlog = waiting[0]
            share = workers.share(backlog.need)
            if out and taken + share > 1 + 1e-9:
                return
            orders = backlog.take(workers.seconds, workers.threads())
            out[workers.submit(backlog.task, orders, trace)] = backlog, orders
            taken += share
            if not backlog.unsent:
                waiting.popleft()

    def receive(future: Future[Batch]) -> None:
        backlog, orders = out.pop(future)
        batch = workers.result(future)
        was_waiting = backlog.unsent > 0
        backlog.settle(orders, batch)
        if backlog.unsent and not was_waiting:
            waiting.appendleft(backlog)
        if batch.outcomes:
            record(backlog, batch)
        if batch.error:
            raise batch.error

    try:
        while (waiting or out) and time.monotonic() < deadline:
            send()
            for future in wait(out, _WAKE_SECONDS, FIRST_COMPLETED).done:
                receive(future)
            tick()
    finally:
        workers.stop(list(out))
        for future in [future for future in out if future.done()]:
            # Keep what these have finished. Their errors would only hide the first one.
            with suppress(Exception):
                receive(future)
