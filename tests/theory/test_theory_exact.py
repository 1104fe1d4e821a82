"""Exact runtimes against known values, closed forms and two independent models."""

import math
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from support.theory_oracles import COUNTINGS, assert_matches_strings, in_decimals, precisely

from onell import (
    RLS,
    Cliff,
    DoubleFastGA,
    FastEA,
    FastGA,
    FitnessDependentGA,
    Jump,
    LazyGA,
    OneMax,
    OnePlusLambdaEA,
    OnePlusOneEA,
    PolicyGA,
    StaticGA,
    Unitation,
)
from onell.theory import (
    expected_evaluations,
    expected_iterations,
    progress_probability,
)
from onell.theory._chains import blocks, runtime

SCHEMES = [
    {"counting": counting, "keep_mutant": keep} for counting in COUNTINGS for keep in (True, False)
]
# By fitness: λ, children, p and c.
WILD = ([2.5, 1, 9, 3, 1.2, 2, 4], [1, 6.5, 2, 1, 3, 9, 2], [0.9, 0.3, 1, 1e-3, 1, 0.5, 0.2])
WILD += ([0.4, 0.95, 0.2, 1, 0.6, 1e-3, 0.5],)
GAS = [
    lambda **scheme: FastGA(1.5, **scheme),
    lambda **scheme: StaticGA(2.5, rounding="nearest", **scheme),
    lambda **scheme: FitnessDependentGA(rounding="up", **scheme),
    lambda **scheme: DoubleFastGA(limit=2, **scheme),
    lambda **scheme: LazyGA(beta_c=0.5, limit=2, **scheme),
]
SCALED = partial(StaticGA, 2.3, rounding="random", children_scale=1.5, c_scale=1.7)
ALGORITHMS = [make(**scheme) for make in GAS for scheme in SCHEMES[:4]]
ALGORITHMS += [SCALED(**scheme) for scheme in SCHEMES]
ALGORITHMS += [
    make(counting=counting)
    for make in (OnePlusOneEA, FastEA, partial(FastEA, limit=9), partial(OnePlusLambdaEA, 3, 1.5))
    for counting in COUNTINGS
]
TIED = Unitation([1, 1, 1, 0, 2])
TWO_PEAKS = Unitation([0.5, 6, 0.5, 6, 5.9])


@pytest.mark.parametrize(
    ("algorithm", "problem", "digits"),
    [
        (RLS(), OneMax(100), "450.4230"),
        (OnePlusOneEA(counting="textbook"), OneMax(100), "1070.5385"),
        (OnePlusOneEA(counting="textbook"), OneMax(1000), "16895.6893"),
        (FastGA(), OneMax(32), "181.5425718"),
        (FastGA(counting="skip"), OneMax(32), "185.3132391"),
        (FastGA(counting="shift"), OneMax(32), "166.9460552"),
        (StaticGA(4, p_scale=0.5, children_scale=2, c_scale=0.5), OneMax(40), "250.4431763"),
        (FastGA(limit=10, counting="textbook", keep_mutant=True), Jump(20, 4), "120708.041"),
    ],
)
def test_known_values(algorithm, problem, digits):
    places = len(digits.partition(".")[2])
    assert f"{expected_evaluations(algorithm, problem):.{places}f}" == digits


@pytest.mark.parametrize("algorithm", ALGORITHMS, ids=repr)
@pytest.mark.parametrize("problem", [OneMax(4), TIED, TWO_PEAKS], ids=repr)
def test_equals_a_chain_over_real_strings(algorithm, problem):
    assert_matches_strings(algorithm, problem, [None, 2])


