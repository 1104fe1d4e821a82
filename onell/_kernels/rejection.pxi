# Binomial and hypergeometric draws in constant time at any size: Stadlober's ratio of uniforms.
#
# It needs ln(P(k) / P(mode)), a sum of differences of ln Γ. At 2^40 such a difference has no
# correct digit left, so each is split by Stirling's formula into a part linear in k − mode and a
# small rest. The linear parts nearly cancel, and are summed exactly, once, as `slope`.

cdef struct Bell:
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


cdef Bell binomial_bell(int64_t size, double p) noexcept nogil:
    cdef Bell bell
    bell.mode, bell.largest = <int64_t>((size + 1) * p), size
    bell.offset, bell.variance = fma(size, p, -bell.mode), size * p * (1 - p)
    bell.factorials, bell.at_mode[2], bell.at_mode[3] = 2, 0, 0
    bell.at_mode[0], bell.at_mode[1] = bell.mode + 1, size - bell.mode + 1
    bell.slope = log_ratio(
        bell.at_mode[1] * p, bell.at_mode[0] * (1 - p), fma(size + 2, p, -bell.at_mode[0])
    )
    return bell


cdef Bell hypergeometric_bell(int64_t total, int64_t good, int64_t draws) noexcept nogil:
    """For good + draws ≤ total, so that the support starts at 0."""
    cdef Bell bell
    cdef int64_t mode = <int64_t>((draws + 1.0) * (good + 1.0) / (total + 2.0))
    cdef uint64_t a = mode + 1, b = draws - mode + 1
    cdef uint64_t c = total - good - draws + mode + 1, d = good - mode + 1
    cdef double share = good / <double>total
    bell.mode, bell.largest = mode, min(good, draws)
    # The products may wrap, but their differences are of the order of `total`, and exact.
    bell.offset = <int64_t>(<uint64_t>draws * good - <uint64_t>mode * total) / <double>total
    bell.variance = draws * share * (1 - share) * (total - draws) / max(total - 1, 1)
    bell.factorials = 4
    bell.at_mode[0], bell.at_mode[1], bell.at_mode[2], bell.at_mode[3] = a, b, c, d
    bell.slope = log_ratio(<double>b * d, <double>a * c, <int64_t>(b * d - a * c))
    return bell


cdef double log_height(const Bell* bell, double step) noexcept nogil:
    """ln(P(mode + step) / P(mode))."""
    cdef double height = step * bell.slope
    cdef int i
    for i in range(bell.factorials):
        height -= log_gamma_rest(bell.at_mode[i], -step if i & 1 else step)
    return height


cdef inline double hat_width(const Bell* bell) noexcept nogil:
    return 2 * sqrt(2 / exp(1) * (bell.variance + 0.5)) + 3 - 2 * sqrt(3 / exp(1))


cdef int64_t draw_bell(const Bell* bell, Rng* rng) noexcept nogil:
    cdef double width = hat_width(bell), u, step
    while True:
        u = 1 - uniform(rng)
        step = floor(bell.offset + 0.5 + width * (uniform(rng) - 0.5) / u)
        if -bell.mode <= step <= bell.largest - bell.mode:
            if 2 * log(u) <= log_height(bell, step):
                return bell.mode + <int64_t>step
