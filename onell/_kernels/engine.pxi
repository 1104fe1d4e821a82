# An engine is one run's state on one problem. The loop never sees a string or a fitness: it
# names slots, and has them filled, compared and copied (operations.pxi). This base class holds
# what is not in the hot path.

ctypedef int Slot

cdef enum:
    TRIAL      # the offspring just made
    MUTANT     # the mutation winner x′
    CHILD      # the best crossover child
    PARENT
    BEST       # the best ever evaluated
    OPTIMUM
    GOAL       # the target or the optimum, whichever is lower
    SLOTS
    NOBODY


cdef class Engine(Job):
    cdef int64_t n
    cdef int64_t value[SLOTS]
    cdef int64_t ones[SLOTS]   # kept by the engines of functions of the number of ones
    # Fitness that is not a 64-bit integer has a code: its index in this rising sequence.
    cdef readonly object ladder

    cdef int begin(self, Rng* rng, bint placed, int64_t distance) except -1 nogil:
        """Make the parent: at random, or `distance` flips from where it was placed."""
        return 0

    cdef int assess(self) except -1 nogil:
        """Evaluate the parent in full, into TRIAL."""
        return 0

    cdef object fitness(self, Slot slot):
        return self.value[slot] if self.ladder is None else self.ladder[self.value[slot]]

    cdef int64_t best_code(self) except? -1 nogil:
        return self.value[BEST]

    cdef bint is_optimal(self) except -1:
        return self.value[BEST] >= self.value[OPTIMUM]

    def aim(self, target):
        """Set the goal: a fitness, or None for the optimum."""
        if target is None or target >= self.fitness(OPTIMUM):
            self.value[GOAL] = self.value[OPTIMUM]
        elif self.ladder is None:
            self.value[GOAL] = math.ceil(max(target, <object>INT64_MIN))
        else:
            self.value[GOAL] = bisect_left(self.ladder, target)

    @cython.final
    cdef double gap(self) except -1 nogil:
        """How far the parent's fitness is from the optimum, up to n."""
        if self.ladder is None:
            return min(self.value[OPTIMUM] - self.value[PARENT], self.n)
        self.spend(1024)
        return self.gap_of_numbers()

    @cython.final
    cdef double gap_of_numbers(self) except -1 with gil:
        optimum, parent = self.fitness(OPTIMUM), self.fitness(PARENT)
        if parent != parent or math.inf in (abs(parent), abs(optimum)):
            return self.n
        if type(optimum) is type(parent):  # a quick way to the same
            return min(abs(optimum - parent), self.n)
        return min(abs(Fraction(optimum) - Fraction(parent)), self.n)
