"""The names that algorithms and problems have on the command line and in results files."""

import dataclasses
import inspect
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from .._algorithms.base import Algorithm
from .._problems.base import Problem
from .._problems.maxsat import MaxSat

_WORDS = {"true": True, "false": False, "none": None}


def _own_name(kind: type) -> str | None:
    """A subclass inherits no name: the name would give its parent back."""
    return vars(kind).get("_name") if kind.__module__.partition(".")[0] == "onell" else None


def classes(base: Any) -> dict[str, Any]:
    """The algorithms or the problems, by the names that they state."""
    found = {name: base} if (name := _own_name(base)) else {}
    for kind in base.__subclasses__():
        found |= classes(kind)
    return dict(sorted(found.items()))


def parse_algorithm(text: str) -> Algorithm:
    """The algorithm that text such as ``fast-ga:beta=2.5,limit=log`` names."""
    name = text.partition(":")[0].lower()
    if name not in (known := classes(Algorithm)):
        raise ValueError(f"no algorithm is called {name!r}; choose from {', '.join(known)}")
    algorithm: Algorithm = known[name](**_settings(text, known[name]))
    return algorithm


def _reader(text: str) -> Any:
    """The class that reads the file in a problem's name, or None. A built-in name comes first."""
    name, known = text.partition(":")[0], classes(Problem)
    if name in known and not hasattr(known[name], "read"):
        return None
    if text == "-" or os.path.exists(text):
        return MaxSat
    if (kind := known.get(name.lower())) is None:
        return MaxSat if any(c in text for c in "./\\") else None
    return kind if hasattr(kind, "read") else None


def is_file(text: str) -> bool:
    """Whether a problem's name is the path of a formula, or one such as ``max-cut:file=PATH``."""
    return _reader(text) is not None


def parse_problem(text: str, n: int | None = None, strict: bool = True) -> Problem:
    """The problem that text such as ``jump:k=3`` names at size n, or the one in a file."""
    if (kind := _reader(text)) is not None:
        problem: Problem = kind.read(text, strict) if kind is MaxSat else _read(text, kind)
        return problem
    name = text.partition(":")[0].lower()
    if name not in (known := classes(Problem)):
        raise ValueError(f"no problem or file is called {name!r}; choose from {', '.join(known)}")
    if n is None:
        raise ValueError(f"{name} needs a size: give -n")
    sized: Problem = known[name](n, **_settings(text, known[name]))
    return sized


def name_of(value: object) -> str | None:
    """The name that gives the value again, with the settings that are not its defaults."""
    if (name := _own_name(type(value))) is None or hasattr(value, "read"):
        return value._source if isinstance(value, Problem) else None
    defaults = _defaults(type(value))
    if "keep_mutant" in defaults:
        defaults["keep_mutant"] = vars(value)["counting"] != "textbook"
    own = defaults | vars(value)  # an old pickle lacks newer settings
    changed = {key: own[key] for key in defaults if own[key] != defaults[key]}
    settings = ",".join(f"{key}={_spelled(setting)}" for key, setting in changed.items())
    return name + (f":{settings}" if settings else "")


def name_without_limit(algorithm: Any) -> str:
    """The name that algorithms share if they differ only in their limit."""
    default = _defaults(type(algorithm))["limit"]  # which a name leaves out
    return str(name_of(dataclasses.replace(algorithm, limit=default)))


def content_digest(problem: Problem) -> str:
    """What tells an instance from others, wherever its file lies. Empty for other problems."""
    digest = getattr(problem, "digest", "")
    return digest and f"sha256:{digest[:16]}"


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


def _read(text: str, kind: Any) -> Any:
    """Its settings are `file` and the keywords of `read`. A path keeps its case and its commas."""
    _, *keywords = inspect.signature(kind.read).parameters
    keys = "|".join(["file", *keywords])
    before, *words = re.split(f",({keys})=", "," + text.partition(":")[2])
    settings = dict(zip(words[::2], words[1::2], strict=True))
    if before or not settings.get("file") or 2 * len(settings) < len(words):
        form = "".join(f"[,{keyword}={keyword.upper()}]" for keyword in keywords)
        raise ValueError(f"{kind._name} is named as {kind._name}:file=PATH{form}, not {text!r}")
    return kind.read(settings.pop("file"), **{key: _parsed(word) for key, word in settings.items()})


def _parsed(word: str) -> Any:
    for kind in (int, float):
        with suppress(ValueError):
            return kind(word)
    return _WORDS.get(word, word)


def _spelled(setting: Any) -> str:
    return str(setting).lower().removesuffix(".0")
