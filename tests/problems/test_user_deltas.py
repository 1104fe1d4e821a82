"""A delta, compiled or not, changes no run; and rounding fakes nothing."""

import math
import pickle
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from fractions import Fraction

import numba
import numpy as np
import pytest
from support import ring
from support.experiments import timeless
from support.oracles import assert_same_run
from support.ring import WAYS, N, each_language, njit

import onell

each_way = pytest.mark.parametrize("way", WAYS.values(), ids=list(WAYS))


def ones_gained(x, flips):
    return len(flips) - 2 * np.count_nonzero(x[flips])


@each_way
@pytest.mark.parametrize("sense", [onell.maximize, onell.minimize])
def test_a_run_is_that_of_the_plain_function(way, sense):
    best, target = (ring.OPTIMUM, 150.5) if sense is onell.maximize else (0, 20.5)
    for algorithm, options in [
        (onell.FastGA(), {"check": "always"}),
        (onell.RLS(restart=1), {"check": "never"}),
        (onell.FastEA(counting="textbook"), {"target": target}),
        (onell.StaticGA(4, counting="textbook", restart=0.5), {"optimum": best}),
        (onell.FitnessDependentGA(), {"optimum": best, "target": target}),
        (onell.CustomGA(lambda step: 1 + step.fitness % 5), {"start": np.arange(N) % 3 == 0}),
        (onell.FastGA(restart=2), {"cache": True, "constraint": lambda x: x.sum() - 12}),
        (onell.FastGA(), {"callback": lambda best: best.evaluations > 60}),
    ]:
        same = {"n": N, "algorithm": algorithm, "seed": 1, "budget": 600, "trace": True}
        assert_same_run(sense(**way, **same, **options), sense(ring.f, **same, **options))


@each_way
def test_a_function_keeps_its_delta_in_maximize_and_in_experiments(way):
    own, plain = onell.Function(n=N, **way), onell.Function(ring.f, N)
    for sense in (onell.maximize, onell.minimize):
        same = {"seed": 1, "budget": 300, "callback": lambda best: False}
        assert_same_run(sense(own, **same), sense(plain, **same))
    rows = [onell.experiment(onell.FastGA(), {"ring": p}, 8, budget=300) for p in (own, plain)]
    assert timeless(rows[0]) == timeless(rows[1])
    assert own([1] * N) == ring.OPTIMUM


def test_a_numba_delta_goes_to_other_processes():
    problem = pickle.loads(pickle.dumps(onell.Function(n=N, **WAYS["numba with a memo"])))
    with ProcessPoolExecutor(1) as pool:
        rows = [
            onell.experiment(onell.FastGA(), {"ring": problem}, 3, budget=300, executor=executor)
            for executor in (None, pool)
        ]
    assert timeless(rows[0]) == timeless(rows[1])


@each_language
@pytest.mark.parametrize(
    ("check", "checks"), [("never", 0), ("sample", 99 + len([200, 400, 800])), ("always", 999)]
)
def test_f_is_called_for_the_first_string_the_checks_and_the_best(wrap, check, checks):
    calls = []
    f = lambda x: calls.append(1) or ring.f(x)  # noqa: E731
    onell.maximize(f, N, delta=wrap(ring.delta), check=check, budget=1000, seed=1)
    assert len(calls) == 1 + checks + 1


def test_a_delta_gets_the_parent_and_distinct_flips_of_any_number():
    sizes = set()

    def delta(x, flips):
        assert x.dtype == bool and flips.dtype == np.intp and len(set(flips)) == len(flips) > 0
        sizes.add(len(flips))
        return ones_gained(x, flips)

    algorithm = onell.FastEA(beta=0.8, counting="textbook")
    for wrap in (lambda _: delta, njit):
        same = {"algorithm": algorithm, "budget": 500, "seed": 1}
        ours = onell.maximize(np.sum, 1000, delta=wrap(ones_gained), check="always", **same)
        assert_same_run(ours, onell.maximize(np.sum, 1000, **same))
    assert {1, 2, 3, 4} < sizes and max(sizes) > 300


