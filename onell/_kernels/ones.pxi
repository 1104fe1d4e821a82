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

    cdef inline int evaluate(self) except -1 nogil:
        cdef const uint32_t* trial = self.patch(TRIAL)
        cdef int64_t size = self.size[TRIAL], lost = 0, i
        for i in range(size):
            lost += bit_at(&self.bits[0], trial[i])
            self.pace(i)
        self.levels.rate(self, self.ones[PARENT] + size - 2 * lost)
        return 0
