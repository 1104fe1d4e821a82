# Unweighted clauses of up to three literals, as a stream that can be read again. So a formula that
# is drawn at random need never be stored. Shorter clauses are padded with the literal 2n, which is
# always false.

cdef enum:
    BLOCK = 1024   # clauses that are read at once

cdef struct Reader:
    Rng rng
    int64_t done    # clauses, with those left out
    int64_t empty
    uint32_t literals[3 * BLOCK]


cdef class Triples:
    """Read-only: a `Reader` holds the place. n is below 2^27, and 3·count below 2^31."""

    cdef int64_t n, count
    cdef Rng rng   # at the first clause

    cdef void fill(self, Reader* reader, int64_t size) noexcept nogil:
        """Give the reader the next clauses, as they are."""

    @cython.final
    cdef void rewind(self, Reader* reader) noexcept nogil:
        reader.rng, reader.done, reader.empty = self.rng, 0, 0

    @cython.final
    cdef int64_t read(self, Job job, Reader* reader) except -1 nogil:
        """Read a block, merge repeats and drop what cannot change. Return how many are left."""
        cdef int64_t size = min(self.count - reader.done, BLOCK), kept = 0, clause
        cdef uint32_t pad = <uint32_t>(2 * self.n), a, b, c
        cdef uint32_t* literals = reader.literals
        job.spend(16 * size)
        self.fill(reader, size)
        reader.done += size
        if not has_repeat(literals, size):
            return size
        for clause in range(size):
            a, b, c = literals[3 * clause], literals[3 * clause + 1], literals[3 * clause + 2]
            if unlikely(min(a ^ b, b ^ c, c ^ a) < 2):
                reader.empty += a == pad
                if a == pad or a ^ b == 1 or b ^ c == 1 or c ^ a == 1:
                    continue
                c = pad if c == a or c == b else c
                b = pad if b == a else b
            literals[3 * kept], literals[3 * kept + 1], literals[3 * kept + 2] = a, b, c
            kept += 1
        return kept


cdef inline bint has_repeat(const uint32_t* literals, int64_t clauses) noexcept nogil:
    """Whether a variable comes twice within three places, even across clauses: it vectorises."""
    cdef uint32_t found = (literals[3 * clauses - 2] ^ literals[3 * clauses - 1]) < 2
    cdef int64_t i
    for i in range(3 * clauses - 2):
        found |= ((literals[i] ^ literals[i + 1]) < 2) | ((literals[i] ^ literals[i + 2]) < 2)
    return found


@cython.final
cdef class GivenTriples(Triples):
    cdef const int32_t[::1] dimacs
    cdef const uint32_t[::1] starts

    def __init__(self, int64_t n, dimacs, starts):
        self.n, self.count, self.dimacs, self.starts = n, len(starts) - 1, dimacs, starts

    def fit(self, Job job not None):
        """Whether no clause is longer than three. Only then may they be read."""
        cdef int64_t clause
        for clause in range(self.count):
            if self.starts[clause + 1] - self.starts[clause] > 3:
                return False
            job.pace(clause)
        return True

    cdef void fill(self, Reader* reader, int64_t size) noexcept nogil:
        cdef const uint32_t* starts = &self.starts[reader.done]
        cdef uint32_t pad = <uint32_t>(2 * self.n)
        cdef int64_t clause, place, j
        for clause in range(size):
            for j in range(3):
                place = starts[clause] + j
                reader.literals[3 * clause + j] = (
                    from_dimacs(self.dimacs[place]) if place < starts[clause + 1] else pad
                )