@pytest.mark.parametrize(
    "shift", [2**62, -(2**63), 2**63 - 30, 10**30, Fraction(1, 3), Decimal(10**20)]
)
@each_language
@pytest.mark.parametrize("sense", [onell.maximize, onell.minimize])
def test_large_integers_stay_exact(shift, wrap, sense):
    f = lambda x: shift + int(x.sum())  # noqa: E731
    for target in (shift + N * (sense is onell.maximize), math.inf, -(10**400)):
        same = {"target": target, "budget": 900, "seed": 1, "trace": True}
        assert_same_run(sense(f, N, delta=wrap(ones_gained), **same), sense(f, N, **same))


@each_language
def test_integers_may_give_way_to_reals(wrap):
    weights = np.append(np.ones(N - 1), 0.5)
    f = lambda x: weights @ x if x[-1] else int(x.sum())  # noqa: E731
    delta = wrap(lambda x, flips: (weights[flips] * (1 - 2 * x[flips])).sum())
    for sense, target in ((onell.maximize, N - 0.5), (onell.minimize, 0)):
        same = {"start": np.arange(N) < 20, "target": target, "seed": 1, "trace": True}
        for algorithm in (onell.StaticGA(3), onell.RLS(restart=0.1)):
            same |= {"algorithm": algorithm, "budget": 900}
            assert_same_run(sense(f, N, delta=delta, **same), sense(f, N, **same))


@each_language
def test_a_huge_penalty_neither_alarms_nor_blinds_the_checks(wrap):
    weights = np.append(1e15, np.random.default_rng(1).random(N - 1))
    f, delta = real_sum(weights)
    same = {"start": [1] * N, "budget": 3000, "seed": 1, "check": "always"}
    assert onell.minimize(f, N, delta=wrap(delta), target=0, **same).stop == "target"
    right = wrap(delta) if wrap is njit else delta
    with pytest.raises(ValueError, match="sign is wrong"):
        wrong = wrap(lambda x, flips: right(x, flips) * (1 if x[0] or 0 in flips else -1))
        onell.minimize(f, N, delta=wrong, **same)


def test_terms_that_cancel_are_no_mismatch():
    weights = np.append(np.full(3, 1e-6), np.random.default_rng(1).uniform(900, 1100, N - 3))
    start = np.arange(N) % 2 == 0
    f = lambda x: abs(weights @ x - weights[3:] @ start[3:])  # noqa: E731

    def delta(x, flips):
        before = weights @ x - weights[3:] @ start[3:]
        return abs(before + weights[flips] @ (1 - 2 * x[flips])) - abs(before)

    assert onell.minimize(f, N, delta=delta, start=start, budget=999, seed=1).fitness < 1e-9


def test_a_sum_beyond_64_bits_is_exact_in_python_and_refused_in_numba():
    f = lambda x: int(x.sum()) << 60  # noqa: E731
    same = {"algorithm": onell.RLS(), "start": [0] * N, "budget": 900, "seed": 1}
    assert onell.maximize(f, N, delta=lambda *a: ones_gained(*a) << 60, **same).fitness == N << 60
    with pytest.raises(OverflowError, match="64 bits"):
        onell.maximize(f, N, delta=njit(lambda x, flips: (1 - 2 * x[flips[0]]) << 60), **same)


@pytest.mark.parametrize(
    "f",
    [
        lambda x: ~np.uint64(0) - np.uint64(8 - x.sum()),
        lambda x: np.int64(2**63 - 9) + x.sum(),
        lambda x: x[0] and x[5],
        lambda x: np.float32(x.sum() / 3),
        lambda x: (x.sum(),),
        lambda x, power=2: x.sum() ** power if x[0] else -np.inf,
        lambda x: (x.sum(), x.fill(True))[0],
    ],
)
def test_a_numba_f_may_do_what_a_python_one_does(f):
    for sense in (onell.maximize, onell.minimize):
        same = {"n": 8, "budget": 200, "seed": 1, "trace": True}
        assert_same_run(sense(njit(f), **same), sense(lambda x: njit(f)(x), **same))


