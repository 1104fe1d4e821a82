"""What each feature costs in time."""

import subprocess
import sys
from functools import partial
from statistics import fmean

import numpy as np

import onell
from onell import _core

from ..harness import alternate, command, heading, median_seconds, ratios, row


@command
def overheads() -> None:
    """The time of a short run, of calling a Python function, and of the import."""
    algorithm, problem = onell.FastGA(), onell.OneMax(32)
    short = median_seconds(lambda: [algorithm.run(problem, seed=s) for s in range(2000)]) / 2000
    own = median_seconds(partial(onell.maximize, len, 100, budget=2e5), per_evaluation=True)
    words = ["-c", "import numpy"], ["-c", "import onell"], ["-m", "onell", "--help"]
    starts = alternate(*(partial(subprocess.check_output, [sys.executable, *w]) for w in words))
    heading("Cost", "Measured")
    row("A run at n = 32, µs", short * 1e6)
    row("Our part of an evaluation of a Python function at n = 100, µs", own * 1e6)
    for name, ratio in zip(("import onell", "onell --help"), ratios(starts), strict=True):
        row(f"`{name}` relative to `import numpy`", ratio)


@command
def control() -> None:
    """A table of parameters relative to a formula, and a stepped run relative to a rule."""
    problem, options = onell.OneMax(2**14), {"counting": "skip", "rounding": "nearest"}
    formula = onell.FitnessDependentGA(**options)
    table = onell.PolicyGA(np.sqrt(problem.n / np.arange(problem.n, 0, -1)), **options)

    def stepped() -> None:
        run = onell.Control(problem, seed=1)
        while not run.done:
            run.advance(rule(run.step))

    def rule(step: onell.Step) -> float:
        return 2.0

    def run(algorithm: onell.Algorithm) -> partial[onell.Result]:
        return partial(algorithm.run, problem, seed=1)

    heading("Cost", "Ratio")
    for name, pair in {
        "PolicyGA relative to FitnessDependentGA": (run(formula), run(table)),
        "Control relative to CustomGA": (run(onell.CustomGA(rule)), stepped),
    }.items():
        row(name, *ratios(alternate(*pair, repeats=15)))


@command
def directions() -> None:
    """An evaluation under `minimize`, and with a callback, relative to one under `maximize`."""
    rng = np.random.default_rng(1)
    heading("Problem", "minimize", "A callback", "New bests")
    for problem in (
        onell.MaxCut(random_graph()),
        onell.Quadratic(rng.normal(size=(300, 300))),
        onell.Knapsack(*rng.integers(1, 100, (2, 1000)), 20_000),
        onell.PlantedSat(1000).instance(1),
        *(onell.RandomLinear(2**14), onell.LeadingOnes(1000), onell.OneMax(2**16)),
    ):
        options = {"algorithm": onell.FastGA(limit="log"), "budget": 10**6, "seed": 1}
        calls = [
            partial(onell.maximize, problem, **options),
            partial(onell.minimize, problem, **options),
            partial(onell.maximize, problem, callback=lambda best: False, **options),
        ]
        found = ratios(alternate(*calls, per_evaluation=True))
        row(type(problem).__name__, *found, len(calls[0](trace=True).trace))


def random_graph() -> np.ndarray:
    """Like Gset's G1."""
    return np.argwhere(np.triu(np.random.default_rng(1).random((800, 800)) < 0.06, 1))


@command
def rival_costs() -> None:
    """An evaluation of each rival, relative to one of the baseline with as many flips."""
    textbook = onell.OnePlusOneEA(counting="textbook")
    pairs = [
        (onell.StagnationRLS(), onell.RLS()),
        (onell.PolicyRLS([1] * (2**20 + 1)), onell.RLS()),
        (onell.Metropolis(1000), onell.RLS()),
        (onell.FastRLS(limit=4), onell.OnePlusOneEA(1.3)),
        (onell.StagnationFastRLS(beta=3), textbook),
        (onell.StagnationEA(), textbook),
        (onell.Metropolis(1000, rate=1), textbook),
        (onell.OneCommaLambdaEA(20), textbook),
        (onell.SelfAdjustingCommaEA(), textbook),
    ]
    engines = {  # where the baselines take every step
        onell.Jump(2**20, 3): "counts",
        onell.OneMax(2**20): "patch",
        onell.LeadingOnes(2000): "patch",
        onell.MaxCut(random_graph()): "patch",
    }
    heading("Algorithm", *(f"{type(p).__name__}, {engine}" for p, engine in engines.items()))
    for rival, baseline in pairs:
        cells = []
        for problem, engine in engines.items():
            options = {"engine": engine, "budget": 300_000, "seed": 1}
            runs = (partial(a.run, problem, **options) for a in (baseline, rival))
            cells += list(ratios(alternate(*runs, repeats=15)))
        row(type(rival).__name__, *cells)


@command
def auto_costs() -> None:
    """An evaluation of Auto, relative to one of RLS."""
    rng = np.random.default_rng(1)
    signs = rng.choice([-1, 1], (43_000, 3))
    heading("Problem", "Ratio")
    for problem in (
        onell.MaxCut(random_graph()),
        onell.MaxCut(rng.integers(0, 10**5, (3 * 10**5, 2))),
        onell.MaxSat((rng.integers(1, 251, (1200, 3)) * signs[:1200]).tolist()),
        onell.MaxSat((rng.integers(1, 10**4, signs.shape) * signs).tolist()),
    ):
        runs = (partial(a.run, problem, budget=1e7, seed=1) for a in (onell.RLS(), onell.Auto()))
        row(problem, *ratios(alternate(*runs, repeats=5, per_evaluation=True)))


@command
def tables() -> None:
    """What the shortcuts cost: a first and a traced run relative to a later one, and leaps."""
    heading("On OneMax 2^20", "A later run, s", "The first", "With a trace", "Tables, MB")
    for algorithm in (onell.FastGA(), onell.OneFifthGA(), onell.RLS()):
        _core.forget_tables()
        run = partial(algorithm.run, onell.OneMax(2**20), seed=1)
        times = alternate(run, partial(run, trace=True), warm=False)
        later, megabytes = np.median(times[1:, 0]), _core.table_bytes() / 1e6
        row(type(algorithm).__name__, later, times[0, 0] / later, *ratios(times[1:]), megabytes)
    heading("Algorithm", "Problem", "Evaluations", "µs", text=2)
    detecting = onell.StagnationEA(), onell.StagnationRLS(), onell.StagnationFastRLS()
    for algorithm, k in [(onell.OnePlusOneEA(), 6), *((a, 4) for a in detecting)]:
        runs = [algorithm.run(onell.Jump(100, k), seed=s) for s in range(500)]
        means = fmean(r.evaluations for r in runs), 1e6 * fmean(r.seconds for r in runs)
        row(type(algorithm).__name__, f"Jump(100, {k})", *means)
