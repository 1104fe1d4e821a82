# Unweighted MAX-SAT with up to three literals a clause (triples.pxi). Nothing is kept for a clause.
#
# The number of falsified clauses is a sum of products f(a)·f(b)·f(c), where f is 1 for a false
# literal. Its derivative in f(a), `critical[a]`, counts the clauses of a whose other literals are
# false. A patch changes f by ±1 on its literals; the terms of first order come from `critical`,
# and the rare higher ones from the clauses in which two or three of its variables meet.
#
# Example: in (a ∨ b ∨ c) only a is true, so critical[a] = 1 and critical[b] = 0. Flipping a and b
# changes f(a) by +1 and f(b) by −1. The first order loses 1·1 − 1·0 = 1 clause, and the second adds
# (+1)·(−1)·f(c) = −1. Nothing is lost, as b takes over from a.

cdef enum:
    MOST_PROBES = 40   # in a larger patch, nearly every variable would pass its filter
    LISTS_AHEAD = 2


@cython.final
cdef class ThreeSatEngine(MaxSatEngine):
    cdef ThreeSatFormula formula
    cdef uint8_t[::1] falsity
    cdef int32_t[::1] critical
    cdef int8_t[::1] changes   # of f under the patch at hand; all 0 between calls
    cdef int8_t[::1] hints     # where f may change, by a literal's low 16 bits; fits the cache

    def __init__(self, ThreeSatFormula formula not None, int width):
        super().__init__(formula, width, 1)
        self.formula = formula
        self.falsity = np.empty(2 * formula.n + 1, np.uint8)
        self.critical = np.empty(2 * formula.n + 1, np.int32)
        self.changes = np.zeros(2 * formula.n + 1, np.int8)
        self.hints = np.zeros(min(2 * formula.n + 1, 1 << 16), np.int8)

    cdef int64_t evaluate_in_full(self) except? RARE nogil:
        cdef uint8_t* falsity = &self.falsity[0]
        cdef int32_t* critical = &self.critical[0]
        cdef const uint32_t* clause
        cdef int64_t i, lost = 0
        cdef int32_t a, b, c
        for i in range(2 * self.n):
            falsity[i], critical[i] = 1 - self.truth(<uint32_t>i), 0
            self.pace(i)
        falsity[2 * self.n], critical[2 * self.n] = 1, 0
        for i in range(self.formula.m):
            clause = &self.formula.literals[3 * i]
            a, b, c = falsity[clause[0]], falsity[clause[1]], falsity[clause[2]]
            critical[clause[0]] += b & c
            critical[clause[1]] += a & c
            critical[clause[2]] += a & b
            lost += a & b & c
            self.pace(i)
        return self.value[OPTIMUM] - lost

    cdef int update(self, const uint32_t* flips, int64_t count) except -1 nogil:
        cdef uint32_t falls
        cdef int64_t i
        for i in range(count):
            self.fetch(flips[i])
            falls = self.true_literal(flips[i])
            self.falsity[falls], self.falsity[falls ^ 1] = 1, 0
            self.shift(falls, 1)
            self.shift(falls ^ 1, -1)
        return 0

    cdef inline uint32_t true_literal(self, uint32_t variable) noexcept nogil:
        return 2 * variable + self.falsity[2 * variable]

    cdef inline void fetch(self, uint32_t variable) noexcept nogil:
        """Ask for the start of a variable's occurrences, all at once."""
        cdef int64_t i = self.formula.firsts[2 * variable]
        cdef int64_t end = min(<int64_t>self.formula.firsts[2 * variable + 2], i + 256)
        while i < end:
            prefetch(&self.formula.occurrences[i])
            i += LINE

    cdef inline int shift(self, uint32_t literal, int32_t change) except -1 nogil:
        cdef const Occurrence* occurrences = &self.formula.occurrences[0]
        cdef const uint8_t* falsity = &self.falsity[0]
        cdef int32_t* critical = &self.critical[0]
        cdef int64_t begin = self.formula.firsts[literal], end = self.formula.firsts[literal + 1], i
        cdef Occurrence others
        for i in range(begin, end):
            others = occurrences[i]
            critical[others.next] += change * falsity[others.last]
            critical[others.last] += change * falsity[others.next]
        return self.spend(4 + 2 * (end - begin))

    cdef int64_t delta(self, const uint32_t* flips, int64_t count) except? RARE nogil:
        cdef int64_t loss = 0, i
        cdef uint32_t falls
        for i in range(min(count, MOST_PROBES)):  # these arrive while the higher terms are found
            prefetch(&self.critical[2 * flips[i]])
            prefetch(&self.falsity[2 * flips[i]])
        if count > MOST_PROBES:
            loss = self.higher_terms(flips, count)
        elif count > 1:
            loss = self.higher_terms_by_filter(flips, count)
        for i in range(count):
            falls = self.true_literal(flips[i])
            loss += self.critical[falls] - self.critical[falls ^ 1]
            self.pace(i)
        return -loss

    cdef inline int64_t higher_terms_by_filter(
        self, const uint32_t* trial, int64_t size
    ) except? RARE nogil:
        cdef Probe[MOST_PROBES] probes
        cdef uint32_t[MOST_PROBES] suspects
        cdef uint64_t words = self.formula.filters.shape[1], missing
        cdef const uint64_t* row
        cdef int64_t count = 0, i, j
        for i in range(size):
            probes[i] = self.formula.probe(trial[i], words)
            if <uint64_t>size > words // 8:  # nearly every line of the row will be read
                for j in range(0, <int64_t>words, 8):
                    prefetch(&self.formula.filters[trial[i], j])
        for i in range(size):
            row = &self.formula.filters[trial[i], 0]
            probes[i], probes[0] = probes[0], probes[i]  # its own probe, out of the way
            missing = 1
            for j in range(1, size):
                missing = min(missing, probes[j].bits & ~row[probes[j].word])
            suspects[count] = trial[i]
            count += missing == 0
        self.spend(size * (size + 16))
        return self.higher_terms(suspects, count) if count else 0

    cdef int64_t higher_terms(self, const uint32_t* suspects, int64_t count) except? RARE nogil:
        """Of TRIAL, whose other variables have none of its variables as `next`."""
        cdef int64_t loss = 0, i
        for i in range(min(count, LISTS_AHEAD)):
            self.fetch(suspects[i])
        self.mark_changes(1)
        for i in range(count):
            loss += self.pair_terms(suspects[i], suspects[min(i + LISTS_AHEAD, count - 1)])
        self.mark_changes(0)
        return loss

    cdef inline int mark_changes(self, int8_t change) except -1 nogil:
        cdef const uint32_t* trial = self.patch(TRIAL)
        cdef uint32_t falls
        cdef int64_t i
        for i in range(self.size[TRIAL]):
            falls = self.true_literal(trial[i])
            self.changes[falls], self.changes[falls ^ 1] = change, -change
            self.hints[<uint16_t>falls] = self.hints[<uint16_t>(falls ^ 1)] = change
            self.pace(i)
        return 0

    cdef inline int64_t pair_terms(self, uint32_t variable, uint32_t coming) except? RARE nogil:
        """Scan a variable's occurrences a line at a time, and ask for a line of `coming` each."""
        cdef const Occurrence* occurrences = &self.formula.occurrences[0]
        cdef const uint32_t* firsts = &self.formula.firsts[2 * variable]
        cdef const int8_t* hints = &self.hints[0]
        cdef int64_t line = firsts[0], end = firsts[2], total = 0, i
        cdef int64_t ahead = self.formula.firsts[2 * coming], last = 3 * self.formula.m
        cdef int8_t changed
        while line < end:
            prefetch(&occurrences[min(ahead, last)])
            changed = 0
            for i in range(LINE):
                changed |= hints[<uint16_t>occurrences[line + i].next]
            if unlikely(changed):
                for i in range(line, min(line + LINE, end)):
                    total += self.term(2 * variable + (i >= firsts[1]), occurrences[i])
            line, ahead = line + LINE, ahead + LINE
        self.spend(8 + end - firsts[0])
        return total

    cdef inline int64_t term(self, uint32_t literal, Occurrence others) noexcept nogil:
        cdef const int8_t* changes = &self.changes[0]
        # Three flips meet three times, and their own term goes to the lowest literal.
        return changes[literal] * changes[others.next] * (
            self.falsity[others.last]
            + changes[others.last] * (literal < min(others.next, others.last))
        )
