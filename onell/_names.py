"""The names that algorithms and problems have on the command line and in results files."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from . import _algorithms, _problems
from ._algorithms import Algorithm
from ._problems import MaxSat, Problem

ALGORITHMS: dict[str, type[Algorithm]] = {
    "fast-ga": _algorithms.FastGA,
    "one-fifth-ga": _algorithms.OneFifthGA,
    "static-ga": _algorithms.StaticGA,
    "fitness-dependent-ga": _algorithms.FitnessDependentGA,
    "double-fast-ga": _algorithms.DoubleFastGA,
    "lazy-ga": _algorithms.LazyGA,
    "rls": _algorithms.RLS,
    "ea": _algorithms.OnePlusOneEA,
    "fast-ea": _algorithms.FastEA,
}
PROBLEMS: dict[str, type[Problem]] = {
    "onemax": _problems.OneMax,
    "jump": _problems.Jump,
    "leading-ones": _problems.LeadingOnes,
    "random-linear": _problems.RandomLinear,
    "planted-3sat": _problems.PlantedSat,
}
_NAMES: dict[type, str] = {kind: name for name, kind in (ALGORITHMS | PROBLEMS).items()}
_WORDS = {"true": True, "false": False, "none": None}


def parse_algorithm(text: str) -> Algorithm:
    """The algorithm that text such as ``fast-ga:beta=2.5,limit=log`` names."""
    name = text.partition(":")[0].lower()
    if name not in ALGORITHMS:
        raise ValueError(f"no algorithm is called {name!r}; choose from {', '.join(ALGORITHMS)}")
    return ALGORITHMS[name](**_settings(text, ALGORITHMS[name]))


def is_file(text: str) -> bool:
    """Whether a problem's name is the path of a formula. A built-in name comes first."""
    if text.partition(":")[0] in PROBLEMS:
        return False
    if text == "-" or os.path.exists(text):
        return True
    return text.partition(":")[0].lower() not in PROBLEMS and any(c in text for c in "./\\")


def parse_problem(text: str, n: int | None = None, strict: bool = True) -> Problem:
    """The problem that text such as ``jump:k=3`` names at size n, or the formula at a path."""
    if is_file(text):
        return MaxSat.read(text, strict)
    name = text.partition(":")[0].lower()
    if name not in PROBLEMS:
        raise ValueError(
            f"no problem or file is called {name!r}; choose from {', '.join(PROBLEMS)}"
        )
    if n is None:
        raise ValueError(f"{name} needs a size: give -n")
    kind: Any = PROBLEMS[name]
    problem: Problem = kind(n, **_settings(text, kind))
    return problem


def name_of(value: object) -> str | None:
    """The name that gives the value again, with the settings that are not its defaults."""
    if isinstance(value, MaxSat):
        return value._path
    if type(value) not in _NAMES:
        return None
    defaults = _defaults(type(value))
    if "keep_mutant" in defaults:
        defaults["keep_mutant"] = vars(value)["counting"] == "practical"
    changed = {key: vars(value)[key] for key in defaults if vars(value)[key] != defaults[key]}
    settings = ",".join(f"{key}={_spelled(setting)}" for key, setting in changed.items())
    return _NAMES[type(value)] + (f":{settings}" if settings else "")


def _defaults(kind: Any) -> dict[str, Any]:
    fields = sorted(dataclasses.fields(kind), key=lambda field: bool(field.kw_only))
    return {field.name: field.default for field in fields if field.name != "n"}


def _settings(text: str, kind: type) -> Mapping[str, Any]:
    name, _, listed = text.lower().partition(":")
    defaults, settings = _defaults(kind), {}
    for item in listed.split(",") if listed else ():
        key, equals, word = (part.strip() for part in item.partition("="))
        key = key.replace("-", "_")
        if key not in defaults:
            known = ", ".join(defaults) or "none"
            raise ValueError(f"{name} has no setting {key!r}; it has {known}")
        if not equals or key in settings:
            raise ValueError(f"give {key} once, as {name}:{key}=VALUE")
        settings[key] = _parsed(word)
    for key, default in defaults.items():
        if default is dataclasses.MISSING and key not in settings:
            raise ValueError(f"{name} needs {key}, as in {name}:{key}=3")
    return settings


def _parsed(word: str) -> Any:
    for kind in (int, float):
        with suppress(ValueError):
            return kind(word)
    return _WORDS.get(word, word)


def _spelled(setting: Any) -> str:
    return str(setting).lower().removesuffix(".0")
