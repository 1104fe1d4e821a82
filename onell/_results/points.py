"""What a results file holds: its columns, and its rows as they are kept in memory."""

import hashlib
import json
from collections.abc import Callable, Iterable
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from .cells import Fitness

FORMAT = "onell-1"
REQUIRED = (
    *("problem", "n", "algorithm", "run", "seed", "budget", "time_limit", "evaluations"),
    *("iterations", "found_at", "fitness", "stop", "engine", "seconds", "version"),
)
# The format comes last, so that a line which was cut anywhere cannot pass for a row.
COLUMNS = (*REQUIRED, "options", "digest", "problem_label", "algorithm_label", "format")
HEADER = ",".join(COLUMNS) + "\n"
SOLVED = ("optimum", "target")
STOPS = (*SOLVED, "budget", "time", "interrupted")

Outcome = tuple[int, int, int, int, int, Fitness | None, str, str, float, str]
Outcomes = NDArray[np.void]
OUTCOME = np.dtype(
    [(name, np.int64) for name in ("run", "seed", "evaluations", "iterations", "found_at")]
    + [("fitness", object), ("stop", object), ("engine", object)]
    + [("seconds", np.float64), ("version", object)]
)
Key = TypeVar("Key")
_CHUNK = 1024
# The largest prime below 10^11. Spreadsheets round longer numbers.
_SEEDS = 99_999_999_977


class Point(NamedTuple):
    """What the runs of one algorithm on one problem share.

    An object with no command-line name has its label as its name too. That tells it from a
    named one, whose label is empty unless it differs from the name.
    """

    problem: str
    n: int
    algorithm: str
    budget: int | None
    time_limit: float | None
    options: str
    digest: str
    problem_label: str
    algorithm_label: str

    @property
    def problem_title(self) -> str:
        return self.problem_label or self.problem

    @property
    def algorithm_title(self) -> str:
        return self.algorithm_label or self.algorithm

    @property
    def problem_key(self) -> str:
        return self.digest or _key(self.problem, self.problem_label)

    @property
    def algorithm_key(self) -> str:
        return _key(self.algorithm, self.algorithm_label)

    @property
    def key(self) -> tuple[str, int, str]:
        """Equal for the same problem and algorithm, whatever their labels and paths."""
        return self.problem_key, self.n, self.algorithm_key

    @property
    def settings(self) -> dict[str, str]:
        """The experiment's seed and every option that was given, as text."""
        limits = {"budget": self.budget, "time_limit": self.time_limit}
        given = {name: str(value) for name, value in limits.items() if value is not None}
        return given | dict(word.partition("=")[::2] for word in self.options.split())

    @property
    def settings_text(self) -> str:
        return " ".join(f"{name}={value}" for name, value in self.settings.items())

    def seeds(self) -> Callable[[int], int]:
        """The seed of each run. Steps modulo a prime never repeat, as hashes this short would."""
        text = json.dumps([self.settings.get("seed"), *self.key])
        number = int.from_bytes(hashlib.sha256(text.encode()).digest())
        first, step = number % _SEEDS, 1 + number // _SEEDS % (_SEEDS - 1)
        return lambda run: (first + run * step) % _SEEDS

    def made(self, outcomes: Outcomes) -> bool:
        """Whether rows have this point's seeds, judging by the first."""
        return self.seeds()(int(outcomes["run"][0])) == int(outcomes["seed"][0])

    def __str__(self) -> str:
        return f"{self.algorithm} on {self.problem} at n = {self.n}"


def _key(name: str, label: str) -> str:
    return f"label:{label}" if name == label else name


def difference(old: dict[str, str], new: dict[str, str]) -> str:
    """How two sets of settings differ, in words. Empty if they do not."""
    return "; ".join(
        f"{name} {old.get(name, 'none')}, not {new.get(name, 'none')}"
        for name in old | new
        if old.get(name, "").lower() != new.get(name, "").lower()
    )


class Collector(Generic[Key]):
    """Gathers outcomes by point. Packed in arrays, a million of them take 80 MB."""

    def __init__(self) -> None:
        self._packed: dict[Key, list[Outcomes]] = {}
        self._loose: dict[Key, list[Outcome]] = {}

    def add(self, point: Key, outcomes: Iterable[Outcome]) -> None:
        loose = self._loose.setdefault(point, [])
        loose.extend(outcomes)
        if len(loose) >= _CHUNK:
            self._loose[point] = []
            self._packed.setdefault(point, []).append(np.array(loose, OUTCOME))

    def by_point(self) -> dict[Key, Outcomes]:
        return {
            point: joined([*self._packed.get(point, ()), np.array(loose, OUTCOME)])
            for point, loose in self._loose.items()
        }


def joined(parts: Iterable[Outcomes]) -> Outcomes:
    """Outcomes of one point, in the order of their runs."""
    whole: Outcomes = np.concatenate([np.empty(0, OUTCOME), *parts])
    return whole[np.argsort(whole["run"], kind="stable")]
