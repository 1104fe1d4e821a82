"""A function that gives two values for one string draws a warning, and no other does."""

import pickle
import warnings

import numba
import numpy as np
import pytest

import onell

N = 100


def noisy():
    rng = np.random.default_rng(1)
    return lambda x: x.sum(axis=-1) + rng.normal(0, 3, x.shape[:-1])


def warnings_of(call, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = call(*arguments, **options)
    return result, [each for each in caught if "noisy" in str(each.message)]


@pytest.mark.parametrize("optimize", [onell.maximize, onell.minimize])
@pytest.mark.parametrize("algorithm", [onell.FastGA(), onell.RLS(), onell.StaticGA(4)])
@pytest.mark.parametrize("vectorized", [False, True])
def test_noise_draws_one_warning_and_no_further_call(optimize, algorithm, vectorized):
    f, calls = noisy(), []

    def counted(x):
        calls.append(len(x) if vectorized else 1)
        return f(x)

    options = {"algorithm": algorithm, "vectorized": vectorized, "budget": 3000, "seed": 1}
    result, (warning,) = warnings_of(optimize, counted, N, **options)
    assert sum(calls) == result.evaluations == 3000
    assert warning.filename == __file__ and "average" in str(warning.message)


def test_noise_in_whole_numbers_or_in_a_long_string_is_seen():
    rng = np.random.default_rng(1)
    for n, budget in ((N, 2000), (10_000, 60_000)):
        f = lambda x: int(x[:50].sum() + 100 * rng.integers(5))  # noqa: E731
        assert warnings_of(onell.maximize, f, n, budget=budget, seed=1)[1]


def test_noise_in_numba_is_seen():
    f = numba.njit(lambda x: x.sum() + np.random.normal(0, 3))
    assert len(warnings_of(onell.maximize, f, N, budget=10_000, seed=1)[1]) == 1


def test_a_search_warns_once_though_it_is_pickled():
    def searched():
        f, search = noisy(), onell.RLS().search(10, budget=3000, seed=1)
        for step in range(3000):
            search = search if step % 500 else pickle.loads(pickle.dumps(search))
            search.tell(f(search.ask()))

    assert len(warnings_of(searched)[1]) == 1


WEIGHTS = np.random.default_rng(1).normal(size=12)
ORDER = np.random.default_rng(2)


@pytest.mark.parametrize(
    "f",
    [
        lambda x: int(x @ 2 ** np.arange(12)) * 7919 % 4099,
        lambda x: sum(ORDER.permutation(WEIGHTS[x])),  # its last digits vary
        lambda x: sum(ORDER.permutation(WEIGHTS[x]).astype(np.float32), np.float32(0)),
        lambda x: np.nan if x[0] else np.inf if x[1] else x.sum(),
        lambda x: 10**400 + int(x.sum()),
    ],
)
@pytest.mark.parametrize("algorithm", [onell.FastGA(1.2, restart=2), onell.OnePlusOneEA(3)])
def test_a_function_without_noise_draws_no_warning(f, algorithm):
    assert not warnings_of(onell.maximize, f, 12, algorithm=algorithm, budget=4000, seed=1)[1]
