# MAX-SAT. Each variable's score, the gain of flipping it alone, is cached, and changes only when
# the parent does. A patch gains the sum of its scores, plus a correction for each clause that
# holds two or more of its variables. Such clauses are rare, and the work is in finding them.

cdef enum:
    MOST_PROBES = 48   # in a larger patch, nearly every variable would pass its filter

cdef struct Support:
    uint32_t count     # of a clause's true literals
    uint32_t mix       # the XOR of their variables, which names the only one

SUPPORT = np.dtype([("count", np.uint32), ("mix", np.uint32)])


@cython.final
cdef class Satisfaction(Strings):
    cdef Formula formula
    cdef int64_t[::1] scores
    cdef Support[::1] supports
    cdef uint8_t[::1] flipped       # by variable, for linked formulas; all 0 between calls
    cdef int32_t[::1] shifts        # by clause, for the others; all 0 between calls
    cdef readonly Lanes lanes

    def __init__(self, Formula formula not None, int width):
        self.allocate(formula.n)
        self.formula, self.lanes = formula, Lanes(formula, width)
        self.value[OPTIMUM] = formula.optimum
        self.scores = np.zeros(formula.n, np.int64)
        self.supports = np.empty(formula.m + 1, SUPPORT)
        self.flipped = np.zeros(formula.n + 1, np.uint8)
        self.shifts = np.zeros(0 if formula.linked() else formula.m, np.int32)

    cdef inline uint32_t truth(self, uint32_t literal) noexcept nogil:
        return <uint32_t>bit_at(&self.bits[0], literal >> 1) ^ (literal & 1)

    cdef inline int add_to_scores(self, int64_t clause, int64_t weight) except -1 nogil:
        cdef int64_t begin = self.formula.starts[clause], end = self.formula.starts[clause + 1], i
        for i in range(begin, end):
            self.scores[self.formula.literals[i] >> 1] += weight
        return self.spend(8 * (end - begin))

    cdef int assess(self) except -1 nogil:
        cdef const uint32_t* literals = &self.formula.literals[0]
        cdef int64_t clause, weight, i, lost = 0
        cdef uint32_t count, mix, holds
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
        self.value[TRIAL] = self.formula.optimum - lost
        return 0

    cdef int rescore(self, Slot slot) except -1 nogil:
        """Follow a patch that the parent has just taken."""
        cdef const uint32_t* patch = self.patch(slot)
        cdef uint32_t literal
        cdef int64_t i
        for i in range(self.size[slot]):
            literal = 2 * patch[i] + self.truth(2 * patch[i] + 1)
            self.support(literal, True)
            self.support(literal ^ 1, False)
        return 0

    cdef inline int support(self, uint32_t literal, bint rises) except -1 nogil:
        """Add a literal to the support of its clauses, or take it away."""
        cdef const Occurrence* occurrences = &self.formula.occurrences[0]
        cdef int64_t begin = self.formula.firsts[literal], end = self.formula.firsts[literal + 1]
        cdef uint32_t variable = literal >> 1, clause
        cdef int64_t weight, i
        cdef Support others
        cdef Support* held
        for i in range(begin, end):
            prefetch(&self.supports[occurrences[i + LOOK_AHEAD].clause])
            clause = occurrences[i].clause
            held = &self.supports[clause]
            others = held[0]
            held.count += 1 if rises else -1
            held.mix ^= variable
            if not rises:
                others = held[0]
            weight = self.formula.weights[clause] * (1 if rises else -1)
            # A lone other support is freed, or is now needed. A branch here is a coin toss.
            self.scores[others.mix * (others.count == 1)] += weight * (others.count == 1)
            if others.count == 0:
                self.add_to_scores(clause, -weight)
                self.scores[variable] -= weight
            self.pace(i)
        return self.spend(4 * (end - begin))

    cdef inline int mutate(self, Rng* rng, int64_t flips, int64_t left, bint first) except -1 nogil:
        cdef int64_t lane = self.lanes.taken
        if lane == self.lanes.used:
            if not unlikely(self.lanes.pays(flips, left)):
                self.sample(rng, self.n, flips)
                return self.evaluate()
            self.lanes.look_ahead(self, rng[0], flips, left)
            lane = 0
        self.lanes.taken = lane + 1
        self.value[TRIAL] = self.formula.optimum - self.lanes.lost[lane]
        if first or self.value[TRIAL] > self.value[MUTANT]:
            return self.sample(rng, self.n, flips)  # only a winner's patch is looked at
        rng[0] = self.lanes.after[lane]
        return 0

    cdef inline int evaluate(self) except -1 nogil:
        cdef const uint32_t* trial = self.patch(TRIAL)
        cdef int64_t size = self.size[TRIAL], value = self.value[PARENT], i
        for i in range(size):
            value += self.scores[trial[i]]
            self.pace(i)
        self.value[TRIAL] = value
        if size < 2:
            return 0
        if self.formula.linked():
            return self.correct_by_links(trial, size)
        return self.correct_by_lists(trial, size)

    cdef int correct_by_links(self, const uint32_t* trial, int64_t size) except -1 nogil:
        cdef Probe probes[MOST_PROBES]
        cdef const uint64_t* row
        cdef int64_t i, j
        cdef bint suspect
        for i in range(size):
            self.flipped[trial[i]] = True
            if size <= MOST_PROBES:
                probes[i] = self.formula.probe(trial[i])
        for i in range(size):
            suspect = size > MOST_PROBES
            if not suspect:
                row = &self.formula.filters[trial[i], 0]
                for j in range(size):
                    suspect |= (probes[j].bits & ~row[probes[j].word]) == 0
            if suspect:
                self.follow_links(trial[i])
        for i in range(size):
            self.flipped[trial[i]] = False
        return self.spend(32 * size)

    cdef inline int follow_links(self, uint32_t variable) except -1 nogil:
        cdef const Occurrence* occurrences = &self.formula.occurrences[0]
        cdef const uint8_t* flipped = &self.flipped[0]
        cdef int64_t begin = self.formula.firsts[2 * variable]
        cdef int64_t end = self.formula.firsts[2 * variable + 2], i
        for i in range(begin, end):
            if unlikely(flipped[occurrences[i].link]):
                self.value[TRIAL] += self.correction(occurrences[i].clause, variable)
                self.spend(32)
        return self.spend(end - begin)

    cdef int64_t correction(self, uint32_t clause, uint32_t variable) noexcept nogil:
        """What a short clause really gains, less what the scores of its flips claim."""
        cdef int64_t begin = self.formula.starts[clause], i
        cdef int count = 0, falling = 0, rising = 0, holds, flips
        cdef uint32_t literal
        for i in range(begin, self.formula.starts[clause + 1]):
            literal = self.formula.literals[i]
            holds, flips = self.truth(literal), self.flipped[literal >> 1]
            count += holds
            falling += flips & holds
            rising += flips & (1 - holds)
        if falling + rising == 3 and self.formula.literals[begin] >> 1 != variable:
            return 0  # three flips find the clause three times
        return self.formula.weights[clause] * (
            (count + rising > falling) - (count > 0)
            - (count == 0) * rising + (count == 1) * falling
        )

    cdef int correct_by_lists(self, const uint32_t* trial, int64_t size) except -1 nogil:
        """For clauses of any length: make the flips one after another, on counts alone."""
        cdef const Occurrence* occurrences = &self.formula.occurrences[0]
        cdef const uint32_t* firsts = &self.formula.firsts[0]
        cdef int64_t i, j, count, edge
        cdef uint32_t literal, clause
        cdef int32_t shift
        for i in range(2 * size):
            literal = 2 * trial[i >> 1] + (i & 1)
            edge = 1 - self.truth(literal)  # 1 if the literal rises, 0 if it falls
            for j in range(firsts[literal], firsts[literal + 1]):
                clause = occurrences[j].clause
                shift = self.shifts[clause]
                self.shifts[clause] = shift + <int32_t>(2 * edge - 1)
                if unlikely(shift != 0):  # so the score judged by a count that is out of date
                    count = self.supports[clause].count + edge
                    self.value[TRIAL] += (
                        self.formula.weights[clause] * (2 * edge - 1)
                        * ((count + shift == 1) - (count == 1))
                    )
                self.pace(j)
            self.spend(8 + 4 * <int64_t>(firsts[literal + 1] - firsts[literal]))
        for i in range(size):
            for j in range(firsts[2 * trial[i]], firsts[2 * trial[i] + 2]):
                self.shifts[occurrences[j].clause] = 0
                self.pace(j)
        return 0
