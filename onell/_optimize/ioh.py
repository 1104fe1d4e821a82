"""An algorithm in the form that ``ioh.Experiment`` runs."""

from collections import Counter
from typing import Any

import numpy as np

from .._algorithms.base import IOH_BUDGET, Algorithm
from .._base import checks, seeds
from .._problems.ioh import from_ioh
from .._results.names import name_of
from .._running.parts import check_algorithm
from .._running.result import Result


class IohAlgorithm:
    """An algorithm with a budget and a seed, to hand to ``ioh.Experiment``.

    That class copies its algorithm for each problem, so a stored generator would replay one
    stream. Here each run's seed follows from `seed`, the problem, its instance, its size and the
    number of the repetition.

    Args:
        algorithm: What to run.
        budget: The most evaluations of a run; 100·n² unless given.
        seed: Unless it is given, every run takes a fresh one.
    """

    def __init__(
        self, algorithm: Algorithm, budget: int | None = None, seed: seeds.Seed = None
    ) -> None:
        check_algorithm(algorithm)
        self._algorithm = algorithm
        self._budget = None if budget is None else checks.integer("budget", budget)
        self._seed = None if seed is None else seeds.replayable(seed)
        self._repetitions: Counter[tuple[int, ...]] = Counter()

    def __repr__(self) -> str:
        return name_of(self._algorithm) or type(self._algorithm).__name__

    def __call__(self, problem: Any) -> Result:
        """Make one run on an ``ioh`` problem."""
        function, about = from_ioh(problem), problem.meta_data
        key = tuple(k % 2**32 for k in (about.problem_id, about.instance, about.n_variables))
        seed = np.random.SeedSequence(self._seed, spawn_key=(*key, self._repetitions[key]))
        self._repetitions[key] += 1
        budget = IOH_BUDGET * function.n**2 if self._budget is None else self._budget
        return self._algorithm.run(function, budget=budget, seed=seed)
