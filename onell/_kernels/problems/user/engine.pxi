# What the two engines of a user's function share: the parent as the bytes that a delta reads,
# and the decision when to go back to f itself. onell/_problems/delta.py explains a failed check.
#
# With a delta, a fitness is the parent's plus that delta, so real values drift by rounding. Where
# that could matter, f decides: at the goal, and at the best from before a restart.

cdef enum:
    # What `value` holds: a first order, before the numbers themselves are compared.
    INFEASIBLE = -2
    NOT_A_NUMBER = -1
    NUMBER = 0
    UNKNOWN = 1   # an optimum or a goal, which nothing then reaches

cdef int64_t FIRST_CHECKS = 100
cdef object numpy_single = np.float32
cdef const uint8_t[:, ::1] BITS_OF_BYTE = np.unpackbits(
    np.arange(256, dtype=np.uint8)[:, None], axis=1, bitorder="little"
)


cpdef object plus(fitness, delta):
    """An exact fitness stays so under a whole delta, though that be a float, as all are in C."""
    if type(delta) is float and type(fitness) is not float and delta.is_integer():
        delta = int(delta)
    return fitness + delta


cdef object read_only(array, dtype):
    """A view whose flag cannot be set back."""
    return np.frombuffer(memoryview(array).toreadonly(), dtype)


