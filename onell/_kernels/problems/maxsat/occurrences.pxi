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
    uint64_t* entries, uint32_t limit, uint32_t* ends,
    uint64_t literal, uint64_t following, uint64_t last,
) noexcept nogil:
    cdef uint64_t* entry = &entries[min(ends[literal // BUCKET], limit)]
    ends[literal // BUCKET] += 1
    prefetch_far(entry + LINE)
    entry[0] = literal << 2 * LITERAL_BITS | last << LITERAL_BITS | following


@cython.final
cdef class ThreeSatFormula(Formula):
    cdef Triples triples
    cdef Occurrence[::1] occurrences
    cdef bint is_large   # then runs do more work to wait less for memory
    cdef dict extras     # what only some algorithms need, made by the first run that does

    def __init__(self, Job job not None, Triples triples not None, int64_t large, room=None):
        # `room` is a guess at the largest bucket. If it holds, it spares a pass that counts.
        self.n, self.triples, self.extras = triples.n, triples, {}
        self.starts, self.weights, self.weight_bits = np.empty(0, np.uint32), UNIT_WEIGHTS, 1
        rooms = np.full(2 * self.n // BUCKET + 1, room or 0, np.uint32)
        if room is None:
            self.count(job, rooms)
        sizes = self.fill_buckets(job, rooms)
        if (sizes > rooms).any():
            rooms = self.fill_buckets(job, sizes)
        self.is_large = self.m >= large
        self.firsts = np.zeros(BUCKET * (len(sizes) + 1), np.uint32)
        cdef Occurrence[::1] spare = np.empty(sizes.max() + 1, OCCURRENCE)
        cdef const uint32_t[::1] begins = np.cumsum(rooms, dtype=np.uint32) - rooms, counts = sizes
        cdef int64_t bucket
        with nogil:
            for bucket in range(counts.shape[0]):
                self.sort(job, bucket, begins[bucket], counts[bucket], &spare[0])
        np.asarray(self.occurrences)[3 * self.m:][:LINE] = 0  # lists are read in whole lines

    cdef int count(self, Job job, uint32_t[::1] sizes) except -1:
        """The size of each bucket."""
        cdef Reader reader
        cdef int64_t i
        with nogil:
            self.triples.rewind(&reader)
            while reader.done < self.triples.count:
                for i in range(3 * self.triples.read(job, &reader)):
                    sizes[reader.literals[i] // BUCKET] += 1
        return 0

    cdef object fill_buckets(self, Job job, rooms):
        """Return their sizes. If one is above its room, the entries are spoilt."""
        begins = np.cumsum(rooms, dtype=np.uint32) - rooms
        cdef uint32_t[::1] ends = begins.copy()
        self.occurrences = np.empty(int(rooms.sum(dtype=np.int64)) + STREAM_AHEAD, OCCURRENCE)
        with nogil:
            self.scatter(job, &ends[0])
        return np.asarray(ends) - begins

    cdef int scatter(self, Job job, uint32_t* ends) except -1 nogil:
        cdef uint64_t* entries = <uint64_t*>&self.occurrences[0]
        cdef uint32_t limit = <uint32_t>self.occurrences.shape[0] - 1, a, b, c
        cdef Reader reader
        cdef int64_t size, i
        touch(job, entries, limit * sizeof(Occurrence))
        self.triples.rewind(&reader)
        self.m = 0
        while reader.done < self.triples.count:
            size = self.triples.read(job, &reader)
            for i in range(0, 3 * size, 3):
                a, b, c = reader.literals[i], reader.literals[i + 1], reader.literals[i + 2]
                add_entry(entries, limit, ends, a, b, c)
                add_entry(entries, limit, ends, b, c, a)
                add_entry(entries, limit, ends, c, a, b)
            self.m += size
        self.optimum = self.triples.count - reader.empty
        return 0

    cdef int sort(
        self, Job job, int64_t bucket, uint32_t begin, uint32_t size, Occurrence* spare
    ) except -1 nogil:
        """Turn a bucket into lists, which follow those of the bucket before."""
        cdef uint64_t* entries = <uint64_t*>spare
        cdef Occurrence* occurrences = &self.occurrences[0]
        cdef uint32_t* firsts = &self.firsts[BUCKET * bucket]
        cdef uint32_t[BUCKET] places
        cdef uint32_t place
        cdef uint64_t entry
        cdef int64_t coming = min(<int64_t>begin + size, self.occurrences.shape[0] - 1 - size), i
        memset(places, 0, sizeof(places))
        for i in range(size):
            memcpy(&entry, &occurrences[begin + i], 8)
            entries[i] = entry
            places[entry >> 2 * LITERAL_BITS] += 1
            job.pace(i)
        for i in range(BUCKET):
            firsts[i + 1] = firsts[i] + places[i]
            places[i] = firsts[i]
        for i in range(size):
            prefetch_far(&occurrences[coming + i])  # the next bucket
            entry = entries[i]
            place = places[entry >> 2 * LITERAL_BITS]
            places[entry >> 2 * LITERAL_BITS] = place + 1
            occurrences[place].next = entry & LITERAL_MASK
            occurrences[place].last = entry >> LITERAL_BITS & LITERAL_MASK
            job.pace(i)
        return job.spend(BUCKET + 4 * <int64_t>size)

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
