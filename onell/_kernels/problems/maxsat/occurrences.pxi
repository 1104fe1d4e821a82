# The index of a formula of triples: for each literal, a list of its occurrences.
#
# An occurrence holds the clause's other two literals, so a flip reads one run of memory. They go
# round the clause (a→b, b→c, c→a), so `next` lists each pair of its variables exactly once.
#
# Example: (a ∨ b ∨ c) and (a ∨ ¬b) give these lists of (next, last), where · is the padding.
#     a: (b, c) (¬b, ·)      b: (c, a)      ¬b: (·, a)      c: (a, b)      ·: (a, ¬b)
#
# Scattering occurrences straight to their lists would miss the cache each time. They first go
# to buckets of 256 literals, with the literal's low byte in their spare bits, and each bucket is
# then sorted inside the cache.

cdef enum:
    BUCKET = 256
    LINE = 8   # occurrences in a cache line
    STREAM_AHEAD = 32 * LINE   # the processor's own prefetching stops at the end of a page
    LITERAL_BITS = 28
    LITERAL_MASK = (1 << LITERAL_BITS) - 1

cdef struct Occurrence:
    uint32_t next
    uint32_t last

cdef object OCCURRENCE = np.dtype([("next", np.uint32), ("last", np.uint32)])
cdef object UNIT_WEIGHTS = np.broadcast_to(np.int64(1), 2 ** <object>31)


cdef inline void add_entry(
    uint64_t* entries, uint32_t* ends, uint64_t literal, uint64_t following, uint64_t last
) noexcept nogil:
    cdef uint64_t* entry = &entries[ends[literal // BUCKET]]
    ends[literal // BUCKET] += 1
    prefetch_far(entry + LINE)
    entry[0] = literal << 2 * LITERAL_BITS | last << LITERAL_BITS | following


@cython.final
cdef class ThreeSatFormula(Formula):
    cdef Triples triples
    cdef Occurrence[::1] occurrences
    cdef bint is_large   # then runs do more work to wait less for memory
    cdef dict extras     # what only some algorithms need, made by the first run that does

    def __init__(self, Job job not None, Triples triples not None, int64_t large):
        self.n, self.triples, self.extras = triples.n, triples, {}
        self.starts, self.weights, self.weight_bits = np.empty(0, np.uint32), UNIT_WEIGHTS, 1
        cdef uint32_t[::1] buckets = np.zeros(2 * self.n // BUCKET + 2, np.uint32)
        cdef int64_t bucket
        with nogil:
            self.count(job, &buckets[1])
        self.is_large = self.m >= large
        self.occurrences = np.empty(3 * self.m + STREAM_AHEAD, OCCURRENCE)
        np.asarray(self.occurrences)[3 * self.m:] = 0  # the last list is read in whole lines
        self.firsts = np.empty(BUCKET * buckets.shape[0], np.uint32)
        cdef Occurrence[::1] spare = np.empty(np.max(buckets) + 1, OCCURRENCE)
        np.cumsum(buckets, out=np.asarray(buckets))
        with nogil:
            self.scatter(job, &buckets[0])  # which moves each start on to the bucket's end
            for bucket in range(buckets.shape[0] - 1):
                self.sort(
                    job, bucket, buckets[bucket - 1] if bucket else 0, buckets[bucket], &spare[0]
                )

    cdef int count(self, Job job, uint32_t* sizes) except -1 nogil:
        """The clauses, and the size of each bucket."""
        cdef Reader reader
        cdef int64_t size, i
        self.triples.rewind(&reader)
        while reader.done < self.triples.count:
            size = self.triples.read(job, &reader)
            for i in range(3 * size):
                sizes[reader.literals[i] // BUCKET] += 1
            self.m += size
        self.optimum = self.triples.count - reader.empty
        return 0

    cdef int scatter(self, Job job, uint32_t* ends) except -1 nogil:
        cdef uint64_t* entries = <uint64_t*>&self.occurrences[0]
        cdef Reader reader
        cdef uint32_t a, b, c
        cdef int64_t i
        touch(job, entries, 3 * self.m * sizeof(Occurrence))
        self.triples.rewind(&reader)
        while reader.done < self.triples.count:
            for i in range(0, 3 * self.triples.read(job, &reader), 3):
                a, b, c = reader.literals[i], reader.literals[i + 1], reader.literals[i + 2]
                add_entry(entries, ends, a, b, c)
                add_entry(entries, ends, b, c, a)
                add_entry(entries, ends, c, a, b)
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
        cdef int64_t coming = min(<int64_t>end, 3 * self.m - (end - begin)), i
        memset(places, 0, sizeof(places))
        for i in range(end - begin):
            memcpy(&entry, &occurrences[begin + i], 8)
            entries[i] = entry
            places[entry >> 2 * LITERAL_BITS] += 1
            job.pace(i)
        firsts[0] = begin
        for i in range(BUCKET):
            firsts[i + 1] = firsts[i] + places[i]
            places[i] = firsts[i]
        for i in range(end - begin):
            prefetch_far(&occurrences[coming + i])  # the next bucket
            entry = entries[i]
            place = places[entry >> 2 * LITERAL_BITS]
            places[entry >> 2 * LITERAL_BITS] = place + 1
            occurrences[place].next = entry & LITERAL_MASK
            occurrences[place].last = entry >> LITERAL_BITS & LITERAL_MASK
            job.pace(i)
        return job.spend(BUCKET + 4 * <int64_t>(end - begin))

    cdef object clause_literals(self, Job job):
        if "literals" in self.extras:
            return self.extras["literals"]
        cdef uint32_t[::1] literals = np.empty(3 * self.m + 1, np.uint32)
        cdef Reader reader
        cdef int64_t size, filled = 0
        with nogil:
            self.triples.rewind(&reader)
            while reader.done < self.triples.count:
                size = 3 * self.triples.read(job, &reader)
                memcpy(&literals[filled], reader.literals, 4 * size)
                filled += size
        return self.extras.setdefault("literals", literals)  # threads that race make it twice

    def engine(self, int width):
        return ThreeSatEngine(self, width)
