"""The cache, the constraint and the workers."""

import itertools
import math
import multiprocessing
import os
import pickle
import time
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import onell

N = 14
WEIGHTS = np.arange(1, N + 1)
ALGORITHMS = [
    onell.FastGA(),
    onell.RLS(restart=2),
    onell.FastEA(counting="textbook"),
    onell.StaticGA(6, restart="auto"),
    onell.OneFifthGA(counting="textbook", restart=3),
]
each_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS, ids=repr)


def score(x):
    return x @ WEIGHTS


def excess(x):
    return x.sum() - 4


def recording(seen, f=score):
    return lambda x: seen.append(x.tobytes()) or f(x)


@each_algorithm
def test_a_cache_leaves_out_the_repeats_and_changes_nothing_else(algorithm):
    plain, cached = [], []
    same = {"algorithm": algorithm, "seed": 1}
    onell.maximize(recording(plain), N, budget=3000, **same)
    distinct = list(dict.fromkeys(plain))
    result = onell.maximize(recording(cached), N, budget=len(distinct), cache=True, **same)
    assert cached == distinct and result.evaluations == len(distinct) < 3000
    assert cached[result.found_at - 1] == result.x.tobytes()


@each_algorithm
@pytest.mark.parametrize("sign", [1, -1])
def test_a_constraint_searches_as_a_penalty_does_and_counts_only_the_feasible(algorithm, sign):
    def penalised(x):
        return sign * (score(x) if excess(x) <= 0 else -excess(x))

    sense, plain, filtered = onell.maximize if sign > 0 else onell.minimize, [], []
    same = {"algorithm": algorithm, "seed": 1, "start": [1] * N, "trace": True}
    whole = sense(recording(plain, penalised), N, budget=2000, **same)
    feasible = [x for x in plain if sum(x) <= 4]
    f = recording(filtered, penalised)
    result = sense(f, N, budget=len(feasible), constraint=excess, **same)
    assert filtered == feasible and result.fitness == whole.fitness
    assert result.trace.fitness.tolist() == [v for v in whole.trace.fitness if sign * v >= 0]
    assert 0 <= whole.iterations - result.iterations < 100


@each_algorithm
@pytest.mark.parametrize("generation", [5, 10**6])
@pytest.mark.parametrize("options", [{"cache": True}, {"cache": True, "constraint": excess}])
def test_every_way_of_evaluating_makes_the_same_calls(algorithm, generation, options, monkeypatch):
    monkeypatch.setattr("onell._running.evaluation_filter.GENERATION", generation)
    same = {"seed": 1, "budget": 40, "trace": True} | options
    one, mapped, stacked, asked = [], [], [], []
    result = onell.maximize(recording(one), N, algorithm=algorithm, **same)
    assert result == onell.maximize(recording(mapped), N, algorithm=algorithm, workers=map, **same)
    f = lambda strings: list(map(recording(stacked), strings))  # noqa: E731
    assert result == onell.maximize(f, N, algorithm=algorithm, vectorized=True, **same)
    search = algorithm.search(N, **same)
    while not search.done:
        search = pickle.loads(pickle.dumps(search))
        candidates = search.ask()
        assert len(candidates) and np.array_equal(candidates, search.ask())
        assert b"onell._" not in pickle.dumps(search)
        search = pickle.loads(pickle.dumps(search))
        search.tell(list(map(recording(asked), candidates)))
    assert search.result == result and one == mapped == stacked == asked
    assert len(set(one)) == len(one) or generation == 5


def test_the_cache_is_bounded_and_keeps_the_latest_strings(monkeypatch):
    monkeypatch.setattr("onell._running.evaluation_filter.GENERATION", 8)
    seen, search = [], onell.FastGA().search(200, seed=1, budget=3000, cache=True)
    while not search.done:
        search.tell(list(map(recording(seen, np.sum), search.ask())))
    assert len(pickle.dumps(search)) < 10_000 and len(set(seen)) < len(seen)
    assert all(x not in seen[max(0, i - 8) : i] for i, x in enumerate(seen))


def test_a_search_with_nothing_new_stalls():
    result = onell.maximize(np.sum, 4, cache=True, budget=100, seed=1)
    assert (result.stop, result.evaluations, result.fitness) == ("stalled", 16, 4)
    search = onell.FastGA().search(4, cache=True, seed=1)
    while not search.done:
        search.tell(search.ask().sum(axis=1))
    assert search.result == result
    with pytest.raises(RuntimeError, match="stalled"):
        search.ask()


def test_a_search_restarts_once_before_it_stalls():
    same = {"cache": True, "budget": 10**6, "seed": 1}
    once, again = (
        onell.maximize(np.sum, 4, algorithm=onell.RLS(restart=k), start=[1] * 4, **same)
        for k in (None, 1e15)
    )
    assert once.stop == again.stop == "stalled" and once.evaluations == 5 < again.evaluations


