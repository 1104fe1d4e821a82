# MAX-SAT with any weights and clause lengths. A run keeps each clause's count of true literals,
# and from those each variable's score: the delta of flipping it alone.

cdef struct Support:
    uint32_t count     # of a clause's true literals
    uint32_t mix       # the XOR of their variables, which names the only one

cdef object SUPPORT = np.dtype([("count", np.uint32), ("mix", np.uint32)])


@cython.final
cdef class WeightedFormula(Formula):
    cdef uint32_t[::1] literals
    cdef uint32_t[::1] occurrences   # the clauses of each literal

    def __init__(
        self, Job job not None, int64_t n, const int32_t[::1] dimacs,
        const uint32_t[::1] starts, const int64_t[:] weights,
    ):
        cdef bint equal = weights.strides[0] == 0
        cdef int64_t[::1] kept_weights = np.empty(0 if equal else weights.shape[0], np.int64)
        cdef uint8_t[::1] seen = np.zeros(2 * n, np.uint8)
        self.n = n
        self.literals = np.empty(dimacs.shape[0] + 1, np.uint32)
        self.starts = np.zeros(starts.shape[0], np.uint32)
        self.firsts = np.zeros(2 * n + 1, np.uint32)
        self.occurrences = np.zeros(dimacs.shape[0] + LOOK_AHEAD, np.uint32)
        cdef uint32_t begin = 0, end, literal, i
        cdef int64_t clause
        cdef bint changes
        with nogil:
            for clause in range(starts.shape[0] - 1):
                end, changes = begin, weights[clause] > 0
                for i in range(starts[clause], starts[clause + 1]):
                    literal = from_dimacs(dimacs[i])
                    changes &= not seen[literal ^ 1]
                    self.literals[end] = literal
                    end += not seen[literal]
                    seen[literal] = True
                    job.pace(i)
                for i in range(begin, end):
                    seen[self.literals[i]] = False
                    self.firsts[self.literals[i]] += changes
                if end > begin:
                    self.optimum += weights[clause]
                if end > begin and changes:
                    if not equal:
                        kept_weights[self.m] = weights[clause]
                    self.weight_bits |= weights[clause]
                    self.m += 1
                    self.starts[self.m] = begin = end
                job.pace(clause)
            self.list_occurrences(job)
        if equal:
            self.weights = weights
        else:
            self.weights = kept_weights

    cdef int list_occurrences(self, Job job) except -1 nogil:
        """A counting sort, which turns the counts in `firsts` into positions."""
        cdef int64_t clause, i
        touch(job, &self.occurrences[0], 4 * self.occurrences.shape[0])
        for i in range(2 * self.n):
            self.firsts[i + 1] += self.firsts[i]
            job.pace(i)
        for clause in range(self.m - 1, -1, -1):
            for i in range(self.starts[clause], self.starts[clause + 1]):
                self.firsts[self.literals[i]] -= 1
                self.occurrences[self.firsts[self.literals[i]]] = <uint32_t>clause
                job.pace(i)
        return 0

    cdef object clause_literals(self, Job job):
        return self.literals

    def engine(self, int width):
        return WeightedEngine(self, width)


