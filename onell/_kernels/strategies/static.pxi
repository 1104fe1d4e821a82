# The same parameters in every iteration.

@cython.final
cdef class StaticStrategy(Strategy):
    """λ for a GA. For an EA the same number is its rate, as p = rate/n."""

    cdef double lam

    def __init__(self, n, double lam):
        self.n, self.lam, self.constant = n, lam, True

    cdef int choose(self, Choice* choice, Rng* rng) except -1 nogil:
        return self.set_lambda(choice, self.lam)
