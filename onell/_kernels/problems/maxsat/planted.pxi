# Planted 3-SAT: three independent uniform variables, and any signs but three negations.

@cython.final
cdef class PlantedTriples(Triples):
    def __init__(self, words, int64_t n, int64_t count):
        self.rng, self.n, self.count = seeded(words), n, count

    cdef void fill(self, Reader* reader, int64_t size) noexcept nogil:
        cdef Rng rng = reader.rng   # a copy can stay in registers
        cdef uint32_t n = <uint32_t>self.n, signs
        cdef uint32_t* clause = reader.literals
        cdef uint64_t word
        for _ in range(size):
            word = random_word(&rng)
            signs = scaled(&rng, <uint32_t>word, 7)
            clause[0] = 2 * scaled(&rng, <uint32_t>(word >> 32), n) + (signs & 1)
            word = random_word(&rng)
            clause[1] = 2 * scaled(&rng, <uint32_t>word, n) + (signs >> 1 & 1)
            clause[2] = 2 * scaled(&rng, <uint32_t>(word >> 32), n) + (signs >> 2)
            clause += 3
        reader.rng = rng

    def dimacs(self, Job job not None):
        """The literals as they are drawn, three a clause."""
        cdef int32_t[::1] literals = np.empty(3 * self.count, np.int32)
        cdef Reader reader
        cdef int64_t size, i
        with nogil:
            self.rewind(&reader)
            while reader.done < self.count:
                size = min(self.count - reader.done, BLOCK)
                self.fill(&reader, size)
                for i in range(3 * size):
                    literals[3 * reader.done + i] = to_dimacs(reader.literals[i])
                reader.done += size
                job.spend(8 * size)
        return np.asarray(literals)
