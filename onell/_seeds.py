"""From one integer to the independent streams of a run."""

from __future__ import annotations

import math
import os
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from . import _checks, _core

if TYPE_CHECKING:
    from numpy.random import Generator, SeedSequence

Seed: TypeAlias = "int | SeedSequence | Generator | None"

# Spawn keys. The search itself has none, so that its stream is that of numpy.random.SFC64(seed).
SEARCH, INSTANCE, STRING, START, RULE = (), (0,), (1,), (2,), (3,)


def replayable(seed: Seed) -> int:
    """The integer that stands for a seed. A Generator moves on, so it gives a new one each time."""
    if type(seed) is int and seed >= 0:
        return seed
    if seed is None:
        return int.from_bytes(os.urandom(8)) >> 1
    if isinstance(seed, np.random.SeedSequence):
        return int(seed.generate_state(1, np.uint64)[0]) >> 1
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**63))
    return _checks.integer("seed, unless a SeedSequence, a Generator or None,", seed, 0, math.inf)


def words(seed: int, stream: tuple[int, ...]) -> list[int]:
    """What the core's generator starts from."""
    if stream == SEARCH and seed < 2**64:
        return _core.seed_words(seed)
    state = np.random.SeedSequence(seed, spawn_key=stream).generate_state(3, np.uint64)
    return state.tolist()  # type: ignore[no-any-return]


def generator(seed: int, stream: tuple[int, ...]) -> Generator:
    """A stream as a NumPy generator."""
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=stream)))
