"""A weighted Ising ring with its deltas, in every language that a user may write them in."""

import ctypes
from functools import cache

import numba
import numpy as np
import pytest
from scipy import LowLevelCallable

N = 40
WEIGHTS = np.random.default_rng(1).integers(1, 9, N)
OPTIMUM = int(WEIGHTS.sum())

_STRING = ctypes.POINTER(ctypes.c_uint8), ctypes.c_ssize_t
_FLIPS = ctypes.POINTER(ctypes.c_uint32), ctypes.c_ssize_t


def f(x):
    return (WEIGHTS * (x == np.roll(x, -1))).sum()


def delta(x, flips):
    total = 0
    for i in flips:
        for edge, other in ((i, (i + 1) % N), ((i - 1) % N, (i - 1) % N)):
            if other not in flips:
                total += WEIGHTS[edge] * (1 - 2 * (x[i] == x[other]))
    return total


def prepare(x):
    """What each edge would gain by changing."""
    return WEIGHTS * (1 - 2 * (x == np.roll(x, -1)))


def delta_by_memo(x, flips, memo):
    total = 0
    for i in flips:
        total += memo[i] * ((i + 1) % N not in flips) + memo[i - 1] * ((i - 1) % N not in flips)
    return total


def update(x, flips, memo):
    """It reads x, so it is right only before the flips."""
    for i in flips:
        for edge, other in ((i, (i + 1) % N), ((i - 1) % N, (i - 1) % N)):
            if other not in flips:
                memo[edge] = WEIGHTS[edge] * (2 * (x[i] == x[other]) - 1)


def f_in_c(function):
    def call(x, n, data):
        return function(np.array(x[:n], bool))

    return LowLevelCallable(ctypes.CFUNCTYPE(ctypes.c_double, *_STRING, ctypes.c_void_p)(call))


def delta_in_c(function):
    def call(x, n, flips, count, data):
        return function(np.array(x[:n], bool), np.array(flips[:count]))

    kind = ctypes.CFUNCTYPE(ctypes.c_double, *_STRING, *_FLIPS, ctypes.c_void_p)
    return LowLevelCallable(kind(call))


njit = cache(numba.njit)
LANGUAGES = {"python": lambda function: function, "numba": njit, "c": delta_in_c}
each_language = pytest.mark.parametrize("wrap", LANGUAGES.values(), ids=list(LANGUAGES))
MEMO = {"delta": delta_by_memo, "prepare": prepare, "update": update}
WAYS = {
    "python": {"f": f, "delta": delta},
    "python with a memo": {"f": f, **MEMO},
    "numba f": {"f": njit(f)},
    "numba": {"f": njit(f), "delta": njit(delta)},
    "numba with a memo": {"f": f, **{name: njit(part) for name, part in MEMO.items()}},
    "numba with a python update": {"f": f, **MEMO, "delta": njit(delta_by_memo)},
    "c f": {"f": f_in_c(f)},
    "c": {"f": f_in_c(f), "delta": delta_in_c(delta)},
}
