# The index of an unweighted formula whose clauses have up to three literals. Shorter ones are
# padded with the literal 2n, which is always false.
#
# An occurrence holds the clause's other two literals, so a flip reads one run of memory. They go
# round the clause (a→b, b→c, c→a), so `next` lists each pair of its variables exactly once. A
# Bloom filter of each variable's `next` mostly shows, without the list, that a patch has no pair.
#
# Example: (a ∨ b ∨ c) and (a ∨ ¬b) give these lists of (next, last), where · is the padding.
#     a: (b, c) (¬b, ·)      b: (c, a)      ¬b: (·, a)      c: (a, b)
# Of the patch {a, b}, a's filter shows b and b's does not show a. So only a's list is read, and
# it finds each clause once.
#
# Scattering occurrences straight to their lists would miss the cache each time. They first go
# to buckets of 256 literals, with the literal's low byte in their spare bits, and each bucket is
# then sorted inside the cache.

cdef enum:
    BUCKET = 256
    LINE = 8   # occurrences in a cache line
    LITERAL_BITS = 28
    LITERAL_MASK = (1 << LITERAL_BITS) - 1

cdef struct Occurrence:
    uint32_t next
    uint32_t last

cdef struct Probe:
    uint64_t bits
    uint64_t word

cdef object OCCURRENCE = np.dtype([("next", np.uint32), ("last", np.uint32)])
cdef object UNIT_WEIGHTS = np.broadcast_to(np.int64(1), 2 ** <object>31)


def as_triples(Job job not None, const int32_t[::1] dimacs, const uint32_t[::1] starts):
    """The clauses padded with zeros to three literals, or None if one is longer."""
    cdef int32_t[::1] triples = np.zeros(3 * (starts.shape[0] - 1), np.int32)
    cdef int64_t clause, i
    for clause in range(starts.shape[0] - 1):
        if starts[clause + 1] - starts[clause] > 3:
            return None
        for i in range(starts[clause + 1] - starts[clause]):
            triples[3 * clause + i] = dimacs[starts[clause] + i]
        job.pace(clause)
    return np.asarray(triples)


