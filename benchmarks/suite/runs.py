"""Whole runs to the optimum, making the instance included."""

from functools import partial

import numpy as np

import onell
from onell import _core

ALGORITHMS = {
    "rls": onell.RLS(),
    "ea": onell.OnePlusOneEA(),
    "static": onell.StaticGA(),
    "one-fifth-log": onell.OneFifthGA(limit="log"),
    "fast-log": onell.FastGA(limit="log"),
    "fast-n": onell.FastGA(),
}


class _Runs:
    param_names = ("algorithm", "n")
    family = onell.OneMax
    engine = "patch"

    def _run(self, algorithm: str, n: int) -> onell.Result:
        return ALGORITHMS[algorithm].run(self.family(n), seed=1, engine=self.engine)

    def time_run(self, algorithm: str, n: int) -> None:
        self._run(algorithm, n)

    def peakmem_run(self, algorithm: str, n: int) -> None:
        self._run(algorithm, n)

    def track_evaluations(self, algorithm: str, n: int) -> int:
        return self._run(algorithm, n).evaluations

    track_evaluations.unit = "evaluations"


class OneMaxCounts(_Runs):
    params = (list(ALGORITHMS), [2**5, 2**14, 2**20])  # the GAs have tables from 2^16
    engine = "counts"

    def time_first_run(self, algorithm: str, n: int) -> None:
        _core.forget_tables()
        self._run(algorithm, n)

    def time_traced_run(self, algorithm: str, n: int) -> None:
        ALGORITHMS[algorithm].run(onell.OneMax(n), seed=1, trace=True)


class JumpLeaps(_Runs):
    params = (["ea"], [100])
    engine = "counts"
    family = staticmethod(partial(onell.Jump, k=6))


class OneMaxPatch(_Runs):
    params = (list(ALGORITHMS), [2**10, 2**15])


class PlantedSat(_Runs):
    params = (list(ALGORITHMS), [2**8, 2**12])
    family = onell.PlantedSat


class RandomLinear(_Runs):
    params = (["rls", "fast-log"], [2**12, 2**20])  # weights are prefetched from 2^20
    family = onell.RandomLinear


class Instances:
    """100,000 evaluations on 2000 bits, indexing included."""

    param_names = ("algorithm", "problem")
    params = (["rls", "fast-log"], ["max-cut", "knapsack"])

    def time_run(self, algorithm: str, problem: str) -> None:
        numbers = np.random.default_rng(1).integers(2000, size=(20_000, 3))
        if problem == "max-cut":
            instance = onell.MaxCut(numbers)
        else:
            instance = onell.Knapsack(*numbers[:2000, :2].T, capacity=500_000)
        ALGORITHMS[algorithm].run(instance, seed=1, budget=100_000)
