# A distribution on consecutive integers, written out term by term, and the best of many draws.
#
# The best of λ exceeds k with probability 1 − (1 − P(X > k))^λ, so one uniform number decides it
# whatever λ is. Tails are summed from the top, which keeps the smallest of them precise.

cdef enum:
    FEW_TRIALS = 64   # up to which squaring is quicker than a logarithm and an exponential

# Relative to the mode: less than the 53 bits of a uniform number can tell from nothing, in one
# draw, and in all the 2^63 that a run can count.
cdef double NEGLIGIBLE = ldexp(1, -70)
cdef double NEGLIGIBLE_EVER = ldexp(1, -120)


cdef inline double any_of(double chance, int64_t trials) noexcept nogil:
    """1 − (1 − chance)^trials."""
    if trials > FEW_TRIALS:
        return -expm1(trials * log1p(-chance))
    return any_of_each(chance, 0, trials)[0]


cdef inline (double, double) any_of_each(double a, double b, int64_t trials) noexcept nogil:
    """The same for two chances and few trials, in the time of one."""
    cdef double some_a = 0, some_b = 0, odd
    while trials:
        odd = trials & 1
        some_a, some_b = some_a + odd * a * (1 - some_a), some_b + odd * b * (1 - some_b)
        a, b, trials = a * (2 - a), b * (2 - b), trials >> 1
    return some_a, some_b


cdef inline int64_t draw_failures(Rng* rng, double scale) noexcept nogil:
    """How many come before a success, up to INT64_MAX, for the `failure_scale` of its chance."""
    cdef double failures = -log((tick(rng) | 1) * (1.0 / TICKS)) * scale
    if unlikely(scale > <double>(TICKS >> 9)):  # below, a double resolves single failures well
        return refine_failures(failures, scale, uniform(rng))
    return <int64_t>failures


cdef int64_t refine_failures(double failures, double scale, double u) noexcept nogil:
    """Draw the low half afresh, as a double lacks it. It is independent of the high half."""
    if not failures < <double>INT64_MAX:
        return INT64_MAX
    cdef double low = -log1p(u * expm1(-ldexp(1, 32) / scale)) * scale
    return (<int64_t>failures >> 32 << 32) + <int64_t>min(low, ldexp(1, 32) - 1)


cdef inline double failure_scale(double p) noexcept nogil:
    return -1 / log1p(-min(p, 1.0)) if p > 0 else INFINITY


cdef int64_t draw_index(const double* totals, int64_t size, Rng* rng) noexcept nogil:
    """An index by its weight, from the running sum of the weights."""
    cdef double u = uniform(rng) * totals[size - 1]
    cdef int64_t low = 0, half
    while size > 1:
        half = size // 2
        low, size = low + half * (totals[low + half - 1] <= u), size - half
    return low


cdef inline int64_t terms_needed(double variance) noexcept nogil:
    """By Bernstein's inequality, so many hold all of a sum of bits that is ever to be seen."""
    return <int64_t>(28 * sqrt(variance)) + 128


@cython.final
@cython.internal
cdef class Distribution:
    cdef int64_t least, size, stop, capacity   # stop is least + size
    cdef double* chances   # P(X = least + i)
    cdef double* tails     # P(X > least + i)

    def __dealloc__(self):
        free(self.chances)

    cdef inline int reserve(self, int64_t size) except -1 nogil:
        if unlikely(size > self.capacity):
            self.chances = <double*>resized(self.chances, 4 * size * sizeof(double))
            self.tails, self.capacity = self.chances + 2 * size, 2 * size
        return 0

    cdef int clear(self, int64_t least, int64_t size) except -1 nogil:
        """Begin one of your own: `add` to it, and then call `sum_tails`."""
        self.reserve(size)
        self.least, self.size, self.stop = least, size, least + size
        memset(self.chances, 0, size * sizeof(double))
        return 0

    cdef inline void add(self, int64_t k, double chance) noexcept nogil:
        self.chances[k - self.least] += chance

    cdef void sum_tails(self, double weight) noexcept nogil:
        """Also divide all by `weight`."""
        cdef double scale = 1 / weight, tail = 0
        cdef int64_t i
        for i in range(self.size - 1, -1, -1):
            self.tails[i] = min(tail * scale, 1.0)
            tail += self.chances[i]
            self.chances[i] *= scale

    cdef inline int set_binomial(self, int64_t size, double p, double least) except -1 nogil:
        if p >= 1:
            return self.set_hypergeometric(size + 1, size + 1, size, least)
        return self.set_urn(p, 1 - p, size, 0, least)

    cdef inline int set_hypergeometric(
        self, int64_t total, int64_t good, int64_t draws, double least
    ) except -1 nogil:
        return self.set_urn(good, total - good, draws, 1, least)

    cdef int set_urn(
        self, double good, double bad, double draws, double taken, double least
    ) except -1 nogil:
        """The good ones among draws that each take 0 or 1 out, down to `least` times the mode."""
        cdef double share = good / (good + bad), term = 1, weight = 0
        cdef double lowest = taken * max(draws - bad, 0.0)
        cdef double centre = max(<double><int64_t>(draws * share), lowest), k = centre
        cdef int64_t room = terms_needed(draws * share * (1 - share)), size = 0
        self.reserve(room)
        while k > lowest and term > least:
            k -= 1
            term /= urn_ratio(good, bad, draws, taken, k)
        self.least = <int64_t>k
        while size < room and (k <= centre or term > least):
            self.chances[size] = term
            weight += term
            term *= urn_ratio(good, bad, draws, taken, k)
            size += 1
            k += 1
        self.size, self.stop = size, self.least + size
        self.sum_tails(weight)
        return 0

    cdef inline double chance(self, int64_t k) noexcept nogil:
        return self.chances[k - self.least] if self.least <= k < self.stop else 0

    cdef inline double tail(self, int64_t k) noexcept nogil:
        """P(X > k)."""
        return 1 if k < self.least else self.tails[min(k - self.least, self.size - 1)]

    cdef inline double chance_of_best(self, int64_t k, int64_t draws) noexcept nogil:
        """That the highest of so many draws is k."""
        return any_of(self.tail(k - 1), draws) - any_of(self.tail(k), draws)

    cdef int64_t best_of(self, int64_t draws, double u) noexcept nogil:
        """The highest of so many draws, by inversion. A low u gives a high one."""
        cdef int64_t i = 0
        if draws > 1:
            u = -expm1(log1p(-u) / draws)
        while self.tails[i] > u:
            i += 1
        return self.least + i

    cdef int64_t best_below(self, int64_t bound, int64_t draws, Rng* rng) noexcept nogil:
        """The same, given that all are below `bound`."""
        cdef double u = any_of(self.tail(bound - 1), draws)
        return min(self.best_of(draws, min(u + uniform(rng) * (1 - u), 1.0)), bound - 1)

    cdef int64_t draws_before(self, int64_t best, int64_t draws, Rng* rng) noexcept nogil:
        """How many come before the first `best`, given that it is the highest of them."""
        if draws == 1 or best <= self.least:
            return 0
        cdef double hit = self.chance(best) / (1 - self.tail(best))
        cdef double before = -log1p(-uniform(rng) * any_of(min(hit, 1.0), draws))
        before *= failure_scale(hit)
        return <int64_t>before if before < draws else draws - 1


cdef inline double urn_ratio(
    double good, double bad, double draws, double taken, double k
) noexcept nogil:
    """P(k + 1) / P(k)."""
    return (good - taken * k) * (draws - k) / ((k + 1) * (bad - taken * (draws - k - 1)))
