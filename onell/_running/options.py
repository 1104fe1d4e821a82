"""The options of a run: as editors see them, as callers give them, and once they are checked."""

import inspect
import math
import sys
from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple, TypedDict, TypeVar, get_args

from numpy.typing import ArrayLike

from .._base import checks, seeds
from .._base.checks import INT64_MAX, Bits
from .._problems.base import Problem
from .parts import Runnable, check_algorithm

EngineName = Literal["auto", "patch", "counts"]
_ENGINES = get_args(EngineName)
_Function = TypeVar("_Function", bound=Callable[..., Any])


class _CommonOptions(TypedDict, total=False):
    budget: int | None
    target: float | None
    time_limit: float | None
    start: ArrayLike | None


class ExperimentOptions(_CommonOptions, total=False):
    distance: int | None
    engine: EngineName


class SearchOptions(_CommonOptions, total=False):
    seed: seeds.Seed
    trace: bool


class RunOptions(ExperimentOptions, SearchOptions):
    """All of them. `Algorithm.run` says what each means."""


class Options(NamedTuple):
    """Plain values that fit one algorithm and problem. None is no limit."""

    budget: int | None
    target: Any
    time_limit: float | None
    start: Bits | None
    distance: int | None
    trace: bool
    engine: str
    seed: int


def checked_options(
    algorithm: Runnable,
    problem: Problem,
    /,
    *,
    seed: seeds.Seed = None,
    budget: int | None = None,
    target: float | None = None,
    time_limit: float | None = None,
    start: ArrayLike | None = None,
    distance: int | None = None,
    trace: bool = False,
    engine: EngineName = "auto",
) -> Options:
    check_algorithm(algorithm)
    if not isinstance(problem, Problem):
        raise TypeError(
            f"problem must be an object such as onell.OneMax(100), not {checks.shown(problem)}"
            "; onell.maximize takes a function"
        )
    if distance is not None and start is not None:
        raise ValueError("give start or distance, not both")
    check_distance(problem, distance)
    if target is not None:
        problem._check_target(target := checks.ordered("target", target))
    return Options(
        None if budget is None else _checked_budget(budget),
        target,
        None if time_limit is None else _checked_seconds(time_limit),
        None if start is None else checks.bits("start", start, problem.n),
        None if distance is None else checks.integer("distance", distance, 0, problem.n),
        trace is not False and checks.flag("trace", trace),
        _chosen_engine(algorithm, problem, engine, start is not None),
        seeds.replayable(seed),
    )


def _chosen_engine(algorithm: Runnable, problem: Problem, engine: str, has_start: bool) -> str:
    if checks.choice("engine", engine, _ENGINES) == "counts" and algorithm._needs_strings:
        name = type(algorithm).__name__
        raise ValueError(f'{name} needs real strings, which engine="counts" does not keep')
    return problem._choose_engine("patch" if algorithm._needs_strings else engine, has_start)


def check_distance(problem: Problem, distance: int | None) -> None:
    if distance is not None and not problem._has_optimal_string:
        raise ValueError("distance needs a problem whose optimal string is known; give start")


def _checked_budget(budget: int) -> int | None:
    if isinstance(budget, float) and budget == math.inf:
        return None
    whole = checks.integer("budget", budget, 0, math.inf)
    return whole if whole < INT64_MAX else None


def _checked_seconds(time_limit: float) -> float | None:
    seconds = checks.number("time_limit", time_limit)
    if isinstance(time_limit, bool) or not seconds >= 0:
        raise ValueError(f"time_limit must be 0 or more seconds, not {checks.shown(time_limit)}")
    return None if seconds > sys.float_info.max else float(seconds)


def lists(options: Any, *takers: Callable[..., Any]) -> Callable[[_Function], _Function]:
    """Spell `**options` out in a function's signature, for `help`, notebooks and `check_names`.

    Their defaults are those of `takers` and of `checked_options`.
    """

    def decorate(function: _Function) -> _Function:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        signatures = map(inspect.signature, (*takers, checked_options))
        every = [option for each in signatures for option in each.parameters.values()]
        taken = [
            option
            for option in every
            if option.kind is option.KEYWORD_ONLY and option.name in options.__annotations__
        ]
        vars(function)["__signature__"] = signature.replace(parameters=own + taken)
        return function

    return decorate


def check_names(function: Any, given: Iterable[str]) -> None:
    """Refuse a keyword that a function does not list, and name the nearest that it does."""
    known = function.__signature__.parameters
    for name in given:
        if name not in known:
            from difflib import get_close_matches

            keywords = [p.name for p in known.values() if p.default is not p.empty]
            near = get_close_matches(name, keywords, 1, 0.7)
            hint = f"did you mean {near[0]!r}?" if near else f"it takes {', '.join(keywords)}"
            caller = function.__qualname__.removesuffix(".__init__")
            raise TypeError(f"{name!r} is not an option of {caller}; {hint}")
