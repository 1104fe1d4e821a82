# A formula, ready for search. It is then read-only, so runs and threads can share it.
#
# Here a literal is 2·variable + negated, from 0. Repeated literals are merged, and clauses that
# no flip can change are left out, so the variables of a clause are distinct.


cdef inline uint32_t from_dimacs(int32_t literal) noexcept nogil:
    return 2 * (max(literal, -literal) - 1) + (literal < 0)


cdef inline int32_t to_dimacs(uint32_t literal) noexcept nogil:
    return <int32_t>(literal // 2 + 1) * (1 - 2 * <int32_t>(literal & 1))


cdef class Formula:
    """The clauses. A subclass adds the index that its engine needs."""

    cdef int64_t n, m
    cdef int64_t optimum            # the weight of all clauses but the empty ones
    cdef uint64_t weight_bits       # the OR of the weights
    cdef uint32_t[::1] starts       # of each clause in the literals; empty if each has three
    cdef const int64_t[:] weights   # with a stride of 0 if all are equal
    cdef uint32_t[::1] firsts       # of each literal in the subclass's list of occurrences

    cdef object clause_literals(self, Job job):
        """The literals, clause after clause."""
        raise NotImplementedError

    @cython.final
    cdef inline int64_t start(self, int64_t clause) noexcept nogil:
        return self.starts[clause] if self.starts.shape[0] else 3 * clause
