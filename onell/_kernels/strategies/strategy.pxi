# A strategy gives each iteration its λ, p and c. Each run has its own.
#
# The loop holds the last choice. A strategy that needs more of the past declares a `cdef public`
# attribute called `memory`, which is pickled with a Search.

cdef struct Choice:
    double lam
    double p
    double c
    uint64_t key     # a small hash of p and c, by which the loop finds their binomials
    bint first       # no iteration came before
    bint improved    # the one before made the parent strictly fitter


cdef inline uint64_t hashed(double number) noexcept nogil:
    cdef uint64_t key
    memcpy(&key, &number, 8)
    return ((key >> 29) + key) * <uint64_t>0x9E3779B97F4A7C15ULL >> 48


cdef class Strategy:
    cdef double n
    cdef bint constant   # then the loop need not ask it in every iteration
    cdef Engine engine   # the loop sets these two
    cdef const int64_t* evaluations

    def __init__(self, double n):
        self.n = n

    cdef int choose(self, Choice* choice, Rng* rng) except -1 nogil:
        """Turn the last choice into the next. Without crossover, only p is read."""
        return 0

    @cython.final
    cdef inline int set_lambda(self, Choice* choice, double lam) noexcept nogil:
        """A λ from 1 to n, with p = λ/n and c = 1/λ."""
        choice.lam, choice.p, choice.c, choice.key = lam, lam / self.n, 1 / lam, hashed(lam)
        return 0

    @cython.final
    cdef inline int set_rates(self, Choice* choice, double p, double c) noexcept nogil:
        """Rates above 0 that do not follow from λ."""
        choice.p, choice.c, choice.key = p, c, hashed(p + 3 * c)
        return 0
