import pickle
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import onell

WEIGHTS = np.arange(30) % 7 - 2
ALGORITHMS = [
    onell.RLS(),
    onell.FastEA(),
    onell.FastGA(beta=1.5),
    onell.OneFifthGA(counting="textbook"),
    onell.LazyGA(keep_mutant=False),
]


def score(x):
    return x @ WEIGHTS


def random_rule(step):
    return step.rng.uniform(1, 9)


def recording(seen, f=score):
    def record(x):
        seen.extend(np.atleast_2d(x))
        return f(x)

    return record


def drive(search, f=score):
    while not search.done:
        search.tell(f(search.ask()))
    return search.result


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("end", [{"budget": 333}, {"target": 35}])
def test_all_three_ways_make_the_same_queries(algorithm, end):
    one, many, asked = [], [], []
    same = {"seed": 1, "trace": True, **end}
    result = onell.maximize(recording(one), 30, algorithm=algorithm, **same)
    batched = onell.maximize(recording(many), 30, algorithm=algorithm, vectorized=True, **same)
    assert batched == result == drive(algorithm.search(30, **same), recording(asked))
    assert np.array_equal(one, many) and np.array_equal(one, asked)
    values = score(np.array(one))
    assert (result.evaluations, result.fitness) == (len(one), values.max())
    assert result.found_at == values.argmax() + 1
    assert np.array_equal(result.x, one[values.argmax()])


def test_minimizing_mirrors_maximizing_in_the_users_own_sign():
    high = onell.maximize(score, 30, seed=1, target=35, trace=True)
    low = onell.minimize(lambda x: -score(x), 30, seed=1, target=-35, trace=True)
    assert (low.fitness, low.evaluations, low.stop) == (-high.fitness, high.evaluations, "target")
    assert np.array_equal(low.trace.fitness, -high.trace.fitness)
    search = onell.FastGA().search(30, seed=1, target=-35, trace=True, minimize=True)
    assert drive(search, lambda x: -score(x)) == low


@pytest.mark.parametrize("vectorized", [False, True])
def test_a_function_may_spoil_its_argument_and_reuse_its_result(vectorized):
    buffer = np.zeros(4096)

    def spoiling(x):
        values = buffer[: len(np.atleast_2d(x))]
        values[:] = score(x)
        x[:] = True
        return values

    spoiled = onell.maximize(spoiling, 30, seed=1, budget=500, vectorized=vectorized)
    assert spoiled == onell.maximize(score, 30, seed=1, budget=500)
    assert score(spoiled.x) == spoiled.fitness


@pytest.mark.parametrize(
    "convert",
    [
        float,
        np.float32,
        np.array,
        lambda v: np.array([[v]]),
        lambda v: (v,),
        lambda v: np.uint8(v + 100),
        lambda v: 10**400 + v,
        lambda v: np.uint64(2**63 + 100 + v),
        lambda v: 1 + Fraction(v, 10**30),
        lambda v: Decimal(v) / 10,
        lambda v: v if v % 2 else float(v),
    ],
)
@pytest.mark.parametrize("sense", [onell.maximize, onell.minimize])
def test_any_kind_of_number_ranks_exactly(convert, sense):
    converted = sense(lambda x: convert(int(score(x))), 30, seed=1, budget=500, trace=True)
    plain = sense(score, 30, seed=1, budget=500, trace=True)
    assert np.array_equal(converted.trace.evaluations, plain.trace.evaluations)
    assert converted.fitness == converted.trace.fitness[-1] == np.ravel(convert(plain.fitness))[0]


@pytest.mark.parametrize("value", [None, "3", 1j, np.complex64(1), (1, 2), np.zeros(2), [], {}])
def test_what_is_no_number_is_refused(value):
    with pytest.raises(TypeError, match="one real number"):
        onell.maximize(lambda x: value, 5, budget=9)


@pytest.mark.parametrize(("sense", "worst"), [(onell.maximize, -np.inf), (onell.minimize, np.inf)])
def test_nan_ranks_below_everything_with_one_warning(sense, worst):
    with pytest.warns(RuntimeWarning, match="NaN") as caught:
        result = sense(lambda x: worst if x[:3].all() else np.nan, 9, seed=1, budget=900)
    assert caught[0].filename == __file__
    assert len(caught) == 1 and result.fitness == worst and result.x[:3].all()


@pytest.mark.parametrize("kind", [ZeroDivisionError, StopIteration, KeyboardInterrupt])
def test_an_exception_keeps_its_traceback_and_the_best_so_far(kind):
    seen = []

    def failing(x):
        if len(seen) == 50:
            raise kind
        return recording(seen)(x)

    with pytest.raises(kind) as caught:
        onell.maximize(failing, 30, seed=1, budget=99)
    if kind is KeyboardInterrupt:
        result = caught.value.result
    else:
        result = caught.value.onell_result
        assert traceback.extract_tb(caught.tb)[-1].name == "failing"
    assert (result.evaluations, result.fitness) == (50, max(map(score, seen)))
    assert score(result.x) == result.fitness


@pytest.mark.parametrize("vectorized", [False, True])
def test_a_callback_sees_each_new_best_and_may_stop_the_run(vectorized):
    bests, seen = [], []
    result = onell.maximize(
        recording(seen),
        30,
        algorithm=onell.StaticGA(6),
        vectorized=vectorized,
        callback=lambda best: bests.append(best) or best.fitness >= 30,
        budget=9999,
        seed=1,
        trace=True,
    )
    assert (result.stop, result.evaluations) == ("interrupted", len(seen))
    assert result.fitness == max(map(score, seen))
    assert [b.found_at for b in bests] == result.trace.evaluations[: len(bests)].tolist()
    assert all(score(best.x) == best.fitness for best in bests)
    assert [b.fitness >= 30 for b in bests].index(True) == len(bests) - 1


