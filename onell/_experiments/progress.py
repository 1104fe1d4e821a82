"""The progress bar of an experiment, with the time left."""

import math
import shutil
import sys
import time
from collections import defaultdict

from .dispatch import Backlog
from .workers import Workers

_REDRAW_SECONDS = 0.5


def seconds_left(backlogs: list[Backlog]) -> float | None:
    """The work that remains, in seconds of one thread, or None before any run has ended.

    Counting runs would mislead, since sizes differ a thousandfold. A point with no finished run
    is taken to cost as much per bit as the largest timed one of its series, or else of all.
    """
    timed = sorted((b for b in backlogs if b.finished), key=lambda b: b.task.point.n)
    if not timed:
        return None
    models = defaultdict(lambda: timed[-1], {b.task.point.key[::2]: b for b in timed})
    left = 0.0
    for backlog in backlogs:
        point = backlog.task.point
        model = backlog if backlog.finished else models[point.key[::2]]
        each = model.seconds / model.finished * point.n / model.task.point.n
        left += backlog.unfinished * min(each, point.time_limit or math.inf)
    return left


def _is_watched() -> bool:
    """Whether standard error is a terminal, or the cell of a notebook."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel") or (sys.stderr is not None and sys.stderr.isatty())


class Progress:
    """A bar on standard error. Unless `show` says otherwise, it is only for a person."""

    def __init__(
        self, backlogs: list[Backlog], workers: Workers, show: bool | None, deadline: float
    ) -> None:
        self._backlogs = backlogs
        self._workers = workers
        self._deadline = deadline
        self._drawn = 0.0
        self._bar = None
        total = sum(backlog.unfinished for backlog in backlogs)
        if total and (_is_watched() if show is None else show):
            from tqdm import tqdm

            layout = "{percentage:3.0f}%|{bar}| {n}/{total} runs [{elapsed}{postfix}]"
            # Left to ask, tqdm shows nothing on a terminal that does not know its size.
            width = shutil.get_terminal_size().columns - 1
            self._bar = tqdm(total=total, bar_format=layout, leave=False, ncols=width, nrows=24)

    def tick(self) -> None:
        if self._bar is None or (now := time.monotonic()) < self._drawn + _REDRAW_SECONDS:
            return
        self._bar.n = sum(backlog.finished for backlog in self._backlogs)
        self._drawn = now
        if (work := seconds_left(self._backlogs)) is not None:
            left = max(0, min(work / self._workers.threads(), self._deadline - now))
            self._bar.set_postfix_str(f"about {self._bar.format_interval(left)} left", False)
        self._bar.refresh()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
