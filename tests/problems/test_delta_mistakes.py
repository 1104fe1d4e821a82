"""What goes wrong in a user's delta is said, and loses nothing."""

import _thread
import ctypes
import threading
import time

import numpy as np
import pytest
from scipy import LowLevelCallable
from support import ring
from support.c_api import holds_gil
from support.ring import LANGUAGES, MEMO, N, each_language, njit

import onell

python_and_numba = pytest.mark.parametrize("wrap", [LANGUAGES["python"], njit])
W = ring.WEIGHTS


def climb(f=ring.f, **options):
    return onell.maximize(f, N, **{"budget": 5000, "seed": 1} | options)


def failure(kind, match, **options):
    with pytest.raises(kind, match=match) as caught:
        climb(**options)
    best = caught.value.onell_result
    assert best.fitness == ring.f(best.x) and best.stop == "interrupted"
    return caught.value


def one_by_one(x, flips):
    total = 0
    for i in flips:
        total += W[i] * (1 - 2 * (x[i] == x[(i + 1) % N])) + W[i - 1] * (1 - 2 * (x[i] == x[i - 1]))
    return total


@each_language
def test_a_delta_that_forgets_how_flips_interact_is_named(wrap):
    said = r"gives \S+ for the flips \[ ?\d+, .*\], but f changes by .* misses how flips interact"
    failure(ValueError, said, delta=wrap(one_by_one), algorithm=onell.StaticGA(8))
    assert climb(delta=wrap(one_by_one), algorithm=onell.RLS()).stop == "budget"


@each_language
def test_without_checks_the_fitness_is_still_that_of_f_and_no_target_is_faked(wrap):
    def too_good(x, flips):
        return 1

    for target in (None, ring.OPTIMUM):
        result = climb(delta=wrap(too_good), check="never", target=target)
        assert result.fitness == ring.f(result.x) and result.stop == "budget"


@pytest.mark.parametrize("budget", [150, 5000])
def test_a_mistake_between_two_checks_is_found_in_the_sum(budget):
    calls = iter(range(5000))
    delta = lambda x, flips: ring.delta(x, flips) + 100 * (next(calls) == 120)  # noqa: E731
    failure(ValueError, 'deltas add up to .* check="always"', delta=delta, budget=budget)


@pytest.mark.parametrize(
    ("parts", "said"),
    [
        ({"delta": lambda x, flips: -ring.delta(x, flips)}, "sign is wrong"),
        ({"delta": lambda x, flips: ring.f(x) + ring.delta(x, flips)}, "after all the flips minus"),
        ({"delta": lambda x, flips: np.nan}, "gives nan"),
        (MEMO | {"update": None}, "give update"),
        (MEMO | {"update": lambda x, flips, memo: None}, "update is wrong"),
    ],
)
def test_other_mistakes_are_named(parts, said):
    failure(ValueError, said, algorithm=onell.RLS(), **parts)


def test_a_numba_delta_that_has_frozen_an_old_array_gets_that_hint():
    weights = np.arange(1, 9)
    delta = njit(lambda x, flips: (weights[flips] * (1 - 2 * x[flips])).sum())
    options = {"algorithm": onell.RLS(), "delta": delta, "budget": 50, "seed": 1}
    onell.maximize(lambda x: x @ weights, 8, **options)
    weights *= 2
    with pytest.raises(ValueError, match=r"minus f before\. If an array .* compile it again"):
        onell.maximize(lambda x: x @ weights, 8, **options)


@each_language
def test_a_large_fitness_hides_no_mistake(wrap):
    for shift in (10**30, 1e11):
        with pytest.raises(ValueError, match="delta gives"):
            climb(lambda x, shift=shift: shift + int(ring.f(x)), delta=wrap(one_by_one))


def test_a_failed_check_gives_f_no_infeasible_string():
    def f(x):
        assert x.sum() == 20
        return ring.f(x)

    same = {"constraint": lambda x: abs(x.sum() - 20), "check": "always"}
    failure(ValueError, "check how the flips interact", f=f, delta=one_by_one, **same)


def test_hidden_single_precision_is_taken_for_rounding():
    with pytest.raises(ValueError, match="If that is rounding"):
        climb(lambda x: ring.f(x) / 7, delta=lambda *a: float(np.float32(ring.delta(*a) / 7)))


class Tired(Exception):
    pass


def tiring_update(x, flips, memo):
    memo[0] += 1
    if memo[0] == 5:  # so a second call would not raise again
        raise Tired("after", memo[0])


@python_and_numba
def test_an_exception_reaches_the_caller_with_the_best_so_far(wrap):
    def wary(x, flips):
        return 1 // (len(flips) < 4) - 1 + real(x, flips)

    real = wrap(ring.delta)
    failure(ZeroDivisionError, None, delta=wrap(wary))
    delta = wrap(lambda x, flips, memo: real(x, flips))
    parts = {"delta": delta, "prepare": lambda x: np.zeros(1, int), "update": wrap(tiring_update)}
    assert failure(Tired, None, **parts).args == ("after", 5)


def test_an_exception_in_a_numba_f_reaches_the_caller():
    def f(x):
        if x.sum() > 30:
            raise KeyError("too many")
        return x.sum()

    with pytest.raises(KeyError, match="too many") as caught:
        climb(njit(f))
    assert 25 < caught.value.onell_result.fitness <= 30


