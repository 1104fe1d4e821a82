"""Opens the pickles of onell 0.1.0, which name private modules that are gone.

One stand-in answers for all of those modules. It has the public names, and the classes below, which
turn an old state into today's.
"""

import sys
from types import ModuleType
from typing import Any

from ._algorithms import custom, genetic
from ._running import result, search
from ._running.options import checked_options

_GONE = (
    *("_blackbox", "_errors", "_ioh", "_result", "_rule", "_search", "_strings", "_problems.ones"),
    *("_experiments.conduct", "_experiments.row", "_formats.results", "_formats.table"),
    *("theory._runtime", "theory._settings", "theory._tuning"),
)
_IN_THEORY = ("Best", "best_beta", "best_static_lambda", "expected_lambda", "progress_probability")


class Result(result.Result):
    def __setstate__(self, state: dict[str, Any]) -> None:
        make_x = state.pop("_make_x")  # a partial of `shuffled` or `unpacked`
        kept = 2 if state["engine"] == "counts" else 3
        vars(self).update(state, _best=make_x and make_x.args[:kept])
        object.__setattr__(self, "__class__", result.Result)


class Search(search.Search):
    def __setstate__(self, state: dict[str, Any]) -> None:
        run, rule, loop = state.pop("_run")
        algorithm, problem = run["algorithm"], run["problem"]
        loop[0]["choice"]["improved"] &= loop[0]["phase"] < 2  # stale inside an iteration
        loop[0]["choice"]["children"] = loop[0]["choice"]["lam"]
        given = {name: run[name] for name in ("seed", "budget", "target", "time_limit", "start")}
        state |= {
            "algorithm": algorithm,
            "problem": (problem.n, problem.optimum, problem._minimize),
            "options": checked_options(algorithm, problem, trace=run["traced"], **given)._asdict(),
            "seconds": -run["began"],
            "warned": run.get("_warned", False),
            "memory": rule and rule.rng,
            "loop": loop,
        }
        super().__setstate__(state)
        object.__setattr__(self, "__class__", search.Search)


class Step(custom.Step):
    __slots__ = ()

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        custom.Step.__init__(self, **state[1])
        object.__setattr__(self, "__class__", custom.Step)


class _Unused:
    """For functions that are never called, and a CheckedRule, whose generator alone is read."""


class Point(tuple[Any, ...]):
    def __new__(cls, *cells: Any) -> Any:
        return cells


def install(package: ModuleType) -> None:
    def public(name: str) -> Any:
        if name in _IN_THEORY:  # only now is the theory imported
            return getattr(package.theory, name)
        return getattr(package if name in package.__all__ else object, name)

    stand_in = ModuleType(__name__)
    vars(stand_in).update(
        {kind.__name__: kind for kind in (Result, Search, Step, Point)},
        **dict.fromkeys(("CheckedRule", "_never_called", "shuffled", "unpacked"), _Unused),
        __getattr__=public,
    )
    sys.modules.update({f"{package.__name__}.{name}": stand_in for name in _GONE})
    for name in ("CustomGA", "DoubleFastGA", "LazyGA"):  # these have left a module that stays
        setattr(genetic, name, getattr(package, name))
