"""What every problem and every algorithm must do. New classes are found without being listed."""

import copy
import dataclasses
import inspect
import itertools
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support.classes import N, examples
from support.oracles import assert_as_in_full

import onell
from onell._results.names import name_of, parse_algorithm, parse_problem

BUDGET = 20_000
# A policy needs a fitness that is a natural number.
NOT_NATURAL = onell.Linear | onell.RandomLinear | onell.Unitation | onell.Quadratic
NOT_NATURAL |= onell.VertexCover | onell.Knapsack | onell.Cliff | onell.Family


def each(name, values):
    return pytest.mark.parametrize(name, values, ids=lambda value: type(value).__name__)


ALGORITHMS, PROBLEMS = examples(onell.Algorithm), examples(onell.Problem)
each_algorithm, each_problem = each("algorithm", ALGORITHMS), each("problem", PROBLEMS)


def test_the_classes_that_are_found_are_the_public_ones():
    public = (getattr(onell, name) for name in onell.__all__)
    kinds = {k for k in public if isinstance(k, type) and not inspect.isabstract(k)}
    wanted = {k for k in kinds if issubclass(k, onell.Algorithm | onell.Problem)}
    assert {type(value) for value in ALGORITHMS + PROBLEMS} == wanted


@each("value", ALGORITHMS + PROBLEMS)
def test_it_is_an_immutable_value_that_its_name_gives_again(value):
    assert b"onell._" not in pickle.dumps(value)
    for twin in (pickle.loads(pickle.dumps(value)), copy.deepcopy(value)):
        assert twin == value and hash(twin) == hash(value)
    with pytest.raises(AttributeError):
        value.n = 3
    if (name := name_of(value)) is not None:
        assert value == (parse_problem(name, N) if value in PROBLEMS else parse_algorithm(name))


@each_algorithm
@each_problem
def test_deltas_give_the_run_of_full_evaluation(algorithm, problem):
    if algorithm._needs_optimum and not problem._has_optimum():
        if not isinstance(problem, onell.Function):
            with pytest.raises(ValueError, match="known optimum"):
                algorithm.run(problem, budget=1)
            return
        problem = dataclasses.replace(problem, optimum=N)
    if isinstance(algorithm, onell.PolicyGA | onell.PolicyRLS) and isinstance(problem, NOT_NATURAL):
        algorithm = onell.CustomGA(lambda step: onell.Parameters(3, 5, 0.1, 0.4))
    for seed, restart in enumerate([None, None, 0.2]):
        algorithm = dataclasses.replace(algorithm, restart=restart)
        assert_as_in_full(algorithm, problem, seed=seed, budget=700)


def assert_pickled_search_makes_the_run(algorithm):
    same = {"seed": 1, "budget": 300, "optimum": N, "trace": True}
    search = algorithm.search(N, **same)
    while not search.done:
        search = pickle.loads(pickle.dumps(search))
        search.tell(search.ask().sum(axis=1))
    assert search.result == onell.maximize(np.sum, N, algorithm=algorithm, **same)


@each_algorithm
@pytest.mark.parametrize("restart", [None, 0.1])
def test_a_search_that_is_pickled_at_every_step_makes_the_same_run(algorithm, restart):
    assert_pickled_search_makes_the_run(dataclasses.replace(algorithm, restart=restart))


@each_algorithm
@pytest.mark.parametrize("n", [1, 2, 3, N])
@pytest.mark.parametrize("engine", ["counts", "patch"])
def test_an_algorithm_solves_onemax(algorithm, n, engine):
    if engine == "counts" and isinstance(algorithm, onell.Auto):
        with pytest.raises(ValueError, match="Auto needs real strings"):
            algorithm.run(onell.OneMax(n), engine=engine)
        return
    for seed in range(10):
        assert algorithm.run(onell.OneMax(n), seed=seed, engine=engine, budget=10**6).fitness == n


