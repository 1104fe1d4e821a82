# Functions of the number of ones, as both of their engines see them.

@cython.final
cdef class UnitationFunction:
    """Jump with a gap of k, which is OneMax if k is 0; or a table of ranks in `sorted_values`."""

    cdef int64_t n, k
    cdef int64_t linear_part   # up to so many ones, the fitness is k + ones
    cdef int64_t inverted      # as the engine's
    cdef const int64_t[::1] ranks
    cdef object sorted_values
    cdef object levels         # the same as an array of doubles, if those hold them

    def __init__(self, int64_t n, int64_t k=0, ranks=None, sorted_values=None, levels=None):
        self.n, self.k, self.sorted_values, self.levels = n, k, sorted_values, levels
        self.linear_part = n - k
        if sorted_values is not None:
            self.linear_part = -1
            self.ranks = ranks

    cdef inline int64_t at(self, int64_t ones) noexcept nogil:
        if unlikely(ones > self.linear_part):
            if self.sorted_values is not None:
                return self.ranks[ones] ^ self.inverted
            if self.n - self.k < ones < self.n:
                return (self.n - ones) ^ self.inverted
            return (self.k + ones) ^ self.inverted
        return self.k + ones

    cdef inline bint is_onemax(self) noexcept nogil:
        return self.linear_part == self.n

    cdef int attach(self, Engine engine) except -1:
        engine.n, engine.sorted_values = self.n, self.sorted_values
        values = self.sorted_values
        engine.value[OPTIMUM] = self.n + self.k if values is None else len(values) - 1
        engine.unit = values is None
        if self.levels is not None:
            engine.levels = <const double*>address_of(self.levels)
        return 0

    cdef int reverse_order(self, Engine engine) except -1:
        self.linear_part = self.inverted = engine.inverted = -1
        return 0

    cdef inline void set_fitness(self, Engine engine, int64_t ones) noexcept nogil:
        """Make TRIAL a string with so many ones."""
        engine.ones[TRIAL], engine.value[TRIAL] = ones, self.at(ones)
