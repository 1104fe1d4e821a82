# A λ that follows the run: its successes, its fitness, or a rule in Python.

@cython.final
cdef class OneFifthStrategy(Strategy):
    cdef double limit, factor, growth
    cdef bint reset

    def __init__(self, n, limit, double factor, reset):
        self.n, self.limit, self.reset = n, limit, reset
        self.factor, self.growth = factor, pow(factor, 0.25)

    cdef int choose(self, Choice* choice, Rng* rng) except -1 nogil:
        if choice.improved:
            return self.set_lambda(choice, max(choice.lam / self.factor, 1.0))
        if choice.first or self.reset and choice.lam == self.limit:
            return self.set_lambda(choice, 1)
        return self.set_lambda(choice, min(choice.lam * self.growth, self.limit))


@cython.final
cdef class FitnessDependentStrategy(Strategy):
    cdef int choose(self, Choice* choice, Rng* rng) except -1 nogil:
        if choice.first or choice.improved:
            self.set_lambda(choice, min(sqrt(self.n / self.engine.gap()), self.n))
        return 0


@cython.final
cdef class CustomStrategy(Strategy):
    cdef object rule
    cdef public object memory   # the rule's NumPy generator

    def __init__(self, n, rule, generator):
        self.n, self.rule, self.memory = n, rule, generator

    cdef int choose(self, Choice* choice, Rng* rng) except -1 nogil:
        return self.set_lambda(choice, self.call_rule(choice))

    cdef double call_rule(self, Choice* last) except -1 with gil:
        self.engine.check_in()
        fitness = self.engine.fitness(PARENT)
        return self.rule(last.lam, fitness, last.improved, self.evaluations[0], self.memory)
