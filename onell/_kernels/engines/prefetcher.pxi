# On a large instance an evaluation waits for the data of its flips. Which bits a mutant flips does
# not depend on the parent, so a copy of the generator runs ahead, takes every word for a position,
# and prefetches its data. Words that go to other draws are wasted. No run changes.

cdef enum:
    WORDS_AHEAD = 24
    MOST_GUESSED = 2   # flips of a mutant; with more, a guess is often a cache line off
    LEAST_PREFETCHED_N = 1 << 20   # at 2^18 it costs a GA more than it saves


@cython.final
@cython.internal
cdef class Prefetcher:
    cdef Rng ahead
    cdef uint64_t n, row_bytes
    cdef const char* table   # with a row for each position; the engine keeps it alive

    def __init__(self, table):
        self.table = <const char*>address_of(table)
        self.n, self.row_bytes = table.shape[0], table.strides[0]

    cdef void run_ahead(self, const Rng* rng, const uint64_t* bits) noexcept nogil:
        """Call it before a mutant is drawn."""
        cdef Rng ahead = self.ahead if self.ahead.counter > rng.counter else rng[0]
        cdef uint64_t position
        while ahead.counter < rng.counter + WORDS_AHEAD:
            position = (random_word(&ahead) >> 32) * self.n >> 32
            prefetch(self.table + position * self.row_bytes)
            prefetch(&bits[position >> 6])
        self.ahead = ahead
