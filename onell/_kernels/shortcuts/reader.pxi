# One run's work on a table: it builds the blocks, and draws exactly what they leave open.

cdef struct Part:
    double low, high      # of u
    const IterationShape* shape
    int64_t raised


@cython.final
@cython.internal
cdef class TableReader:
    cdef IterationTable table
    cdef IterationShapes shapes
    cdef IterationSampler sampler
    cdef const Block* block       # the last that was entered
    cdef Distribution near, far   # the zeros that a mutant flips, at the ends of a block
    cdef Part* cuts               # the sure parts of one shape
    cdef double* weights          # for the alias method
    # The survey of one block:
    cdef const Block* surveyed
    cdef Part* parts
    cdef double* chances          # by outcome
    cdef uint32_t* outcomes       # those that have any
    cdef int64_t outcome_count

    def __init__(self, IterationTable table, IterationSampler sampler):
        self.table, self.shapes, self.sampler = table, table.shapes, sampler
        self.near, self.far = Distribution(), Distribution()
        self.cuts = <Part*>resized(NULL, self.shapes.pairs * sizeof(Part))
        self.parts = <Part*>resized(NULL, (self.shapes.pairs + 1) * sizeof(Part))
        self.outcomes = <uint32_t*>resized(NULL, NO_OUTCOME * sizeof(uint32_t))
        self.chances = <double*>calloc(NO_OUTCOME, sizeof(double))
        if self.chances == NULL:
            raise MemoryError

    def __dealloc__(self):
        free(self.cuts)
        free(self.weights)
        free(self.parts)
        free(self.outcomes)
        free(self.chances)

    cdef inline const Block* block_at(self, int64_t zeros) except NULL nogil:
        """The zeros never rise."""
        if unlikely(self.block == NULL or zeros < self.block.near):
            self.block = self.enter(zeros)
        return self.block

    cdef const Block* enter(self, int64_t zeros) except NULL nogil:
        cdef Block* block = &self.table.blocks[self.table.index(zeros)]
        with self.table.lock:
            if block.far == 0:
                self.build(block, zeros)
        fetch(block.outcomes.cells, sizeof(AliasCell) << block.outcomes.bits)
        fetch(block.doubts, self.shapes.common * sizeof(double))
        return block

    cdef int build(self, Block* block, int64_t zeros) except -1 nogil:
        cdef int shift = self.table.shift(zeros)
        cdef int64_t near = zeros >> shift << shift, count = 0, i
        cdef int64_t far = min(near + (<int64_t>1 << shift) - 1, self.table.n)
        cdef double busy = 0
        block.doubts = <double*>resized(block.doubts, self.shapes.common * sizeof(double))
        self.survey(near, far, block.doubts)
        self.tally(RARE_SHAPE, self.shapes.rare_chance)
        if self.table.lambdas is not None:
            self.tally(LARGE_LAMBDA, self.table.lambdas.chance_from(self.table.listed))
        self.weights = <double*>resized(self.weights, 2 * (self.outcome_count + 1) * sizeof(double))
        cdef double* weights = self.weights
        for i in range(self.outcome_count):
            if not (self.table.leaps and self.outcomes[i] == IDLE):
                self.outcomes[count], weights[count] = self.outcomes[i], self.chances[self.outcomes[i]]
                busy += weights[count]
                count += 1
        self.chances[IDLE], self.outcome_count = 0, count
        if count:
            set_alias(&block.outcomes, self.outcomes, weights, count)
        block.leaps, block.idle_scale = self.table.leaps, failure_scale(busy)
        block.near, block.far = near, far
        self.table.nbytes += (sizeof(AliasCell) << block.outcomes.bits) + 8 * self.shapes.common
        return 0

    cdef int survey(self, int64_t near, int64_t far, double* doubts) except -1 nogil:
        """List the sure parts of a block, and tally their outcomes and the doubts."""
        cdef Part* part = self.parts
        cdef Part* end
        cdef const IterationShape* shape
        cdef const Endings* endings
        cdef int64_t i, j
        cdef double doubt = 0
        self.surveyed = NULL
        for i in range(self.outcome_count):
            self.chances[self.outcomes[i]] = 0
        self.outcome_count = 0
        for i in range(self.shapes.common):
            shape = &self.shapes.all[i]
            if i == 0 or shape.start.flips != (shape - 1).start.flips:
                self.set_ends(near, far, shape.start.flips)
            end = self.cut(shape, part)
            for j in range(end - part):
                if shape.endings[part[j].raised].all == NULL:
                    self.shapes.list_endings(shape, part[j].raised, self.sampler)
            if doubts != NULL:
                doubt += shape.chance * doubt_of(part, end)
                doubts[i] = doubt
            while part != end:
                endings = &shape.endings[part.raised]
                for j in range(endings.common):
                    self.tally(endings.all[j].outcome, chance_of(part) * endings.all[j].chance)
                part += 1
        part.shape = NULL
        self.tally(IN_DOUBT, doubt)
        return 0

    cdef inline void tally(self, uint32_t outcome, double chance) noexcept nogil:
        if unlikely(self.chances[outcome] == 0 and chance > 0):
            self.outcomes[self.outcome_count] = outcome
            self.outcome_count += 1
        self.chances[outcome] += chance

    cdef inline int set_ends(self, int64_t near, int64_t far, int64_t flips) except -1 nogil:
        self.near.set_hypergeometric(self.table.n, near, flips, NEGLIGIBLE_EVER)
        return self.far.set_hypergeometric(self.table.n, far, flips, NEGLIGIBLE_EVER)

    cdef Part* cut(self, const IterationShape* shape, Part* part) noexcept nogil:
        """Write the parts that are sure and not rare, from u = 1 down. Return their end."""
        cdef int64_t raised = self.far.least, mutants = shape.start.mutants
        cdef double low, high = any_of(self.near.tail(raised - 1), mutants)
        while high * shape.chance > self.shapes.least_chance:
            low = any_of(self.far.tail(raised), mutants)
            if (high - low) * shape.chance > self.shapes.least_chance:
                part[0] = Part(low, high, shape, raised)
                part += 1
            high = any_of(self.near.tail(raised), mutants)
            raised += 1
        return part

    cdef int settle(self, uint32_t outcome, int64_t zeros, Iteration* it, Rng* rng) except -1 nogil:
        """Draw an iteration that is IN_DOUBT, or of a RARE_SHAPE."""
        if outcome == RARE_SHAPE:
            it[0] = self.shapes.draw_rare(rng).start
            return self.sampler.draw(it, zeros, uniform(rng), rng)
        cdef const IterationShape* shape = self.shapes.all
        shape += draw_index(self.block.doubts, self.shapes.common, rng)
        self.set_ends(self.block.near, self.block.far, shape.start.flips)
        cdef const Part* part = self.cuts
        cdef const Part* end = self.cut(shape, self.cuts)
        cdef const Endings* endings
        cdef double u = uniform(rng) * doubt_of(part, end), top = 1, rare
        it[0] = shape.start
        while part != end:
            if u < top - part.high:
                return self.sampler.draw(it, zeros, part.high + u, rng)
            endings = &shape.endings[part.raised]
            u, rare = u - max(top - part.high, 0.0), (part.high - part.low) * endings.rare_chance
            if u < rare:
                return end_rarely(it, part.raised, endings, rng)
            u, top = u - rare, part.low
            part += 1
        return self.sampler.draw(it, zeros, u, rng)

    cdef int recall(self, const Block* block, uint32_t outcome, Iteration* it, Rng* rng) except -1 nogil:
        """Draw an iteration, given that the block gave it this outcome."""
        cdef const Part* part = self.parts
        cdef const Endings* endings
        cdef int64_t i
        if self.surveyed != block:
            self.survey(block.near, block.far, NULL)
            self.surveyed = block
        cdef double u = uniform(rng) * self.chances[outcome]
        while part.shape != NULL and u >= 0:
            endings = &part.shape.endings[part.raised]
            for i in range(endings.common):
                if endings.all[i].outcome == outcome and u >= 0:
                    it[0] = part.shape.start
                    set_ending(it, part.raised, &endings.all[i])
                    u -= chance_of(part) * endings.all[i].chance
            part += 1
        return 0


