# OneMax, Jump and Unitation on real strings: a patch changes the number of ones by the zeros
# that it flips, less the ones.

@cython.final
cdef class Ones(Strings):
    cdef Levels levels

    def __init__(self, Levels levels):
        levels.equip(self)
        self.levels = levels
        self.allocate(levels.n)

    cdef int assess(self) except -1 nogil:
        cdef int64_t ones = 0, i
        for i in range(self.bits.shape[0]):
            ones += count_ones(self.bits[i])
            self.pace(i)
        self.levels.rate(self, ones)
        return 0

    cdef inline void rate(self, int64_t size, int64_t ones) noexcept nogil:
        """Value TRIAL, of whose flips so many fall on ones."""
        self.levels.rate(self, self.ones[PARENT] + size - 2 * ones)
