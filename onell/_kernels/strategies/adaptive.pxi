# A λ that follows the run: its successes, or its fitness.

@cython.final
cdef class OneFifthStrategy(Strategy):
    cdef double limit, factor, growth
    cdef bint reset

    def __init__(self, n, limit, double factor, reset, growth):
        self.n, self.limit, self.reset = n, limit, reset
        self.factor, self.growth = factor, growth or pow(factor, 0.25)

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


cdef enum:
    NO_FITNESS = -2   # of a parent that violates a constraint


@cython.final
cdef class PolicyStrategy(Strategy):
    cdef const double[:, ::1] table   # a row for each fitness, as `set_parameters` takes it

    def __init__(self, n, table):
        self.n, self.table = n, table

    cdef int choose(self, Choice* choice, Rng* rng) except -1 nogil:
        cdef int64_t row = self.engine.value[PARENT]
        if not (choice.first or choice.improved):
            return 0
        if self.engine.sorted_values is not None or not 0 <= row < self.table.shape[0]:
            row = self.row_of_object()
        if row == NO_FITNESS:
            return self.set_lambda(choice, 1)
        return self.set_parameters(choice, &self.table[row, 0])

    cdef int64_t row_of_object(self) except -1 with gil:
        fitness, rows = self.engine.fitness(PARENT), self.table.shape[0]
        if fitness is None:
            return NO_FITNESS
        if not 0 <= fitness < rows or fitness % 1:
            raise ValueError(
                f"the policy has no entry for the fitness {shown(fitness)}, only for the whole "
                f"numbers from 0 to {rows - 1}"
            )
        self.engine.spend(1024)
        return int(fitness)