def test_a_signature_that_is_spelled_out_will_do():
    delta = numba.njit("int64(boolean[:], int64[:])")(ones_gained)
    for cache in (False, True):
        assert onell.maximize(np.sum, N, delta=delta, target=N, cache=cache).fitness == N


@each_language
@pytest.mark.parametrize("bad", [-math.inf, math.nan])
@pytest.mark.filterwarnings("ignore:the function gave NaN")
def test_f_takes_over_while_the_parent_is_not_finite(wrap, bad):
    def delta(x, flips):
        return bad if 0 in flips or 1 in flips else len(flips) - 2.0 * x[flips].sum()

    f = lambda x: float(x.sum()) if x[:2].all() else bad  # noqa: E731
    same = {"start": [0] * N, "target": N, "seed": 1, "trace": True}
    assert_same_run(onell.maximize(f, N, delta=wrap(delta), **same), onell.maximize(f, N, **same))


def real_sum(weights):
    def delta(x, flips):
        total = weights[0] - weights[0]
        for i in flips:
            total += -weights[i] if x[i] else weights[i]
        return total

    return lambda x: weights[x].sum(), delta


@each_language
@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_rounding_neither_fakes_nor_misses_a_target(wrap, kind):
    f, delta = real_sum(np.random.default_rng(1).uniform(0.1, 1, N).astype(kind))
    delta, top, drifted = wrap(delta), float(f(np.ones(N, bool))), set()
    for seed in range(20 if kind is np.float64 else 3):
        same = {"delta": delta, "budget": 3000, "seed": seed, "trace": True}
        met = onell.maximize(f, N, target=top, **same)
        assert (met.stop, met.fitness) == ("target", top)
        missed = onell.maximize(f, N, target=math.nextafter(top, math.inf), **same)
        assert (missed.stop, missed.fitness) == ("budget", top)
        free = onell.maximize(f, N, **same)
        assert free.fitness == f(free.x) == free.trace.fitness[-1]
        assert free == onell.maximize(f, N, check="always", **same)
        sums = []
        rule = onell.CustomGA(lambda step, sums=sums: sums.append(step.fitness) or 1)
        onell.maximize(f, N, algorithm=rule, **same)
        drifted.add(np.sign(sums[-1] - top))
    assert drifted >= {-1, 1} if kind is np.float64 else drifted - {0}  # or this shows nothing


@each_language
def test_rounding_does_not_make_an_old_best_new_after_a_restart(wrap):
    f, delta = real_sum(np.random.default_rng(1).uniform(0.1, 1, 12))
    same = {"algorithm": onell.RLS(restart=5), "budget": 5000, "seed": 1}
    assert_same_run(onell.maximize(f, 12, delta=wrap(delta), **same), onell.maximize(f, 12, **same))


def test_each_run_has_its_own_memo():
    shared = np.zeros(1)

    def update(x, flips, memo):
        memo += 1

    delta = lambda x, flips, memo: ones_gained(x, flips)  # noqa: E731
    onell.maximize(np.sum, N, delta=delta, prepare=lambda x: shared, update=update, budget=99)
    assert shared == 0


def test_compiling_is_not_on_the_clock(monkeypatch):
    now = [0.0]
    monkeypatch.setattr("onell._base.clock.perf_counter", lambda: now[0])

    def compile_for_an_hour(*arguments, real=numba.cfunc, **options):
        now[0] += 3600
        return real(*arguments, **options)

    f, delta = numba.njit(lambda x: x.sum()), numba.njit(ones_gained)
    monkeypatch.setattr(numba, "cfunc", compile_for_an_hour)
    result = onell.maximize(f, N, delta=delta, time_limit=1, target=N, seed=1)
    assert (result.stop, result.seconds) == ("target", 0) and now[0] >= 7200
