# Hypergeometric draws: how many of `draws` distinct items out of `total` are among `good` ones.
#
# Few draws, or few good items, are inverted, and most of those end at one comparison with a
# bound. Many draws from one distribution share a table. The rest go to rejection sampling.

cdef enum:
    LONGEST_PRODUCT = 16   # of factors up to 2^40, so it cannot overflow
    LARGEST_TABLE = 1 << 17


cdef inline int64_t drop_certain(int64_t total, int64_t* good, int64_t* draws) noexcept nogil:
    """Return the least possible result, and change the parameters to those of the excess."""
    cdef int64_t certain = good[0] + draws[0] - total
    if certain <= 0:
        return 0
    good[0], draws[0] = total - good[0], total - draws[0]
    return certain


cdef inline int64_t draw_hypergeometric(
    Rng* rng, int64_t total, int64_t good, int64_t draws
) noexcept nogil:
    cdef int64_t u
    if unlikely(min(good, draws) > LONGEST_PRODUCT):
        return reject_hypergeometric(rng, total, good, draws)
    u = tick(rng)
    if <double>u * total >= <double>(draws * good) * TICKS:  # P(k > 0) is at most the mean
        return 0
    return invert_hypergeometric(u, total, good, draws)


cdef inline int64_t invert_hypergeometric(
    int64_t u, int64_t total, int64_t good, int64_t draws
) noexcept nogil:
    """For a tick below the mean. Low ticks give high results."""
    if draws == 1:
        return 1
    return search_hypergeometric(1 - u * (1.0 / TICKS), total, good, draws)


cdef int64_t search_hypergeometric(
    double u, int64_t total, int64_t good, int64_t draws
) noexcept nogil:
    cdef int64_t certain = drop_certain(total, &good, &draws)
    cdef int64_t few = min(good, draws), many = max(good, draws), k
    cdef double term = 1, ways = 1
    for k in range(few):
        term *= total - many - k
        ways *= total - k
    u *= ways
    k = 0
    while u > term and k < few:
        u -= term
        term *= urn_ratio(good, total - good, draws, 1, k)
        k += 1
    return certain + k


cdef int64_t reject_hypergeometric(
    Rng* rng, int64_t total, int64_t good, int64_t draws
) noexcept nogil:
    cdef int64_t certain = drop_certain(total, &good, &draws)
    cdef RatioOfUniforms sampler = hypergeometric_sampler(total, good, draws)
    return certain + draw_by_rejection(&sampler, rng)


@cython.final
@cython.internal
cdef class HypergeometricTable:
    """One distribution, with a guide table into its tails."""

    cdef Distribution distribution
    cdef int32_t[::1] guide     # where to start looking, for each equal part of [0, 1)
    cdef int64_t capacity, parts

    cdef int fill(self, int64_t total, int64_t good, int64_t draws, int64_t uses) except -1 nogil:
        """Tabulate it if so many uses pay for it, and return whether they do."""
        cdef double variance = <double>draws * good / total * (total - good) / total
        cdef int64_t room = terms_needed(variance), part
        cdef int32_t entry = 0
        if <double>uses * uses < variance or room > LARGEST_TABLE:
            return False
        if room > self.capacity:
            with gil:
                self.distribution, self.guide = Distribution(), np.empty(8 * room, np.int32)
                self.capacity = 2 * room
        self.distribution.set_hypergeometric(total, good, draws, NEGLIGIBLE)
        self.parts = 2
        while self.parts < min(2 * self.distribution.size, uses):
            self.parts *= 2
        for part in range(self.parts - 1, -1, -1):
            while self.distribution.tails[entry] * self.parts >= part + 1:
                entry += 1
            self.guide[part] = entry
        return True

    cdef inline int64_t draw(self, Rng* rng) noexcept nogil:
        cdef double u = uniform(rng)
        cdef const double* tails = self.distribution.tails
        cdef int32_t entry = self.guide[<int64_t>(u * self.parts)]
        entry += tails[entry] > u  # the likeliest step, without a branch
        while tails[entry] > u:
            entry += 1
        return self.distribution.least + entry
