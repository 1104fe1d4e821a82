# Rejection sampling of binomials and hypergeometrics in constant time at any size, by Stadlober's
# ratio of uniforms.
#
# It needs ln(P(k) / P(mode)), a sum of differences of ln Γ. At 2^40 such a difference has no
# correct digit left, so each is split by Stirling's formula into a part linear in k − mode and a
# small rest. The linear parts nearly cancel, and are summed exactly, once, as `slope`.

cdef struct RatioOfUniforms:
    int64_t mode
    int64_t largest
    double offset        # mean − mode
    double variance
    double slope
    int factorials       # how many stand in the denominator of P(k): 2 or 4
    double at_mode[4]    # 1 + their arguments at the mode; even ones rise with k, odd ones fall


cdef double stirling_error(double x) noexcept nogil:
    """ln Γ(x) less Stirling's formula for it."""
    if x < 16:
        return SMALL_STIRLING_ERRORS[<int>x]
    cdef double r = 1 / (x * x)
    return (1/12. - r * (1/360. - r * (1/1260. - r * (1/1680. - r * (1/1188.))))) / x


cdef double[16] SMALL_STIRLING_ERRORS = [
    x and lgamma(x) - (x - 0.5) * log(x) + x - 0.5 * log(2 * M_PI) for x in range(16)
]


cdef double log_gamma_rest(double b, double step) noexcept nogil:
    """ln Γ(b + step) − ln Γ(b) − step·ln b."""
    cdef double a = b + step, v = step / (a + b)
    cdef double logarithm = log(a / b), deviance = a * logarithm - step, term, before = -1
    cdef int j = 1
    if fabs(v) < 0.1:  # where that difference cancels, Loader's series for it
        deviance, term = step * v, 2 * a * v
        while deviance != before:
            before = deviance
            term *= v * v
            j += 2
            deviance += term / j
    return deviance - 0.5 * logarithm + stirling_error(a) - stirling_error(b)


cdef inline double log_ratio(double above, double under, double difference) noexcept nogil:
    """ln(above / under), given their exact difference."""
    return log1p(difference / under) if fabs(difference) < 0.5 * under else log(above / under)


cdef RatioOfUniforms binomial_sampler(int64_t size, double p) noexcept nogil:
    cdef RatioOfUniforms sampler
    sampler.mode, sampler.largest = <int64_t>((size + 1) * p), size
    sampler.offset, sampler.variance = fma(size, p, -sampler.mode), size * p * (1 - p)
    sampler.factorials, sampler.at_mode[2], sampler.at_mode[3] = 2, 0, 0
    sampler.at_mode[0], sampler.at_mode[1] = sampler.mode + 1, size - sampler.mode + 1
    sampler.slope = log_ratio(
        sampler.at_mode[1] * p, sampler.at_mode[0] * (1 - p), fma(size + 2, p, -sampler.at_mode[0])
    )
    return sampler


cdef RatioOfUniforms hypergeometric_sampler(
    int64_t total, int64_t good, int64_t draws
) noexcept nogil:
    """For good + draws ≤ total, so that the support starts at 0."""
    cdef RatioOfUniforms sampler
    cdef int64_t mode = <int64_t>((draws + 1.0) * (good + 1.0) / (total + 2.0))
    cdef uint64_t a = mode + 1, b = draws - mode + 1
    cdef uint64_t c = total - good - draws + mode + 1, d = good - mode + 1
    cdef double share = good / <double>total
    sampler.mode, sampler.largest = mode, min(good, draws)
    # The products may wrap, but their differences are of the order of `total`, and exact.
    sampler.offset = <int64_t>(<uint64_t>draws * good - <uint64_t>mode * total) / <double>total
    sampler.variance = draws * share * (1 - share) * (total - draws) / max(total - 1, 1)
    sampler.factorials = 4
    sampler.at_mode[0], sampler.at_mode[1], sampler.at_mode[2], sampler.at_mode[3] = a, b, c, d
    sampler.slope = log_ratio(<double>b * d, <double>a * c, <int64_t>(b * d - a * c))
    return sampler


cdef double log_height(const RatioOfUniforms* sampler, double step) noexcept nogil:
    """ln(P(mode + step) / P(mode))."""
    cdef double height = step * sampler.slope
    cdef int i
    for i in range(sampler.factorials):
        height -= log_gamma_rest(sampler.at_mode[i], -step if i & 1 else step)
    return height


cdef inline double hat_width(const RatioOfUniforms* sampler) noexcept nogil:
    return 2 * sqrt(2 / exp(1) * (sampler.variance + 0.5)) + 3 - 2 * sqrt(3 / exp(1))


cdef int64_t draw_by_rejection(const RatioOfUniforms* sampler, Rng* rng) noexcept nogil:
    cdef double width = hat_width(sampler), u, step
    while True:
        u = 1 - uniform(rng)
        step = floor(sampler.offset + 0.5 + width * (uniform(rng) - 0.5) / u)
        if -sampler.mode <= step <= sampler.largest - sampler.mode:
            if 2 * log(u) <= log_height(sampler, step):
                return sampler.mode + <int64_t>step
