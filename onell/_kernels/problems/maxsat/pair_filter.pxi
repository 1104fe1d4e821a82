# Which variables of a patch may have another of them as `next` (occurrences.pxi). A Bloom filter
# for each variable mostly shows, without its list, that it has none.
#
# Example: with the clauses (a ∨ b ∨ c) and (a ∨ ¬b) and the patch {a, b}, a's filter shows b and
# b's does not show a. So only a's list is read, and it finds each clause once.
#
# On a large formula most of what a filter shows is false. A second filter, with another hash,
# rules nearly all that out for one cache line, where the list takes about twenty. A small formula
# has none: its lists are in the cache.

cdef enum:
    MOST_PROBES = 40       # in a larger patch, nearly every variable would pass its filter
    MOST_FILTERED = 512    # flips in the patches of one call
    ROWS_AHEAD = 16

# Where a variable shows: as five bits of one word in each filter.
cdef struct Probe:
    uint64_t bits
    uint32_t first
    uint32_t second

cdef uint64_t[1024] PATTERNS   # looking five bits up, and turning them, is quicker than making them


cdef int fill_patterns() except -1:
    cdef Rng rng = seeded((1, 2, 3))
    for i in range(1024):
        while count_ones(PATTERNS[i]) < 5:
            PATTERNS[i] |= <uint64_t>1 << below(&rng, 64)
    return 0


fill_patterns()


cdef inline Probe probe(uint32_t variable, uint32_t words, uint32_t second_words) noexcept nogil:
    cdef uint64_t mixed = (variable + <uint64_t>1) * <uint64_t>0x9E3779B97F4A7C15ULL
    cdef uint64_t bits = PATTERNS[mixed >> 54], turn = mixed >> 48
    bits = bits << (turn & 63) | bits >> ((0 - turn) & 63)
    return Probe(bits, variable & (words - 1), <uint32_t>(mixed >> 32) & (second_words - 1))


