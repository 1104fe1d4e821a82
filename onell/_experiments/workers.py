"""Where runs are made: the calling thread, our own threads, an executor, or a Dask cluster."""

import inspect
import os
import sys
import tempfile
import threading
import time
import warnings
from collections.abc import Callable, Iterable
from concurrent import futures
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from numbers import Real
from typing import Any

from .._base import checks, heap, machine
from .._base.processes import openmp
from .._problems.family import Family
from .._problems.function import Function
from . import in_worker
from .batch import Batch, Order, run_batch
from .grid import Task

_WAKE_SECONDS = 0.1  # Windows delivers Ctrl-C only between waits
_MOST_JOBS = 10_000
_MEMORY_SHARE = 0.8  # the rest is for the rows, the interpreter, and error in the estimates


class Workers:
    """Any executor, which stays the caller's. The runs that it has begun cannot be stopped."""

    seconds = 0.25  # the work in a batch: far more than sending it costs, and little to lose

    def __init__(self, executor: Executor, jobs: int | None) -> None:
        self._executor = executor
        self._jobs = jobs
        self._stopped: Callable[[], bool] = bool  # always false, and any worker can import it
        self._memory = machine.memory()  # now, before our own runs take from it

    def threads(self) -> int:
        """How many runs are made at a time."""
        return self._jobs or getattr(self._executor, "_max_workers", None) or machine.cores()

    def slots(self) -> int:
        """How many batches to have out at a time."""
        return self.threads()

    def memories(self) -> list[int]:
        """The bytes that runs may take on each machine or worker."""
        return [self._memory]

    def share(self, need: int) -> float:
        """The part of all memory that a run takes. One that fits nowhere is tried alone."""
        room = sum(int(_MEMORY_SHARE * memory) // max(need, 1) for memory in self.memories())
        return 1 / max(room, 1)

    def submit(self, task: Task, orders: list[Order], trace: bool, batch: Batch) -> Future[Batch]:
        # One opaque call: Dask would search each order among the arguments for futures.
        run = partial(run_batch, task, orders, trace, batch, self.seconds, self._stopped)
        return self._send(partial(in_worker.run_anywhere, run, task, os.getpid()))

    def _send(self, call: Callable[[], Batch]) -> Future[Batch]:
        return self._executor.submit(call)

    def wait(self, out: list[Future[Batch]], attend: Callable[[], bool]) -> Iterable[Future[Batch]]:
        """The batches that end within a moment. A longer wait must call `attend` meanwhile."""
        return futures.wait(out, _WAKE_SECONDS, futures.FIRST_COMPLETED).done

    def result(self, future: Future[Batch]) -> Batch:
        return future.result()

    def stop(self, out: list[Future[Batch]]) -> None:
        """Give up the batches that are out."""
        for future in out:
            future.cancel()

    def close(self) -> None:
        """Release what is ours."""


class _CallingThread(Workers):
    """No worker at all, for functions that belong to one thread, and for debuggers."""

    seconds = 0.1

    def __init__(self) -> None:
        super().__init__(Executor(), 1)

    def submit(self, task: Task, orders: list[Order], trace: bool, batch: Batch) -> Future[Batch]:
        self._run = partial(run_batch, task, orders, trace, batch, self.seconds)
        return Future()

    def wait(self, out: list[Future[Batch]], attend: Callable[[], bool]) -> Iterable[Future[Batch]]:
        out[0].set_result(self._run(attend))
        return out


class _Stoppable(Workers):
    """Workers that ask, as they run, whether to stop."""

    _signal_stop: Callable[[], None]

    def stop(self, out: list[Future[Batch]]) -> None:
        self._signal_stop()
        for future in out:
            if not future.cancel():
                future.exception()  # waits for the rows that it has

    def close(self) -> None:
        self._signal_stop()


class _Threads(_Stoppable):
    seconds = 0.1

    def __init__(self, executor: ThreadPoolExecutor | None, jobs: int | None) -> None:
        self._own = executor is None
        super().__init__(executor or ThreadPoolExecutor(jobs or machine.cores(), "onell"), jobs)
        stop = threading.Event()
        self._stopped, self._signal_stop = stop.is_set, stop.set

    def close(self) -> None:
        super().close()
        if self._own:
            self._executor.shutdown()


class _Processes(_Stoppable):
    """A pool on this machine. It can inherit no event from us, so it runs while a file exists."""

    def __init__(self, executor: Executor, jobs: int | None) -> None:
        super().__init__(executor, jobs)
        descriptor, path = tempfile.mkstemp(prefix="onell-")
        os.close(descriptor)
        self._stopped, self._signal_stop = partial(_is_gone, path), partial(_remove, path)
        self._unpaused: list[str] = []
        context = getattr(executor, "_mp_context", None)
        if context and context.get_start_method() == "fork":
            # It forks at its first call. If that is past, it is too late for a pause.
            has_forked = getattr(executor, "_processes", True)
            self._unpaused = openmp.runtimes() if has_forked else openmp.pause()

    def _send(self, call: Callable[[], Batch]) -> Future[Batch]:
        return super()._send(partial(in_worker.run_in_a_pool, call, os.getpid(), self._unpaused))


class _Dask(Workers):
    """A cluster, whose workers come and go."""

    seconds = 0.5

    def __init__(self, client: Any, executor: Executor, jobs: int | None) -> None:
        super().__init__(executor, jobs)
        self._client = client
        self._stopped = _cancelled_by_dask
        self._asked = -float("inf")
        self._known: list[dict[str, Any]] = []

    def _send(self, call: Callable[[], Batch]) -> Future[Batch]:
        # Or Dask hashes each call, and merges equal ones.
        return self._executor.submit(call, pure=False)  # type: ignore[call-arg]

    def _workers(self) -> list[dict[str, Any]]:
        if time.monotonic() > self._asked + 1:
            # Some versions of Dask list only a few workers unless they are told otherwise.
            ask = self._client.scheduler_info
            everyone = {"n_workers": -1} if "n_workers" in inspect.signature(ask).parameters else {}
            self._known = list((ask(**everyone) or {}).get("workers", {}).values())
            self._asked = time.monotonic()
        return self._known

    def threads(self) -> int:
        return self._jobs or max(1, sum(worker["nthreads"] for worker in self._workers()))

    def slots(self) -> int:
        # A second batch waits at each thread, and hides the round trip.
        return self._jobs or 2 * self.threads()

    def memories(self) -> list[int]:
        return [worker["memory_limit"] or sys.maxsize for worker in self._workers()]

    def result(self, future: Future[Batch]) -> Batch:
        from distributed import KilledWorker

        try:
            return future.result()
        except CancelledError:
            raise ConnectionError("the Dask scheduler is gone, or cancelled our runs") from None
        except KilledWorker:
            raise ChildProcessError(
                "several Dask workers died on the same runs; they may need more memory or time"
            ) from None


def _is_gone(path: str) -> bool:
    return not os.path.exists(path)


def _remove(path: str) -> None:
    with suppress(FileNotFoundError):
        os.remove(path)


def _cancelled_by_dask() -> bool:
    """Whether nobody waits for this batch any more. Dask cannot stop a thread by itself."""
    from distributed import get_worker

    worker = get_worker()
    state = worker.state.tasks.get(worker.get_current_task())
    return state is None or state.state == "cancelled"


def _threads_are_unsafe(tasks: Iterable[Task]) -> bool:
    """Numba's plainest threading layer aborts Python if two threads use it at once.

    Any function may call a parallel one, and only for the first time in the midst of a run.
    """
    numba = sys.modules.get("numba")
    if numba is None or not any(isinstance(task.problem, Function | Family) for task in tasks):
        return False
    compiled = heap.instances((numba.core.dispatcher.Dispatcher,))
    if any(each.targetoptions.get("parallel") for each in compiled):
        numba.get_num_threads()  # which makes it choose its layer
    with suppress(ValueError):  # it has not chosen one
        if numba.threading_layer() == "workqueue":
            message = (
                "the runs are made one at a time, as Numba's workqueue threading layer is not safe "
                "for threads; install tbb, drop parallel=True, or give jobs=1"
            )
            warnings.warn(message, RuntimeWarning, stacklevel=checks.callers_level())
            return True
    return False


def workers_for(executor: Any, jobs: Any, tasks: Iterable[Task] = ()) -> Workers:
    """The workers that the arguments of an experiment ask for."""
    everything = isinstance(jobs, Real) and jobs == -1
    count = None if everything else checks.integer("jobs, unless it is -1,", jobs, 1, _MOST_JOBS)
    threaded = executor is None or isinstance(executor, ThreadPoolExecutor)
    if threaded and count != 1 and _threads_are_unsafe(tasks):
        count = 1
    if executor is None and count == 1:
        return _CallingThread()
    if threaded:
        return _Threads(executor, count)
    if dask := sys.modules.get("distributed"):
        if isinstance(executor, dask.Client):
            return _Dask(executor, executor.get_executor(), count)
        if isinstance(executor, dask.cfexecutor.ClientExecutor):
            return _Dask(executor._client, executor, count)
    if not isinstance(executor, Executor):
        raise TypeError(
            "executor must be a concurrent.futures.Executor, a Dask Client or None, "
            f"not {checks.shown(executor)}"
        )
    # The pools of the standard library and of loky share no class.
    local = any(kind.__name__ == "ProcessPoolExecutor" for kind in type(executor).__mro__)
    return (_Processes if local else Workers)(executor, count)
