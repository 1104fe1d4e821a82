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

cdef enum:
    RARE = -(1 << 30)   # for `except?`, which takes the GIL whenever it sees its value


cdef class Engine(Job):
    cdef int64_t n
    cdef int64_t value[SLOTS]
    cdef int64_t ones[SLOTS]   # kept by the engines of functions of the number of ones
    # Fitness that is not a 64-bit integer has a code: its index in this list, or in a scale.
    cdef readonly object sorted_values
    cdef bint lists_bests   # it starts empty, and gets each new best for the trace
    cdef readonly bint saw_nan

    def set_parent(self, string):
        raise NotImplementedError

    def best_string(self):
        """What `Result` makes `x` from."""
        raise NotImplementedError

    def best_fitness(self):
        """What `Result` reports."""
        return self.fitness(BEST)

    def check_best(self, bint at_rest):
        """Raise if a user's delta has gone wrong. Unless `at_rest`, a step was cut short."""

    cdef int begin(self, Rng* rng, bint placed, int64_t distance) except -1 nogil:
        """Make the parent: at random, or `distance` flips from where it was placed."""
        return 0

    cdef int restart(self, Rng* rng) except -1 nogil:
        """Make a new parent at random. The best string stays known."""
        return self.begin(rng, False, 0)

    cdef int64_t evaluate_in_full(self) except? RARE nogil:
        """The parent's fitness. It is called for the first string, and after each restart."""
        return 0

    cdef object fitness(self, Slot slot):
        code = self.value[slot]
        return code if self.sorted_values is None else self.sorted_values[code]

    cdef int64_t best_code(self) except? RARE nogil:
        return self.list_best() if self.lists_bests else self.value[BEST]

    cdef int64_t list_best(self) except -1 with gil:
        self.credit -= 1024  # charged, not spent: the trace must not stop between its steps
        self.sorted_values.append(self.fitness(BEST))
        return len(self.sorted_values) - 1

    cdef bint is_optimal(self) except -1:
        return self.value[BEST] >= self.value[OPTIMUM]

    def set_target(self, target):
        """Set the goal: a fitness, or None for the optimum."""
        if target is None or target >= self.fitness(OPTIMUM):
            self.value[GOAL] = self.value[OPTIMUM]
        elif self.sorted_values is None:
            self.value[GOAL] = math.ceil(max(target, <object>INT64_MIN))
        else:
            self.value[GOAL] = bisect_left(self.sorted_values, target)

    @cython.final
    cdef double gap(self) except -1 nogil:
        """How far the parent's fitness is from the optimum, up to n."""
        if self.sorted_values is None:
            return min(self.value[OPTIMUM] - self.value[PARENT], self.n)
        self.spend(1024)
        return self.gap_of_objects()

    @cython.final
    cdef double gap_of_objects(self) except -1 with gil:
        optimum, parent = self.fitness(OPTIMUM), self.fitness(PARENT)
        if parent is None or parent != parent or math.inf in (abs(parent), abs(optimum)):
            return self.n
        if type(optimum) is type(parent):  # a quick way to the same
            return min(abs(optimum - parent), self.n)
        return min(abs(Fraction(optimum) - Fraction(parent)), self.n)
