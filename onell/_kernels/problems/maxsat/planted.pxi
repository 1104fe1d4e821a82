# Planted 3-SAT: three independent uniform variables, and any signs but three negations.

def plant(Job job not None, words, uint32_t n, int64_t clauses):
    """The DIMACS literals, three a clause."""
    cdef Rng rng = seeded(words)
    cdef int32_t[::1] literals = np.empty(3 * clauses, np.int32)
    cdef int64_t clause, j
    cdef int32_t signs, variable
    cdef uint64_t word
    with nogil:
        for clause in range(clauses):
            word = random_word(&rng)
            signs = scaled(&rng, <uint32_t>word, 7)
            for j in range(3):
                word = random_word(&rng) if j == 1 else word >> 32
                variable = scaled(&rng, <uint32_t>word, n) + 1
                literals[3 * clause + j] = variable * (1 - 2 * (signs >> j & 1))
            job.pace(clause)
    return np.asarray(literals)