cdef class UserEngine(PatchEngine):
    cdef object function
    cdef object user_delta          # a Delta, or None
    cdef Repeats repeats
    cdef uint8_t[::1] string        # the parent, a byte a bit
    cdef intptr_t[::1] lent_flips   # a copy, so that no write to it can reach a patch
    cdef int64_t calls, next_check
    cdef bint always_checks
    cdef object best_by_f
    cdef bint knows_best_by_f
    cdef double goal, earlier_best, last_parent   # as doubles of which higher is fitter
    cdef double largest_parent, largest_checked   # in size
    cdef double tolerance
    cdef double drift               # a bound on the rounding of our own sums
    cdef double band                # how far a sum of deltas may be from f

    def __init__(self, int64_t n, function, delta, bint minimize):
        super().__init__(n, 0)
        self.function, self.user_delta, self.minimize = function, delta, minimize
        self.sorted_values, self.lists_bests = [], True
        self.string, self.repeats = np.zeros(n, np.uint8), Repeats(n)
        self.goal = self.earlier_best = math.nan
        self.tolerance = DOUBLE_TOLERANCE
        if delta is not None:
            self.lent_flips = np.empty(n + 2, np.intp)  # only the pages in use are ever mapped
            self.next_check = INT64_MAX if delta.check == "never" else 0
            self.always_checks = delta.check == "always"
            delta.x = read_only(self.string.base, bool)

    @property
    def saw_noise(self):
        return self.repeats.differed

    @cython.final
    cdef inline bint watches_trial(self) noexcept nogil:
        """Call it once for each value of f itself. With a delta, the checks find any noise."""
        self.repeats.evaluations += 1
        return self.repeats.watches(self.size[TRIAL])

    cdef int set_fitness(self, Slot slot, number) except -1:
        raise NotImplementedError

    cdef double as_double(self, number) except? RARE:
        if number is None:
            return math.nan
        if type(number) is not float and not -DBL_MAX <= number <= DBL_MAX:
            number = math.inf if number > 0 else -math.inf
        return -<double>number if self.minimize else <double>number

    cdef int begin(self, Rng* rng, bint placed, int64_t distance) except -1 nogil:
        PatchEngine.begin(self, rng, placed, distance)
        return self.unpack(&self.string[0])

    cdef int restart(self, Rng* rng) except -1 nogil:
        if self.user_delta is not None:
            self.close_climb()
        PatchEngine.restart(self, rng)
        self.repeats.forget_parent()
        return self.unpack(&self.string[0])

    cdef int close_climb(self) except -1 with gil:
        if self.fitness(BEST) is not None:
            self.check_best(True)
            self.set_fitness(BEST, self.best_fitness())
            self.earlier_best = self.as_double(self.fitness(BEST))
        self.drift = 0
        return 0

    cdef int unpack(self, uint8_t* string) except -1 nogil:
        """The parent from its packed bits, which are never lent."""
        cdef const uint64_t* bits = &self.bits[0]
        cdef const uint8_t* table = &BITS_OF_BYTE[0, 0]
        cdef int64_t i
        for i in range(self.n >> 3):
            memcpy(string + 8 * i, table + 8 * <uint8_t>(bits[i >> 3] >> 8 * (i & 7)), 8)
        for i in range(self.n & ~7, self.n):
            string[i] = <uint8_t>bit_at(bits, <uint32_t>i)
        return 0

    @cython.final
    cdef inline void flip(self, uint8_t* string, Slot slot) noexcept nogil:
        cdef const uint32_t* patch = self.patch(slot)
        cdef int64_t i
        for i in range(self.size[slot]):
            string[patch[i]] ^= 1

    @cython.final
    cdef inline void write(self, uint8_t* row) noexcept nogil:
        """TRIAL, a byte a bit."""
        memcpy(row, &self.string[0], self.n)
        self.flip(row, TRIAL)

    @cython.final
    cdef inline void lend_flips(self, Slot slot) noexcept nogil:
        cdef const uint32_t* patch = self.patch(slot)
        cdef int64_t i
        # Three are always copied, as a loop over so few would be mispredicted; and one at a time,
        # as a wide load would stall on the stores that have just made them.
        cdef volatile intptr_t* lent = &self.lent_flips[0]
        lent[0], lent[1], lent[2] = patch[0], patch[1], patch[2]
        if unlikely(self.size[slot] > 3):
            for i in range(3, self.size[slot]):
                self.lent_flips[i] = patch[i]

    @cython.final
    cdef inline void widen_band(self, double parent) noexcept nogil:
        """Rounding that a large value has caused stays in the sum after it."""
        if parent != self.last_parent and isfinite(parent):
            self.last_parent, self.largest_parent = parent, max(self.largest_parent, fabs(parent))
            self.drift += DBL_EPSILON * fabs(parent)
            self.band = self.drift + self.tolerance * self.largest_parent

    @cython.final
    cdef inline bint is_close_call(self, double fitness, double delta) noexcept nogil:
        cdef double band = self.band + self.tolerance * min(fabs(fitness), DBL_MAX)
        if fitness >= self.goal - band:
            return True
        return fabs(fitness - self.earlier_best) <= band and delta != 0

    @cython.final
    cdef inline bint is_best_again(self, double fitness, double parent, double best) noexcept nogil:
        """A walk that comes back to the best string must not take its drift for a new best."""
        return self.descends and parent < best < fitness <= best + self.drift

    @cython.final
    cdef inline object as_number(self, returned):
        if type(returned) is numpy_single:
            self.tolerance = SINGLE_TOLERANCE
        return as_fitness(returned)

    cdef bytearray fresh_parent(self, bint at_rest):
        """Unless `at_rest`, a step was cut short, and `string` may lag behind."""
        cdef bytearray x = bytearray(self.n)
        self.unpack(x)
        # C, and a few functions of NumPy and Numba, write even to an array that is read-only.
        if at_rest and memcmp(<uint8_t*>x, &self.string[0], self.n):
            raise ValueError("delta or update has changed x, which is read-only")
        return x

    cdef object by_f(self, bytearray x, const uint32_t* flips, int64_t count):
        cdef uint8_t* string = x
        cdef int64_t i
        for i in range(count):
            string[flips[i]] ^= 1
        if type(self.function) is CompiledFunction:
            return (<CompiledFunction>self.function).on_bytes(x, NULL, 0)
        return self.function(np.frombuffer(x, bool))

    cdef object trial_by_f(self):
        self.check_in()
        x = self.fresh_parent(True)
        return self.as_number(self.by_f(x, self.patch(TRIAL), self.size[TRIAL]))

    cdef int check(self, delta) except -1:
        """Compare the delta of TRIAL with f."""
        if not self.always_checks and self.calls >= FIRST_CHECKS:
            self.next_check = max(2 * self.next_check, 2 * FIRST_CHECKS)
        parent = self.fitness(PARENT)
        after = self.trial_by_f()
        if isfinite(self.as_double(after)):
            self.largest_checked = max(self.largest_checked, fabs(self.as_double(after)))
        if not self.agree(plus(parent, delta), after, parent):
            flips = np.array(self.pool[self.offset[TRIAL]:][:self.size[TRIAL]], np.intp)
            self.user_delta.examine(self.agree, flips, parent, delta, after)
        return 0

    cpdef bint agree(self, total, value, parent, bint drifted=False) except -1:
        """Of a sum and f's value. Floats may differ by rounding, and others may not."""
        if total == value or (total != total and value != value):
            return True
        if type(total) is not float and type(value) is not float:
            return False
        cdef double size = max(fabs(self.as_double(value)), fabs(self.as_double(parent)))
        cdef double error = fabs(self.as_double(total) - self.as_double(value))
        cdef double least = min(CANCELLATION * self.largest_checked, MOST_CANCELLATION)
        return isfinite(error) and error <= least + self.tolerance * size + self.band * drifted

    def best_fitness(self):
        if self.user_delta is None:
            return self.fitness(BEST)
        if not self.knows_best_by_f:
            returned = self.by_f(self.fresh_parent(False), &self.journal[0], self.journal_size)
            self.best_by_f, self.knows_best_by_f = as_fitness(returned), True
        return self.best_by_f

    def check_best(self, bint at_rest):
        if self.user_delta is None:
            return
        self.fresh_parent(at_rest)
        total, value = self.fitness(BEST), self.best_fitness()
        if self.next_check < INT64_MAX and not self.agree(total, value, total, True):
            self.user_delta.refuse_sum(total, value)
