"""The engines run the process that the definitions give."""

import numpy as np
import pytest
from scipy import stats
from support import naive
from support.margins import assert_alike, assert_follows, assert_mean
from support.oracles import assert_as_naive, counts_of

import onell
from onell._results.names import parse_algorithm


@pytest.mark.parametrize(
    "name",
    [
        "rls",
        "ea",
        "ea:rate=2,counting=textbook",
        "fast-ea",
        "fast-ga",
        "fast-ga:beta=1.5,keep_mutant=false",
        "fast-ga:limit=log,counting=textbook",
        "fast-ga:limit=sqrt,counting=textbook,keep_mutant=true",
        "one-fifth-ga",
        "one-fifth-ga:limit=2.5,factor=2,reset=true,rounding=up",
        "static-ga:lam=2.5,rounding=nearest",
        "fitness-dependent-ga",
        "double-fast-ga",
        "lazy-ga:keep_mutant=false",
        "ea:counting=shift",
        "fast-ea:beta=0.5,limit=3,counting=skip",
        "one-plus-lambda-ea:lam=3,rate=2",
        "one-plus-lambda-ea:lam=2,counting=textbook",
        "rls:flips=3,restart=2",
        "fast-ga:beta=1.5,counting=skip",
        "lazy-ga:counting=shift,keep_mutant=false",
        "static-ga:lam=2.3,rounding=random,counting=skip,keep_mutant=false,children_scale=1.5",
        "static-ga:lam=3,counting=shift,p_scale=0.3,children_scale=0.1,c_scale=2",
        "one-fifth-ga:growth=1.5,rounding=random,p_scale=3,c_scale=0.5",
    ],
)
def test_both_engines_agree_with_the_naive_version(name):
    assert_as_naive(naive, parse_algorithm(name), onell.OneMax(10), runs=3000, naive_runs=1200)


@pytest.mark.parametrize(
    "algorithm",
    [
        onell.StaticGA(3),
        onell.StaticGA(3, keep_mutant=False),
        onell.StaticGA(3, counting="skip", p_scale=0.3),
        onell.StaticGA(3, counting="skip", keep_mutant=False),
        onell.OnePlusLambdaEA(3, counting="textbook"),
        onell.PolicyGA([1, 2.5], [4, 1.5], [0.4, 0.2], [0.5, 0.7], rounding="random"),
    ],
)
def test_ties_are_broken_as_in_the_naive_version(algorithm):
    values = [0, 0, 0, 1, 1, 1, 1, 2]  # on plateaus, who wins a tie decides where the search goes
    assert_as_naive(naive, algorithm, onell.Unitation(values), runs=5000, naive_runs=1500)


@pytest.mark.parametrize(
    ("name", "problem", "options"),
    [
        ("fast-ga:beta=1.5", onell.OneMax(200), {}),
        ("one-fifth-ga", onell.OneMax(300), {}),
        ("static-ga:lam=12,counting=textbook", onell.OneMax(150), {"distance": 40}),
        ("static-ga:lam=300", onell.OneMax(1000), {"budget": 600}),
        ("fast-ea:beta=0.5", onell.OneMax(200), {"budget": 300}),
        ("one-plus-lambda-ea:lam=12,rate=40", onell.OneMax(200), {"budget": 300}),
        ("lazy-ga", onell.Jump(16, 2), {}),
        ("double-fast-ga", onell.Unitation([k // 4 for k in range(61)]), {"budget": 400}),
        ("ea", onell.Unitation([-abs(k - 5) for k in range(41)]), {"distance": 20}),
    ],
)
def test_counts_and_patches_are_one_process(name, problem, options):
    def sample(engine, seeds):
        run = parse_algorithm(name).run
        results = [run(problem, seed=s, engine=engine, trace=True, **options) for s in seeds]
        traces = [(r.trace, len(r.trace) // 2) for r in results]
        middles = [(len(t), t.evaluations[i], t.fitness[i], t.lam[i]) for t, i in traces]
        ends = [(r.fitness, r.x[:8].sum()) for r in results]
        return [*counts_of(results), *np.array(middles).T, *np.array(ends).T]

    patch, counts = sample("patch", range(1500)), sample("counts", range(1500, 3000))
    for first, second in zip(patch, counts, strict=True):
        assert_alike(first, second)


@pytest.mark.parametrize(("n", "flips"), [(5, 2), (70, 7), (70, 9), (13, 12), (7000, 10)])
def test_patches_are_uniform_sets(n, flips):
    problem = onell.OneMax(n)
    runs = (
        onell.RLS().run(problem, seed=s, distance=flips, budget=1, engine="patch")
        for s in range(4000)
    )
    patches = np.array([np.flatnonzero(~r.x) for r in runs])
    assert patches.shape[1] == flips
    for rank in (0, flips // 2, flips - 1):  # the order statistics of a uniform set
        assert_follows(patches[:, rank] - rank, stats.nhypergeom(n, n - flips, rank + 1).cdf)


def test_counts_reach_the_largest_size():
    n = 2**40
    runs = [onell.RLS().run(onell.OneMax(n), seed=s, budget=101, trace=True) for s in range(2000)]
    assert_follows(np.array([r.trace.fitness[0] for r in runs]), stats.binom(n, 0.5).cdf)
    assert_mean([r.fitness - r.trace.fitness[0] for r in runs], 50)


def test_a_huge_population_at_the_largest_size_finds_a_rare_gain():
    n, lam, distance = 2**40, 2**12, 2**15
    run = onell.StaticGA(lam).run
    runs = [run(onell.OneMax(n), seed=s, distance=distance, budget=2 * lam) for s in range(1500)]
    # To 1 part in 1000: some mutant mends a bit, and some child takes that flip alone.
    mutant = -np.expm1(-lam * lam * distance / n)
    child = -np.expm1(-1 / (np.e - 1))
    assert_mean([r.fitness > n - distance for r in runs], mutant * child)


def test_planted_clauses_have_uniform_variables_and_signs():
    formula = onell.PlantedSat(50, clauses=70_000).instance(1)
    literals = formula._data.literals.reshape(-1, 3)
    assert_follows((literals < 0) @ [1, 2, 4], stats.randint(0, 7).cdf)
    assert_follows((abs(literals) - 1) @ [1, 50, 2500], stats.randint(0, 50**3).cdf)
    assert_mean(abs(literals[:, 0]) == abs(literals[:, 1]), 1 / 50)


def test_random_linear_weights_are_uniform():
    weights = np.array(onell.RandomLinear(50_000, -3, 5).instance(1).weights)
    assert_follows(np.floor(100 * weights).astype(int), stats.randint(-300, 500).cdf)
