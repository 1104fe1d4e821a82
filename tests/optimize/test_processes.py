"""Worker processes, of `maximize` and of an experiment's pool: what they inherit, and their end."""

import ctypes.util
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import textwrap
import threading
import time
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from functools import partial
from multiprocessing.pool import ThreadPool

import numpy as np
import psutil
import pytest

import onell

forking = pytest.mark.skipif(
    multiprocessing.get_start_method() != "fork" or sys.platform != "linux",
    reason="it needs Linux, and workers that are forked",
)
POOL = {"algorithm": onell.StaticGA(4), "workers": 2, "seed": 1}
PRELUDE = """
import ctypes, multiprocessing, os, subprocess, sys, time
from concurrent.futures import ProcessPoolExecutor
import numpy as np, onell

def by_maximize(f, **options):
    return onell.maximize(f, 20, algorithm=onell.StaticGA(4), workers=2, **options).fitness

def by_experiment(f, pool=None, **options):
    with pool or ProcessPoolExecutor(2) as pool:
        problems = {"f": onell.Function(f, 20)}
        runs = onell.experiment(onell.RLS(), problems, 2, executor=pool, **options)
    return runs[0].fitness
"""
each_pool = pytest.mark.parametrize("call", ["by_maximize", "by_experiment"])


@pytest.fixture
def script(tmp_path):
    """Starts a program, in a process group that is killed after the test."""
    started = []

    def start(code):
        (tmp_path / "script.py").write_text(PRELUDE + textwrap.dedent(code))
        pipe = {"stdout": subprocess.PIPE, "text": True, "start_new_session": True}
        started.append(subprocess.Popen([sys.executable, tmp_path / "script.py"], **pipe))
        return started[-1]

    yield start
    for process in started:
        with process:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)


def is_alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def survivors(pids, seconds=0):
    """They are killed, so that a failing test leaves none behind."""
    end = time.monotonic() + seconds
    while (alive := list(filter(is_alive, pids))) and time.monotonic() < end:
        time.sleep(0.02)
    for pid in alive:
        os.kill(pid, signal.SIGKILL)
    return alive


OPENMP = """
gomp = ctypes.CDLL("libgomp.so.1")

def threads(x):
    seen = []
    gomp.GOMP_parallel(ctypes.CFUNCTYPE(None, ctypes.c_void_p)(seen.append), None, 3, 0)
    return len(seen)

assert threads(None) == 3
"""
with_openmp = pytest.mark.skipif(not ctypes.util.find_library("gomp"), reason="it needs libgomp")


@forking
@with_openmp
@each_pool
@pytest.mark.parametrize("pauses", [True, False])
def test_openmp_works_in_a_worker_after_the_caller_has_used_it(script, call, pauses):
    old = "from onell._base.processes import openmp; openmp._pause = lambda path: False\n"
    process = script(OPENMP + old * (not pauses) + f"print({call}(threads, budget=20), threads(0))")
    assert process.communicate(timeout=60)[0].split() == ["3" if pauses else "1", "3"]


@forking
@with_openmp
def test_openmp_works_in_a_pool_that_was_forked_before_the_experiment(script):
    code = "pool = ProcessPoolExecutor(2); pool.submit(int)\n"
    process = script(OPENMP + code + "print(by_experiment(threads, pool, budget=20))")
    assert process.communicate(timeout=60)[0].split() == ["1"]


DRAWS = {
    "numpy's own": lambda: np.random.random,
    "a spare normal number": lambda: np.random.normal,
    "a Generator": lambda: np.random.default_rng(1).random,
    "a RandomState": lambda: np.random.RandomState(1).normal,
    "a Random": lambda: random.Random(1).random,
}


@forking
@pytest.mark.filterwarnings("ignore:the function is noisy")
@pytest.mark.parametrize("make", DRAWS.values(), ids=list(DRAWS))
def test_workers_share_no_random_stream(make, tmp_path):
    np.random.seed(1)
    draw = make()
    own = draw()

    def f(x):
        again, end = (log := tmp_path / str(os.getpid())).exists(), time.monotonic() + 5
        with log.open("a") as file:
            print(draw(), file=file)
        while again and len(list(tmp_path.iterdir())) < 2 and time.monotonic() < end:
            time.sleep(0.005)  # until the other worker has started
        return 0

    onell.maximize(f, 20, budget=40, **POOL)
    drawn = [float(word) for path in tmp_path.iterdir() for word in path.read_text().split()]
    assert len(list(tmp_path.iterdir())) == 2 and len({own, draw(), *drawn}) == 42
    np.random.seed(1)
    assert make()() == own