@cython.final
cdef class ThreeSatFormula(Formula):
    cdef Occurrence[::1] occurrences
    cdef uint64_t[:, ::1] filters

    def __init__(self, Job job not None, int64_t n, triples):
        # The padded DIMACS literals become ours in place. n must be below 2^27.
        self.n, self.literals = n, triples.view(np.uint32)
        self.starts, self.weights, self.weight_bits = np.empty(0, np.uint32), UNIT_WEIGHTS, 1
        cdef uint32_t[::1] buckets = np.zeros(2 * n // BUCKET + 2, np.uint32)
        with nogil:
            self.normalize(job, &buckets[1])
        cdef int64_t words = 1, bucket
        while 2 * words * n < self.m and words < 1024:
            words *= 2  # 11 to 21 bits for each occurrence
        self.filters = aligned_zeros(n, words)
        self.occurrences = np.empty(3 * self.m + LINE, OCCURRENCE)
        np.asarray(self.occurrences)[3 * self.m:] = 0  # the last list is read in whole lines too
        self.firsts = np.empty(BUCKET * buckets.shape[0], np.uint32)
        cdef Occurrence[::1] spare = np.empty(np.max(buckets) + 1, OCCURRENCE)
        np.cumsum(buckets, out=np.asarray(buckets))
        with nogil:
            self.scatter(job, &buckets[0])  # which moves each start on to the bucket's end
            for bucket in range(buckets.shape[0] - 1):
                self.sort(
                    job, bucket, buckets[bucket - 1] if bucket else 0, buckets[bucket], &spare[0]
                )
                self.fill_filters(job, bucket)

    cdef int normalize(self, Job job, uint32_t* sizes) except -1 nogil:
        """Merge repeats, drop what cannot change, and count the size of each bucket."""
        cdef uint32_t pad = <uint32_t>(2 * self.n), a, b, c
        cdef int64_t clause, kept = 0, empty = 0, count = self.literals.shape[0] // 3
        cdef uint32_t* literals = &self.literals[0] if count else NULL
        for clause in range(count):
            job.pace(clause)
            # The padding 0 comes out as the highest number.
            a = min(from_dimacs(literals[3 * clause]), pad)
            b = min(from_dimacs(literals[3 * clause + 1]), pad)
            c = min(from_dimacs(literals[3 * clause + 2]), pad)
            if unlikely(min(a ^ b, b ^ c, c ^ a) < 2):
                empty += a == pad
                if a == pad or a ^ b == 1 or b ^ c == 1 or c ^ a == 1:
                    continue
                c = pad if c == a or c == b else c
                b = pad if b == a else b
            literals[3 * kept], literals[3 * kept + 1], literals[3 * kept + 2] = a, b, c
            sizes[a // BUCKET] += 1
            sizes[b // BUCKET] += 1
            sizes[c // BUCKET] += 1
            kept += 1
        self.m, self.optimum = kept, count - empty
        return 0

    cdef int scatter(self, Job job, uint32_t* ends) except -1 nogil:
        cdef uint64_t* entries = <uint64_t*>&self.occurrences[0]
        cdef uint64_t[3] clause
        cdef uint64_t* entry
        cdef int64_t i, j
        touch(job, entries, 3 * self.m * sizeof(Occurrence))
        for i in range(self.m):
            for j in range(3):
                clause[j] = self.literals[3 * i + j]
            for j in range(3):
                entry = &entries[ends[clause[j] // BUCKET]]
                ends[clause[j] // BUCKET] += 1
                prefetch(entry + 8)
                entry[0] = (
                    clause[j] << 2 * LITERAL_BITS
                    | clause[(j + 2) % 3] << LITERAL_BITS
                    | clause[(j + 1) % 3]
                )
            job.pace(i)
        return 0

    cdef int sort(
        self, Job job, int64_t bucket, uint32_t begin, uint32_t end, Occurrence* spare
    ) except -1 nogil:
        cdef uint64_t* entries = <uint64_t*>spare
        cdef Occurrence* occurrences = &self.occurrences[0]
        cdef uint32_t* firsts = &self.firsts[BUCKET * bucket]
        cdef uint32_t[BUCKET] places
        cdef uint32_t place
        cdef uint64_t entry
        cdef int64_t i
        memset(places, 0, sizeof(places))
        for i in range(end - begin):
            memcpy(&entries[i], &occurrences[begin + i], 8)
            places[entries[i] >> 2 * LITERAL_BITS] += 1
            job.pace(i)
        firsts[0] = begin
        for i in range(BUCKET):
            firsts[i + 1] = firsts[i] + places[i]
            places[i] = firsts[i]
        for i in range(end - begin):
            entry = entries[i]
            place = places[entry >> 2 * LITERAL_BITS]
            places[entry >> 2 * LITERAL_BITS] = place + 1
            occurrences[place].next = entry & LITERAL_MASK
            occurrences[place].last = entry >> LITERAL_BITS & LITERAL_MASK
            job.pace(i)
        return job.spend(BUCKET + 4 * <int64_t>(end - begin))

    cdef inline Probe probe(self, uint32_t variable, uint64_t words) noexcept nogil:
        """Where a variable shows in a filter of so many words: five bits of one word."""
        cdef uint64_t mixed = (variable + <uint64_t>1) * <uint64_t>0x9E3779B97F4A7C15ULL
        cdef uint64_t bits = PATTERNS[mixed >> 54], turn = mixed >> 48
        return Probe(bits << (turn & 63) | bits >> ((0 - turn) & 63), variable & (words - 1))

    cdef int fill_filters(self, Job job, int64_t bucket) except -1 nogil:
        cdef const Occurrence* occurrences = &self.occurrences[0]
        cdef uint64_t words = self.filters.shape[1]
        cdef int64_t variable, i
        cdef uint64_t* row
        cdef Probe probe
        for variable in range(BUCKET // 2 * bucket, min(BUCKET // 2 * (bucket + 1), self.n)):
            row = &self.filters[variable, 0]
            for i in range(self.firsts[2 * variable], self.firsts[2 * variable + 2]):
                probe = self.probe(occurrences[i].next >> 1, words)
                row[probe.word] |= probe.bits
                job.pace(i)
        return 0

    def engine(self, int width):
        return ThreeSatEngine(self, width)


cdef int fill_patterns() except -1:
    cdef Rng rng = seeded((1, 2, 3))
    for i in range(1024):
        while count_ones(PATTERNS[i]) < 5:
            PATTERNS[i] |= <uint64_t>1 << below(&rng, 64)
    return 0


cdef uint64_t[1024] PATTERNS   # looking five bits up, and turning them, is quicker than making them
fill_patterns()