@cython.final
@cython.internal
cdef class PairFilter:
    cdef uint64_t[:, ::1] first, second   # a row for each variable
    cdef uint32_t words, second_words
    cdef int64_t most_repeats   # if large: how often a variable may meet one that it has met before

    def __init__(self, Job job not None, ThreeSatFormula formula not None):
        cdef int64_t words = 1, variable
        while 2 * words * formula.n < formula.m and words < 1024:
            words *= 2  # 11 to 21 bits for each occurrence
        self.words, self.second_words = <uint32_t>words, <uint32_t>(words + 1) // 2
        self.first = aligned_zeros(formula.n, self.words)
        cdef uint16_t[::1] last_met
        if formula.is_large:
            self.second = aligned_zeros(formula.n, self.second_words)
            last_met = np.zeros(formula.n + 1, np.uint16)
        with nogil:
            for variable in range(formula.n):
                if formula.is_large:
                    self.fill(job, formula, variable, &last_met[0])
                else:
                    self.fill(job, formula, variable, NULL)

    cdef inline int fill(
        self, Job job, ThreeSatFormula formula, int64_t variable, uint16_t* last_met
    ) except -1 nogil:
        """A variable's filters; the first alone if `last_met` is NULL."""
        cdef const Occurrence* occurrences = &formula.occurrences[0]
        cdef uint64_t* first = &self.first[variable, 0]
        cdef uint64_t* second = &self.second[variable, 0] if last_met else NULL
        cdef uint32_t words = self.words, second_words = self.second_words
        cdef int64_t begin = formula.firsts[2 * variable], end = formula.firsts[2 * variable + 2], i
        cdef uint16_t stamp = variable % 0xFFFF + 1   # a shared one can only raise the count
        cdef int64_t repeats = 0
        cdef uint32_t a, b
        cdef Probe other
        for i in range(begin, end):
            prefetch(&occurrences[i] + STREAM_AHEAD)
            a, b = occurrences[i].next >> 1, occurrences[i].last >> 1
            other = probe(a, words, second_words)
            first[other.first] |= other.bits
            if last_met:
                second[other.second] |= other.bits
                repeats += (last_met[a] == stamp) + (last_met[b] == stamp)
                last_met[a] = last_met[b] = stamp
            job.pace(i)
        self.most_repeats = max(self.most_repeats, repeats)
        return job.spend(4)

    cdef inline int64_t suspects_of(
        self, const uint32_t* patch, int64_t size, uint32_t* suspects
    ) noexcept nogil:
        """List the variables of one patch that pass the first filter. Return how many."""
        cdef Probe[MOST_PROBES] probes
        cdef const uint64_t* row
        cdef uint64_t missing
        cdef int64_t count = 0, i, j
        for i in range(size):
            probes[i] = probe(patch[i], self.words, self.second_words)
            self.fetch(patch, size, i)
        for i in range(size):
            probes[i], probes[0] = probes[0], probes[i]  # its own probe, out of the way
            row, missing = &self.first[patch[i], 0], 1
            for j in range(1, size):
                missing = min(missing, probes[j].bits & ~row[probes[j].first])
            suspects[count] = patch[i]
            count += missing == 0
        return count

    cdef inline void fetch(self, const uint32_t* patch, int64_t size, int64_t i) noexcept nogil:
        """Ask for what will be read of the first filter of one variable of a patch."""
        cdef const uint64_t* row = &self.first[patch[i], 0]
        cdef int64_t j
        if size > self.words // 8:  # nearly every line
            for j in range(0, <int64_t>self.words, 8):
                prefetch(&row[j])
        else:
            for j in range(size):
                prefetch(&row[patch[j if j != i else i == 0] & (self.words - 1)])

    cdef inline int64_t find_suspects(
        self, const uint32_t* flips, int64_t size, int64_t patches,
        uint32_t* suspects, uint32_t* owners,
    ) noexcept nogil:
        """The same for many patches and both filters, with the patch of each.

        The patches lie end to end, so that the waits for their filters overlap.
        """
        cdef Probe[MOST_FILTERED] probes
        cdef uint64_t[MOST_FILTERED] shown   # by a suspect's first filter, a bit for each flip
        cdef int64_t lead = ROWS_AHEAD // size + 1, count = 0, kept = 0, patch, i
        cdef const Probe* other
        cdef uint64_t mask
        for patch in range(min(lead, patches)):
            for i in range(size):
                self.fetch(&flips[patch * size], size, i)
        for i in range(patches * size):
            probes[i] = probe(flips[i], self.words, self.second_words)
        for patch in range(patches):
            for i in range(size):
                if patch + lead < patches:
                    self.fetch(&flips[(patch + lead) * size], size, i)
                suspects[count], owners[count] = flips[patch * size + i], <uint32_t>patch
                mask = self.shown_by(suspects[count], &probes[patch * size], size)
                mask &= ~(<uint64_t>1 << i)
                if unlikely(mask):
                    other = &probes[patch * size + lowest_one(mask)]
                    prefetch(&self.second[suspects[count], other.second])
                    shown[count], count = mask, count + 1
        for i in range(count):
            if self.confirms(suspects[i], &probes[owners[i] * size], shown[i]):
                suspects[kept], owners[kept], kept = suspects[i], owners[i], kept + 1
        return kept

    cdef inline uint64_t shown_by(
        self, uint32_t variable, const Probe* probes, int64_t size
    ) noexcept nogil:
        """A bit for each probe that the variable's first filter shows."""
        cdef const uint64_t* row = &self.first[variable, 0]
        cdef uint64_t mask = 0
        cdef int64_t j
        for j in reversed(range(size)):
            mask = 2 * mask + (probes[j].bits & ~row[probes[j].first] == 0)
        return mask

    cdef inline bint confirms(
        self, uint32_t variable, const Probe* probes, uint64_t mask
    ) noexcept nogil:
        """Whether its second filter shows any of those."""
        cdef Probe other
        while mask:
            other = probes[lowest_one(mask)]
            if other.bits & ~self.second[variable, other.second] == 0:
                return True
            mask &= mask - 1
        return False