def from_numpy(x):
    time.sleep(0.02)
    return np.random.random()


def from_its_own(rng, x):
    return rng.random()


@pytest.mark.parametrize("f", [from_numpy, partial(from_its_own, np.random.default_rng(1))])
def test_the_runs_of_an_experiment_share_no_random_stream(f):
    np.random.seed(1)
    with ProcessPoolExecutor(2) as pool:
        problems = {"f": onell.Function(f, 4)}
        runs = onell.experiment(onell.RLS(), problems, 12, executor=pool, budget=1)
    assert len({row.fitness for row in runs}) == 12


@forking
def test_a_function_that_draws_from_copies_of_a_generator_is_the_same_in_every_worker():
    base, dummy = pytest.importorskip("sklearn.base"), pytest.importorskip("sklearn.dummy")
    model = dummy.DummyClassifier(random_state=np.random.RandomState(1))

    def f(x):
        return base.clone(model).random_state.normal(size=20) @ x

    alone = onell.maximize(f, 20, budget=60, **POOL | {"workers": 1})
    assert onell.maximize(f, 20, budget=60, **POOL) == alone


@forking
def test_a_function_keeps_what_cannot_be_pickled_and_what_its_thread_has_set():
    lock, local = threading.Lock(), threading.local()
    local.bonus = 100
    with np.errstate(divide="raise"):
        f = lambda x: lock.locked() + local.bonus + len(np.geterr()["divide"])  # noqa: E731
        assert onell.maximize(f, 20, budget=9, **POOL).fitness == 105


BUSY = """
def f(x):
    child = subprocess.Popen(["sleep", "100"], start_new_session=True)
    os.write(1, f"{{os.getpid()}} {{child.pid}}\\n".encode())
    {wait}

if __name__ == "__main__":
    multiprocessing.set_start_method("{method}")
    try:
        {call}(f, budget=99)
    except KeyboardInterrupt:
        pass
"""
HOLD_THE_GIL = "ctypes.PyDLL(None).sleep(100); ctypes.PyDLL(None).sleep(100)"


@pytest.mark.skipif(sys.platform != "linux", reason="it sends Linux's signals")
@pytest.mark.parametrize(
    ("call", "method", "wait", "kill", "how"),
    [
        ("by_maximize", "fork", HOLD_THE_GIL, os.kill, "SIGKILL"),
        ("by_maximize", "fork", "child.wait()", os.kill, "SIGTERM"),
        ("by_maximize", "fork", "child.wait()", os.killpg, "SIGTERM"),
        ("by_maximize", "fork", "child.wait()", os.killpg, "SIGHUP"),
        ("by_maximize", "fork", "child.wait()", os.killpg, "SIGINT"),
        ("by_maximize", "spawn", HOLD_THE_GIL, os.kill, "SIGINT"),
        ("by_maximize", "forkserver", "child.wait()", os.kill, "SIGKILL"),
        ("by_experiment", "fork", "child.wait()", os.kill, "SIGKILL"),
    ],
)
def test_no_process_outlives_its_caller(script, call, method, wait, kill, how):
    process = script(BUSY.format(call=call, method=method, wait=wait))
    pids = list(map(int, process.stdout.readline().split()))
    pids += [each.pid for each in psutil.Process(process.pid).children(recursive=True)]
    kill(process.pid, getattr(signal, how))
    assert len(pids) >= 4 and not survivors(pids, seconds=20)


