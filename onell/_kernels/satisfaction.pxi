# What the two MAX-SAT engines share. Each caches the gain of flipping any one variable, which
# changes only when the parent does. A patch gains the sum of these, plus a correction for each
# clause that holds two or more of its variables. Many large mutants go to the lanes instead.

cdef class Satisfaction(Strings):
    cdef readonly Lanes lanes

    cdef int take(self, Formula formula, int width) except -1:
        self.lanes = Lanes(formula, width, self.flip_cost())
        self.value[OPTIMUM] = formula.optimum
        return self.allocate(formula.n)

    cdef double flip_cost(self) noexcept:
        """What an occurrence of a flipped variable costs `evaluate`, in units of the lanes."""
        return 1

    cdef int evaluate(self) except -1 nogil:
        return 0

    cdef int rescore(self, Slot slot) except -1 nogil:
        """Follow a patch that the parent has just taken."""
        return 0

    @cython.final
    cdef inline uint32_t truth(self, uint32_t literal) noexcept nogil:
        return <uint32_t>bit_at(&self.bits[0], literal >> 1) ^ (literal & 1)

    @cython.final
    cdef inline int mutate(self, Rng* rng, int64_t flips, int64_t left, bint first) except -1 nogil:
        cdef int64_t lane = self.lanes.taken
        if lane == self.lanes.used:
            if not unlikely(self.lanes.pays(flips, left)):
                self.sample(rng, self.n, flips)
                return self.evaluate()
            self.lanes.look_ahead(self, rng[0], flips, left)
            lane = 0
        self.lanes.taken = lane + 1
        self.value[TRIAL] = self.value[OPTIMUM] - self.lanes.lost[lane]
        if first or self.value[TRIAL] > self.value[MUTANT]:
            self.sample(rng, self.n, flips)  # only a winner's patch is looked at
        rng[0] = self.lanes.after[lane]
        return 0
