# Planted 3-SAT: three independent uniform variables, and any signs but three negations.

def plant(Job job not None, words, uint32_t n, int64_t clauses):
    """The DIMACS literals, and where each clause starts among them."""
    cdef Rng rng = seeded(words)
    cdef int32_t[::1] literals = np.empty(3 * clauses, np.int32)
    cdef uint32_t[::1] starts = np.zeros(clauses + 1, np.uint32)
    cdef int64_t clause, j
    cdef int32_t signs, variable
    with nogil:
        for clause in range(clauses):
            signs = below(&rng, 7)
            for j in range(3):
                variable = below(&rng, n) + 1
                literals[3 * clause + j] = variable * (1 - 2 * (signs >> j & 1))
            starts[clause + 1] = <uint32_t>(3 * clause + 3)
            job.pace(clause)
    return np.asarray(literals), np.asarray(starts)
