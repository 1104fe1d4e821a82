"""The `workers` of `maximize`: a pool of processes, or a map-like callable."""

import signal
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from numbers import Real
from typing import Any

from .._base import checks, machine
from .._base.checks import Bits

Workers = int | Callable[[Any, Any], Iterable[Any]]
Evaluate = Callable[[Bits], Iterable[Any]]  # from a batch to its values, as they come

_MOST_WORKERS = 10_000
_WAKE_SECONDS = 0.05
_f: Any = None  # in a worker process


def checked_workers(workers: Any) -> Workers:
    if callable(workers):
        return workers  # type: ignore[no-any-return]
    if hasattr(workers, "map"):
        raise TypeError("workers must be a number or a map-like callable: give its .map")
    if isinstance(workers, Real) and workers == -1:
        return machine.cores()
    return checks.integer("workers, unless it is -1 or map-like,", workers, 1, _MOST_WORKERS)


@contextmanager
def evaluating(f: Any, workers: Workers, checkpoint: Callable[[], None]) -> Iterator[Evaluate]:
    """`checkpoint` is called while our own processes work. If it raises, they are ended."""
    if callable(workers):
        yield lambda batch: workers(f, list(batch))
        return
    from concurrent.futures import ProcessPoolExecutor

    # Each process gets f once, however much data it holds.
    pool = ProcessPoolExecutor(workers, initializer=_adopt, initargs=(f,))
    try:
        yield partial(_values, pool, checkpoint)
    except BaseException:
        for process in list((pool._processes or {}).values()):  # kill_workers needs 3.14
            process.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _values(pool: Any, checkpoint: Callable[[], None], batch: Bits) -> Iterator[Any]:
    from concurrent.futures import wait

    for future in [pool.submit(_evaluate, x) for x in batch]:
        while not future.done():
            checkpoint()
            wait([future], _WAKE_SECONDS)
        yield future.result()


def _adopt(f: Any) -> None:
    global _f
    _f = f
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the caller alone


def _evaluate(x: Bits) -> Any:
    return _f(x)