@pytest.mark.parametrize(
    ("algorithm", "problem"),
    [
        (RLS(), Unitation([0, 1, 1, 1, 1, 2])),
        (OnePlusOneEA(2.5), Unitation([3, 3, 1, 3, 4, 3, 3])),
        (FastEA(-1), Unitation([6, 5, 4, 3, 2, 1, 0])),
        (StaticGA(3.9, keep_mutant=False), Unitation([2, 1, 2, 0, 2, 3])),
        (StaticGA(50), Jump(5, 3)),
        (FastGA(), Unitation([1, 0, 0, 0])),
        (FitnessDependentGA(), Unitation([-90, 0, 0.5, 0.9, 0.999, 1])),
        (FastGA(limit="log"), Unitation([2**62, 2**62 + 1, 2**62, 2**62 + 2])),
        (LazyGA(limit=7), Jump(3, 2)),
        (StaticGA(2, counting="textbook"), Unitation([0, 1, 2, 3, 3, 3])),
        (FastGA(), Unitation([5, 5, 5])),
        (RLS(2), OneMax(5)),
        (LazyGA(limit=2, counting="skip"), TIED),
        (DoubleFastGA(limit=2, counting="shift"), TIED),
        (FitnessDependentGA(rounding="random", p_scale=2, children_scale=0.7), TWO_PEAKS),
        (RLS(3), Unitation([1, 0, 1, 2, 1, 1, 3])),
        (OnePlusLambdaEA(4, rate=9), Jump(5, 2)),
        (StaticGA(2, p_scale=9, c_scale=2), OneMax(4)),
        (FastGA(limit=2, p_scale=9, c_scale=1.5), OneMax(4)),
        (FitnessDependentGA(p_scale=3, c_scale=2), OneMax(5)),
        (PolicyGA(WILD[0], rounding="random", p_scale=0.5, children_scale=2), Jump(4, 2)),
        (PolicyGA(WILD[0], p=WILD[2], c_scale=1.5, counting="skip"), OneMax(5)),
    ],
    ids=repr,
)
def test_equals_real_strings_from_every_distance(algorithm, problem):
    assert_matches_strings(algorithm, problem, [None, *range(problem.n + 1)])


@pytest.mark.parametrize("make", [*GAS, OnePlusOneEA, FastEA, partial(OnePlusLambdaEA, 3)])
def test_a_cliff_equals_real_strings(make):
    assert_matches_strings(make(), Cliff(4, 3), [None, 2])


@pytest.mark.parametrize("scheme", SCHEMES, ids=str)
@pytest.mark.parametrize(
    "problem",
    [OneMax(4), Unitation([1, 1, 4, 1, 0, 6]), Unitation([2, 5, 2, 5, 0])],
    ids=repr,
)
def test_a_wild_policy_equals_real_strings(problem, scheme):
    assert_matches_strings(PolicyGA(*WILD, rounding="random", **scheme), problem, [None, 2])


@pytest.mark.parametrize(
    "algorithm",
    [RLS(2), OnePlusLambdaEA(2), FitnessDependentGA(keep_mutant=False), PolicyGA(*WILD)],
    ids=lambda algorithm: type(algorithm).__name__,
)
@pytest.mark.parametrize("problem", [OneMax(5), Jump(4, 2), Unitation([3, 0, 1, 4, 6])], ids=repr)
@pytest.mark.parametrize("target", [-math.inf, 2.5, 4, 99])
def test_a_target_equals_real_strings(algorithm, problem, target):
    assert_matches_strings(algorithm, problem, [None, 3], target)


@pytest.mark.parametrize("algorithm", [RLS(), *ALGORITHMS], ids=repr)
def test_one_and_two_bits(algorithm):
    assert_matches_strings(algorithm, OneMax(1), [None, 0])
    assert_matches_strings(algorithm, OneMax(2), [1])


@pytest.mark.parametrize(("n", "k", "lam"), [(26, 24, 1), (22, 21, 2), (16, 1, 9)])
def test_equals_decimal_arithmetic_where_floats_would_cancel(n, k, lam):
    problem = Jump(n, k)
    values = [problem(np.arange(n) < ones) for ones in range(n + 1)]
    exact = in_decimals(n, values, lam, Fraction(lam, n), Fraction(1, lam))
    algorithm = StaticGA(lam, counting="textbook", keep_mutant=True)
    assert k == 1 or exact > 1e19
    assert expected_iterations(algorithm, problem) == precisely(exact)
    assert expected_evaluations(algorithm, problem) == precisely(1 + 2 * lam * exact)


