# The counts engine: a string is its number of ones, and a patch is how many zeros and ones it
# flips. The zeros among ℓ distinct flips are one hypergeometric draw, and so are those that a
# child takes from the mutant. Nothing here grows with n or λ.

cdef enum:
    # A table pays from so many mutants of so many flips, and its memory from a run of this size.
    FEWEST_TABLE_USES = 8
    FEWEST_TABLE_FLIPS = 4
    LEAST_TABLE_N = 128


@cython.final
cdef class CountsEngine(Engine):
    cdef UnitationFunction function
    cdef HypergeometricTable table
    cdef bint tabulated
    cdef bint mirrored   # to minimise OneMax with its shortcuts, `ones` counts the zeros
    cdef double ticks_per_bit
    cdef int64_t share   # of zeros in the parent, in ticks, rounded up

    def __init__(self, UnitationFunction function):
        function.attach(self)
        self.function, self.table = function, HypergeometricTable()
        self.ticks_per_bit = <double>TICKS / self.n

    def set_parent(self, string):
        self.ones[PARENT] = string  # its number of ones

    def best_string(self):
        return (self.n - self.ones[BEST] if self.mirrored else self.ones[BEST],)

    cdef int reverse_order(self) except -1:
        if not self.function.is_onemax():
            return self.function.reverse_order(self)
        self.mirrored, self.sorted_values = True, range(self.n, -1, -1)
        return 0

    cdef int begin(self, Rng* rng, bint placed, int64_t distance) except -1 nogil:
        cdef Binomial coins
        if placed:
            self.update(PARENT)
            self.mutate(rng, distance)
            self.ones[PARENT] = self.ones[TRIAL]
        else:
            set_binomial(&coins, self.n, 0.5, 0)
            self.ones[PARENT] = draw_binomial(&coins, rng)
        return 0

    cdef int64_t evaluate_in_full(self) except? RARE nogil:
        self.function.set_fitness(self, self.ones[PARENT])
        self.update(PARENT)
        return self.oriented(self.value[TRIAL])

    cdef inline void update(self, Slot parent) noexcept nogil:
        cdef int64_t zeros = self.n - self.ones[parent]
        self.share = <int64_t>(zeros * self.ticks_per_bit) + (zeros > 0)

    cdef inline void move_parent(self, int64_t ones) noexcept nogil:
        self.ones[PARENT], self.value[PARENT] = ones, self.function.at(ones)
        self.update(PARENT)

    cdef inline int prepare(self, int64_t flips, int64_t population) except -1 nogil:
        cdef int64_t zeros = self.n - self.ones[PARENT]
        self.tabulated = False
        if population < FEWEST_TABLE_USES or min(flips, zeros) < FEWEST_TABLE_FLIPS:
            return 0
        # With few flips and a mean under 1/8, one comparison decides most draws anyway.
        if flips > LONGEST_PRODUCT or (8 * flips * self.share > TICKS and self.n >= LEAST_TABLE_N):
            self.tabulated = self.table.fill(self.n, zeros, flips, population)
        return 0

    cdef inline void mutate(self, Rng* rng, int64_t flips) noexcept nogil:
        cdef int64_t ones = self.ones[PARENT], raised = 0, u
        if flips >= FEWEST_TABLE_FLIPS and self.tabulated:
            raised = self.table.draw(rng)
        elif unlikely(flips > LONGEST_PRODUCT):
            raised = draw_hypergeometric(rng, self.n, self.n - ones, flips)
        else:  # as that function does, with its bound at hand
            u = tick(rng)
            if u < flips * self.share:
                raised = invert_hypergeometric(u, self.n, self.n - ones, flips)
        self.function.set_fitness(self, ones + 2 * raised - flips)

    cdef inline void cross(self, Rng* rng, int64_t flips, int64_t size) noexcept nogil:
        cdef int64_t ones = self.ones[PARENT]
        cdef int64_t raised = (self.ones[MUTANT] - ones + flips) >> 1
        if raised:
            raised = draw_hypergeometric(rng, flips, raised, size)
        self.function.set_fitness(self, ones + 2 * raised - size)
