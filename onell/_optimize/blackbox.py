"""`maximize` and `minimize`: one call from a function of bits to its best string."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import fields, replace
from typing import Any, Literal, Unpack, get_args

from .._algorithms.base import Algorithm
from .._algorithms.genetic import FastGA
from .._base import checks, seeds
from .._base.checks import Bits
from .._problems.base import Problem
from .._problems.compiled import from_python
from .._problems.delta import Check
from .._problems.family import Family
from .._problems.function import Function, Minimized
from .._problems.ioh import from_ioh, is_ioh
from .._running.evaluation_filter import checked_filter
from .._running.options import RunOptions, check_names, checked_options, lists
from .._running.parts import check_algorithm
from .._running.result import Result
from .._running.run import Run
from .optimization import Callback, Optimization
from .restated import Restated
from .workers import Workers, checked_workers


class OptimizeOptions(RunOptions, total=False):
    """`maximize` says what each means."""

    algorithm: Algorithm
    restart: float | Literal["auto"] | None
    vectorized: bool
    callback: Callback | None
    progress: bool
    optimum: float | None
    delta: Any
    prepare: Callable[[Bits], Any] | None
    update: Callable[[Bits, Any, Any], Any] | None
    check: Check
    cache: bool
    constraint: Callable[[Bits], Any] | None
    workers: Workers


def _optimize(
    kind: type[Function],
    f: Any,
    n: int | None,
    *,
    algorithm: Algorithm = FastGA(),  # noqa: B008 (it is immutable)
    restart: float | Literal["auto"] | None = None,
    vectorized: bool = False,
    callback: Callback | None = None,
    progress: bool = False,
    optimum: float | None = None,
    delta: Any = None,
    prepare: Callable[[Bits], Any] | None = None,
    update: Callable[[Bits, Any, Any], Any] | None = None,
    check: Check = "sample",
    cache: bool = False,
    constraint: Callable[[Bits], Any] | None = None,
    workers: Workers = 1,
    **options: Unpack[RunOptions],
) -> Result:
    vectorized, workers = checks.flag("vectorized", vectorized), checked_workers(workers)
    evaluation_filter = checked_filter(cache, constraint)
    if is_ioh(f) and workers != 1:
        raise ValueError("an ioh problem counts its own calls, so it takes no workers")
    parts = {"optimum": optimum, "delta": delta, "prepare": prepare, "update": update}
    given = {name: part for name, part in parts.items() if part is not None}
    if checks.choice("check", check, get_args(Check)) != "sample":
        given["check"] = check
    if restart is not None:
        check_algorithm(algorithm)
        algorithm = replace(algorithm, restart=restart)
    as_function = vectorized or workers != 1 or evaluation_filter is not None
    problem = _as_problem(kind, f, n, given, as_function, options)
    run = Optimization(algorithm, problem, checked_options(algorithm, problem, **options))
    run.set_up(vectorized, workers, evaluation_filter, callback)
    with ExitStack() as stack:
        if checks.flag("progress", progress):
            from tqdm.auto import tqdm

            bar = stack.enter_context(tqdm(total=run.options.budget, unit=" evaluations"))
            run.watch = lambda _: _show(bar, run)
            stack.callback(_show, bar, run)
        return run.finish()


@lists(OptimizeOptions, _optimize)
def maximize(f: Any, n: int | None = None, **options: Unpack[OptimizeOptions]) -> Result:
    """Search for the n bits at which `f` is highest.

    Without a delta, `f` is called exactly ``result.evaluations`` times. NaN ranks below every
    number, with one warning. A string that gives two different values warns too. An exception
    from `f` reaches the caller, with the best so far as its attribute ``onell_result``.

    Args:
        f: Takes a NumPy bool array, which it may keep or change, and returns a real number. It
            may also be one of onell's problems, or one of ``ioh``, whose size, direction and
            optimum are then used.
        n: The number of bits.
        algorithm: What to run.
        restart: Sets `restart` of that :class:`Algorithm`: ``"auto"``, or a wait in units of n.
        vectorized: Whether `f` takes a 2-D array of strings, and returns a value for each row.
        callback: Gets a :class:`Result`, without trace, at each new best. If it returns a true
            value or raises StopIteration, the run ends with ``stop == "interrupted"``.
        progress: Whether to show a bar on standard error.
        optimum: The best possible value, if it is known. The run ends there.
        delta: ``delta(x, flips)`` is f of `x` with these bits flipped, minus f(x). It is called in
            place of `f`. :class:`Function` explains it, with `prepare`, `update` and `check`.
        cache: Whether a string that was seen before is neither evaluated again nor counted.
        constraint: A cheap function. Only strings with ``constraint(x) <= 0`` reach `f` and are
            counted. The others rank below them all, the lower violation first.
        workers: How many processes evaluate a batch, −1 for one on each core, or a map-like
            callable, such as an executor's ``map``.

    The other options are those of :meth:`Algorithm.run`. With no known optimum, one of `budget`,
    `target` and `time_limit` is needed. With `cache` or `constraint`, a run that has long found
    nothing new to evaluate ends with ``stop == "stalled"``.

    >>> result = maximize(lambda x: x[:10].sum() - x[10:].sum(), 20, budget=1000, seed=1)
    >>> result.fitness
    10
    """
    check_names(maximize, options)
    return _optimize(Function, f, n, **options)


@lists(OptimizeOptions, _optimize)
def minimize(f: Any, n: int | None = None, **options: Unpack[OptimizeOptions]) -> Result:
    """Search for the n bits at which `f` is lowest. The arguments are those of :func:`maximize`.

    Values keep their sign throughout: in `delta`, `target`, `optimum`, the result and the trace.

    >>> minimize(lambda x: 3 + x.sum(), 20, target=3, seed=1).fitness
    3
    """
    check_names(minimize, options)
    return _optimize(Minimized, f, n, **options)


def _as_problem(
    kind: type[Function],
    f: Any,
    n: int | None,
    given: dict[str, Any],
    as_function: bool,
    options: RunOptions,
) -> Problem:
    """`given` has those arguments of Function that are not at their defaults."""
    if is_ioh(f):
        f = from_ioh(f, given.pop("optimum", None))
        kind = type(f)
    if not isinstance(f, Problem):
        checks.function("f", from_python("f", f))
        if n is None:
            raise TypeError("n, the number of bits, must be given with a function")
        return kind(f, n, **given)
    if n is not None and checks.integer("n", n, 1) != f.n:
        raise ValueError(f"n must be the problem's size, {f.n}, not {n}")
    if not given and (type(f) is kind or (kind is Function and not as_function)):
        return f
    options["seed"] = seed = seeds.replayable(options.get("seed"))
    is_own = isinstance(f := f._instance(seed) if isinstance(f, Family) else f, Function)
    if not (is_own or as_function or given.keys() - {"optimum"}):
        return Restated(f, kind is Minimized, **given)
    f = f._instance(seed)
    own: dict[str, Any] = {"f": f, "n": f.n}
    if is_own:
        own = {field.name: getattr(f, field.name) for field in fields(Function)}
    own["optimum"] = f.optimum if kind is Function or type(f) is kind else None
    return kind(**own | given)


def _show(bar: Any, run: Run) -> None:
    if run.evaluations:
        bar.set_postfix_str(f"best {run.loop.report()[0]}", refresh=False)
    bar.update(run.evaluations - bar.n)
