"""What all measurements share: how they become commands, are timed, and print their tables."""

import time
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

COMMANDS: dict[str, Callable[..., None]] = {}
_Command = TypeVar("_Command", bound=Callable[..., None])


def command(function: _Command) -> _Command:
    """Make it a subcommand. Its parameters with defaults are options, and its docstring is help."""
    COMMANDS[function.__name__.replace("_", "-")] = function
    return function


def alternate(
    *calls: Callable[[], Any], repeats: int = 7, per_evaluation: bool = False, warm: bool = True
) -> NDArray[np.float64]:
    """Seconds, by repeat and call. They run alternately, so that a slow minute affects them all.

    With `per_evaluation`, each returns a result, and its time is divided by its evaluations.
    With `warm`, a first repeat builds and compiles, and is left out.
    """
    seconds = np.empty((warm + repeats, len(calls)))
    for repeat, i in np.ndindex(seconds.shape):
        began = time.perf_counter()
        result = calls[i]()
        seconds[repeat, i] = time.perf_counter() - began
        seconds[repeat, i] /= result.evaluations if per_evaluation else 1
    return seconds[warm:]


def median_seconds(call: Callable[[], Any], repeats: int = 5, **options: bool) -> float:
    return float(np.median(alternate(call, repeats=repeats, **options)))


def ratios(seconds: NDArray[np.float64]) -> NDArray[np.float64]:
    """From `alternate`: the median of each later call's time relative to the first one's."""
    return np.median(seconds[:, 1:] / seconds[:, :1], axis=0)


def speedups(run: Callable[[int], Any], seeds: int, *pools: Executor) -> NDArray[np.float64]:
    """How many times faster than one thread each pool calls `run` with so many seeds."""

    def run_all(pool: Executor) -> None:
        list(pool.map(run, range(seeds)))

    with ThreadPoolExecutor(1) as one:
        return 1 / ratios(alternate(*(partial(run_all, p) for p in (one, *pools)), repeats=15))


def heading(*titles: str, text: int = 1) -> None:
    """Begin a Markdown table, whose first `text` columns are aligned to the left."""
    print()
    row(*titles)
    print("|" + "---|" * text + "--:|" * (len(titles) - text))


def row(*cells: Any) -> None:
    print("|", " | ".join(map(_shown, cells)), "|")


def _shown(cell: Any) -> str:
    if not isinstance(cell, float):
        return str(cell)
    return f"{cell:.0f}" if 100 <= cell < 1e6 else f"{cell:.3g}"
