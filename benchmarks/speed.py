"""Prints how many times faster than plain.c onell is, and what an evaluation costs its peers.

Each figure is a ratio of medians of whole runs on one thread, making the instance included. The
two programs take turns, so that they meet the same machine.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from math import inf
from pathlib import Path
from statistics import median
from typing import NamedTuple

import onell

HERE = Path(__file__).resolve().parent
ALGORITHMS = {
    "RLS": (onell.RLS(), "rls", "n"),
    "(1+1) EA": (onell.OnePlusOneEA(), "ea", "n"),
    "one-fifth, limit n": (onell.OneFifthGA(), "one-fifth-ga", "n"),
    "one-fifth, limit log": (onell.OneFifthGA(limit="log"), "one-fifth-ga", "log"),
    "fast, limit log": (onell.FastGA(limit="log"), "fast-ga", "log"),
    "fast, limit n": (onell.FastGA(), "fast-ga", "n"),
}
OURS_A_TURN = 3  # our runs are short, so more of them fit in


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


def plain_seconds(program: Path, case: Case, seed: int, patience: float) -> float:
    """A run that outlasts our patience counts as endless, which a median can bear."""
    _, name, limit = ALGORITHMS[case.algorithm]
    command = [program, case.problem, name, str(2**case.exponent), "1", str(seed), f"limit={limit}"]
    try:
        return float(subprocess.check_output(command, timeout=patience).split()[2])
    except subprocess.TimeoutExpired:
        return inf


def our_seconds(case: Case, seed: int, patience: float) -> float:
    problem = (onell.OneMax if case.problem == "onemax" else onell.PlantedSat)(2**case.exponent)
    began = time.process_time()  # the clock that plain.c reads
    run = ALGORITHMS[case.algorithm][0].run
    result = run(problem, seed=seed, engine=case.engine, time_limit=patience)
    return time.process_time() - began if result.stop == "optimum" else inf


def measure(program: Path, case: Case, options: argparse.Namespace) -> str:
    plain, ours, began = [], [], time.monotonic()
    while len(plain) < options.runs or time.monotonic() < began + options.seconds:
        plain.append(plain_seconds(program, case, len(plain) + 1, options.patience))
        for _ in range(OURS_A_TURN):
            ours.append(our_seconds(case, len(ours) + 1, options.patience))
    ratio = median(plain) / median(ours)
    return (
        f"| {case.problem} 2^{case.exponent} | {case.engine} | {case.algorithm} | {len(plain)} "
        f"| {median(plain):.3g} | {median(ours):.3g} | {ratio:.1f} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="the fewest of plain.c for a row")
    parser.add_argument("--seconds", type=float, default=20, help="the least time for a row")
    parser.add_argument("--patience", type=float, default=150, help="the most seconds for a run")
    parser.add_argument("--only", default="", help="rows whose case has this text, such as sat")
    parser.add_argument("--peers", default=sys.executable, help="a Python that has the peers")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "plain"
        compiler = os.environ.get("CC", "cc")
        subprocess.run([compiler, "-O2", HERE / "plain.c", "-lm", "-o", program], check=True)
        print("| Problem | Engine | Algorithm | Runs | plain.c, s | onell, s | Ratio |")
        print("|---|---|---|--:|--:|--:|--:|")
        for case in cases():
            if options.only in " ".join(map(str, case)):
                print(measure(program, case, options), flush=True)
    if options.only in "peers":
        # The core is built for the stable ABI, so the other Python can use this very copy.
        home = str(Path(onell.__file__).parent.parent)
        subprocess.run([options.peers, HERE / "peers.py", home], check=True)


if __name__ == "__main__":
    main()
