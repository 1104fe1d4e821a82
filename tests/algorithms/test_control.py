"""Parameters from a rule, from a table, and from a caller who steps the run."""

import contextlib
import copy
import dataclasses
import math
import pickle

import numpy as np
import pytest

import onell
from onell import Control, CustomGA, Parameters, PolicyGA

N = 50
ONEMAX = onell.OneMax(N)


def wild(step):
    if step.failures % 3 == 1:
        return 1 + 5 * step.rng.random()
    return Parameters(1 + step.iterations % 4, 2.5 + step.improved, step.rng.random() / 4, 0.3)


def driven(control, rule):
    while not control.done:
        control.advance(rule(control.step))
    return control.result


@pytest.mark.parametrize(
    "problem", [ONEMAX, onell.PlantedSat(N), onell.Function(lambda x: x.sum() / 3, N)]
)
@pytest.mark.parametrize(
    "keywords", [{}, {"counting": "skip", "rounding": "random", "restart": 1, "c_scale": 2}]
)
@pytest.mark.parametrize("budget", [0, 1, 77, 3000])
def test_a_control_makes_the_run_of_its_rule(problem, keywords, budget):
    same = {"seed": 1, "budget": budget, "trace": True}
    stepped = driven(Control(problem, **keywords, **same), wild)
    whole = CustomGA(wild, **keywords).run(problem, **same)
    assert stepped == whole and np.array_equal(stepped.x, whole.x)


def test_a_step_counts_iterations_and_failures():
    control, failures, fitness = Control(ONEMAX, seed=1), 0, None
    for iterations in range(60):
        step = control.step
        failures = 0 if fitness is None or step.fitness > fitness else failures + 1
        assert (step.iterations, step.failures) == (iterations, failures)
        assert (control.result.iterations, control.result.stop) == (iterations, None)
        assert step.evaluations == control.result.evaluations
        fitness = step.fitness
        control.advance(1)


def test_a_result_does_not_change_as_the_run_goes_on():
    control = Control(onell.LeadingOnes(N), seed=1)
    early = control.result
    assert driven(control, wild).stop == "optimum"
    assert onell.LeadingOnes(N)(early.x) == early.fitness < N


def test_a_bad_choice_changes_nothing_and_a_finished_run_takes_none():
    control = Control(ONEMAX, seed=1)
    for bad in (0.5, math.nan, None, "2"):
        with pytest.raises((TypeError, ValueError), match="λ"):
            control.advance(bad)
    assert driven(control, wild) == CustomGA(wild).run(ONEMAX, seed=1)
    for call in (lambda: control.advance(1), lambda: control.step):
        with pytest.raises(RuntimeError, match="done"):
            call()


def test_the_clock_and_an_exception_end_a_control():
    endless = Control(onell.Jump(2**20, 9), time_limit=0.05)
    assert driven(endless, lambda step: 1).stop == "time"
    assert Control(ONEMAX, time_limit=0).result.stop == "time"
    controls = []
    controls += [Control(onell.Function(lambda x: (controls and controls[0].advance(1)) or 0, N))]
    with pytest.raises(RuntimeError, match="in use"):
        controls[0].advance(1)
    assert controls[0].done and controls[0].result.stop == "interrupted"


def test_parameters_that_are_left_out_follow_from_lambda_and_the_scales():
    scales = {"p_scale": 0.5, "children_scale": 2, "c_scale": 0.25}
    runs = [
        algorithm.run(ONEMAX, seed=1, trace=True)
        for algorithm in (
            onell.StaticGA(4, **scales),
            CustomGA(lambda step: Parameters(4), **scales),
            CustomGA(lambda step: Parameters(4, 8, 2 / N, 1 / 16)),
            CustomGA(lambda step: Parameters(4, p=2 / N), **scales | {"p_scale": 9}),
            PolicyGA([4] * N, **scales),
            PolicyGA([4] * N, [8] * N, [2 / N] * N, [1 / 16] * N),
        )
    ]
    assert runs[1:] == runs[:-1]


def test_lambda_is_capped_at_n_only_where_p_follows_from_it():
    for parameters, mutants in ((Parameters(70), N), (Parameters(70, p=0.1), 70)):
        control = Control(ONEMAX, counting="textbook", seed=1)
        control.advance(parameters)
        assert control.result.evaluations == 1 + 2 * mutants


@pytest.mark.parametrize(
    "problem",
    [ONEMAX, onell.Unitation([float(k // 2) for k in range(N + 1)]), onell.Linear([1] * N)],
)
def test_a_policy_is_the_rule_that_looks_it_up(problem):
    rng = np.random.default_rng(1)
    table = np.stack(
        [rng.uniform(low, high, N) for low, high in ((1, 9), (1, 9), (0, 0.2), (0, 1))]
    )
    rule = CustomGA(lambda step: Parameters(*table[:, int(step.fitness)]), restart=1)
    policy = pickle.loads(pickle.dumps(dataclasses.replace(PolicyGA(*table), restart=1)))
    same = {"seed": 1, "budget": 3000, "trace": True}
    assert policy.run(problem, **same) == rule.run(problem, **same)


@pytest.mark.parametrize("fitness", [-1, 5, 2.5, math.nan, math.inf, 10**30])
@pytest.mark.filterwarnings("ignore:the function gave NaN")
def test_a_fitness_outside_the_table_is_named(fitness):
    with pytest.raises(ValueError, match=f"no entry for the fitness {fitness}, .* 0 to 4"):
        onell.maximize(lambda x: fitness, 3, algorithm=PolicyGA([1] * 5), budget=9)


def test_a_fitness_outside_the_table_is_named_on_counts():
    with pytest.raises(ValueError, match="no entry for the fitness 5,"):
        PolicyGA([1] * 5).run(onell.OneMax(9), distance=4)


@pytest.mark.parametrize(
    ("name", "value"), [("lam", 0.5), ("children", 0), ("p", 0), ("p", 1.1), ("c", math.nan)]
)
def test_a_bad_parameter_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name} must"):
        Parameters(**{"lam": 1, name: value})
    with pytest.raises(ValueError, match=rf"{name}(\[1\])? must"):
        PolicyGA(**{"lam": [1, 1], name: [1, value]})


def test_the_columns_of_a_policy_have_one_length():
    with pytest.raises(ValueError, match="p must be as long as lam"):
        PolicyGA([1, 1], p=[1])


def test_a_policy_has_lambda_1_while_the_parent_is_infeasible():
    same = {"constraint": lambda x: x.sum() - 5, "budget": 50, "seed": 1}
    rule = CustomGA(lambda step: 1 if step.fitness is None else 3)
    results = [onell.maximize(sum, N, algorithm=a, **same) for a in (PolicyGA([3] * 6), rule)]
    assert results[0] == results[1]


def test_a_rule_that_raises_is_told_the_same_again():
    told = []
    rule = CustomGA(lambda step: told.append(step.failures) or 1 + 0 / (len(told) != 3))
    search = rule.search(N, budget=5)
    while not search.done:
        with contextlib.suppress(ZeroDivisionError):
            search.tell([0] * len(search.ask()))
    assert told == [0, 1, 2, 2, 3]


def test_a_control_cannot_be_copied():
    with pytest.raises(TypeError, match="cannot be pickled or copied"):
        copy.copy(Control(ONEMAX))


def test_rls_refuses_more_flips_than_bits():
    with pytest.raises(ValueError, match="flips must be at most n"):
        onell.experiment(onell.RLS(4), onell.OneMax(3))
