import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import special, stats
from support.margins import assert_follows, assert_mean

from onell import _core
from onell._base import seeds
from onell._problems.base import Setup

WORDS = seeds.words(1, seeds.SEARCH)
DRAWS = 200_000
HUGE = 2**40


@pytest.mark.parametrize("seed", [0, 1, 12345, 2**32, 2**63 + 11, 2**64 - 1, 2**64, 10**50])
def test_the_generator_gives_numpys_stream(seed):
    ours = _core.probe_words(Setup("patch", seed, None).search_words(), 1000)
    assert np.array_equal(ours, np.random.SFC64(seed).random_raw(1000))


@pytest.mark.parametrize("least", [0, 1])
@pytest.mark.parametrize(
    ("size", "p"),
    [
        (1, 0.3),
        (2, 0.5),
        (3, 0.9995),
        (10, 0.1),
        (30, 0.97),
        (100, 1e-4),
        (100, 0.29),
        (100, 0.31),
        (40, 0.9),
        (10**4, 0.5),
        (10**6, 0.99999),
        (HUGE, 1 / HUGE),
        (HUGE, 25 / HUGE),
        (HUGE, 35 / HUGE),
        (HUGE, 1e-6),
        (HUGE, 0.5),
    ],
)
def test_binomial_draws_follow_scipy(size, p, least):
    distribution = stats.binom(size, p)
    lost = distribution.cdf(least - 1)
    sample = _core.probe_binomial(WORDS, size, p, least, DRAWS)
    assert least <= sample.min() <= sample.max() <= size
    assert_follows(sample, lambda k: np.maximum(distribution.cdf(k) - lost, 0) / (1 - lost))


def hypergeometric_cdf(total, good, draws):
    """By summing exact ratios of neighbours: SciPy's own loses its digits at 2^40."""
    mean, reach = draws * good // total, 30 + 9 * math.isqrt(min(good, draws) // 4 + 1)
    low = max(0, good + draws - total, mean - reach)
    k = np.arange(low, min(good, draws, mean + reach), dtype=np.longdouble)
    ratios = (good - k) * (draws - k) / ((k + 1) * (total - good - draws + k + 1))
    logs = np.concatenate([[0], np.cumsum(np.log(ratios))]).astype(float)
    cumulative = np.concatenate([[0], np.cumsum(special.softmax(logs))])
    return lambda values: cumulative[values - low + 1]


