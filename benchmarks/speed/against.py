"""This build beside another."""

import os
import re
import subprocess
import sys
import tempfile
import time
from math import inf
from statistics import median

from ..harness import command, heading, row

WORKER = """
import sys, time
import numba, numpy as np
from onell import *
@numba.njit
def ones(x):
    return x.sum()
@numba.njit
def gain(x, flips):
    total = 0
    for i in flips:
        total += 1 - 2 * x[i]
    return total
rng = np.random.default_rng(1)
cut = MaxCut(np.argwhere(np.triu(rng.random((800, 800)) < 0.06, 1)))  # like Gset's G1
dense = Quadratic(rng.normal(size=(1000, 1000)))
for call in sys.stdin:
    seed, run, evaluations = int(call.split()[0]), eval("lambda s: " + call.split(" ", 1)[1]), 0
    began = time.process_time()
    while not evaluations or seed and time.process_time() < began + 0.005:
        evaluations, seed = evaluations + run(seed).evaluations, seed + bool(seed)
    print((time.process_time() - began) / evaluations, flush=True)
"""
FAST_LOG, FIFTH_LOG = "FastGA(limit='log')", "OneFifthGA(limit='log')"
ON_COUNTS = FAST_LOG, "OnePlusOneEA()", "FastGA()", "FastGA(2.1)", "StaticGA()", "RLS()"
SWEEPS = [
    "FastGA(2 + s * np.pi % 1, 'log')",
    "FastGA(1.5 + s * np.pi % 1.5)",
    "StaticGA(1 + s * np.pi % 11)",
    "OneFifthGA(factor=1.1 + s * np.pi % 1)",
]
CASES = [
    *((algorithm, "OneMax(2**20)") for algorithm in (*ON_COUNTS, "OneFifthGA()")),
    ("OnePlusOneEA()", "Jump(100, 6), budget=1e7"),  # a whole run of steps would take hours
    *((algorithm, "OneMax(2**20), trace=True") for algorithm in ("FastGA()", "RLS()")),
    *(("FastGA()", f"OneMax(2**{exponent})") for exponent in (5, 10, 15, 16)),
    *((FAST_LOG, f"OneMax(2**{exponent})") for exponent in (10, 12, 13)),
    *(("OneFifthGA()", f"OneMax(2**{exponent})") for exponent in (10, 14, 15)),
    *((sweep, f"OneMax({n})") for n in (1000, 2**13) for sweep in SWEEPS),
    *((algorithm, "OneMax(2**10)") for algorithm in ("RLS()", "OnePlusOneEA()", "FastEA()")),
    *((algorithm, "OneMax(2**16), engine='patch'") for algorithm in ("RLS()", "OnePlusOneEA()")),
    (FAST_LOG, "OneMax(2**18), engine='patch'"),
    (FAST_LOG, "RandomLinear(2**22)"),
    (FIFTH_LOG, "PlantedSat(2**11)"),
    *((algorithm, "PlantedSat(2**18)") for algorithm in ("RLS()", FIFTH_LOG, FAST_LOG)),
    *((algorithm, "LeadingOnes(1000)") for algorithm in ("RLS()", "FastGA()", "OneFifthGA()")),
    *((algorithm, "cut, budget=3e5") for algorithm in ("RLS()", "OnePlusOneEA()", "FastGA()")),
    *((algorithm, "dense, budget=3e5") for algorithm in (FAST_LOG, "FastGA()")),
    *(
        (algorithm, f"Function({function}), budget=2e5")
        for function in ("len, 100", "ones, 100", "ones, 1000, delta=gain")
        for algorithm in ("RLS()", FAST_LOG)
    ),
]


def ask(worker: subprocess.Popen[str], call: str) -> float:
    print(call, file=worker.stdin, flush=True)
    return 1e9 * float(worker.stdout.readline())


def compare(algorithm: str, arguments: str, python: str, seconds: float, folder: str) -> None:
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "cwd": folder}
    theirs, ours, end = [], [], inf
    with (
        subprocess.Popen([python, "-c", WORKER], **pipes) as other,
        subprocess.Popen([sys.executable, "-c", WORKER], **pipes) as own,
    ):
        while len(ours) < 3 or time.monotonic() < end:
            call = f"{1000 * len(ours)} {algorithm}.run({arguments}, seed=s)"
            theirs.append(ask(other, call))
            ours.append(ask(own, call))
            end = min(end, time.monotonic() + seconds)
    times = median(theirs), median(ours)
    row(algorithm, arguments, len(ours), *times, times[0] / times[1], theirs[0] / ours[0])


@command
def against(python: str, seconds: float = 4.0, only: str = "") -> None:
    """How many times faster an evaluation is than in the onell of another Python.

    Give that Python's full path. --only is a pattern for the rows, such as PlantedSat.

    Each side is one process, and they run alternately on one core. A time covers whole runs,
    making the instance included. The first run, which builds any tables, is also shown on its
    own. Where an algorithm depends on s, every run has a setting of its own, as under a tuner.
    """
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    heading("Algorithm", "Run", "Repeats", "Other, ns", "This, ns", "Ratio", "First run", text=2)
    with tempfile.TemporaryDirectory() as folder:  # in a clone, both would import its onell/
        for algorithm, arguments in CASES:
            if re.search(only, f"{algorithm} {arguments}"):
                compare(algorithm, arguments, python, seconds, folder)
