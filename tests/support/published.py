"""Figures of other programs, which both runs and exact means are compared with.

The two studies of the GA count as "skip" does. Chen, Buzdalov, Doerr and Dang (FOGA 2023) leave
out the first evaluation. Nguyen, Le, Doerr and Dang (FOGA 2025) count it, and start at distance
n/2.
"""

import csv
from pathlib import Path

import numpy as np
import pytest

import onell

_RIVALS_FILE = Path(__file__).parents[1] / "reproduction" / "rivals.csv"
# The last column credits each row.
RIVALS = list(csv.DictReader(_RIVALS_FILE.read_text("utf-8").splitlines()))

# On OneMax: n, the mean evaluations, and their standard error.
CHEN_MEANS = [(100, 596.478, 124.786 / 500**0.5), (1000, 6605.074, 521.323 / 500**0.5)]
NGUYEN_MEANS = [(100, 582.624, 118.511 / 1000**0.5), (1000, 6587.452, 530.32 / 1000**0.5)]
CHEN_GA = onell.FitnessDependentGA(counting="skip", rounding="nearest")
# The exact mean of Chen et al.'s optimal policy, by n.
CHEN_OPTIMA = {50: 242.996632156365, 100: 526.6769792770503, 500: 2916.939393523552}


def built(expression):
    """The algorithm or the problem that a cell of rivals.csv spells."""
    return eval(expression, {name: getattr(onell, name) for name in onell.__all__})


def rounded_root(n):
    """Nguyen et al.'s λ = √(n/(n − f)), to the nearest whole number, with halves down."""
    return np.ceil(np.sqrt(n / (n - np.arange(n))) - 0.5)


def chen_policy(instances, n):
    """The λ and the remaining evaluations of Chen et al.'s optimal policy, by fitness."""
    path = instances.parent / "published" / "optimal-policy.csv"
    if not path.exists():
        pytest.skip("Chen et al.'s optimal policy is not beside the public instance files")
    table = np.loadtxt(path, delimiter=",", skiprows=1)
    _, _, lam, remaining = np.array(sorted(table[table[:, 0] == n].tolist())).T
    return lam, remaining