@forking
@pytest.mark.parametrize("ending", ["budget", "time", "exception", "crash"])
def test_no_process_outlives_the_call(ending, tmp_path):
    def f(x):
        subprocess.run(f"setsid sleep 100 & echo $! {os.getpid()} >> {tmp_path}/pids", shell=True)
        time.sleep(100 * (ending == "time"))
        return os._exit(1) if ending == "crash" else 1 / (ending != "exception")

    try:
        stop = onell.maximize(f, 20, budget=5, time_limit=1 + 99 * (ending != "time"), **POOL).stop
    except (ZeroDivisionError, BrokenExecutor) as error:
        stop = "crash" if isinstance(error, BrokenExecutor) else "exception"
    pids = list(map(int, (tmp_path / "pids").read_text().split()))
    assert not survivors(pids) and pids and stop == ending


@forking
def test_a_program_that_f_starts_is_not_deaf_to_ctrl_c():
    f = lambda x: subprocess.run("kill -INT $$", shell=True).returncode  # noqa: E731
    assert onell.maximize(f, 20, budget=1, **POOL).fitness == -signal.SIGINT


class TwoArguments(Exception):
    def __init__(self, code, cause):
        super().__init__(f"{code}: {cause}")
        self.code = code


class OneOptional(Exception):
    def __init__(self, cause="?"):
        super().__init__(f"7: {cause}")
        self.code = 7


class HoldsALock(OSError):
    def __init__(self, cause):
        super().__init__(f"7: {cause}")
        self.code, self.lock = 7, threading.Lock()


class ReadsItsLock(KeyError):
    def __init__(self, cause):
        self.lock, self.cause, self.code = threading.Lock(), cause, 7

    def __str__(self):
        return f"{7 + self.lock.locked()}: {self.cause}"


def raising(kind, arguments, x):
    raise kind(*arguments)


def by_maximize(f):
    onell.maximize(f, 20, budget=9, **POOL)


def by_experiment(f):
    with ProcessPoolExecutor(1) as pool:
        onell.experiment(onell.RLS(), {"f": onell.Function(f, 4)}, 2, executor=pool, budget=9)


@pytest.mark.parametrize("call", [by_maximize, by_experiment])
@pytest.mark.parametrize(
    ("kind", "arguments", "caught_as"),
    [
        (TwoArguments, (7, "no licence"), TwoArguments),
        (OneOptional, ("no licence",), OneOptional),
        (HoldsALock, ("no licence",), HoldsALock),
        (ReadsItsLock, ("no licence",), KeyError),
    ],
)
def test_an_exception_that_cannot_be_pickled_arrives(call, kind, arguments, caught_as):
    with pytest.raises(caught_as) as caught:
        call(partial(raising, kind, arguments))
    assert str(caught.value).count("7: ") == 1 and "7: no licence" in str(caught.value)
    assert caught.value.code == 7 and "in raising" in str(caught.value.__cause__)


class FailsLater:
    calls = 0

    def __call__(self, x):
        self.calls += 1  # each batch has a copy of its own
        if self.calls == 2:
            raise TwoArguments(7, "no licence")
        return 0


def test_an_exception_after_the_first_run_of_a_batch_arrives():
    with ProcessPoolExecutor(1) as pool, pytest.raises(TwoArguments, match="7: no licence"):
        problems = {"f": onell.Function(FailsLater(), 4)}
        onell.experiment(onell.RLS(), problems, 500, executor=pool, budget=1)


@forking
def test_an_exception_keeps_a_local_class_and_the_text_of_arguments_that_stay_behind():
    class Local(Exception):
        pass

    with pytest.raises(Local, match=r"no licence.*lock"):
        by_maximize(lambda x: raising(Local, ("no licence", threading.Lock()), x))
    with pytest.raises(TypeError, match="one real number"):
        by_maximize(lambda x: threading.Lock())


def test_an_unordered_map_is_refused():
    def mpi_map(f, strings, unordered=False):
        return map(f, strings)

    with ThreadPool(2) as pool:
        for unordered in (
            pool.imap_unordered,
            partial(pool.imap_unordered, chunksize=2),
            lambda f, strings: pool.imap_unordered(f, strings),
            partial(mpi_map, unordered=True),
        ):
            with pytest.raises(ValueError, match="order of the strings"):
                onell.maximize(np.sum, 20, budget=30, **POOL | {"workers": unordered})
        maps = map, pool.imap, pool.map, partial(mpi_map, unordered=False)
        assert (
            len({onell.maximize(np.sum, 20, budget=30, **POOL | {"workers": m}) for m in maps}) == 1
        )
