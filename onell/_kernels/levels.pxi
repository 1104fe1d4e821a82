# Functions of the number of ones, as both of their engines see them.

@cython.final
cdef class Levels:
    """Jump with a gap of k, which is OneMax if k is 0; or a table of ranks in a ladder."""

    cdef int64_t n, k
    cdef int64_t straight   # up to so many ones, the fitness is k + ones
    cdef const int64_t[::1] ranks
    cdef object ladder

    def __init__(self, int64_t n, int64_t k=0, ranks=None, ladder=None):
        self.n, self.k, self.ladder = n, k, ladder
        self.straight = n - k
        if ladder is not None:
            self.straight = -1
            self.ranks = ranks

    cdef inline int64_t at(self, int64_t ones) noexcept nogil:
        if unlikely(ones > self.straight):
            if self.ladder is not None:
                return self.ranks[ones]
            if ones < self.n:
                return self.n - ones
        return self.k + ones

    cdef int equip(self, Engine engine) except -1:
        engine.n, engine.ladder = self.n, self.ladder
        engine.value[OPTIMUM] = self.n + self.k if self.ladder is None else len(self.ladder) - 1
        return 0

    cdef inline void rate(self, Engine engine, int64_t ones) noexcept nogil:
        """Make TRIAL a string with so many ones."""
        engine.ones[TRIAL], engine.value[TRIAL] = ones, self.at(ones)
