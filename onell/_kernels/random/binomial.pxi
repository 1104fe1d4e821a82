# Binomial draws, optionally conditioned on not being 0.
#
# A small mean is drawn by inversion, whose first steps are comparisons without a branch. Setting
# a distribution up costs a logarithm and an exponential, so the loop keeps those that recur in a
# small cache, which changes no draw.

cdef enum:
    STEPS = 4
    LARGEST_INVERTED_MEAN = 30

cdef struct Binomial:
    int64_t size
    double p
    int32_t least              # 1 if 0 is left out, else 0
    bint inverted
    double odds
    double last_term           # P(least + STEPS − 1)
    int64_t cumulative[STEPS]  # P(k ≤ least + i) in ticks; 0 unless `inverted`


cdef inline double log_complement(double p) noexcept nogil:
    """ln(1 − p), at about half the cost of log1p."""
    cdef double q = 1 - p
    if p < 1 / 16384.:
        return -p * (1 + p * (1 / 2. + p * (1 / 3. + p * (1 / 4.))))
    return log(q) + ((1 - q) - p) / q


cdef void set_binomial(Binomial* binomial, int64_t size, double p, int least) noexcept nogil:
    """For 0 ≤ p < 1."""
    cdef double exponent, term, total = 0
    cdef int i
    binomial.size, binomial.p, binomial.least = size, p, least
    # Nearer to p = 1 the first term could underflow.
    binomial.inverted = size * p <= LARGEST_INVERTED_MEAN and p <= 0.999
    binomial.cumulative[STEPS - 1] = 0
    if not binomial.inverted:
        return
    binomial.odds = p / (1 - p)
    exponent = -size * log_complement(p)
    if least:
        term = size * binomial.odds / (exp(exponent) - 1 if exponent > 0.25 else expm1(exponent))
    else:
        term = exp(-exponent)
    for i in range(STEPS):
        binomial.last_term = term
        total += term
        binomial.cumulative[i] = in_ticks(total)
        term *= binomial.odds * (size - least - i) * (1.0 / (i + 2) if least else 1.0 / (i + 1))


cdef inline int64_t draw_binomial(const Binomial* binomial, Rng* rng) noexcept nogil:
    cdef int64_t u = tick(rng), k = binomial.least
    cdef int i
    if unlikely(u >= binomial.cumulative[STEPS - 1]):
        if not binomial.inverted:
            return draw_large_binomial(binomial, rng)
        u -= binomial.cumulative[STEPS - 1]
        return draw_binomial_tail(binomial, rng, u * (1.0 / TICKS))
    for i in range(STEPS - 1):
        k += u >= binomial.cumulative[i]
    return k


cdef int64_t draw_binomial_tail(const Binomial* binomial, Rng* rng, double u) noexcept nogil:
    cdef int64_t k = binomial.least + STEPS - 1
    cdef double term = binomial.last_term
    while term > 0:
        term *= binomial.odds * (binomial.size - k) / (k + 1)
        k += 1
        u -= term
        if u < 0:
            return k
    return draw_binomial(binomial, rng)  # rounding left u above the sum of all terms


cdef int64_t draw_large_binomial(const Binomial* binomial, Rng* rng) noexcept nogil:
    cdef Binomial misses
    cdef RatioOfUniforms sampler
    cdef int64_t k = -1
    if binomial.p > 0.5:
        set_binomial(&misses, binomial.size, 1 - binomial.p, 0)
    else:
        sampler = binomial_sampler(binomial.size, binomial.p)
    while k < binomial.least:
        if binomial.p > 0.5:
            k = binomial.size - draw_binomial(&misses, rng)
        else:
            k = draw_by_rejection(&sampler, rng)
    return k
