"""An algorithm in the form that ``ioh.Experiment`` runs."""

from __future__ import annotations

from collections import Counter
from typing import Any

import numpy as np

from . import _checks, _seeds
from ._algorithms import Algorithm
from ._blackbox import maximize
from ._ioh_problem import is_ioh
from ._names import name_of
from ._result import Result
from ._run import checked_algorithm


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
        self, algorithm: Algorithm, budget: int | None = None, seed: _seeds.Seed = None
    ) -> None:
        self._algorithm = checked_algorithm(algorithm)
        self._budget = None if budget is None else _checks.integer("budget", budget)
        self._seed = None if seed is None else _seeds.replayable(seed)
        self._repetitions: Counter[tuple[int, ...]] = Counter()

    def __repr__(self) -> str:
        return name_of(self._algorithm) or type(self._algorithm).__name__

    def __call__(self, problem: Any) -> Result:
        """Make one run on an ``ioh`` problem."""
        if not is_ioh(problem):
            raise TypeError(
                f"calling an algorithm needs an ioh problem, not {_checks.shown(problem)}; "
                "use algorithm.run(problem) for others"
            )
        about = problem.meta_data
        key = tuple(k % 2**32 for k in (about.problem_id, about.instance, about.n_variables))
        seed = np.random.SeedSequence(self._seed, spawn_key=(*key, self._repetitions[key]))
        self._repetitions[key] += 1
        budget = 100 * about.n_variables**2 if self._budget is None else self._budget
        return maximize(problem, algorithm=self._algorithm, budget=budget, seed=seed)
