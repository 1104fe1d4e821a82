"""IOHprofiler logs: a JSON index for each algorithm and problem, and a data file for each size."""

import hashlib
import json
import os
import re
import sys
import threading
import warnings
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from .._base.errors import FormatError
from .._base.version import __version__
from .._running.result import Trace
from .cells import Fitness
from .locks import open_to_add
from .points import Outcome, Point, difference

_PBO_NUMBERS = {"onemax": 1, "leading-ones": 2}
_FIRST_OWN_NUMBER = 101  # IOHprofiler's suites number their problems below this
# IOHanalyzer takes "version" for that of the format, and reads this one from 0.3.3 on.
_FORMAT_VERSION = "0.3.3"
_INDEX_SECONDS = 1.0
_RUNS_A_SECOND = 10_000  # a larger index waits longer, as writing it takes longer
_INSPECTOR_SIZES = 2**16

_Index = dict[str, Any]


class IohLog:
    """A locked folder of logs, to which runs are added.

    An index records how many bytes of each data file it describes, and is replaced whole, by a
    timer that no long run holds up. So whatever stops the process, the folder holds a readable
    log of all but the last second or so.
    """

    def __init__(self, folder: str, points: list[Point]) -> None:
        self._folder = Path(folder)
        self._indexes: dict[tuple[str, str], _Index] = {}
        self._stale: set[tuple[str, str]] = set()
        self._logged: dict[Point, set[int]] = {}
        self._timer: threading.Timer | None = None
        self._changing = threading.Lock()
        self._folder.mkdir(parents=True, exist_ok=True)
        self._lock = open_to_add(self._folder / ".onell-lock", folder)
        try:
            for path in sorted(self._folder.glob("onell_*/IOHprofiler_*.json")):
                self._read(path, points[0].settings)
            self._mend()
        except BaseException:
            self.close()
            raise
        if any(point.n >= _INSPECTOR_SIZES for point in points):
            message = f"iohinspector 0.0.8 reads no folder with a size from {_INSPECTOR_SIZES}"
            warnings.warn(message, stacklevel=2)

    def _read(self, path: Path, settings: dict[str, str]) -> None:
        try:
            index = json.loads(path.read_bytes())
            key = index["onell"]["problem"], index["onell"]["algorithm"]
            differs = difference(index["onell"]["settings"], settings)
            whole = (
                path == self._path(index)
                and "version" in index
                and all(
                    scenario["path"] == _data_name(index, scenario["dimension"])
                    and (path.parent / scenario["path"]).stat().st_size >= scenario["bytes"] > 0
                    and min(run["run"] for run in scenario["runs"]) >= 1
                    and all(isinstance(run["best"]["y"], int | float) for run in scenario["runs"])
                    for scenario in index["scenarios"]
                )
            )
        except (ValueError, LookupError, TypeError, AttributeError, FileNotFoundError):
            whole = False
        if not whole:
            raise FormatError(
                f"{path} or its data is not as onell wrote it; remove it to have it made again"
            )
        if differs:
            raise ValueError(f"{path} was made with {differs}; give the same, or another folder")
        self._indexes[key] = index

    def _mend(self) -> None:
        """An older index has onell's version in place of the format's, and may hold NaN."""
        for key, index in self._indexes.items():
            if "version" not in index["onell"] and not isinstance(self._lock, OSError):
                index["onell"]["version"], index["version"] = index["version"], _FORMAT_VERSION
                for run in (run for scenario in index["scenarios"] for run in scenario["runs"]):
                    run["best"]["y"] = _plain(run["best"]["y"])
                self._stale.add(key)
        self._write_indexes()

    def check_writable(self) -> None:
        if isinstance(self._lock, OSError):
            raise self._lock

    def runs(self, point: Point) -> set[int]:
        """The numbers of a point's runs that are in the log."""
        if point not in self._logged:
            scenario = _scenario(self._indexes.get(_key(point), {"scenarios": []}), point.n)
            self._logged[point] = {run["run"] for run in scenario["runs"]} if scenario else set()
        return self._logged[point]

    def append(self, point: Point, outcomes: Iterable[Outcome], traces: Iterable[Trace]) -> None:
        logged = self.runs(point)
        new = [
            (outcome, trace)
            for outcome, trace in zip(outcomes, traces, strict=True)
            if outcome[0] not in logged and len(trace.evaluations)
        ]
        if new:
            with self._changing:
                self._add(point, new)
            logged.update(outcome[0] for outcome, _ in new)

    def _add(self, point: Point, new: list[tuple[Outcome, Trace]]) -> None:
        if (key := _key(point)) not in self._indexes:
            self._indexes[key] = self._new_index(point)
        index = self._indexes[key]
        empty = {"dimension": point.n, "path": _data_name(index, point.n), "bytes": 0, "runs": []}
        scenario: dict[str, Any] = _scenario(index, point.n) or empty
        path = self._path(index).parent / scenario["path"]
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(path, "ab") as file:
            file.truncate(scenario["bytes"])  # what no index describes
            size = sum(file.write(_data(outcome, trace).encode()) for outcome, trace in new)
        if not scenario["runs"]:
            index["scenarios"].append(scenario)
        scenario["bytes"] += size
        scenario["runs"] += [_described(outcome) for outcome, _ in new]
        self._stale.add(key)
        if self._timer is None:
            runs = sum(len(scenario["runs"]) for scenario in index["scenarios"])
            self._timer = threading.Timer(_INDEX_SECONDS + runs / _RUNS_A_SECOND, self._catch_up)
            self._timer.start()

    def _catch_up(self) -> None:
        with self._changing, suppress(OSError):  # `close` tries again, and raises
            self._timer = None
            self._write_indexes()

    def _new_index(self, point: Point) -> _Index:
        numbers = _PBO_NUMBERS | {key[0]: i["function_id"] for key, i in self._indexes.items()}
        free = (number for number in count(_FIRST_OWN_NUMBER) if number not in numbers.values())
        problem, algorithm = _key(point)
        return {
            "version": _FORMAT_VERSION,
            "suite": "onell",
            "function_id": numbers.get(problem) or next(free),
            "function_name": point.problem_title,
            "maximization": True,
            "algorithm": {"name": point.algorithm_title, "info": point.settings_text},
            "run_attributes": ["run", "seed"],
            "attributes": ["evaluations", "raw_y"],
            "onell": {
                "version": __version__,
                "problem": problem,
                "algorithm": algorithm,
                "settings": point.settings,
            },
            "scenarios": [],
        }

    def _path(self, index: _Index) -> Path:
        # The digest parts names that differ only in case, or in what a file's name cannot hold.
        algorithm = index["onell"]["algorithm"]
        digest = hashlib.sha256(algorithm.encode()).hexdigest()[:8]
        return (
            self._folder / f"onell_{_slug(algorithm)}_{digest}" / f"IOHprofiler_{_stem(index)}.json"
        )

    def _write_indexes(self) -> None:
        for key in sorted(self._stale):
            path = self._path(self._indexes[key])
            draft = path.with_suffix(".draft")
            draft.write_text(json.dumps(self._indexes[key]), "ascii")
            os.replace(draft, path)
            self._stale.remove(key)

    def close(self) -> None:
        try:
            with self._changing:
                if self._timer is not None:
                    self._timer.cancel()
                self._write_indexes()
        finally:
            if not isinstance(self._lock, OSError):
                self._lock.close()


