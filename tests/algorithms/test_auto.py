"""`Auto`: its promises, and each stage of its recipe as the evaluated strings show it."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import mannwhitneyu
from support.margins import assert_mean
from support.recording import evaluated

import onell

N = 40
AUTO = onell.Auto()
Q = np.random.default_rng(1).integers(-50, 51, (N, N))
BEST = onell.RLS(restart="auto").run(onell.Quadratic(Q), budget=10**6, seed=1).fitness


def rugged(x):
    return int(x @ Q @ x)


def strings(f, n=N, **options):
    return evaluated(AUTO, f, n, **options)


@pytest.mark.parametrize(
    "same",
    [
        lambda x: rugged(x) * 2.0**-900,
        lambda x: rugged(x) * 2.0**900,
        lambda x: rugged(x) * 2**200,
        lambda x: Fraction(rugged(x), 8),
        lambda x: rugged(x) - 12345,
        lambda x: rugged(x) + 10**400,
    ],
)
def test_the_scale_and_the_offset_of_the_function_do_not_matter(same):
    assert np.array_equal(strings(same, budget=3000), strings(rugged, budget=3000))


def test_minimising_is_maximising_the_negative():
    lowest = strings(lambda x: -rugged(x), optimise=onell.minimize, budget=3000)
    assert np.array_equal(lowest, strings(rugged, budget=3000))


def test_without_a_budget_a_seed_gives_one_run_wherever_it_is_stopped():
    def first(count):
        search, seen = AUTO.search(N, seed=3), []
        while len(seen) < count:
            seen += list(batch := search.ask())
            search.tell(list(map(rugged, batch)))
            if len(seen) % 97 == 0:
                search = pickle.loads(pickle.dumps(search))
        return np.array(seen)

    whole = first(8000)  # several rounds
    assert np.array_equal(first(3000)[:3000], whole[:3000])
    timed = strings(rugged, seed=3, time_limit=0.05)[:8000]
    assert np.array_equal(timed, whole[: len(timed)])


@pytest.mark.parametrize("budget", [1, 2, N // 2, N, 3 * N, 5 * N + 1, 30 * N, 77 * N])
def test_the_budget_is_spent_exactly_and_the_result_is_the_best_that_was_seen(budget):
    seen = strings(rugged, budget=budget)
    result = onell.maximize(rugged, N, algorithm=AUTO, seed=1, budget=budget)
    values = list(map(rugged, seen))
    assert len(seen) == result.evaluations == budget
    assert (result.fitness, result.found_at) == (max(values), np.argmax(values) + 1)
    assert rugged(result.x) == result.fitness


@pytest.mark.parametrize("n", [1, 2, 100, 10**6])
def test_the_first_sweep_solves_onemax(n):
    result = AUTO.run(onell.OneMax(n), seed=1)
    assert result.fitness == n and result.evaluations <= n + 1


def test_the_climb_takes_seven_ties_in_eight_in_a_cyclic_order():
    n = 4000
    seen = strings(lambda x: 0, n, budget=10**4)[: 2 * n + 1]
    steps = seen[1:] ^ seen[:-1]  # this flip, and the last one if that was refused
    assert_mean(steps.sum(axis=1)[1:] == 1, 7 / 8)
    new = (steps[1:] & ~steps[:-1]).argmax(axis=1)
    assert len(set(new[:n])) == n and np.array_equal(new[: n - 1], new[n:])


def test_annealing_takes_a_share_of_the_losses_that_falls_as_the_recipe_says():
    n, budget, parents, gains = 100, 200_000, [], []
    weights = np.random.default_rng(1).integers(100, 200, n)

    def delta(x, flips):
        parents.append(x.tobytes())
        gains.append(int(weights[flips] @ (1 - 2 * x[flips])))
        return gains[-1]

    options = {"delta": delta, "check": "never", "budget": budget, "seed": 1}
    onell.maximize(lambda x: weights @ x, n, algorithm=AUTO, **options)
    began = 3 * n  # about where the climb ends
    quarters = np.array_split(np.arange(began, began + int(0.6 * (budget - began))), 4)
    first, last = 0.1, 0.25 / n
    for k, steps in enumerate(quarters):
        taken = [parents[i + 1] != parents[i] for i in steps if gains[i] < 0]
        wanted = np.geomspace(first, last, 400)[100 * k :][:100].mean()
        assert np.mean(taken) == pytest.approx(wanted, rel=0.3)  # cooling takes a few more


def test_swaps_solve_a_selection_of_exactly_k():
    n, k = 150, 15
    values = np.random.default_rng(1).permutation(n)
    for seed in range(5):
        options = {"algorithm": AUTO, "seed": seed, "budget": 300 * n}
        best = onell.maximize(lambda x: -abs(x.sum() - k) or values @ x, n, **options)
        assert best.fitness >= 0.995 * np.sort(values)[-k:].sum()


@pytest.mark.filterwarnings("ignore:the function gave NaN")
@pytest.mark.parametrize(
    "poison", [math.nan, -math.inf, -(10**400), -1e300], ids=lambda v: str(v)[:7]
)
def test_wild_values_do_not_spoil_the_temperature(poison):
    """They are the values of strings in which any of five spare bits is set."""

    def found(f, seed):
        start = np.zeros(N + 5, bool)
        return onell.maximize(f, N + 5, algorithm=AUTO, seed=seed, budget=8000, start=start).fitness

    hits = [found(lambda x: poison if x[N:].any() else rugged(x[:N]), s) == BEST for s in range(10)]
    assert sum(hits) >= 8


def test_it_finds_the_best_with_a_cache_and_a_constraint():
    options = {"cache": True, "constraint": lambda x: x[N:].sum(), "budget": 8000}
    results = [
        onell.maximize(lambda x: rugged(x[:N]), N + 3, algorithm=AUTO, seed=seed, **options)
        for seed in range(4)
    ]
    assert sum(result.fitness == BEST for result in results) >= 3


def test_it_stalls_once_a_cache_holds_every_string():
    result = onell.maximize(np.sum, 4, algorithm=AUTO, seed=1, cache=True, budget=10**6)
    assert (result.stop, result.fitness) == ("stalled", 4) and result.evaluations <= 16


def test_it_finds_larger_cuts_than_the_fast_ga():
    graph = onell.MaxCut(np.random.default_rng(1).integers(300, size=(1500, 2)))
    auto, ga = (
        [algorithm.run(graph, seed=seed, budget=30_000).fitness for seed in range(20)]
        for algorithm in (AUTO, onell.FastGA(restart="auto"))
    )
    assert mannwhitneyu(auto, ga, alternative="greater").pvalue < 1e-5


def test_an_experiment_runs_it_on_real_strings_beside_others_on_counts():
    rows = onell.experiment([AUTO, onell.RLS()], [onell.OneMax(50)], runs=2, seed=1)
    assert [row.engine for row in rows] == ["patch"] * 2 + ["counts"] * 2


@pytest.mark.parametrize(
    "limits", [{"time_limit": 0.02}, {"time_limit": 0.02, "budget": 1e9}, {"budget": 1e5}]
)
def test_a_row_replays_wherever_its_run_was_stopped(limits):
    problems = {"q": onell.Quadratic(np.random.default_rng(1).integers(-9, 10, (300, 300)))}
    rows = onell.experiment(AUTO, problems, runs=3, **limits)
    for row in rows:
        again = row.replay(problem=problems["q"])
        assert (again.evaluations, again.found_at) == (row.evaluations, row.found_at)
        assert row.replay(problem=problems["q"], budget=row.found_at).fitness == row.fitness


def test_a_budget_that_is_only_a_cap_does_no_harm():
    uncapped = AUTO.run(onell.Jump(30, 3), seed=1)
    assert AUTO.run(onell.Jump(30, 3), seed=1, budget=2**62) == uncapped


def test_restarts_leave_the_ga_its_turn():
    search, widest = onell.Auto(restart=5).search(N, seed=1, budget=100 * N), 0
    while not search.done:
        widest = max(widest, len(batch := search.ask()))
        search.tell(list(map(rugged, batch)))
    assert widest > 1
