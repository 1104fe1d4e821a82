# The generator: Chris Doty-Humphrey's SFC64, inlined. From the three words that a SeedSequence
# generates, it gives the very stream of numpy.random.SFC64.

cdef extern from *:
    const int64_t TICKS "((int64_t)1 << 53)"

cdef struct Rng:
    uint64_t a
    uint64_t b
    uint64_t c
    uint64_t counter


cdef inline uint64_t random_word(Rng* rng) noexcept nogil:
    cdef uint64_t word = rng.a + rng.b + rng.counter
    rng.counter += 1
    rng.a = rng.b ^ (rng.b >> 11)
    rng.b = rng.c + (rng.c << 3)
    rng.c = ((rng.c << 24) | (rng.c >> 40)) + word
    return word


cdef inline void stir(Rng* rng) noexcept nogil:
    """Make a state unlike all that were near it."""
    for _ in range(12):
        random_word(rng)


cdef Rng seeded(words) except *:
    cdef Rng rng
    rng.a, rng.b, rng.c = words
    rng.counter = 1
    stir(&rng)
    return rng


cdef inline int64_t tick(Rng* rng) noexcept nogil:
    """Uniform on 0..TICKS−1. Comparing ticks is quicker than comparing doubles."""
    return <int64_t>(random_word(rng) >> 11)


cdef inline int64_t in_ticks(double chance) noexcept nogil:
    """How many ticks lie below `chance`, to within one."""
    return <int64_t>(chance * TICKS)


cdef inline double uniform(Rng* rng) noexcept nogil:
    """Uniform on [0, 1)."""
    return tick(rng) * (1.0 / TICKS)


cdef inline uint32_t below(Rng* rng, uint32_t bound) noexcept nogil:
    """Uniform on 0..bound−1."""
    return scaled(rng, <uint32_t>(random_word(rng) >> 32), bound)


cdef inline uint32_t scaled(Rng* rng, uint32_t half, uint32_t bound) noexcept nogil:
    """The same from half a random word, by Lemire's multiplication with rejection."""
    cdef uint64_t product = <uint64_t>half * bound
    if unlikely(<uint32_t>product < bound):
        while <uint32_t>product < <uint32_t>(0 - bound) % bound:
            product = (random_word(rng) >> 32) * bound
    return <uint32_t>(product >> 32)


cdef uint64_t wide_below(Rng* rng, uint64_t bound) noexcept nogil:
    """The same for any bound from 1, by rejection from the next power of two."""
    cdef uint64_t mask = bound - 1, word = bound
    cdef int step
    for step in range(6):
        mask |= mask >> (1 << step)
    while word >= bound:
        word = random_word(rng) & mask
    return word
