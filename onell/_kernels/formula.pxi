# A formula, indexed for search. It is read-only once indexed, so runs and threads can share it.
#
# Here a literal is 2·variable + negated, from 0. Repeated literals are merged, and clauses that
# no flip can change are left out, so the variables of a clause are distinct.
#
# If no clause has more than three literals, each occurrence also names the next variable of its
# clause (a→b, b→c, c→a), which lists every pair of variables in a clause exactly once. A Bloom
# filter for each variable tells, mostly without reading its list, that it links to no other
# variable of a patch.

cdef enum:
    LOOK_AHEAD = 16   # clauses, or occurrences, by which prefetches run ahead

cdef struct Occurrence:
    uint32_t clause
    uint32_t link     # n where there is none

cdef struct Probe:
    uint64_t bits
    uint64_t word

OCCURRENCE = np.dtype([("clause", np.uint32), ("link", np.uint32)])


@cython.final
cdef class Formula:
    cdef int64_t n, m, longest
    cdef int64_t optimum            # the weight of all clauses but the empty ones
    cdef uint64_t weight_bits       # the OR of the weights
    cdef uint32_t[::1] literals
    cdef uint32_t[::1] starts       # of each clause in `literals`
    cdef const int64_t[:] weights   # with a stride of 0 if all are equal
    cdef uint32_t[::1] firsts       # of each literal in `occurrences`
    cdef Occurrence[::1] occurrences
    cdef uint64_t[:, ::1] filters

    def __init__(
        self, Job job not None, int64_t n, const int32_t[::1] dimacs,
        const uint32_t[::1] starts, const int64_t[:] weights,
    ):
        """From DIMACS literals. `index` follows, by when the caller may have freed them."""
        cdef bint equal = weights.strides[0] == 0
        cdef int64_t[::1] kept_weights = np.empty(0 if equal else weights.shape[0], np.int64)
        cdef uint8_t[::1] seen = np.zeros(2 * n, np.uint8)
        self.n = n
        self.literals = np.empty(dimacs.shape[0] + 1, np.uint32)
        self.starts = np.zeros(starts.shape[0], np.uint32)
        self.firsts = np.zeros(2 * n + 1, np.uint32)
        cdef uint32_t* literals = &self.literals[0]
        cdef uint32_t begin = 0, end, literal, i
        cdef int64_t clause
        cdef bint changes
        with nogil:
            for clause in range(starts.shape[0] - 1):
                end, changes = begin, weights[clause] > 0
                for i in range(starts[clause], starts[clause + 1]):
                    literal = 2 * (max(dimacs[i], -dimacs[i]) - 1) + (dimacs[i] < 0)
                    changes &= not seen[literal ^ 1]
                    literals[end] = literal
                    end += not seen[literal]
                    seen[literal] = True
                    job.pace(i)
                for i in range(begin, end):
                    seen[literals[i]] = False
                    self.firsts[literals[i]] += changes
                if end > begin:
                    self.optimum += weights[clause]
                if end > begin and changes:
                    if not equal:
                        kept_weights[self.m] = weights[clause]
                    self.weight_bits |= weights[clause]
                    self.longest = max(self.longest, <int64_t>(end - begin))
                    self.m += 1
                    self.starts[self.m] = begin = end
        if equal:
            self.weights = weights
        else:
            self.weights = kept_weights

    cdef inline bint linked(self) noexcept nogil:
        return self.longest <= 3

    def index(self, Job job not None):
        cdef int64_t size = self.starts[self.m], words = 1
        while self.linked() and 6 * words * self.n < size and words < 1024:
            words *= 2  # 11 to 21 bits for each occurrence
        self.occurrences = np.empty(size + LOOK_AHEAD, OCCURRENCE)
        self.filters = np.zeros((self.n if self.linked() else 0, words), np.uint64)
        np.asarray(self.occurrences)[size:] = 0
        with nogil:
            self.list_occurrences(job)
            self.fill_filters(job)

    cdef int list_occurrences(self, Job job) except -1 nogil:
        """A counting sort, which turns the counts in `firsts` into positions."""
        cdef const uint32_t* literals = &self.literals[0]
        cdef uint32_t* firsts = &self.firsts[0]
        cdef Occurrence* occurrences = &self.occurrences[0]
        cdef Occurrence* entry
        cdef int64_t clause, begin, end, i
        for i in range(2 * self.n):
            firsts[i + 1] += firsts[i]
            job.pace(i)
        for clause in range(self.m - 1, -1, -1):
            begin, end = self.starts[clause], self.starts[clause + 1]
            for i in range(end - 1, begin - 1, -1):
                if i >= 4 * LOOK_AHEAD:
                    prefetch(&firsts[literals[i - 4 * LOOK_AHEAD]])
                    prefetch(&occurrences[firsts[literals[i - 2 * LOOK_AHEAD]] - 1])
                firsts[literals[i]] -= 1
                entry = &occurrences[firsts[literals[i]]]
                entry.clause = <uint32_t>clause
                if i + 1 < end:
                    entry.link = literals[i + 1] >> 1
                else:
                    entry.link = literals[begin] >> 1 if end - begin == 3 else <uint32_t>self.n
                job.pace(i)
        return 0

    cdef inline Probe probe(self, uint32_t variable) noexcept nogil:
        """Where a variable shows in a filter: three bits of one word."""
        cdef uint64_t mixed = (variable + <uint64_t>1) * <uint64_t>0x9E3779B97F4A7C15ULL, one = 1
        cdef Probe probe
        probe.bits = one << (mixed >> 58) | one << (mixed >> 52 & 63) | one << (mixed >> 46 & 63)
        probe.word = mixed >> 36 & (self.filters.shape[1] - 1)
        return probe

    cdef int fill_filters(self, Job job) except -1 nogil:
        cdef int64_t variable, i
        cdef uint64_t* row
        cdef Probe probe
        for variable in range(self.filters.shape[0]):
            row = &self.filters[variable, 0]
            for i in range(self.firsts[2 * variable], self.firsts[2 * variable + 2]):
                probe = self.probe(self.occurrences[i].link)
                row[probe.word] |= probe.bits
                job.pace(i)
            job.pace(variable)
        return 0
