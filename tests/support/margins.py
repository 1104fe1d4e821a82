"""Statistical comparisons, each with a margin of about 4.5 standard errors."""

import numpy as np
from scipy import stats

Z = 4.5
P = 2 * stats.norm.sf(Z)


def assert_mean(sample, mean, error=0.0):
    """`error` is the standard error of `mean`, if that was measured too."""
    z = (np.mean(sample) - mean) / np.hypot(stats.sem(sample), error)
    assert abs(z) < Z, f"{np.mean(sample)} against {mean}: z = {z:.1f}"


def assert_follows(sample, cdf):
    """Pearson's test of integers, in bins that reach far into both tails."""
    tail = np.geomspace(20 / len(sample), 0.02, 6)
    shares = np.concatenate([tail, np.linspace(0.03, 0.97, 60), 1 - tail])
    edges = np.unique(np.quantile(sample, shares, method="lower"))
    edges = edges[edges < sample.max()]
    expected = np.diff([0, *cdf(edges), 1]) * len(sample)
    observed = np.bincount(np.searchsorted(edges, sample), minlength=len(expected))
    if len(expected) == 1:
        assert cdf(sample[:1])[0] - cdf(sample[:1] - 1)[0] > 1 - 12 / len(sample)
    else:
        assert stats.chisquare(observed, expected).pvalue > P


def assert_alike(first, second):
    """Two samples have one distribution, and one mean."""
    assert stats.ks_2samp(first, second, method="asymp").pvalue > P
    if np.ptp(first) or np.ptp(second):
        assert_mean(first, np.mean(second), stats.sem(second))
