"""The shortcuts that change the stream are the same process, and keep the promises of a run."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from scipy import stats
from support.margins import Z, assert_alike, assert_follows, assert_mean

import onell
from onell import _core, theory
from onell._results.names import parse_algorithm
from onell._running.options import checked_options
from onell._running.run import Run

NO_TABLES = (-1, 0)  # so every iteration is drawn whole, or every idle mutant is leapt over
COARSE = (0, 0.01)  # most iterations are in doubt, or rare in one way or another
FINE = (3, 1e-5)
TABLED = onell.OneMax(2**16)
PLATEAUS = onell.Unitation([2, 2, 0, 2, 2, 1, 3])


class ForcedRun(Run):
    def advance(self):
        self.loop.force_shortcuts(*self.tables)
        return super().advance()


def forced(tables, algorithm, problem, **options):
    run = ForcedRun(algorithm, problem, checked_options(algorithm, problem, **options))
    run.tables = tables
    return run.finish()


def counts(result):
    return result.fitness, result.evaluations, result.iterations, result.found_at, result.stop


def sample(run, seeds):
    """What can be seen of traced runs, in columns."""
    rows = []
    for result in (run(seed=seed, trace=True) for seed in seeds):
        trace, middle = result.trace, len(result.trace) // 2
        waits = np.diff(trace.evaluations, prepend=0)
        rest = result.evaluations - result.found_at
        seen = len(trace), trace.fitness[middle], trace.lam[middle], waits[middle], waits.min()
        rows.append((*counts(result)[:4], rest, trace.lam[-1], *seen))
    return np.array(rows).T


def assert_like_patches(name, problem, modes, runs, **options):
    algorithm = parse_algorithm(name)
    patches = sample(partial(algorithm.run, problem, engine="patch", **options), range(runs))
    for tables in modes:
        run = partial(forced, tables, algorithm, problem, **options)
        for ours, theirs in zip(sample(run, range(runs, 2 * runs)), patches, strict=True):
            assert_alike(ours, theirs)


ON_ONEMAX = [
    "rls",
    "ea",
    "ea:rate=3,counting=textbook",
    "fast-ga",
    "fast-ga:beta=1.2,keep_mutant=false",
    "fast-ga:beta=1.5,limit=log,counting=textbook",
    "fast-ga:beta=1.5,counting=skip,c_scale=1.5",
    "static-ga:lam=3,counting=shift,p_scale=0.5,children_scale=2,keep_mutant=false",
    "static-ga:lam=7.5,rounding=up",
    "one-fifth-ga",
    "one-fifth-ga:limit=5,factor=2,reset=true,counting=textbook",
]


@pytest.mark.parametrize("name", ON_ONEMAX)
@pytest.mark.parametrize("budget", [None, 40])
def test_each_path_on_onemax_agrees_with_the_patch_engine(name, budget):
    assert_like_patches(name, onell.OneMax(60), [NO_TABLES, COARSE, FINE], 1000, budget=budget)


@pytest.mark.parametrize(
    "name",
    [
        "double-fast-ga",
        "lazy-ga:counting=textbook",
        "fast-ga:beta=-1,limit=20",
        "fast-ga:restart=0.5",
        "fast-ga:counting=skip,keep_mutant=false",
        "static-ga:lam=2.5,rounding=random",
        "one-fifth-ga:growth=1.3",
        "rls:flips=2",
    ],
)
def test_other_settings_on_onemax_agree_with_the_patch_engine(name):
    assert_like_patches(name, onell.OneMax(40), [FINE], 1000, budget=300)


@pytest.mark.parametrize(
    ("name", "problem", "budget"),
    [
        ("ea", onell.Jump(10, 2), None),
        ("fast-ea:counting=shift", onell.Jump(10, 3), 300),
        ("fast-ea:beta=-1,counting=textbook", onell.OneMax(9), None),
        ("rls:restart=3", onell.Jump(8, 2), 500),
        ("one-plus-lambda-ea:lam=7,restart=auto", onell.Jump(12, 4), 3000),
        ("one-plus-lambda-ea:lam=5", onell.Jump(10, 2), 203),
        # On plateaus, a copy that wins a tie holds the search back.
        (
            "one-plus-lambda-ea:lam=6,rate=0.3,counting=textbook",
            onell.Unitation([0] * 6 + [1]),
            None,
        ),
        ("rls:flips=2", onell.Unitation([0, 0, 0, 1, 1, 1, 1, 1, 2.5]), 50),
        ("fast-rls:beta=1", onell.Jump(10, 3), 400),
        ("sd-ea:safety=1.1", PLATEAUS, None),
        ("sd-rls:safety=1.5,restart=9", PLATEAUS, None),
        ("sd-fea:gamma=0.6,safety=1.5", PLATEAUS, None),
        ("sd-fea:beta=-1,gamma=0.9,counting=practical", onell.Jump(10, 3), 500),
        # These are not elitist, so no shortcut may be taken.
        ("metropolis:alpha=2", PLATEAUS, 200),
        ("one-comma-lambda-ea:lam=2", onell.OneMax(12), 100),
    ],
)
def test_leaps_agree_with_the_patch_engine(name, problem, budget):
    assert_like_patches(name, problem, [NO_TABLES], 2000, budget=budget)


@pytest.mark.parametrize(
    "name",
    [
        "fast-ga:beta=1",
        "one-fifth-ga",
        "static-ga:lam=5,keep_mutant=false",
        "static-ga:lam=12,p_scale=0.2,counting=textbook",
        "lazy-ga:beta_lambda=1,restart=20",
    ],
)
def test_thinned_mutants_on_leading_ones_are_the_process_of_whole_ones(name):
    algorithm, problem = parse_algorithm(name), onell.LeadingOnes(24)
    assert_like_patches(name, problem, [NO_TABLES], 2000, budget=4000)  # too few for a shortcut
    run = partial(forced, NO_TABLES, algorithm, problem, seed=1)
    assert problem(run(budget=99).x) == run(budget=99).fitness
    assert counts(run()) != counts(algorithm.run(problem, seed=1))
    assert_keeps_its_promises(run, lambda whole: range(1, min(whole.evaluations + 2, 300)))


@pytest.mark.parametrize(
    ("name", "n", "distance", "left", "size"),
    [
        *(
            (a, 2**16, 8000, 1500, 6000)
            for a in ("rls", "ea", "fast-ga:limit=6", "static-ga:lam=3")
        ),
        ("fast-ga:limit=log", 2**12, 2048, 300, 20_000),  # the coarsest tables
        ("fast-ga:limit=log", 2**13, 4096, 600, 10_000),
    ],
)
def test_tables_give_the_exact_means_to_a_thousandth(name, n, distance, left, size):
    algorithm, problem = parse_algorithm(name), onell.OneMax(n)
    options = {"distance": distance, "target": n - left}
    _core.forget_tables()
    runs = [algorithm.run(problem, seed=s, **options) for s in range(size)]
    assert _core.table_bytes() > 5000
    for count in ("evaluations", "iterations"):
        ours = [getattr(run, count) for run in runs]
        assert_mean(ours, getattr(theory, f"expected_{count}")(algorithm, problem, **options))
        assert Z * stats.sem(ours) < 0.001 * np.mean(ours)


@pytest.mark.parametrize("name", ["fast-ga:limit=99", "one-fifth-ga", "one-fifth-ga:factor=2"])
def test_tables_of_the_real_size_agree_with_the_patch_engine(name):
    run = partial(parse_algorithm(name).run, onell.OneMax(2**15), distance=2000, target=2**15 - 700)
    patches = sample(partial(run, engine="patch"), range(600))
    for ours, theirs in zip(sample(run, range(600)), patches, strict=True):
        assert_alike(ours, theirs)


@pytest.mark.parametrize("name", ["ea", "fast-ea", "one-plus-lambda-ea:lam=10"])
def test_a_jump_of_years_has_the_exact_mean(name):
    algorithm, problem = parse_algorithm(name), onell.Jump(100, 6)
    runs = [algorithm.run(problem, seed=s).evaluations for s in range(1500)]
    mean = theory.expected_evaluations(algorithm, problem)
    assert_mean(runs, mean)
    assert_follows(np.array(runs), stats.expon(scale=mean).cdf)


def assert_keeps_its_promises(run, budgets):
    whole = run(trace=True)
    assert counts(whole) == counts(run())
    assert whole.found_at == whole.trace.evaluations[-1]
    for budget in budgets(whole):
        cut, rows = run(trace=True, budget=budget), np.sum(whole.trace.evaluations <= budget)
        assert counts(cut) == counts(run(budget=budget))
        assert cut.evaluations == min(budget, whole.evaluations)
        for column in ("evaluations", "fitness", "lam"):
            assert np.array_equal(getattr(cut.trace, column), getattr(whole.trace, column)[:rows])
        assert (cut.found_at, cut.fitness) == (cut.trace.evaluations[-1], cut.trace.fitness[-1])


@pytest.mark.parametrize(
    "name", [*ON_ONEMAX, "one-plus-lambda-ea:lam=4,restart=1", "sd-rls:safety=1.1", "sd-fea"]
)
@pytest.mark.parametrize("tables", [NO_TABLES, COARSE, FINE])
def test_every_budget_gives_a_prefix_with_or_without_a_trace(name, tables):
    run = partial(forced, tables, parse_algorithm(name), onell.OneMax(40), seed=1, target=37)
    assert_keeps_its_promises(run, lambda whole: range(1, min(whole.evaluations + 2, 200)))


@pytest.mark.parametrize("name", ["rls", "ea", "fast-ga:beta=2.1", "static-ga", "one-fifth-ga"])
def test_long_runs_keep_the_same_promises(name):
    def budgets(whole):
        return [*np.random.default_rng(1).integers(1, whole.found_at, 8), whole.found_at - 1]

    assert_keeps_its_promises(partial(parse_algorithm(name).run, TABLED, seed=1), budgets)


@pytest.mark.parametrize("algorithm", [onell.FastGA(), onell.OneFifthGA(), onell.OnePlusOneEA()])
def test_a_run_is_the_same_whoever_built_its_tables(algorithm):
    def run(seed):
        return counts(algorithm.run(TABLED, seed=seed, distance=TABLED.n >> seed % 4))

    def cold(seed):
        _core.forget_tables()
        return run(seed)

    alone = [cold(seed) for seed in range(8)]
    _core.forget_tables()
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(run, range(8))) == alone


def test_the_tables_that_are_kept_stay_under_50_megabytes():
    held = []
    for beta in (2.0, 2.1, 2.2, 2.3, 2.4, 2.5):
        onell.FastGA(beta).run(onell.OneMax(2**21), seed=1)
        held.append(_core.table_bytes())
    assert 10e6 < max(held) < 50e6


@pytest.mark.parametrize(
    ("algorithm", "problem"),
    [
        (onell.OnePlusOneEA(), onell.Jump(100, 12)),
        (onell.OnePlusLambdaEA(7), onell.Jump(1000, 30)),
        (onell.RLS(), onell.Jump(50, 5)),
        (onell.RLS(flips=3), onell.OneMax(2**12)),
    ],
)
def test_a_count_past_64_bits_is_an_error_unless_a_limit_comes_first(algorithm, problem):
    with pytest.raises(OverflowError, match="more than 2\\^63") as raised:
        algorithm.run(problem, seed=3)
    for budget in (2**62 + 1, 2**63 - 2):
        result = algorithm.run(problem, seed=3, budget=budget)
        assert (result.evaluations, result.stop) == (budget, "budget")
        assert result.iterations == -((1 - budget) // getattr(algorithm, "lam", 1))
    timed = algorithm.run(problem, seed=3, time_limit=0.1)
    assert timed.stop == "time"
    assert timed.iterations < timed.evaluations < 2**40
    assert timed.found_at == result.found_at == raised.value.onell_result.found_at


@pytest.mark.parametrize("k", [8, 9])
def test_a_leap_beyond_the_digits_of_a_double_lands_anywhere_in_its_iteration(k):
    algorithm, problem = onell.OnePlusLambdaEA(8), onell.Jump(100, k)
    runs = [algorithm.run(problem, seed=s, budget=2**63 - 2) for s in range(500)]
    rests = np.array([run.evaluations - run.found_at for run in runs if run.stop == "optimum"])
    assert_follows(rests, stats.randint(0, 8).cdf)
    mean = theory.expected_evaluations(algorithm, problem)
    assert_follows(np.array([run.evaluations for run in runs]), stats.expon(scale=mean).cdf)


def test_many_free_children_do_not_swell_the_tables():
    _core.forget_tables()
    algorithm = onell.FastGA(1, counting="skip", children_scale=3)
    algorithm.run(onell.OneMax(2**20), seed=1, distance=3 * 2**18, budget=300_000)
    assert 1e6 < _core.table_bytes() < 25e6


def test_the_clock_is_read_between_huge_iterations():
    huge = onell.StaticGA(3e7), onell.OneMax(2**40)
    result = forced(NO_TABLES, *huge, seed=1, time_limit=1e-9)
    assert result.stop == "time"
    assert 0 < result.iterations < 10