def _key(point: Point) -> tuple[str, str]:
    return point.problem_key, point.algorithm_key


def _slug(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "-", name)[-40:].strip("-")


def _stem(index: _Index) -> str:
    return f"f{index['function_id']:d}_{_slug(index['function_name'])}"


def _scenario(index: _Index, n: int) -> dict[str, Any] | None:
    return next((scenario for scenario in index["scenarios"] if scenario["dimension"] == n), None)


def _data_name(index: _Index, n: int) -> str:
    return f"data_{_stem(index)}/IOHprofiler_f{index['function_id']}_DIM{n:d}.dat"


def _plain(fitness: Fitness | None) -> int | float:
    """The nearest number that JSON and its readers take. NaN ranks lowest."""
    most = sys.float_info.max
    if fitness is None or fitness != fitness:
        return -most
    if isinstance(fitness, int) and fitness.bit_length() < 64:
        return fitness
    return float(max(-most, min(fitness, most)))


def _described(outcome: Outcome) -> dict[str, Any]:
    run, seed, evaluations, _, found_at, fitness, *_ = outcome
    best = {"evals": found_at, "x": [], "y": _plain(fitness)}
    return {"instance": 1, "evals": evaluations, "best": best, "run": run, "seed": seed}


def _data(outcome: Outcome, trace: Trace) -> str:
    """Each new best, and the last evaluation. Readers tell a new run by evaluation 1."""
    rows = list(zip(trace.evaluations.tolist(), map(_plain, trace.fitness.tolist()), strict=True))
    if rows[-1][0] < outcome[2]:
        rows.append((outcome[2], rows[-1][1]))
    return "evaluations raw_y\n" + "".join(f"{at} {fitness}\n" for at, fitness in rows)