cdef inline void fetch(const void* start, size_t size) noexcept nogil:
    cdef size_t line
    for line in range(size // 64):
        prefetch(<const char*>start + 64 * line)


cdef inline double chance_of(const Part* part) noexcept nogil:
    return part.shape.chance * (part.high - part.low)


cdef double doubt_of(const Part* part, const Part* end) noexcept nogil:
    """What the sure parts of a shape leave of it. It is summed, as it may be far below 2^−53."""
    cdef double doubt = 0, top = 1
    while part != end:
        doubt += max(top - part.high, 0.0)
        doubt += (part.high - part.low) * part.shape.endings[part.raised].rare_chance
        top = part.low
        part += 1
    return doubt + top


cdef inline void set_ending(Iteration* it, int64_t raised, const Ending* ending) noexcept nogil:
    it.raised, it.evaluated, it.child_gain = raised, ending.evaluated, ending.child_gain


cdef int end_rarely(Iteration* it, int64_t raised, const Endings* endings, Rng* rng) noexcept nogil:
    cdef int64_t i = endings.common
    cdef double u = uniform(rng) * endings.rare_chance - endings.all[i].chance
    while u >= 0 and i + 1 < endings.size:
        i += 1
        u -= endings.all[i].chance
    set_ending(it, raised, &endings.all[i])
    return 0
