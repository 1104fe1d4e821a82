"""Which algorithm beats which, by the Mann-Whitney U test."""

import numpy as np
from numpy.typing import NDArray
from scipy.stats import mannwhitneyu


def beats(found: NDArray[np.float64], level: float) -> NDArray[np.bool_]:
    """From the best values by [..., algorithm, run]: whether algorithm i beats j, at [..., i, j].

    The test is two-sided.
    """
    first, second = found[..., :, None, :], found[..., None, :, :]
    return mannwhitneyu(first, second, alternative="greater", axis=-1).pvalue < level / 2
