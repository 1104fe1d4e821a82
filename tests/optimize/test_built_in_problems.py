"""A built-in problem keeps its own engine under `minimize`, a callback and a given optimum."""

import pickle
from functools import partial

import numpy as np
import pytest
from support.margins import assert_alike, assert_mean
from support.oracles import ALGORITHMS, assert_same_run

import onell
from onell import theory

N = 72
RNG = np.random.default_rng(1)
EDGES = [(v, (v * step + 1) % N, v % 5 - 1) for v in range(N) for step in (1, 5, 7)]
PROBLEMS = [
    *(onell.OneMax(N), onell.Jump(N, 3), onell.Unitation(RNG.integers(0, 9, N + 1) / 2)),
    *(onell.LeadingOnes(N), onell.Linear(range(-N // 2, N // 2)), onell.RandomLinear(N)),
    onell.Linear([(-2) ** i for i in range(N)]),
    onell.Linear(RNG.normal(size=N)),
    onell.MaxSat([[v, -v - 1, v + 2, -v - 3][: 1 + v % 4] for v in range(1, N - 2)], range(1, 70)),
    onell.PlantedSat(N),
    onell.Quadratic(RNG.normal(size=(N, N))),
    onell.Quadratic(RNG.integers(-9, 9, (N, N)) / 10, 3),
    *(onell.MaxCut(EDGES), onell.VertexCover(EDGES)),
    onell.Knapsack(RNG.integers(1, 50, N), RNG.random(N), 9),
]
each_problem = pytest.mark.parametrize("problem", PROBLEMS, ids=lambda p: type(p).__name__)
each_direction = pytest.mark.parametrize("optimize", [onell.maximize, onell.minimize])


def assert_as_a_function(optimize, problem, seed=1, **options):
    """The run is that of a function which evaluates each string in full."""
    options = {"seed": seed, "budget": 600, "trace": True} | options
    fast = optimize(problem, engine="patch", **options)
    instance = problem._instance(seed)
    known = {"optimum": instance.optimum} if optimize is onell.maximize else {}
    full = optimize(lambda x: instance(x), problem.n, **known | options)
    assert_same_run(fast, full)
    assert instance(fast.x) == fast.fitness
    return fast


@each_problem
def test_minimising_is_the_run_of_full_evaluation(problem):
    for seed, algorithm in enumerate(ALGORITHMS):
        assert_as_a_function(onell.minimize, problem, seed, algorithm=algorithm)


@each_problem
@each_direction
def test_a_target_or_a_given_optimum_ends_the_run(optimize, problem):
    values = assert_as_a_function(optimize, problem).trace.fitness.tolist()
    for value in {values[0], values[len(values) // 2], values[-1], values[-1] + 0.25}:
        for name in ("target", "optimum"):
            assert_as_a_function(optimize, problem, **{name: value})


@pytest.mark.parametrize("problem", [onell.OneMax(N), onell.LeadingOnes(N), onell.PlantedSat(N)])
def test_rules_that_read_the_fitness_see_its_own_sign(problem):
    policy = onell.PolicyGA([1 + fitness % 7 / 2 for fitness in range(3000)])
    rule = onell.CustomGA(lambda step: 1 + step.fitness % 5)
    for algorithm in (policy, rule, onell.FitnessDependentGA()):
        assert_as_a_function(onell.minimize, problem, algorithm=algorithm, optimum=0)


def test_minimising_a_large_formula_is_the_run_of_full_evaluation():
    formula = onell.PlantedSat(2**14, clauses=2**15).instance(1)
    for algorithm in (onell.StaticGA(3), onell.StaticGA(40)):
        assert_as_a_function(onell.minimize, formula, algorithm=algorithm, budget=200)


@each_problem
@each_direction
def test_no_string_is_evaluated_in_python(optimize, problem, monkeypatch):
    problem = problem._instance(1)
    _ = problem.optimum  # which may evaluate one, and is kept
    monkeypatch.setattr(type(problem), "_evaluate", lambda *_: pytest.fail("evaluated in full"))
    assert optimize(problem, budget=300, seed=1, callback=lambda best: False).evaluations > 1


@each_problem
@each_direction
def test_a_callback_may_keep_each_best_and_changes_no_run(optimize, problem):
    bests, options = [], {"seed": 2, "budget": 900, "restart": 1}
    result = optimize(problem, callback=bests.append, **options)
    traced = optimize(problem, trace=True, **options)
    assert result == optimize(problem, **options)
    assert [best.evaluations for best in bests] == traced.trace.evaluations.tolist()
    assert [best.fitness for best in bests] == traced.trace.fitness.tolist()
    instance = problem._instance(2)
    assert all(instance(best.x) == best.fitness for best in pickle.loads(pickle.dumps(bests)))


@each_direction
@pytest.mark.parametrize("algorithm", [onell.FastGA(), onell.OneFifthGA(), onell.OnePlusOneEA()])
def test_a_callback_ends_a_run_that_takes_shortcuts(optimize, algorithm):
    run = partial(optimize, onell.OneMax(2**16), algorithm=algorithm, seed=1, budget=200_000)
    trace = run(trace=True).trace
    for row in (3, len(trace) // 2, len(trace) - 2):
        ended = run(callback=lambda best: best.fitness == trace.fitness[row])  # noqa: B023
        assert (ended.stop, ended.engine) == ("interrupted", "counts")
        assert (ended.fitness, ended.evaluations) == (trace.fitness[row], trace.evaluations[row])


@pytest.mark.parametrize("problem", [onell.OneMax(30), onell.Jump(12, 3), PROBLEMS[2]])
@pytest.mark.parametrize("algorithm", [onell.OnePlusOneEA(), onell.FastGA(1.5)])
def test_minimising_on_counts_agrees_with_the_patch_engine(algorithm, problem):
    def sample(engine):
        run = partial(onell.minimize, problem, algorithm=algorithm, budget=60, engine=engine)
        return np.array([(r.fitness, r.found_at) for r in (run(seed=s) for s in range(1500))]).T

    for ours, theirs in zip(sample("counts"), sample("patch"), strict=True):
        assert_alike(ours, theirs)


def test_minimising_a_large_onemax_mirrors_maximising_it():
    problem, algorithm = onell.OneMax(2**12), onell.OnePlusOneEA()
    runs = [onell.minimize(problem, algorithm=algorithm, target=0, seed=s) for s in range(2000)]
    assert_mean([run.evaluations for run in runs], theory.expected_evaluations(algorithm, problem))
    assert {(run.fitness, run.x.sum()) for run in runs[:9]} == {(0, 0)}


@pytest.mark.parametrize("algorithm", [onell.FastGA(), onell.OneFifthGA(limit=9), onell.RLS()])
def test_a_run_that_does_not_know_its_optimum_spends_its_budget(algorithm):
    result = onell.minimize(onell.OneMax(2**16), algorithm=algorithm, budget=2 * 10**6, seed=1)
    assert (result.fitness, result.evaluations, result.stop) == (0, 2 * 10**6, "budget")
