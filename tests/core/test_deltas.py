"""Incremental deltas against full re-evaluation."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.oracles import assert_as_in_full, assert_same_run, linear_function

import onell
from onell import _core
from onell._problems import maxsat
from onell._running.options import checked_options
from onell._running.run import Run

options = {
    "counting": st.sampled_from(["practical", "textbook"]),
    "keep_mutant": st.booleans(),
    "rounding": st.sampled_from(["down", "up", "nearest"]),
}
algorithms = st.one_of(
    st.just(onell.RLS()),
    st.builds(onell.OnePlusOneEA, st.floats(0.1, 80), counting=options["counting"]),
    st.builds(onell.FastEA, st.floats(-1, 3)),
    st.builds(onell.FastGA, st.floats(-1, 3), **options),
    st.builds(onell.OneFifthGA, reset=st.booleans(), **options),
    st.builds(onell.StaticGA, st.floats(1, 70), **options),
    st.builds(onell.DoubleFastGA, **options),
    st.builds(onell.LazyGA, **options),
)
sizes = st.integers(1, 8) | st.integers(60, 70) | st.integers(1, 200)
seeds = st.integers(0, 2**64)


@st.composite
def formulas(draw, longest, weighted):
    n = draw(sizes)
    literal = st.integers(1, n).flatmap(lambda v: st.sampled_from([v, -v]))
    clauses = draw(st.lists(st.lists(literal, max_size=longest), max_size=12))
    rng = np.random.default_rng(draw(seeds))
    for length in rng.integers(1, longest + 1, draw(st.sampled_from([0, 5 * n]))):
        clauses.append((rng.integers(1, n + 1, length) * rng.choice([-1, 1], length)).tolist())
    if not weighted:
        return onell.MaxSat(clauses, n=n)
    weights = rng.integers(0, draw(st.sampled_from([3, 100, 2**40])), len(clauses))
    return onell.MaxSat(clauses, weights, rng.random(len(clauses)) < 0.1, n)


numbers = st.integers(-3, 3) | st.integers(-(2**100), 2**100)
problems = st.one_of(
    st.builds(onell.OneMax, sizes),
    sizes.flatmap(lambda n: st.builds(onell.Jump, st.just(n), st.integers(1, n))),
    st.builds(onell.Unitation, st.lists(numbers, min_size=2, max_size=70)),
    st.builds(onell.Unitation, st.lists(st.floats(-5, 5), min_size=2, max_size=70)),
    st.builds(onell.LeadingOnes, sizes),
    st.builds(onell.Linear, st.lists(numbers, min_size=1, max_size=70)),
    formulas(3, weighted=False),
    formulas(7, weighted=False),
    formulas(3, weighted=True),
    formulas(7, weighted=True),
)


@settings(max_examples=600)
@given(algorithms, problems, seeds, st.integers(1, 400))
def test_delta_equals_full_reevaluation(algorithm, problem, seed, budget):
    assert_as_in_full(algorithm, problem, seed=seed, budget=budget)


@given(algorithms, st.lists(st.floats(-1e200, 1e200), min_size=1, max_size=30), seeds)
def test_real_weights_are_summed_exactly(algorithm, weights, seed):
    exact = np.array([Fraction(w) for w in weights])
    problem = onell.Linear(weights)
    function = onell.Function(lambda x: sum(exact[x]), problem.n, sum(exact[exact > 0]))
    fast, full = (algorithm.run(p, seed=seed, budget=300, trace=True) for p in (problem, function))
    # One reports floats and the other Fractions, so only the fitness may differ.
    assert_same_run(replace(fast, fitness=full.fitness, trace=full.trace), full)
    assert np.array_equal(fast.trace.evaluations, full.trace.evaluations)
    assert problem(fast.x) == fast.fitness == fast.trace.fitness[-1]


@given(algorithms, problems, seeds, st.integers(1, 3000))
def test_the_best_string_has_the_best_fitness(algorithm, problem, seed, budget):
    result = algorithm.run(problem, seed=seed, budget=budget)
    assert result.x.dtype == bool
    assert problem(result.x) == result.fitness <= problem.optimum


@given(algorithms, st.sampled_from([onell.PlantedSat, onell.RandomLinear]), sizes, seeds)
def test_a_family_runs_on_its_instance(algorithm, family, n, seed):
    instance = family(n).instance(seed)
    result = algorithm.run(family(n), seed=seed, budget=1000)
    assert result == algorithm.run(instance, seed=seed, budget=1000)
    assert instance(result.x) == result.fitness


@pytest.mark.parametrize("lam", [2, 6, 20, 50])
def test_deltas_hold_across_many_buckets_and_filter_words(lam):
    problem = onell.PlantedSat(700).instance(1)
    assert_as_in_full(onell.StaticGA(lam), problem, budget=1200)


def test_deltas_hold_where_literals_share_their_low_16_bits():
    problem = onell.PlantedSat(70_000, clauses=140_000).instance(1)
    assert len(assert_as_in_full(onell.StaticGA(300), problem, budget=300).trace) > 2


def test_the_best_string_outlives_a_long_walk_on_a_plateau():
    problem = onell.Unitation([0] * 300 + [1])
    first, last = (onell.FastGA().run(problem, seed=1, budget=b, engine="patch") for b in (1, 1e5))
    assert np.array_equal(first.x, last.x)


def random_formula(longest, heaviest):
    rng = np.random.default_rng(1)
    lengths = rng.integers(1, longest + 1, 3001)
    clauses = [(rng.integers(1, 601, k) * rng.choice([-1, 1], k)).tolist() for k in lengths]
    if heaviest == 1:
        return onell.MaxSat(clauses)
    return onell.MaxSat(clauses, rng.integers(0, heaviest, 3001), rng.random(3001) < 0.01)


@pytest.mark.parametrize("width", _core.lane_widths())
@pytest.mark.parametrize(("longest", "heaviest"), [(3, 1), (9, 1), (1, 10), (3, 10), (9, 2**44)])
def test_every_vector_width_gives_the_same_run(monkeypatch, width, longest, heaviest):
    ga, problem = onell.FastGA(beta=0.5), random_formula(longest, heaviest)

    def run(width):
        monkeypatch.setattr(maxsat, "LANES", width)
        run = Run(ga, problem, checked_options(ga, problem, seed=1, budget=15_000, trace=True))
        return run.finish(), run.engine.lanes.passes

    (with_lanes, passes), (without, no_passes) = run(width), run(0)
    assert passes > 10 and no_passes == 0
    assert_same_run(with_lanes, without)
    assert problem(with_lanes.x) == with_lanes.fitness


def test_scores_may_add_up_past_64_bits():
    problem = onell.MaxSat([range(1, 41), [-1]], weights=[2**62, 1])
    result = onell.OnePlusOneEA(20).run(problem, seed=1, start=[0] * 40, budget=2)
    assert problem(result.x) == result.fitness >= 2**62


@pytest.mark.parametrize("algorithm", [onell.RLS(), onell.FastGA(limit=100), onell.StaticGA(70)])
def test_prefetching_on_a_large_linear_function_changes_no_run(algorithm):
    weights = np.random.default_rng(1).integers(-(2**40), 2**40, 2**20 + 3)
    assert_as_in_full(algorithm, onell.Linear(weights), linear_function(weights), budget=3000)


@pytest.mark.parametrize("room", [0, 100, 7700, 9000], ids=["none", "tiny", "tight", "ample"])
def test_a_guess_at_the_size_of_buckets_changes_no_run(monkeypatch, room):
    family, algorithm = onell.PlantedSat(1000, 20_000), onell.FastGA(limit="log")
    counted = algorithm.run(family.instance(1), seed=1, trace=True)
    monkeypatch.setattr(onell.PlantedSat, "_bucket_room", room)
    assert algorithm.run(family, seed=1, trace=True) == counted
