"""A compiled function means what it means when Python calls it."""

import ctypes
import gc
import importlib
import os
import subprocess
import sys

import numba
import numpy as np
import pytest
from numba import njit, types
from scipy import LowLevelCallable
from support.c_api import holds_gil, of_python

import onell

N = 20
in_and_out_of_the_core = pytest.mark.parametrize("cache", [False, True])


def climb(f=np.sum, **options):
    return onell.maximize(f, N, **{"budget": 300, "seed": 1, "trace": True} | options)


def gained(x, flips):
    total = 0
    for i in flips:
        total += 1 - 2 * np.int64(x[i])
    return total


def test_recompiled_code_is_what_runs():
    factor = 1
    f, delta = njit(lambda x: factor * x.sum()), njit(lambda x, flips: factor * real(x, flips))
    real = njit(gained)
    assert climb(f).fitness == climb(f, delta=delta).fitness == N
    factor = 3
    f.recompile(), delta.recompile()
    assert climb(f).fitness == climb(f, delta=delta).fitness == 3 * N


@in_and_out_of_the_core
def test_a_function_keeps_the_values_that_it_was_compiled_with(cache):
    real, problems = njit(gained), []
    for factor in (2, 3):
        f = njit("int64(boolean[:])")(lambda x: factor * x.sum())  # noqa: B023
        declared = njit("int64(boolean[:], int64[:])")(lambda x, i: factor * real(x, i))  # noqa: B023
        tried = njit(lambda x, flips: factor * real(x, flips))  # noqa: B023
        tried(np.ones(N, bool), np.arange(2))
        problems.append((f, declared, tried))
    f, *deltas = problems[0]
    assert [climb(f, delta=delta, cache=cache).fitness for delta in deltas] == [2 * N] * 2


@in_and_out_of_the_core
def test_a_declared_cast_is_kept(cache):
    @njit("int32(boolean[:], int64[:])", locals={"total": types.uint32})
    def delta(x, flips):
        total = 0
        for i in flips:
            total += 1 - 2 * x[i]
        return total

    assert climb(delta=delta, cache=cache) == climb(cache=cache)


@in_and_out_of_the_core
@pytest.mark.parametrize("arrays", ["uint8[::1], int32[:]", "float64[:], uint64[:]"])
def test_arrays_are_given_as_they_are_declared(arrays, cache):
    delta = njit(f"int64({arrays})")(gained)
    assert climb(delta=delta, cache=cache, check="always") == climb(cache=cache)


def test_a_memo_of_another_type_than_is_declared_is_still_updated():
    arrays = "boolean[:], int64[:], int64[:]"
    delta = njit(f"int64({arrays})")(lambda x, flips, memo: memo[flips].sum())

    @njit(f"void({arrays})")
    def update(x, flips, memo):
        memo[flips] *= -1

    prepare = lambda x: (1 - 2 * x).astype(np.int32)  # noqa: E731
    assert climb(delta=delta, prepare=prepare, update=update) == climb()


def test_the_options_of_a_function_that_asks_to_be_inlined_are_kept():
    f = njit("int64(boolean[:])", inline="always")(lambda x: x.sum() / 3)
    assert climb(f, start=[1] * N).fitness == 6
    f = njit(inline="always", error_model="numpy")(lambda x: 1 / (N - x.sum()))
    assert climb(f).fitness == np.inf
    with pytest.raises(IndexError):
        climb(njit(inline="always", boundscheck=True)(lambda x: x[N]))
    with pytest.raises(IndexError):
        climb(delta=njit(inline="always", boundscheck=True)(lambda x, flips: x[N]))


def test_fastmath_gives_the_digits_that_python_sees():
    weights = np.random.default_rng(1).normal(size=999)

    @njit("float64(boolean[:])", fastmath=True)
    def f(x):
        total = 0.0
        for i in range(len(x)):
            total += weights[i] * x[i]
        return total

    same = {"n": 999, "budget": 300, "seed": 1, "trace": True}
    assert onell.maximize(f, **same) == onell.maximize(lambda x: f(x), **same)


def refusing_f(x):
    if x.sum() > 14:
        raise ValueError("bad", x, x[1:])
    return x.sum()


def refusing_delta(x, flips):
    if x.sum() > 14:
        raise ValueError("bad", x, x[1:])
    return len(flips) - 2 * x[flips].sum()


@pytest.mark.parametrize("parts", [{"f": njit(refusing_f)}, {"delta": njit(refusing_delta)}])
def test_an_array_in_an_exception_outlives_the_run(parts):
    try:
        climb(**parts)
    except ValueError as error:
        _, x, tail = error.args
    assert x.base is not None or x.flags.owndata
    seen = x.copy()
    gc.collect()
    climb(**parts, start=[0] * N, budget=2)
    assert x.sum() > 14 and np.array_equal(x, seen) and np.array_equal(tail, seen[1:])


KEPT = []


def keep(x):
    KEPT.append(x)


def test_a_compiled_f_may_keep_its_argument_through_objmode():
    @njit
    def f(x):
        with numba.objmode():
            keep(x)
        return x.sum()

    plain = []
    assert climb(f) == climb(lambda x: plain.append(x) or x.sum())
    assert np.array_equal(KEPT, plain)