def test_progress_goes_to_standard_error(capsys):
    onell.maximize(score, 30, budget=200, progress=True)
    captured = capsys.readouterr()
    assert "200/200" in captured.err and not captured.out


def test_one_of_our_problems_may_stand_for_the_function():
    problem = onell.LeadingOnes(20)
    assert onell.maximize(problem, seed=1) == onell.FastGA().run(problem, seed=1)
    assert onell.minimize(problem, seed=1, target=0).fitness == 0
    family = onell.PlantedSat(40)
    assert onell.maximize(family, seed=1, callback=print) == onell.FastGA().run(family, seed=1)


def test_a_callback_sees_the_iteration_that_is_under_way():
    bests = []
    onell.maximize(score, 30, algorithm=onell.RLS(), budget=99, callback=bests.append)
    assert {best.evaluations - best.iterations for best in bests} == {1}


def test_a_failing_callback_loses_no_value_of_its_batch():
    seen = []
    options = {"algorithm": onell.StaticGA(20), "vectorized": True, "budget": 999, "seed": 1}
    with pytest.raises(ZeroDivisionError) as caught:
        onell.maximize(recording(seen), 30, callback=lambda r: 0 / (r.evaluations < 2), **options)
    result = caught.value.onell_result
    assert (result.evaluations, result.fitness) == (len(seen), max(map(score, seen)))


def test_a_list_that_holds_itself_is_no_crash():
    value = []
    value.append(value)
    with pytest.raises(TypeError, match="one real number"):
        onell.maximize(lambda x: value, 5, budget=9)


def test_a_data_frame_is_read_by_its_values():
    frame = pytest.importorskip("pandas").DataFrame
    result = onell.maximize(lambda x: frame(score(x)), 30, vectorized=True, seed=1, budget=99)
    assert result == onell.maximize(score, 30, seed=1, budget=99)


@pytest.mark.parametrize("algorithm", [*ALGORITHMS, onell.CustomGA(random_rule)])
def test_a_search_may_be_pickled_at_every_point(algorithm):
    same = {"seed": 1, "budget": 300, "trace": True, "start": np.zeros(30)}
    search = algorithm.search(30, **same)
    while not search.done:
        search = pickle.loads(pickle.dumps(search))
        candidates = search.ask()
        search = pickle.loads(pickle.dumps(search))
        search.tell(score(candidates))
    result = pickle.loads(pickle.dumps(search)).result
    assert result == drive(algorithm.search(30, **same))
    assert score(result.x) == result.fitness


def test_a_wrong_tell_changes_nothing():
    search = onell.StaticGA(4).search(30, seed=1, budget=200)
    assert (search.result.evaluations, search.result.stop) == (0, None)
    while not search.done:
        with pytest.raises(RuntimeError, match="follow ask"):
            search.tell([1])
        candidates = search.ask()
        values = score(candidates).tolist()
        for wrong in (values[1:], [*values, 1], [*values[1:], None], 3):
            with pytest.raises((ValueError, TypeError)):
                search.tell(wrong)
        assert np.array_equal(search.ask(), candidates)
        search.tell(values)
    assert search.result == drive(onell.StaticGA(4).search(30, seed=1, budget=200))
    with pytest.raises(RuntimeError, match="done"):
        search.ask()


def test_a_huge_population_comes_in_bounded_batches():
    n, algorithm, sizes = 20_000, onell.StaticGA(500), []
    search = algorithm.search(n, seed=1, budget=1500)
    while not search.done:
        candidates = search.ask()
        sizes.append(candidates.nbytes)
        search = pickle.loads(pickle.dumps(search))
        search.tell(candidates.sum(axis=1))
    assert max(sizes) <= 2**22
    assert search.result == onell.maximize(np.sum, n, algorithm=algorithm, seed=1, budget=1500)


def test_the_clock_ends_a_search_and_a_vectorized_run():
    assert drive(onell.FastGA().search(30, time_limit=0.02)).stop == "time"
    assert onell.maximize(score, 30, vectorized=True, time_limit=0.02).stop == "time"


@pytest.mark.parametrize("answer", [1, "enough", np.array([True]), [0]])
def test_a_callback_stops_on_any_true_value(answer):
    result = onell.maximize(score, 30, budget=99, callback=lambda best: answer)
    assert (result.stop, result.evaluations) == ("interrupted", 1)


def test_threads_that_share_a_search_cannot_corrupt_it():
    search = onell.FastGA().search(30, seed=1, budget=20_000, trace=True)

    def meddle(_):
        while not search.done:
            with suppress(RuntimeError, ValueError):  # another thread was quicker
                search.tell(score(search.ask()))

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(meddle, range(4)))
    assert search.result.evaluations == 20_000


@pytest.mark.parametrize("optimize", [onell.maximize, onell.minimize])
@pytest.mark.parametrize("restart", ["auto", 0.5])
def test_restart_sets_that_of_the_algorithm(optimize, restart):
    def run(**options):
        return optimize(lambda x: x @ np.arange(20) % 37, 20, budget=3000, seed=1, **options)

    assert run(restart=restart) == run(algorithm=onell.FastGA(restart=restart)) != run()
    assert run(algorithm=onell.RLS(), restart=restart) == run(algorithm=onell.RLS(restart=restart))
    with pytest.raises(ValueError, match="restart"):
        run(restart="often")
