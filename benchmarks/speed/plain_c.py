"""Whole runs beside those of plain.c, and evaluations beside those of other libraries."""

import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from math import inf
from pathlib import Path
from statistics import median
from typing import NamedTuple

import onell

from ..harness import command, heading, row

HERE = Path(__file__).resolve().parents[1]
ALGORITHMS = {
    "RLS": (onell.RLS(), "rls", "n"),
    "(1+1) EA": (onell.OnePlusOneEA(), "ea", "n"),
    "one-fifth, limit n": (onell.OneFifthGA(), "one-fifth-ga", "n"),
    "one-fifth, limit log": (onell.OneFifthGA(limit="log"), "one-fifth-ga", "log"),
    "fast, limit log": (onell.FastGA(limit="log"), "fast-ga", "log"),
    "fast, limit n": (onell.FastGA(), "fast-ga", "n"),
}
OURS_PER_REPEAT = 3  # our runs are short, so more of them fit in


class Case(NamedTuple):
    problem: str
    exponent: int
    engine: str
    algorithm: str


def cases() -> Iterator[Case]:
    names = [name for name in ALGORITHMS if name != "one-fifth, limit log"]
    yield from (Case("onemax", 20, "counts", name) for name in names)
    yield from (Case("onemax", 18, "patch", name) for name in names)
    for name in ("RLS", "(1+1) EA", "one-fifth, limit log", "fast, limit log"):
        yield Case("sat", 14, "patch", name)
    yield Case("sat", 12, "patch", "fast, limit n")
    yield Case("sat", 16, "patch", "fast, limit log")


def plain_seconds(program: Path, case: Case, seed: int, timeout: float) -> float:
    """A run that times out counts as infinite, which a median tolerates."""
    _, name, limit = ALGORITHMS[case.algorithm]
    words = [program, case.problem, name, str(2**case.exponent), "1", str(seed), f"limit={limit}"]
    try:
        return float(subprocess.check_output(words, timeout=timeout).split()[2])
    except subprocess.TimeoutExpired:
        return inf


def our_seconds(case: Case, seed: int, timeout: float) -> float:
    problem = (onell.OneMax if case.problem == "onemax" else onell.PlantedSat)(2**case.exponent)
    began = time.process_time()  # the clock that plain.c reads
    run = ALGORITHMS[case.algorithm][0].run
    result = run(problem, seed=seed, engine=case.engine, time_limit=timeout)
    return time.process_time() - began if result.stop == "optimum" else inf


@command
def plain_c(runs: int = 3, seconds: float = 3.0, timeout: float = 150.0, only: str = "") -> None:
    """How many times faster whole runs are than those of the published method in plain C.

    A figure is a ratio of medians on one thread, making the instance included. The programs run
    alternately, for at least --runs and --seconds a row. --timeout is the most seconds for a run,
    and --only picks the rows with a text, such as sat.
    """
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "plain"
        compiler = os.environ.get("CC", "cc")
        subprocess.run([compiler, "-O2", HERE / "plain.c", "-lm", "-o", program], check=True)
        heading("Problem", "Engine", "Algorithm", "Runs", "plain.c, s", "onell, s", "Ratio", text=3)
        for case in (case for case in cases() if only in " ".join(map(str, case))):
            plain, ours, began = [], [], time.monotonic()
            while len(plain) < runs or time.monotonic() < began + seconds:
                plain.append(plain_seconds(program, case, len(plain) + 1, timeout))
                for _ in range(OURS_PER_REPEAT):
                    ours.append(our_seconds(case, len(ours) + 1, timeout))
            names = f"{case.problem} 2^{case.exponent}", case.engine, case.algorithm
            row(*names, len(plain), median(plain), median(ours), median(plain) / median(ours))


@command
def peers(python: str) -> None:
    """An evaluation of the (1+1) EA in other libraries. Give a Python that has them."""
    # The core is built for the stable ABI, so the other Python can use this very copy.
    subprocess.run([python, HERE / "peers.py", Path(onell.__file__).parents[1]], check=True)
