"""From one integer to the independent streams of a run."""

import math
import numbers
import os
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from . import checks

if TYPE_CHECKING:
    from numpy.random import BitGenerator, Generator, RandomState, SeedSequence
    from numpy.typing import ArrayLike

    Stream: TypeAlias = Generator
    Seed: TypeAlias = ArrayLike | SeedSequence | BitGenerator | Generator | RandomState | None
else:  # numpy.random is slow to import
    Stream = Seed = Any

# Spawn keys. The search itself has none, so that its stream is that of numpy.random.SFC64(seed).
SEARCH, INSTANCE, STRING, START, RULE = (), (0,), (1,), (2,), (3,)


def replayable(seed: Seed) -> int:
    """The integer that stands for a seed. A generator moves on, so it gives a new one each time."""
    if type(seed) is int and seed >= 0:
        return seed
    if seed is None:
        return int.from_bytes(os.urandom(8)) >> 1
    if isinstance(seed, np.random.RandomState):
        return int(seed.randint(2**63, dtype=np.int64))
    if isinstance(seed, np.random.Generator | np.random.BitGenerator):
        return int(np.random.default_rng(seed).integers(2**63))
    if isinstance(seed, numbers.Real):
        return checks.integer("seed", checks.number("seed", seed), 0, math.inf)
    entropy: Any = seed
    try:
        sequence = (
            seed if isinstance(seed, np.random.SeedSequence) else np.random.SeedSequence(entropy)
        )
    except (TypeError, ValueError) as error:
        raise type(error)(
            "seed must be a non-negative integer, or something else that "
            f"numpy.random.default_rng takes, not {checks.shown(seed)}"
        ) from None
    return int(sequence.generate_state(1, np.uint64)[0]) >> 1


def words(seed: int, stream: tuple[int, ...]) -> list[int]:
    """What the core's generator starts from."""
    state = np.random.SeedSequence(seed, spawn_key=stream).generate_state(3, np.uint64)
    return state.tolist()  # type: ignore[no-any-return]


def generator(seed: int, stream: tuple[int, ...]) -> Stream:
    """A stream as a NumPy generator."""
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=stream)))