@pytest.mark.parametrize("violation", [1, math.nan])
def test_with_nothing_feasible_there_is_no_best(violation):
    same = {"constraint": lambda x: violation, "budget": 9, "trace": True, "seed": 1}
    result = onell.maximize(lambda x: 1 / 0, 5, callback=lambda best: 1 / 0, **same)
    assert (result.stop, result.evaluations, len(result.trace)) == ("stalled", 0, 0)
    assert result.x is result.fitness is None
    search = onell.FastGA().search(5, **same)
    assert search.done and search.result == result


def test_a_long_way_to_the_first_feasible_string_is_no_stall(monkeypatch):
    monkeypatch.setattr(
        "onell._running.evaluation_filter.EvaluationFilter.stall", lambda self, n: 60
    )
    result = onell.maximize(np.sum, 300, constraint=lambda x: x.sum() - 100, start=[1] * 300,
                            algorithm=onell.RLS(), budget=1, seed=1)  # fmt: skip
    assert result.fitness == 100 and result.iterations > 200


def test_a_feasible_nan_ranks_above_the_infeasible():
    with pytest.warns(RuntimeWarning, match="NaN"):
        result = onell.maximize(lambda x: math.nan, N, constraint=excess, budget=50, seed=1)
    assert excess(result.x) <= 0


def test_rules_see_no_fitness_while_the_parent_is_infeasible():
    seen, same = [], {"constraint": excess, "start": [1] * N, "optimum": 50, "seed": 1}
    rule = onell.CustomGA(lambda step: seen.append(step.fitness) or 2)
    for algorithm in (rule, onell.FitnessDependentGA()):
        assert onell.maximize(score, N, algorithm=algorithm, **same).stop == "optimum"
    assert seen[0] is None and seen[-1] > 0


def test_a_constraint_may_spoil_its_argument_and_must_give_a_number():
    spoiling = lambda x: (excess(x), x.fill(True))[0]  # noqa: E731
    for workers in (1, map):
        same = {"budget": 99, "seed": 1, "workers": workers, "cache": True}
        results = [onell.maximize(score, N, constraint=g, **same) for g in (excess, spoiling)]
        assert results[0] == results[1]
    with pytest.raises(TypeError, match="constraint must return"):
        onell.maximize(score, N, constraint=lambda x: None, budget=9)
    with pytest.warns(RuntimeWarning, match="True means infeasible"):
        onell.maximize(score, N, constraint=lambda x: x[0], budget=9)


def test_a_search_goes_on_after_its_constraint_has_raised():
    calls = itertools.count()
    same = {"seed": 1, "budget": 60, "start": [0] * N}
    search = onell.StaticGA(4).search(
        N, constraint=lambda x: excess(x) + 0 / (next(calls) != 30), **same
    )
    with pytest.raises(ZeroDivisionError):
        while True:
            search.tell(score(search.ask()))
    while not search.done:
        search.tell(score(search.ask()))
    whole = onell.maximize(score, N, algorithm=onell.StaticGA(4), constraint=excess, **same)
    assert search.result == whole


def process_number(x):
    time.sleep(0.01)
    return os.getpid()


@pytest.mark.filterwarnings("ignore:the function is noisy")
def test_workers_change_no_run_and_are_gone_after_it():
    same = {"algorithm": onell.StaticGA(4), "budget": 60, "seed": 1, "trace": True}
    before = set(multiprocessing.active_children())
    with ThreadPoolExecutor(2) as pool:
        results = [onell.maximize(score, N, workers=w, **same) for w in (1, 2, -1, pool.map)]
        with pytest.raises(TypeError, match=r"give its \.map"):
            onell.maximize(score, N, workers=pool, **same)
    assert results[1:] == results[:-1]
    lowest, highest = (
        sense(process_number, N, workers=2, **same).trace.fitness
        for sense in (onell.minimize, onell.maximize)
    )
    assert os.getpid() not in {*lowest, *highest}
    assert set(multiprocessing.active_children()) == before


def fragile(x):
    return score(x) if score(x) < 90 else 1 / 0


@pytest.mark.parametrize("workers", [2, map])
def test_an_exception_in_a_worker_keeps_the_values_before_it(workers):
    bests = []
    for each in (1, workers):
        with pytest.raises(ZeroDivisionError) as caught:
            onell.maximize(
                fragile, N, algorithm=onell.StaticGA(5), workers=each, budget=999, seed=1
            )
        bests.append(caught.value.onell_result)
    assert bests[0] == bests[1]


def endless(x):
    time.sleep(1000)


def fatal(x):
    os._exit(1)


def test_the_clock_ends_busy_workers_and_a_dead_one_is_an_error():
    assert onell.maximize(endless, N, workers=2, time_limit=0.1).stop == "time"
    batch = {"algorithm": onell.StaticGA(500), "workers": 2, "time_limit": 0.2}
    assert onell.maximize(process_number, 1000, **batch).evaluations < 400
    with pytest.raises(BrokenExecutor):
        onell.maximize(fatal, N, workers=2, budget=9)


def test_workers_that_give_too_few_values_are_an_error():
    with pytest.raises(ValueError, match="a value for each of 1, not 0"):
        onell.maximize(score, N, workers=lambda f, strings: [], budget=9)
    with pytest.raises(ValueError, match="not both"):
        onell.maximize(score, N, workers=2, vectorized=True, budget=9)
