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
    PEAK       # the fittest parent since the last start, if the selection is not elitist
    OPTIMUM
    GOAL       # the target or the optimum, whichever is lower
    SLOTS
    NOBODY

cdef enum:
    RARE = -(1 << 30)   # for `except?`, which takes the GIL whenever it sees its value


cdef class Engine(Job):
    cdef int64_t n
    cdef int64_t value[SLOTS]  # higher is fitter
    cdef int64_t ones[SLOTS]   # kept by the engines of functions of the number of ones
    # Fitness that is not a 64-bit integer has a code: its index in this list, or in a scale.
    cdef readonly object sorted_values
    cdef bint lists_bests   # it starts empty, and gets each new best for the trace
    cdef const double* levels   # those values, if doubles hold them, or else NULL
    cdef double unit        # the fitness between one code and the next, or 0 if that varies
    cdef bint descends      # the parent may get worse
    cdef bint minimize
    cdef int64_t inverted   # all ones if `value` holds each code with its bits inverted, or else 0
    cdef object optimum     # that the caller has given, or None
    cdef readonly bint saw_nan

    def __cinit__(self):
        self.unit = 1

    @property
    def saw_noise(self):
        return False

    def restate(self, bint minimize, optimum):
        """Before a run: set its direction, and its optimum in place of the problem's own."""
        if minimize:
            self.minimize = True
            self.reverse_order()
        self.optimum = optimum
        self.value[OPTIMUM] = INT64_MAX if optimum is None else self.least_value(optimum)

    cdef int reverse_order(self) except -1:
        """Make lower fitness the higher `value`."""
        self.inverted = -1
        return 0

    @cython.final
    cdef inline int64_t oriented(self, int64_t code) noexcept nogil:
        """A code as `value` holds it, or the other way round."""
        return code ^ self.inverted

    @cython.final
    cdef inline int64_t parent_code(self) noexcept nogil:
        return self.oriented(self.value[PARENT])

    def set_parent(self, string):
        raise NotImplementedError

    def best_string(self):
        """What `Result` makes `x` from. It may be lent until `reclaim`."""
        raise NotImplementedError

    cdef int reclaim(self) except -1:
        """Called before the run goes on."""
        return 0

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
        return self.fitness_of(self.value[slot])

    @cython.final
    cdef object fitness_of(self, int64_t value):
        code = self.oriented(value)
        return code if self.sorted_values is None else self.sorted_values[code]

    cdef int64_t best_code(self) except? RARE nogil:
        return self.list_best() if self.lists_bests else self.oriented(self.value[BEST])

    cdef int64_t list_best(self) except -1 with gil:
        self.credit -= 1024  # charged, not spent: the trace must not stop between its steps
        self.sorted_values.append(self.fitness(BEST))
        return len(self.sorted_values) - 1

    cdef bint is_optimal(self) except -1:
        return self.value[BEST] >= self.value[OPTIMUM]

    def set_target(self, target):
        """Set the goal: a fitness, or None for the optimum."""
        self.value[GOAL] = self.value[OPTIMUM]
        if target is not None:
            self.value[GOAL] = min(self.least_value(target), self.value[OPTIMUM])

    cdef int64_t least_value(self, number) except? RARE:
        """That is reported as this fitness or a better one. It may be one that no string has."""
        low, high = <object>INT64_MIN, <object>INT64_MAX
        if self.sorted_values is None:
            number = min(max(number, low), high)
            return ~math.floor(number) if self.minimize else math.ceil(number)
        if isinstance(self.sorted_values, (list, range)):  # a scale has every code
            count = len(self.sorted_values)
            low, high = (-count, 0) if self.inverted else (0, count)
        while low < high:
            middle = (low + high) >> 1
            fitness = self.fitness_of(middle)
            if fitness <= number if self.minimize else fitness >= number:
                high = middle
            else:
                low = middle + 1
        return low

    @cython.final
    cdef double gap(self) except -1 nogil:
        """How far the parent's fitness is from the optimum, up to n."""
        if self.sorted_values is None and self.optimum is None:
            return min(self.value[OPTIMUM] - self.value[PARENT], self.n)
        self.spend(1024)
        return self.gap_of_objects()

    @cython.final
    cdef double gap_of_objects(self) except -1 with gil:
        optimum = self.fitness(OPTIMUM) if self.optimum is None else self.optimum
        return min(difference(optimum, self.fitness(PARENT)), self.n)

    @cython.final
    cdef inline double loss(self, Slot slot) except? RARE nogil:
        if self.levels != NULL:
            return fabs(
                self.levels[self.parent_code()] - self.levels[self.oriented(self.value[slot])]
            )
        if unlikely(self.unit == 0):
            return self.uneven_loss(slot)
        return self.unit * (self.value[PARENT] - self.value[slot])

    cdef double uneven_loss(self, Slot slot) except? RARE nogil:
        return self.loss_of_objects(slot)

    @cython.final
    cdef double loss_of_objects(self, Slot slot) except? RARE with gil:
        self.credit -= 64
        loss = difference(self.fitness(PARENT), self.fitness(slot))
        return loss if type(loss) is float or loss <= DBL_MAX else INFINITY


cdef object difference(first, second):
    """In size, of two values of fitness. It is infinite unless both are finite numbers."""
    if type(first) is float and type(second) is float:
        return abs(first - second) if isfinite(first) and isfinite(second) else INFINITY
    if type(first) is int and type(second) is int:
        return abs(first - second)
    for value in (first, second):
        if value is None or value != value or abs(value) == math.inf:
            return INFINITY
    return abs(Fraction(first) - Fraction(second))
