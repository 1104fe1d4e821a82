# OneMax, Jump and Unitation on real strings: a patch changes the number of ones by the zeros
# that it flips, less the ones.

@cython.final
cdef class UnitationEngine(PatchEngine):
    cdef UnitationFunction function

    def __init__(self, UnitationFunction function):
        super().__init__(function.n, 0)
        function.attach(self)
        self.function = function

    cdef int reverse_order(self) except -1:
        return self.function.reverse_order(self)

    cdef int64_t evaluate_in_full(self) except? RARE nogil:
        cdef int64_t ones = 0, i
        for i in range(self.bits.shape[0]):
            ones += count_ones(self.bits[i])
            self.pace(i)
        self.function.set_fitness(self, ones)
        return self.oriented(self.value[TRIAL])

    cdef inline void set_fitness(self, int64_t size, int64_t ones) noexcept nogil:
        """Of TRIAL, of whose flips so many fall on ones."""
        self.function.set_fitness(self, self.ones[PARENT] + size - 2 * ones)

    cdef inline int64_t ones_in_trial(self) noexcept nogil:
        cdef int64_t ones = 0, i
        for i in range(self.size[TRIAL]):
            ones += bit_at(&self.bits[0], self.patch(TRIAL)[i])
        return ones

    cdef inline const uint64_t* harmful_bits(self) noexcept nogil:
        return &self.bits[0]

    cdef inline bint pays_to_look(self, int64_t flips) noexcept nogil:
        """Whether fewer ones are less fit, and so many flips are likely to miss the zeros.

        While over a 64th of the bits are zeros, a test that turns on the flips is mispredicted.
        """
        cdef int64_t ones = self.ones[PARENT]
        return ones <= self.function.linear_part and max(2 * flips, 64) * (self.n - ones) <= self.n
