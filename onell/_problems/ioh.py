"""A problem of IOHprofiler's `ioh` package as one of ours."""

import math
import sys
from functools import partial
from typing import Any

import numpy as np

from .._base.checks import Bits, shown
from .function import Function, Minimized


def is_ioh(problem: Any) -> bool:
    """Whether it comes from `ioh`, which is then imported already."""
    return "ioh" in sys.modules and hasattr(problem, "meta_data") and hasattr(problem, "optimum")


def from_ioh(problem: Any, optimum: float | None = None) -> Function:
    """With the problem's size, direction and, unless another is given, optimum."""
    if not is_ioh(problem):
        raise TypeError(
            f"calling an algorithm needs an ioh problem, not {shown(problem)}; "
            "use algorithm.run(problem) for others"
        )
    ioh, about = sys.modules["ioh"], problem.meta_data
    if not isinstance(problem, ioh.problem.IntegerSingleObjective):
        raise TypeError(f"f must be an ioh problem over bits, and {about.name} is over reals")
    if (problem.bounds.lb > 0).any() or (problem.bounds.ub < 1).any():
        raise ValueError(f"f must be an ioh problem over bits, and {about.name} has other bounds")
    kind = Function if about.optimization_type == ioh.OptimizationType.MAX else Minimized
    if optimum is None:
        optimum = _trusted_optimum(problem)
    return kind(partial(_evaluate, problem), about.n_variables, optimum)


def _evaluate(problem: Any, x: Bits) -> Any:
    return problem(x.view(np.uint8).tolist())


def _trusted_optimum(problem: Any) -> float | None:
    """A stated optimum that is too low would end a run early, so a doubtful one is left out."""
    about, optimum = problem.meta_data, float(problem.optimum.y)
    # Both were found too low by trying all strings.
    if about.name == "ConcatenatedTrap" and about.n_variables % 5:
        return None
    if about.name == "MIS" and about.instance != 1:
        return None
    return optimum if math.isfinite(optimum) else None