def test_an_exception_without_an_array_keeps_the_function_in_the_core():
    pair = njit(lambda x: x[:2])

    @njit
    def f(x):
        if len(pair(x)) > 2:
            raise ValueError("bad", x.sum())
        return holds_gil()

    assert climb(f).fitness == 0


@in_and_out_of_the_core
def test_keyword_only_parameters_have_their_defaults(cache):
    real = njit(gained)
    f = njit(lambda x, offset=1, *, factor=2: offset + factor * x.sum())
    delta = njit(lambda x, flips, *, factor=2: factor * real(x, flips))
    plain = climb(lambda x: 1 + 2 * x.sum(), cache=cache)
    assert climb(f, cache=cache) == climb(f, delta=delta, cache=cache) == plain
    assert onell.Function(f, 2)([1, 1]) == 5


def test_a_return_may_stand_only_inside_a_loop():
    @njit
    def delta(x, flips):
        for i in flips:
            if len(flips) == 1:
                return 1 - 2 * x[i]

    assert climb(delta=delta, algorithm=onell.RLS()) == climb(algorithm=onell.RLS())
    with pytest.raises(TypeError, match="is a return missing"):
        climb(delta=delta)


def test_a_delta_is_taken_from_numbas_cache(tmp_path, monkeypatch):
    code = "import numba\n@numba.njit(cache=True)\ndef delta(x, i): return len(i) - 2 * x[i].sum()"
    (tmp_path / "cached_delta.py").write_text(code)
    monkeypatch.syspath_prepend(tmp_path)
    module = importlib.import_module("cached_delta")
    for hits in (0, 1):
        assert climb(delta=module.delta) == climb()
        assert module.delta.stats.cache_hits.total() == hits
        importlib.reload(module)


def test_parallel_code_does_not_abort_an_experiment_under_workqueue():
    code = """
import numba, onell

@numba.njit(parallel=True)
def ones(x):
    total = 0
    for i in numba.prange(len(x)):
        total += x[i]
    return total

hidden, bare = onell.Function(lambda x: ones(x), 50, 50), onell.Function(ones, 50, 50)
problems = {"hidden": hidden, "bare": bare}
print(*{row.fitness for row in onell.experiment(onell.RLS(), problems, 20, jobs=2)})
"""
    environment = os.environ | {"NUMBA_THREADING_LAYER": "workqueue"}
    done = subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True, timeout=300
    )
    assert done.stdout.split() == ["50"] and "one at a time" in done.stderr


F_IN_C = "float64(CPointer(uint8), intp, voidptr)"
DELTA_IN_C = "float64(CPointer(uint8), intp, CPointer(uint32), intp, voidptr)"


@pytest.fixture(scope="module")
def ones_in_c():
    return numba.cfunc(F_IN_C)(lambda x, n, data: numba.carray(x, n).sum())


def test_a_bare_cfunc_is_a_function_in_c(ones_in_c):
    real = njit(gained)
    delta = numba.cfunc(DELTA_IN_C)(
        lambda x, n, flips, count, data: real(numba.carray(x, n), numba.carray(flips, count))
    )
    assert climb(ones_in_c) == climb(ones_in_c, delta=delta) == climb()
    with pytest.raises(TypeError, match="in C, write f as"):
        climb(delta)


@pytest.mark.parametrize(
    "n", ["PY_LONG_LONG", "unsigned PY_LONG_LONG", "__pyx_t_5numpy_int64_t", "npy_int64", "size_t"]
)
def test_n_may_be_any_integer_of_its_width(ones_in_c, n):
    signature = f"__pyx_t_5numpy_float64_t (__pyx_t_5numpy_uint8_t *, {n}, void *)"
    assert climb(LowLevelCallable(ones_in_c.ctypes, signature=signature)) == climb()


def as_cython_exports(function):
    """In a capsule, which does not say whether it needs the GIL."""
    low = LowLevelCallable(function.ctypes)
    return LowLevelCallable(tuple.__getitem__(low, 0)), (function, low)


def test_a_function_from_cython_has_the_gil_and_one_from_ctypes_has_not():
    f = numba.cfunc(F_IN_C)(lambda x, n, data: holds_gil())
    delta = numba.cfunc(DELTA_IN_C)(lambda x, n, flips, count, data: 1 - holds_gil())
    (exported_f, _), (exported_delta, _) = as_cython_exports(f), as_cython_exports(delta)
    for cache in (False, True):
        assert onell.minimize(exported_f, N, budget=99, cache=cache).fitness == 1
        assert climb(exported_f, delta=exported_delta, cache=cache).fitness == 1
        assert climb(LowLevelCallable(f.ctypes), cache=cache).fitness == 0


@in_and_out_of_the_core
def test_an_exception_from_cython_reaches_the_caller(cache):
    fail, kind = of_python("PyErr_SetNone", ctypes.c_ssize_t), id(LookupError)

    @numba.cfunc(F_IN_C)
    def f(x, n, data):
        ones = numba.carray(x, n).sum()
        if ones > 14 and holds_gil():
            fail(kind)
        return ones

    exported, _ = as_cython_exports(f)
    with pytest.raises(LookupError) as caught:
        climb(exported, cache=cache)
    assert 10 < caught.value.onell_result.fitness <= 14
