"""Threads, memory, and how promptly a run stops. It needs Linux or macOS."""

import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np

import onell

from ..harness import alternate, command, heading, median_seconds, row, speedups


def evaluations(problem: onell.Problem, seed: int) -> int:
    return onell.FastGA(limit="log").run(problem, seed=seed).evaluations


@command
def threads() -> None:
    """What two threads gain. Processes share nothing, so they show what the machine can give."""
    heading("Problem", "Two threads", "Two processes")
    with ThreadPoolExecutor(2) as two, ProcessPoolExecutor(2) as apart:
        for problem in (onell.OneMax(2**18), onell.PlantedSat(2**13)):
            row(problem, *speedups(partial(evaluations, problem), 8, two, apart))


@command
def crowding() -> None:
    """A run beside a busy Python thread, which makes each needless taking of the GIL wait 5 ms."""

    def spin(done: threading.Event) -> None:
        while not done.is_set():
            pass

    heading("Problem", "Times as long")
    for problem in (
        onell.OneMax(2**20),
        onell.LeadingOnes(2**12),
        onell.RandomLinear(2**18),
        onell.PlantedSat(2**16),
    ):
        run = partial(onell.FastGA(limit="log").run, problem, seed=1, time_limit=20)
        alone, done = median_seconds(run, 3), threading.Event()
        threading.Thread(target=spin, args=[done], daemon=True).start()
        crowded = median_seconds(run, 3)
        done.set()
        row(problem, crowded / alone)


def peak(call: str) -> tuple[int, str]:
    """The bytes that a call adds to the peak of a fresh interpreter, and its result."""
    script = f"""
import resource, sys
from onell import FastGA, OneMax, PlantedSat
def peak():
    if sys.platform == "darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    # Linux's ru_maxrss starts from that of the parent.
    return 1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
FastGA().run(PlantedSat(9), seed=1)
before = peak()
result = {call}
print(peak() - before, result)
"""
    added, result = subprocess.check_output([sys.executable, "-c", script], text=True).split(" ", 1)
    return int(added), result.strip()


@command
def memory() -> None:
    """The peak of a run above that of the interpreter."""
    heading("Run", "Memory")
    added, _ = peak("FastGA(beta=1.5).run(OneMax(2**40), seed=1, budget=10**8)")
    row("Counts at n = 2^40, MB", added / 1e6)
    added, _ = peak("FastGA(limit='log').run(OneMax(2**28), seed=1, budget=10**7, engine='patch')")
    row("Patches at n = 2^28, bytes a bit", added / 2**28)
    for n in (2**14, 2**17):
        added, _ = peak(f"FastGA().run(PlantedSat({n}), seed=1, budget=10**5)")
        row(f"Planted 3-SAT at n = {n}, bytes a clause", added / onell.PlantedSat(n).optimum)


@command
def records() -> None:
    """The largest runs."""
    heading("Run", "Result", "MB", text=2)
    for call in (
        "FastGA(limit='log').run(PlantedSat(2**20), seed=1)",
        "FastGA(beta=2.1).run(OneMax(2**30), seed=1)",
    ):
        added, result = peak(call)
        row(call, result, round(added / 1e6))


@command
def stopping() -> None:
    """How late a time limit acts, in one huge iteration or while an instance is made."""
    heading("Algorithm", "Problem", "At most, s", text=2)
    limits = np.geomspace(0.05, 3, 6)
    for algorithm, problem, engine in (
        (onell.StaticGA(2**39), onell.OneMax(2**40), "counts"),
        (onell.StaticGA(2**27), onell.OneMax(2**28), "patch"),
        (onell.StaticGA(2**15), onell.PlantedSat(2**16), "patch"),
        (onell.RLS(), onell.PlantedSat(2**20), "patch"),
        (onell.RLS(), onell.RandomLinear(2**26), "patch"),
    ):
        runs = (
            partial(algorithm.run, problem, seed=1, engine=engine, time_limit=s) for s in limits
        )
        row(
            type(algorithm).__name__,
            problem,
            (alternate(*runs, repeats=1, warm=False) - limits).max(),
        )
