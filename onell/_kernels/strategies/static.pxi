# The same parameters in every iteration.

@cython.final
cdef class StaticStrategy(Strategy):
    """λ for a GA; for a (1+1) EA the same number is its rate. The (1+λ) EA has both."""

    cdef double[4] given

    def __init__(self, n, double lam, double p=0):
        self.n, self.given, self.constant = n, [lam, 0, p, 0], True

    cdef int choose(self, Choice* choice, Rng* rng) except -1 nogil:
        return self.set_parameters(choice, self.given)
