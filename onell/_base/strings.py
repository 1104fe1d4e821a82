"""Makes NumPy strings from the little that a run keeps of them."""

import numpy as np
from numpy.typing import NDArray

from . import seeds
from .checks import Bits


def unpacked(n: int, words: NDArray[np.uint64], flips: NDArray[np.uint32]) -> Bits:
    """Packed bits, with each listed position flipped as often as it is listed."""
    string = np.unpackbits(words.astype("<u8", copy=False).view(np.uint8), bitorder="little")[:n]
    np.bitwise_xor.at(string, flips, 1)
    return string.view(bool)


def shuffled(n: int, ones: int, seed: int, stream: tuple[int, ...]) -> Bits:
    """A uniform string with so many ones."""
    common = 2 * ones > n
    string = np.full(n, common)
    rare = n - ones if common else ones
    rng = seeds.generator(seed, stream)
    if rare < n // 64:
        string[rng.choice(n, rare, replace=False, shuffle=False)] = not common
    else:
        string[:rare] = not common
        rng.shuffle(string)
    return string


def all_ones(n: int) -> Bits:
    """A read-only string of ones that takes no memory."""
    return np.broadcast_to(True, n)