def with_other_conventions():
    """The algorithms that have any of these settings, with those that they have."""
    settings = {"rounding": "random", "children_scale": 1.7, "rate": 30}
    for algorithm, counting in itertools.product(ALGORITHMS, ["skip", "shift"]):
        given = settings | {"counting": counting}
        if names := given.keys() & {field.name for field in dataclasses.fields(algorithm)}:
            yield dataclasses.replace(algorithm, **{name: given[name] for name in names})


@each("algorithm", list(with_other_conventions()))
def test_ask_and_tell_follows_every_convention(algorithm):
    assert_pickled_search_makes_the_run(algorithm)


def whole_run(problem, seed, **options):
    return onell.FastGA(beta=1.5).run(problem, **{"seed": seed, "budget": BUDGET} | options)


@each_problem
def test_a_result_replays_from_its_seed_with_or_without_a_trace(problem):
    first = whole_run(problem, np.random.default_rng(1))
    again = whole_run(problem, first.seed, trace=True, time_limit=1e6)
    assert dataclasses.replace(again, trace=None) == first
    assert np.array_equal(pickle.loads(pickle.dumps(again)).x, first.x)
    assert again.trace.evaluations[[0, -1]].tolist() == [1, first.found_at]
    assert (np.diff(again.trace.fitness) > 0).all()
    instance = problem._instance(first.seed)
    assert instance(first.x) == first.fitness
    assert (first.stop == "optimum") == (first.fitness == instance.optimum)


@each_problem
def test_a_smaller_budget_is_spent_exactly_and_gives_a_prefix(problem):
    whole = whole_run(problem, 2, trace=True)
    for budget in (*range(1, min(30, whole.evaluations)), whole.found_at, whole.evaluations):
        part = whole_run(problem, 2, trace=True, budget=budget)
        seen = whole.trace.evaluations <= budget
        assert part.evaluations == budget
        assert part.trace.fitness.tolist() == whole.trace.fitness[seen].tolist()
        assert part.stop == (whole.stop if budget >= whole.found_at else "budget")


@each_problem
def test_threads_may_share_a_problem_and_an_algorithm(problem):
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda seed: whole_run(problem, seed, budget=2000), range(16)))
    assert results == [whole_run(problem, seed, budget=2000) for seed in range(16)]


@each_problem
def test_a_run_starts_from_start(problem):
    start = np.arange(problem.n) % 3 == 0
    result = onell.RLS().run(problem, start=start, budget=1)
    assert np.array_equal(result.x, start) and result.engine == "patch"


@each("problem", [problem for problem in PROBLEMS if problem._has_optimal_string])
def test_distance_is_measured_from_the_optimum(problem):
    there = onell.RLS().run(problem, seed=1, distance=0, budget=9, engine="patch")
    assert (there.evaluations, there.iterations, there.stop) == (1, 0, "optimum")
    near = onell.RLS().run(problem, seed=1, distance=3, budget=1, engine="patch")
    assert (near.x != there.x).sum() == 3


@each_problem
@pytest.mark.parametrize("limit", [{"budget": 0}, {"time_limit": 0}])
def test_a_run_may_stop_before_its_first_evaluation(problem, limit):
    result = onell.FastGA().run(problem, trace=True, **limit)
    assert (result.evaluations, result.iterations, result.x, result.fitness) == (0, 0, None, None)
    assert result.stop == ("budget" if "budget" in limit else "time")
    assert len(result.trace) == 0


@each_problem
def test_a_target_ends_the_run_where_it_is_first_met(problem):
    whole = whole_run(problem, 4, trace=True)
    for i, target in enumerate(whole.trace.fitness[:-1].tolist()):
        part = whole_run(problem, 4, target=target, trace=True)
        optimal = whole.stop == "optimum" and part.fitness == whole.fitness
        assert part.stop == ("optimum" if optimal else "target")
        assert part.trace.evaluations[i] == whole.trace.evaluations[i]
        assert part.evaluations < whole.trace.evaluations[i] + 2 * whole.trace.lam[i]
    for target in (np.inf, 10**400):
        assert whole_run(problem, 4, target=target, trace=True) == whole
    for target in (-np.inf, -(10**400)):
        assert whole_run(problem, 4, target=target).evaluations == 1
