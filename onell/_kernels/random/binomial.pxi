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


cdef void set_binomial(Binomial* law, int64_t size, double p, int least) noexcept nogil:
    """For 0 ≤ p < 1."""
    cdef double exponent, term, total = 0
    cdef int i
    law.size, law.p, law.least = size, p, least
    # Nearer to p = 1 the first term could underflow.
    law.inverted = size * p <= LARGEST_INVERTED_MEAN and p <= 0.999
    law.cumulative[STEPS - 1] = 0
    if not law.inverted:
        return
    law.odds = p / (1 - p)
    exponent = -size * log_complement(p)
    if least:
        term = size * law.odds / (exp(exponent) - 1 if exponent > 0.25 else expm1(exponent))
    else:
        term = exp(-exponent)
    for i in range(STEPS):
        law.last_term = term
        total += term
        law.cumulative[i] = in_ticks(total)
        term *= law.odds * (size - least - i) * (1.0 / (i + 2) if least else 1.0 / (i + 1))


cdef inline int64_t draw_binomial(const Binomial* law, Rng* rng) noexcept nogil:
    cdef int64_t u = tick(rng), k = law.least
    cdef int i
    if unlikely(u >= law.cumulative[STEPS - 1]):
        if not law.inverted:
            return draw_large_binomial(law, rng)
        return draw_binomial_tail(law, rng, (u - law.cumulative[STEPS - 1]) * (1.0 / TICKS))
    for i in range(STEPS - 1):
        k += u >= law.cumulative[i]
    return k


cdef int64_t draw_binomial_tail(const Binomial* law, Rng* rng, double u) noexcept nogil:
    cdef int64_t k = law.least + STEPS - 1
    cdef double term = law.last_term
    while term > 0:
        term *= law.odds * (law.size - k) / (k + 1)
        k += 1
        u -= term
        if u < 0:
            return k
    return draw_binomial(law, rng)  # rounding left u above the sum of all terms


cdef int64_t draw_large_binomial(const Binomial* law, Rng* rng) noexcept nogil:
    cdef Binomial misses
    cdef RatioOfUniforms sampler
    cdef int64_t k = -1
    if law.p > 0.5:
        set_binomial(&misses, law.size, 1 - law.p, 0)
    else:
        sampler = binomial_sampler(law.size, law.p)
    while k < law.least:
        if law.p > 0.5:
            k = law.size - draw_binomial(&misses, rng)
        else:
            k = draw_by_rejection(&sampler, rng)
    return k