SMALL_URNS = [(2, 1, 1), (5, 5, 3), (10, 7, 6), (20, 3, 16), (50, 17, 17), (40, 35, 30)]
SMALL_URNS += [(1000, 2, 900), (1000, 500, 16), (1000, 20, 20), (5000, 2500, 2500)]
HUGE_URNS = [(HUGE, HUGE // 3, 1), (HUGE, HUGE // 3, 16), (HUGE, HUGE // 3, 17)]
HUGE_URNS += [(HUGE, 2**20, 2**21), (HUGE, 9, HUGE // 2), (HUGE, HUGE - 2**22, 2**20)]
HUGE_URNS += [(HUGE, HUGE // 2, 2**24)]


@pytest.mark.parametrize("tabulate", [False, True])
@pytest.mark.parametrize("urn", SMALL_URNS)
def test_hypergeometric_draws_follow_scipy(urn, tabulate):
    sample = _core.probe_hypergeometric(WORDS, *urn, tabulate, DRAWS)
    assert_follows(sample, stats.hypergeom(*urn).cdf)


@pytest.mark.parametrize(
    ("urn", "tabulate"),
    [(urn, tabulate) for urn in HUGE_URNS for tabulate in (False, True)]
    + [((HUGE, HUGE // 2, HUGE // 3), False)],
)
def test_hypergeometric_draws_are_right_at_the_largest_size(urn, tabulate):
    sample = _core.probe_hypergeometric(WORDS, *urn, tabulate, DRAWS)
    assert_follows(sample, hypergeometric_cdf(*urn))


def exact_ratio(parameters, k):
    """P(k + 1) / P(k), of a binomial with two parameters or a hypergeometric with three."""
    if len(parameters) == 2:
        size, p = map(Fraction, parameters)
        return (size - k) * p / ((k + 1) * (1 - p))
    total, good, draws = parameters
    return Fraction((good - k) * (draws - k), (k + 1) * (total - good - draws + k + 1))


def largest(parameters):
    return parameters[0] if len(parameters) == 2 else min(parameters[1:])


BELLS = [(70, 0.45), (10**6, 4e-5), (HUGE, 0.5), (HUGE, 1e-10), (50, 17, 17), (10**6, 17, 17)]
BELLS += [(HUGE, HUGE // 2, HUGE // 3), (HUGE, 2**20, 2**21), (HUGE, HUGE // 3, 17)]


@pytest.mark.parametrize("parameters", BELLS)
def test_the_rejection_test_is_exact_to_double_precision(parameters):
    _, mode, _, _ = _core.probe_ratio_of_uniforms(parameters, [])
    values = range(mode, min(mode + 3000, largest(parameters)) + 1)
    heights, *_ = _core.probe_ratio_of_uniforms(parameters, values)
    ratios = [exact_ratio(parameters, k) for k in values[:-1]]
    steps = [math.log1p(r - 1) if r > 0.5 else math.log(r) for r in ratios]
    exact = np.concatenate([[0], np.cumsum(np.array(steps, np.longdouble))]).astype(float)
    assert np.allclose(heights, exact, rtol=1e-12, atol=1e-13)


def test_the_hat_covers_every_distribution():
    rng = np.random.default_rng(1)
    cases = [(int(n), rng.uniform(30 / n, 0.5)) for n in rng.integers(61, 3000, 150)]
    for total in (10 ** rng.uniform(1.6, 6, 300)).astype(int).tolist():
        good = int(rng.integers(17, min(total - 17, 3000)))
        cases.append((total, good, int(rng.integers(1, min(total - good, 3000) + 1))))
    for parameters in cases:
        values = np.arange(largest(parameters) + 1)
        heights, mode, centre, width = _core.probe_ratio_of_uniforms(parameters, values)
        farthest = abs(values + 0.5 - mode - centre) + 0.5
        assert heights.max() < 1e-12
        assert (farthest * np.exp(heights / 2) <= width / 2).all(), parameters


@pytest.mark.parametrize("limit", [1, 2, 33, 1000, 10**6])
@pytest.mark.parametrize("beta", [-3, -0.5, 0, 0.5, 1, 1.5, 2.1, 2.5, 8])
def test_power_laws_follow_their_weights(beta, limit):
    sample = _core.probe_power_law(WORDS, _core.PowerLaw(beta, limit), DRAWS)
    cumulative = np.cumsum([0, *np.arange(1.0, limit + 1) ** -beta])
    assert 1 <= sample.min() <= sample.max() <= limit
    assert_follows(sample, lambda k: cumulative[k] / cumulative[-1])


@pytest.mark.parametrize("beta", [1.01, 1.1, 1.5])
def test_a_power_law_keeps_its_tail_at_the_largest_size(beta):
    sample = _core.probe_power_law(WORDS, _core.PowerLaw(beta, HUGE), DRAWS)

    def mass(k):
        return special.zeta(beta) - special.zeta(beta, k + 1.0)

    assert_follows(sample, lambda k: mass(k) / mass(HUGE))


def test_the_last_light_block_of_a_power_law_is_drawn():
    sample = _core.probe_power_law(WORDS, _core.PowerLaw(4, 10**4), 3_000_000)
    assert_mean(sample > 20, special.zeta(4, 21) / special.zeta(4))


@pytest.mark.parametrize(("beta", "only"), [(1e300, 1), (-1e300, HUGE)])
def test_an_extreme_exponent_gives_one_end(beta, only):
    assert set(_core.probe_power_law(WORDS, _core.PowerLaw(beta, HUGE), 100)) == {only}


@pytest.mark.parametrize(
    ("total", "good", "draws", "offspring"),
    [(20, 15, 12, 3), (100, 30, 10, 2), (10**4, 4000, 300, 70), (10**6, 10, 100, 10**12)],
)
def test_the_best_of_many_draws_and_its_place(total, good, draws, offspring):
    best, before, earlier = _core.probe_best_of(WORDS, total, good, draws, offspring, 40_000).T
    distribution = stats.hypergeom(total, good, draws)

    def all_at_most(k, count):
        return np.exp(count * np.log1p(-np.minimum(distribution.sf(k), 1 - 1e-16)))

    assert_follows(best, lambda k: all_at_most(k, offspring))
    mode = stats.mode(best).mode
    hit = distribution.pmf(mode) / distribution.cdf(mode)
    first = stats.geom(hit, loc=-1)
    assert_follows(before[best == mode], lambda k: first.cdf(k) / first.cdf(offspring - 1))
    rows = (best == mode) & (before > 0)
    lower = all_at_most(mode - 2, before[rows]) / all_at_most(mode - 1, before[rows])
    assert earlier[rows].max() == mode - 1
    assert_mean((earlier[rows] < mode - 1) - lower, 0)


@pytest.mark.parametrize("size", [1, 2, 3, 64, 1000])
def test_an_alias_table_holds_its_weights(size):
    weights = np.random.default_rng(size).random(size) ** 30
    assert _core.probe_alias(weights) == pytest.approx(weights / weights.sum(), rel=0, abs=1e-14)