@pytest.mark.parametrize("k", [2, 10, 60])
def test_the_jump_of_an_ea_has_its_closed_form(k):
    n, ea = 1000, OnePlusOneEA(counting="textbook")
    chance = float(Fraction(n - 1, n) ** (n - k) / n**k)
    assert progress_probability(ea, Jump(n, k), k) == precisely(chance)
    assert expected_iterations(ea, Jump(n, k), distance=k) == precisely(1 / chance)


def test_a_needle_takes_as_long_as_the_walk_on_the_cube():
    # Over a plateau the parent moves both ways, and plain elimination would lose every digit.
    n, step, total = 200, Fraction(0), Fraction(0)
    for ones in range(n):
        step = (n + ones * step) / (n - ones)
        total += step
    assert expected_iterations(RLS(), Unitation([0] * n + [1]), n) == precisely(float(total))


@pytest.mark.parametrize(("n", "distance"), [(2**20, 2**19), (2**40, 1000)])
def test_rls_collects_coupons(n, distance):
    harmonic = math.fsum(1 / d for d in range(1, distance + 1))
    assert expected_iterations(RLS(), OneMax(n), distance) == precisely(n * harmonic)


@pytest.mark.parametrize(
    ("algorithm", "problem"),
    [
        (StaticGA(8), OneMax(200)),
        (FitnessDependentGA(keep_mutant=False), OneMax(40)),
        (StaticGA(3, counting="textbook"), Unitation([ones // 3 for ones in range(37)])),
        (StaticGA(5.5, counting="shift", rounding="random", children_scale=60), OneMax(100)),
        (OnePlusLambdaEA(5000, rate=3), OneMax(300)),
        (PolicyGA([1, 30] * 40, [400, 2] * 40, c=[0.01, 0.9] * 40, counting="skip"), OneMax(80)),
    ],
    ids=["static", "fitness-dependent", "staircase", "children", "mutants", "policy"],
)
def test_neither_truncation_nor_blocks_change_the_value(algorithm, problem, monkeypatch):
    usual = expected_evaluations(algorithm, problem)
    monkeypatch.setattr(runtime, "_truncation_errors", lambda landscape: [1e-40])
    monkeypatch.setattr(blocks, "_BLOCK_NUMBERS", 2**12)
    assert usual == precisely(expected_evaluations(algorithm, problem))


def test_too_coarse_a_truncation_is_noticed(monkeypatch):
    usual = expected_evaluations(StaticGA(4), OneMax(100))
    monkeypatch.setattr(runtime, "_truncation_errors", lambda landscape: [1e-3, 1e-7, 1e-20])
    assert expected_evaluations(StaticGA(4), OneMax(100)) == precisely(usual)


@pytest.mark.parametrize(
    ("algorithm", "problem", "distance"),
    [
        (RLS(), Jump(10, 2), None),
        (RLS(), Jump(10, 3), 2),
        # The trap is met with probability 2^−2000, which no float holds.
        (RLS(), Unitation([1.5, *range(1, 2001)]), None),
        (OnePlusOneEA(rate=10), OneMax(10), None),
    ],
    ids=["jump", "in-the-gap", "rare-trap", "complements"],
)
def test_an_optimum_that_may_be_missed_gives_infinity(algorithm, problem, distance):
    assert expected_evaluations(algorithm, problem, distance) == math.inf
    assert expected_iterations(algorithm, problem, distance) == math.inf


def test_a_trap_that_cannot_be_met_does_not_count():
    assert expected_iterations(RLS(), Unitation([1.5, 1, 2, 3]), distance=1) == precisely(3)
    assert expected_iterations(OnePlusOneEA(rate=10), OneMax(10), distance=10) == 1
    assert progress_probability(RLS(), Jump(10, 2), 2) == 0
