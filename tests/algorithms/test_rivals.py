"""The GA's rivals run the process that their definitions give."""

import math

import numba
import numpy as np
import pytest
from support import naive_rivals
from support.margins import assert_mean
from support.oracles import assert_as_naive
from support.recording import evaluated

import onell
from onell._results.names import name_of, parse_algorithm

# Whether an equal is taken decides where the search waits, and so how long.
PLATEAUS = [2, 2, 0, 2, 2, 1, 3]
NAMES = [
    "fast-rls",
    "fast-rls:beta=0.5,limit=6",
    "sd-ea:safety=1.5",
    "sd-ea:counting=practical",
    "sd-rls",
    "sd-rls:safety=1.2",
    "sd-fea:safety=1.5",
    "sd-fea:beta=0.5,gamma=0.9,safety=2,counting=practical",
    "sd-fea:gamma=0.8,safety=2,counting=shift",
    "sd-rls:safety=2,restart=6",
    "one-comma-lambda-ea:lam=2,rate=2",
    "one-comma-lambda-ea:lam=3,restart=2,counting=shift",
    "self-adjusting-comma-ea:limit=20",
    "self-adjusting-comma-ea:factor=1.3,success=0.5,limit=5,reset=true",
    "metropolis:alpha=1.5",
    "metropolis:alpha=3,rate=2",
    "metropolis:alpha=2,restart=2",
]


@pytest.mark.parametrize(
    "algorithm",
    [*map(parse_algorithm, NAMES), onell.PolicyRLS([1, 5, 2], restart=3)],
    ids=name_of,
)
def test_both_engines_agree_with_the_naive_version_on_plateaus(algorithm):
    assert_as_naive(naive_rivals, algorithm, onell.Unitation(PLATEAUS), runs=2500, naive_runs=800)


def test_sd_rls_goes_through_its_phases_and_takes_equals_only_at_strength_one():
    n, algorithm = 6, onell.StagnationRLS(safety=3)
    strengths = [1, 2, 1, 3, 2, 1, 6, 5, 4, 3, 2, 1, 6, 5]
    wanted = [s for s in strengths for _ in range(int(math.comb(n, s) * math.log(3)) + 1)]
    parent, *mutants = evaluated(algorithm, lambda x: 0, n, budget=len(wanted) + 1)
    for mutant, strength in zip(mutants, wanted, strict=True):
        assert np.sum(mutant != parent) == strength
        parent = mutant if strength == 1 else parent


def test_lambda_is_reset_though_rounding_leaves_it_just_below_the_limit():
    algorithm = onell.SelfAdjustingCommaEA(factor=1.5, success=4, limit=2.25, reset=True)
    assert math.prod([1.5**0.25] * 8) < 2.25
    result = algorithm.run(onell.Function(lambda x: 0, 9), budget=1 + 10 * (5 * 1 + 4 * 2))
    assert result.iterations == 10 * (5 + 4)


def test_a_comma_ea_returns_the_best_string_that_it_has_left():
    result = onell.OneCommaLambdaEA(1).run(
        onell.OneMax(200), start=[1] * 199 + [0], budget=999, seed=1
    )
    assert result.fitness == result.x.sum() == 199 and result.found_at == 1


@pytest.mark.parametrize("loss", [0.1, 1, 2.5, 6])
def test_metropolis_takes_a_loss_with_the_probability_that_alpha_gives(loss):
    seen = evaluated(onell.Metropolis(3), lambda x: loss * x[0], 1, budget=60_000)[:, 0]
    # A 1 is offered only to a parent that has just taken a 0.
    assert_mean(seen[2:][~seen[1:-1]], 3.0**-loss)


RNG = np.random.default_rng(1)
WEIGHTS = RNG.normal(size=40)


@pytest.mark.parametrize(
    "problem",
    [
        onell.Cliff(40, 9, 1.25),
        onell.Unitation([10**30 + ones % 7 + ones // 2 for ones in range(41)]),
        onell.Linear(WEIGHTS),
        onell.Linear([2**70, 1, -2, 3] * 10),
        onell.Quadratic(RNG.normal(size=(40, 40)) / 5),
        onell.MaxCut([(u, v, w / 10) for u, v, w in RNG.integers(0, 40, (60, 3)) if u != v]),
        onell.Knapsack(RNG.integers(1, 30, 40) / 10, RNG.random(40), 6),
    ],
    ids=lambda problem: type(problem).__name__,
)
@pytest.mark.parametrize("optimize", [onell.maximize, onell.minimize])
def test_every_engine_gives_a_loss_in_the_units_of_its_problem(optimize, problem):
    options = {"algorithm": onell.Metropolis(8, rate=2), "budget": 3000, "seed": 1, "trace": True}
    known = {"optimum": problem.optimum} if optimize is onell.maximize else {}
    full = optimize(lambda x: problem(x), 40, **known, **options)
    assert optimize(problem, engine="patch", **options) == full


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("algorithm", [onell.Metropolis(20), onell.OneCommaLambdaEA(6)])
def test_drift_makes_no_new_best_of_a_string_that_is_seen_again(algorithm, compiled):
    def delta(x, flips):
        total = 0.0
        for i in flips:
            total += (1 - 2 * x[i]) * weights[i]
        return total

    weights = WEIGHTS[:10].copy()
    delta = numba.njit(delta) if compiled else delta
    options = {"algorithm": algorithm, "budget": 20_000, "seed": 1, "trace": True}
    fast, full = (
        onell.maximize(lambda x: x @ weights, 10, **options, **d) for d in ({"delta": delta}, {})
    )
    assert fast.trace.evaluations.tolist() == full.trace.evaluations.tolist()


@pytest.mark.parametrize("bad", [math.nan, -math.inf])
@pytest.mark.filterwarnings("ignore:the function gave NaN")
def test_metropolis_never_steps_onto_what_is_infinitely_worse(bad):
    seen = []

    def f(x):
        seen.append(x[:2].sum())
        return bad if seen[-1] else -x.sum()

    onell.maximize(f, 6, algorithm=onell.Metropolis(1), start=[0] * 6, budget=2000, seed=1)
    assert max(seen) == 1


def test_cliff_has_the_values_of_its_definition():
    def values(cliff):
        return [cliff([1] * ones + [0] * (cliff.n - ones)) for ones in range(cliff.n + 1)]

    assert values(onell.Cliff(6, 3)) == [0, 1, 2, 3, 1.5, 2.5, 3.5]
    assert values(onell.Cliff(6, 4, drop=2)) == [0, 1, 2, 0, 1, 2, 3]
    assert type(onell.RLS().run(onell.Cliff(6, 4, 2.0), budget=5).fitness) is int
    with pytest.raises(ValueError, match="drop must be below m − 1"):
        onell.Cliff(6, 4, drop=3)
