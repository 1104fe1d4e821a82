# MAX-SAT with a large λ: the coming mutants are drawn ahead from a copy of the generator, and
# evaluated in one pass over the formula, one in each bit (lane) of a vector (lanes_pass.h). The
# loop still takes them one by one, so the run is the same at every width, and without lanes.
#
# Example: the parent has a = 1 and b = 0, and three mutants flip {a}, {b} and {a, b}. The table's
# rows are then a: 010 and b: 011. The clause (a ∨ ¬b) is falsified in the lanes ¬a AND b = 001, so
# only the third mutant loses its weight.

cdef extern from "problems/maxsat/lanes.h" nogil:
    ctypedef void (*Pass "onell_pass")(
        const uint64_t* table, const uint32_t* literals, const uint32_t* starts,
        const char* weights, Py_ssize_t stride, int64_t clauses, int planes, int used,
        int64_t* lost,
    ) noexcept nogil
    Pass pass_for "onell_pass_for"(int words)

cdef enum:
    MOST_LANES = 512
    FEWEST_LANES = 8
    LITERALS_PER_CALL = 1 << 18


def lane_widths():
    """The numbers of lanes that this processor offers, rising."""
    return [64 * words for words in range(1, MOST_LANES // 64 + 1) if pass_for(words) != NULL]


@cython.final
cdef class Lanes:
    cdef Formula formula
    cdef Pass run_pass
    cdef int64_t words, planes
    cdef double break_even          # the flips, over all lanes, that cost as much as a pass
    cdef uint64_t[:, ::1] table     # made at the first pass
    cdef uint32_t[::1] literals     # likewise
    cdef int64_t lost[MOST_LANES]
    cdef Rng after[MOST_LANES]      # the generator once each mutant is drawn
    cdef int64_t used, taken
    cdef readonly int64_t passes

    def __init__(self, Formula formula not None, int width, double flip_cost):
        self.formula, self.words = formula, width // 64
        self.run_pass = pass_for(self.words)
        self.planes = int(formula.optimum).bit_length()
        # A literal in a pass, in units of an occurrence in a single mutant's delta; measured.
        cdef double cost = 1.6 + 0.5 * count_ones(formula.weight_bits)
        self.break_even = formula.n * cost / flip_cost
        if self.run_pass == NULL or formula.m == 0:
            self.break_even = math.inf

    cdef inline bint pays(self, int64_t flips, int64_t mutants) noexcept nogil:
        return mutants >= FEWEST_LANES and flips * min(mutants, 64 * self.words) > self.break_even

    cdef int look_ahead(
        self, PatchEngine engine, Rng rng, int64_t flips, int64_t mutants
    ) except -1 nogil:
        """Find the weight that each of the next mutants falsifies."""
        cdef const uint32_t* trial = engine.patch(TRIAL)
        cdef int64_t lane, i, j
        if self.passes == 0:
            self.allocate(engine)
        self.passes += 1
        self.used, self.taken = min(mutants, 64 * self.words), 0
        for i in range(engine.n):
            for j in range(self.words):
                self.table[i, j] = 0 - bit_at(&engine.bits[0], <uint32_t>i)
            engine.pace(i)
        for lane in range(self.used):
            engine.sample(&rng, engine.n, flips)
            self.after[lane], self.lost[lane] = rng, 0
            for i in range(flips):
                self.table[trial[i], lane >> 6] ^= <uint64_t>1 << (lane & 63)
                engine.pace(i)
            engine.spend(2 * flips)
        return self.sweep(engine, self.formula)

    cdef int allocate(self, Job job) except -1 with gil:
        self.table = aligned_zeros(self.formula.n + 1, self.words)  # the last row is the padding
        self.literals = self.formula.clause_literals(job)
        return 0

    cdef int sweep(self, Job job, Formula formula) except -1 nogil:
        cdef int64_t step = LITERALS_PER_CALL * formula.m // formula.start(formula.m) + 1
        cdef int64_t first = 0, count
        while first < formula.m:
            count = min(step, formula.m - first)
            self.run_pass(
                &self.table[0, 0], &self.literals[formula.start(first)],
                &formula.starts[first] if formula.starts.shape[0] else NULL,
                <const char*>&formula.weights[first], formula.weights.strides[0],
                count, <int>self.planes, <int>self.used, self.lost,
            )
            job.spend(4 * (formula.start(first + count) - formula.start(first)))
            first += count
        return 0
