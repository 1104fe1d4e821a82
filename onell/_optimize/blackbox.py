"""`maximize` and `minimize`: one call from a function of bits to its best string."""

from collections.abc import Callable
from contextlib import ExitStack
from typing import Any, Unpack

from .._algorithms.base import Algorithm
from .._algorithms.genetic import FastGA
from .._base import checks, seeds
from .._core import AskTell, FunctionEngine
from .._problems.base import Problem
from .._problems.function import Function, Minimized
from .._problems.ioh import from_ioh, is_ioh
from .._running.options import RunOptions, check_names, checked_options, lists
from .._running.result import Result, Stop
from .._running.run import Run
from .._running.search import batch_limit, checked_values

Callback = Callable[[Result], Any]


@lists(RunOptions)
def maximize(
    f: Any,
    n: int | None = None,
    *,
    algorithm: Algorithm = FastGA(),  # noqa: B008 (it is immutable)
    vectorized: bool = False,
    callback: Callback | None = None,
    progress: bool = False,
    optimum: float | None = None,
    **options: Unpack[RunOptions],
) -> Result:
    """Search for the n bits at which `f` is highest.

    `f` is called exactly ``result.evaluations`` times. NaN ranks below every number, with one
    warning. An exception from `f` reaches the caller, with the best so far as its attribute
    ``onell_result``.

    Args:
        f: Takes a NumPy bool array, which it may keep or change, and returns a real number. It
            may also be one of onell's problems, or one of ``ioh``, whose size, direction and
            optimum are then used.
        n: The number of bits.
        algorithm: What to run.
        vectorized: Whether `f` takes a 2-D array, a string a row, and returns a value for each.
        callback: Gets a :class:`Result`, without trace, at each new best. If it returns a true
            value or raises StopIteration, the run ends with ``stop == "interrupted"``.
        progress: Whether to show a bar on standard error.
        optimum: A value that nothing betters, if one is known.

    The other options are those of :meth:`Algorithm.run`. With no known optimum, one of `budget`,
    `target` and `time_limit` is needed.

    >>> result = maximize(lambda x: x[:10].sum() - x[10:].sum(), 20, budget=1000, seed=1)
    >>> result.fitness
    10
    """
    check_names(maximize, options)
    in_python = checks.flag("vectorized", vectorized) or callback is not None
    problem = _as_problem(Function, f, n, optimum, in_python, options)
    return _optimize(algorithm, problem, vectorized, callback, progress, **options)


@lists(RunOptions)
def minimize(
    f: Any,
    n: int | None = None,
    *,
    algorithm: Algorithm = FastGA(),  # noqa: B008
    vectorized: bool = False,
    callback: Callback | None = None,
    progress: bool = False,
    optimum: float | None = None,
    **options: Unpack[RunOptions],
) -> Result:
    """Search for the n bits at which `f` is lowest. The arguments are those of :func:`maximize`.

    Values keep their sign throughout: in the result, the trace, `target` and `optimum`.

    >>> minimize(lambda x: 3 + x.sum(), 20, target=3, seed=1).fitness
    3
    """
    check_names(minimize, options)
    problem = _as_problem(Minimized, f, n, optimum, True, options)
    return _optimize(algorithm, problem, vectorized, callback, progress, **options)


def _as_problem(
    kind: type[Function], f: Any, n: int | None, optimum: Any, in_python: bool, options: RunOptions
) -> Problem:
    if is_ioh(f):
        f = from_ioh(f, optimum)
        kind, optimum = type(f), None
    if not isinstance(f, Problem):
        checks.function("f", f)
        if n is None:
            raise TypeError("n, the number of bits, must be given with a function")
        return kind(f, n, optimum)
    if n is not None and checks.integer("n", n, 1) != f.n:
        raise ValueError(f"n must be the problem's size, {f.n}, not {n}")
    if optimum is None and (type(f) is kind or not in_python):
        return f
    options["seed"] = seed = seeds.replayable(options.get("seed"))
    f = f._instance(seed)
    if optimum is None and kind is Function:
        optimum = f.optimum
    return kind(f.f if isinstance(f, Function) else f, f.n, optimum)


def _optimize(
    algorithm: Algorithm,
    problem: Problem,
    vectorized: bool,
    callback: Callback | None,
    progress: bool,
    **options: Unpack[RunOptions],
) -> Result:
    run = _Optimization(algorithm, problem, checked_options(problem, **options))
    run.vectorized = checks.flag("vectorized", vectorized)
    run.callback = None if callback is None else checks.function("callback", callback)
    with ExitStack() as stack:
        if checks.flag("progress", progress):
            from tqdm.auto import tqdm

            bar = stack.enter_context(tqdm(total=run.options.budget, unit=" evaluations"))
            run.watch = lambda _: _show(bar, run)
            stack.callback(_show, bar, run)
        return run.finish()


def _show(bar: Any, run: Run) -> None:
    if run.evaluations:
        bar.set_postfix_str(f"best {run.loop.report()[0]}", refresh=False)
    bar.update(run.evaluations - bar.n)


class _Optimization(Run):
    """A run that may evaluate in batches, and tell a callback of each new best."""

    problem: Function  # wherever there is a batch or a callback
    engine: FunctionEngine
    vectorized: bool
    callback: Callback | None
    _halted = False
    _failure: BaseException | None = None  # of the callback

    def advance(self) -> Stop | None:
        if not self.vectorized and self.callback is None:
            return super().advance()
        self.engine.on_best = None if self.callback is None else self._report_best
        try:
            if self.vectorized:
                self._advance_in_batches()
            else:
                self.loop.run()
        finally:
            self.engine.on_best = None
        if self._failure is not None:
            raise self._failure
        return "interrupted" if self._halted and self.loop.report()[4] is None else None

    def _advance_in_batches(self) -> None:
        ask_tell, f, most = AskTell(self.loop), self.problem.f, batch_limit(self.problem.n)
        self.engine.checkpoint = None  # every value that f has returned is counted
        while not self.loop.finished:
            self.checkpoint()
            candidates = ask_tell.ask(most)
            count = len(candidates)
            ask_tell.tell(checked_values(f(candidates), count))

    def _report_best(self) -> None:
        if self._halted or self.callback is None:
            return
        try:
            answer = bool(self.callback(self.result(brief=True)))
        except StopIteration:
            answer = True
        except BaseException as error:  # raised once the rest of the batch is counted
            answer, self._failure = True, error
        if answer:
            self._halted = True
            AskTell(self.loop).halt()