@python_and_numba
def test_a_delta_that_returns_no_number_is_refused(wrap):
    for delta in (lambda x, flips: None, lambda x, flips: W[:2]):
        failure(TypeError, "one real number", delta=wrap(delta))


def writing(x, flips):
    x[flips[0]] = True
    return 0


def test_a_plain_write_to_a_lent_array_is_refused():
    failure(ValueError, "read-only", delta=writing)
    failure(ValueError, "read-only", delta=lambda x, flips: flips.sort())
    failure(ValueError, "WRITEABLE", delta=lambda x, flips: x.setflags(write=True))
    with pytest.raises(TypeError, match="x is a read-only array"):
        climb(delta=njit(writing))


@python_and_numba
@pytest.mark.parametrize("check", ["sample", "never"])
def test_a_write_that_gets_past_the_flag_corrupts_nothing(wrap, check):
    def by_address(array, value):
        array.ctypes.data_as(ctypes.POINTER(np.ctypeslib.as_ctypes_type(array.dtype)))[0] = value

    def by_flat(array, value):
        array.flat[0] = value

    real, write = wrap(ring.delta), njit(by_flat) if wrap is njit else by_address

    def to_flips(x, flips):
        value = real(x, flips)
        write(flips, 10**9)
        return value

    def to_x(x, flips):
        value = real(x, flips)
        write(x, not x[0])
        return value

    assert climb(delta=wrap(to_flips), check=check) == climb()
    failure(ValueError, "has changed x", delta=wrap(to_x), check=check)


def in_c(signature):
    return LowLevelCallable(ring.f_in_c(ring.f).function, signature=signature)


@pytest.mark.parametrize(
    "signature",
    [
        "double (uint8_t *, intptr_t, void *)",
        "double (const unsigned char *x, Py_ssize_t n, void *data)",
        "double (__pyx_t_5numpy_uint8_t const *, npy_intp, void *)",
    ],
)
def test_c_types_may_have_their_other_names(signature):
    assert climb(in_c(signature), budget=99) == climb(budget=99)


@pytest.mark.parametrize(
    ("parts", "kind", "said"),
    [
        ({"f": in_c("double (double *, intptr_t, void *)")}, TypeError, "f as double .uint8_t"),
        ({"f": in_c("double (uint8_t *, int, void *)")}, TypeError, "f as double .uint8_t"),
        ({"f": in_c("float (uint8_t *, intptr_t, void *)")}, TypeError, "f as double .uint8_t"),
        ({"delta": ring.f_in_c(ring.f)}, TypeError, r"uint32_t \*flips, intptr_t count"),
        ({"delta": lambda x: 0}, TypeError, r"delta\(x, flips\); or"),
        ({"delta": njit(ring.delta_by_memo)}, TypeError, r"delta\(x, flips\); or"),
        (MEMO | {"delta": ring.delta}, TypeError, r"delta\(x, flips, memo\)"),
        (MEMO | {"update": ring.delta}, TypeError, r"update\(x, flips, memo\)"),
        (MEMO | {"update": ring.delta_in_c(len)}, TypeError, "in C, write f"),
        (MEMO | {"delta": ring.delta_in_c(len)}, ValueError, "takes no memo"),
        (MEMO | {"prepare": None}, ValueError, "update needs prepare"),
        (MEMO | {"delta": None}, ValueError, "prepare needs delta"),
        (MEMO | {"prepare": lambda x: [1, 2]}, TypeError, "1-D NumPy array"),
        (MEMO | {"prepare": lambda x: np.eye(2)}, TypeError, r"not shape \(2, 2\)"),
        ({"f": ring.f_in_c(ring.f), "vectorized": True}, ValueError, "one string at a time"),
        ({"delta": ring.delta, "workers": 2}, ValueError, "cannot be combined"),
        ({"delta": ring.delta, "vectorized": True}, ValueError, "cannot be combined"),
    ],
)
def test_a_wrong_signature_lists_the_right_ones(parts, kind, said):
    with pytest.raises(kind, match=said):
        climb(**parts)


@pytest.mark.parametrize("part", ["f", "delta"])
def test_the_clock_and_ctrl_c_stop_a_compiled_function(part):
    parts = {"f": njit(ring.f), "budget": None} | (
        {"delta": njit(ring.delta)} if part != "f" else {}
    )
    assert climb(**parts, time_limit=0.05).stop == "time"
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(onell.Interrupted) as caught:
        climb(**parts, time_limit=60)
    assert caught.value.result.fitness == ring.f(caught.value.result.x)


def test_a_slow_compiled_function_has_the_clock_read_after_each_call():
    result = climb(ring.f_in_c(lambda x: time.sleep(0.03) or 0), time_limit=0.1)
    assert result.stop == "time" and result.evaluations <= 4


def test_a_compiled_delta_runs_without_the_gil():
    delta = njit(lambda x, flips: holds_gil())
    assert delta(np.ones(1, bool), np.zeros(1, int)) == 1
    assert climb(lambda x: 0, delta=delta, check="always").fitness == 0
    assert climb(njit(lambda x: holds_gil())).fitness == 0