@cython.final
cdef class WeightedEngine(MaxSatEngine):
    cdef WeightedFormula formula
    cdef int64_t[::1] scores
    cdef Support[::1] supports
    cdef int32_t[::1] shifts        # of each clause's count under a patch; all 0 between calls

    def __init__(self, WeightedFormula formula not None, int width):
        super().__init__(formula, width, 3)
        self.formula = formula
        self.scores = np.empty(formula.n, np.int64)
        self.supports = np.empty(formula.m + 1, SUPPORT)
        self.shifts = np.zeros(formula.m, np.int32)

    cdef inline int add_to_scores(self, int64_t clause, int64_t weight) except -1 nogil:
        cdef int64_t begin = self.formula.starts[clause], end = self.formula.starts[clause + 1], i
        for i in range(begin, end):
            self.scores[self.formula.literals[i] >> 1] += weight
        return self.spend(8 * (end - begin))

    cdef int64_t evaluate_in_full(self) except? RARE nogil:
        cdef const uint32_t* literals = &self.formula.literals[0]
        cdef int64_t clause, weight, i, lost = 0
        cdef uint32_t count, mix, holds
        for i in range(self.n):
            self.scores[i] = 0
            self.pace(i)
        for clause in range(self.formula.m):
            count = mix = 0
            for i in range(self.formula.starts[clause], self.formula.starts[clause + 1]):
                holds = self.truth(literals[i])
                count += holds
                mix ^= (literals[i] >> 1) * holds
                self.pace(i)
            self.supports[clause] = Support(count, mix)
            weight = self.formula.weights[clause]
            self.scores[mix * (count == 1)] -= weight * (count == 1)
            if count == 0:
                lost += weight
                self.add_to_scores(clause, weight)
        return self.formula.optimum - lost

    cdef int update(self, const uint32_t* flips, int64_t count) except -1 nogil:
        cdef uint32_t literal
        cdef int64_t i
        for i in range(count):
            literal = 2 * flips[i] + self.truth(2 * flips[i] + 1)
            self.support(literal, True)
            self.support(literal ^ 1, False)
        return 0

    cdef inline int support(self, uint32_t literal, bint rises) except -1 nogil:
        """Add a literal to the support of its clauses, or take it away."""
        cdef const uint32_t* occurrences = &self.formula.occurrences[0]
        cdef int64_t begin = self.formula.firsts[literal], end = self.formula.firsts[literal + 1]
        cdef uint32_t variable = literal >> 1, clause
        cdef int64_t weight, i
        cdef Support others
        cdef Support* held
        for i in range(begin, end):
            prefetch(&self.supports[occurrences[i + LOOK_AHEAD]])
            clause = occurrences[i]
            held = &self.supports[clause]
            others = held[0]
            held.count += 1 if rises else -1
            held.mix ^= variable
            if not rises:
                others = held[0]
            weight = self.formula.weights[clause] * (1 if rises else -1)
            # A lone other support is freed, or is now needed. A branch would be mispredicted.
            self.scores[others.mix * (others.count == 1)] += weight * (others.count == 1)
            if others.count == 0:
                self.add_to_scores(clause, -weight)
                self.scores[variable] -= weight
            self.pace(i)
        return self.spend(4 * (end - begin))

    cdef int64_t delta(self, const uint32_t* flips, int64_t count) except? RARE nogil:
        # Unsigned, as the scores may add up past 2^63 before the corrections bring the sum back.
        cdef uint64_t total = 0
        cdef int64_t i
        for i in range(count):
            total += <uint64_t>self.scores[flips[i]]
            self.pace(i)
        if count > 1:
            self.correct(flips, count, &total)
        return <int64_t>total

    cdef int correct(self, const uint32_t* trial, int64_t size, uint64_t* total) except -1 nogil:
        """Make the flips one after another, on counts alone."""
        cdef const uint32_t* occurrences = &self.formula.occurrences[0]
        cdef const uint32_t* firsts = &self.formula.firsts[0]
        cdef int64_t i, j, count, edge
        cdef uint32_t literal, clause
        cdef int32_t shift
        for i in range(2 * size):
            literal = 2 * trial[i >> 1] + (i & 1)
            edge = 1 - self.truth(literal)  # 1 if the literal rises, 0 if it falls
            for j in range(firsts[literal], firsts[literal + 1]):
                clause = occurrences[j]
                shift = self.shifts[clause]
                self.shifts[clause] = shift + <int32_t>(2 * edge - 1)
                if unlikely(shift != 0):  # so the score judged by a count that is out of date
                    count = self.supports[clause].count + edge
                    total[0] += <uint64_t>(
                        self.formula.weights[clause] * (2 * edge - 1)
                        * ((count + shift == 1) - (count == 1))
                    )
                self.pace(j)
            self.spend(8 + 4 * <int64_t>(firsts[literal + 1] - firsts[literal]))
        for i in range(size):
            for j in range(firsts[2 * trial[i]], firsts[2 * trial[i] + 2]):
                self.shifts[occurrences[j]] = 0
                self.pace(j)
        return 0
