# The counts engine: a string is its number of ones, and a patch is how many zeros and ones it
# flips. The zeros among ℓ distinct flips are one hypergeometric draw, and so are those that a
# child takes from the mutant. Nothing here grows with n or λ.

cdef enum:
    # A table pays from so many mutants of so many flips, and its memory from a run of this size.
    FEWEST_TABLE_USES = 8
    FEWEST_TABLE_FLIPS = 4
    LEAST_TABLE_N = 128


@cython.final
cdef class Counts(Engine):
    cdef Levels levels
    cdef Urn urn
    cdef bint tabulated
    cdef double ticks_a_bit
    cdef int64_t share   # of zeros in the parent, in ticks, rounded up

    def __init__(self, Levels levels):
        levels.equip(self)
        self.levels, self.urn = levels, Urn()
        self.ticks_a_bit = <double>TICKS / self.n

    def place(self, int64_t ones):
        self.ones[PARENT] = ones

    def best_ones(self):
        return self.ones[BEST]

    cdef int begin(self, Rng* rng, bint placed, int64_t distance) except -1 nogil:
        cdef Binomial coins
        if placed:
            self.follow(PARENT)
            self.mutate(rng, distance)
            self.ones[PARENT] = self.ones[TRIAL]
        else:
            set_binomial(&coins, self.n, 0.5, 0)
            self.ones[PARENT] = draw_binomial(&coins, rng)
        return 0

    cdef int assess(self) except -1 nogil:
        self.levels.rate(self, self.ones[PARENT])
        self.follow(PARENT)
        return 0

    cdef inline void follow(self, Slot parent) noexcept nogil:
        cdef int64_t zeros = self.n - self.ones[parent]
        self.share = <int64_t>(zeros * self.ticks_a_bit) + (zeros > 0)

    cdef inline int prepare(self, int64_t flips, int64_t population) except -1 nogil:
        cdef int64_t zeros = self.n - self.ones[PARENT]
        self.tabulated = False
        if population < FEWEST_TABLE_USES or min(flips, zeros) < FEWEST_TABLE_FLIPS:
            return 0
        # With few flips and a mean under 1/8, one comparison settles most draws anyway.
        if flips > LONGEST_PRODUCT or (8 * flips * self.share > TICKS and self.n >= LEAST_TABLE_N):
            self.tabulated = self.urn.fill(self.n, zeros, flips, population)
        return 0

    cdef inline void mutate(self, Rng* rng, int64_t flips) noexcept nogil:
        cdef int64_t ones = self.ones[PARENT], raised = 0, u
        if flips >= FEWEST_TABLE_FLIPS and self.tabulated:
            raised = self.urn.draw(rng)
        elif unlikely(flips > LONGEST_PRODUCT):
            raised = draw_hypergeometric(rng, self.n, self.n - ones, flips)
        else:  # as that function does, with its bound at hand
            u = tick(rng)
            if u < flips * self.share:
                raised = invert_hypergeometric(u, self.n, self.n - ones, flips)
        self.levels.rate(self, ones + 2 * raised - flips)

    cdef inline void cross(self, Rng* rng, int64_t flips, int64_t size) noexcept nogil:
        cdef int64_t ones = self.ones[PARENT]
        cdef int64_t raised = (self.ones[MUTANT] - ones + flips) >> 1
        if raised:
            raised = draw_hypergeometric(rng, flips, raised, size)
        self.levels.rate(self, ones + 2 * raised - size)
