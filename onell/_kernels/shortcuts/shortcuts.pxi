# What one run keeps for its shortcuts.

cdef struct Drawn:
    # A whole iteration. Where its best offspring lie within it is drawn only if somebody asks.
    Iteration iteration   # unknown while there is a block
    const Block* block    # whose table gave the outcome, or NULL
    uint32_t outcome
    int64_t began         # the evaluations before it
    int64_t ones          # of its parent

cdef enum Detail:
    OF_OUTCOME
    OF_MUTANTS
    OF_CHILDREN


@cython.final
@cython.internal
cdef class Shortcuts:
    cdef IterationSampler sampler   # on OneMax
    cdef TableReader reader         # with tables
    cdef const Block* block         # the last that it gave
    cdef Drawn latest_best          # the last whole iteration with a new best; 0 if none began
    cdef Rng key                    # of the side streams

    cdef Moves moves                # without crossover, and without tables
    cdef int64_t wait               # evaluations that pay for working the moves out
    cdef int64_t watched            # the parent's ones at the last look

    cdef inline Rng side_stream(self, const Drawn* drawn, Detail detail) noexcept nogil:
        """Details have streams of their own, so that a trace or a budget changes nothing else."""
        cdef Rng rng = self.key
        rng.a += <uint64_t>drawn.began * <uint64_t>0x9E3779B97F4A7C15ULL
        rng.b += detail
        stir(&rng)
        return rng

    cdef inline int complete(self, Drawn* drawn) except -1 nogil:
        """Draw the iteration behind an outcome."""
        cdef Rng side
        if drawn.block == NULL:
            return 0
        if outcome_cost(drawn.outcome) == 1:  # a lone mutant, of which only the gain matters
            drawn.iteration = Iteration(1, 1, 1, 0, outcome_peak(drawn.outcome), 0, 0, 0)
            drawn.iteration.raised = drawn.iteration.flips
        else:
            side = self.side_stream(drawn, OF_OUTCOME)
            self.reader.recall(drawn.block, drawn.outcome, &drawn.iteration, &side)
        drawn.block = NULL
        return 0

    cdef inline int set_law(self, const Drawn* drawn, Detail phase) except -1 nogil:
        """Have the sampler hold the law of one offspring of a phase, if it has several."""
        cdef const Iteration* it = &drawn.iteration
        cdef int64_t n = self.sampler.n
        if phase == OF_MUTANTS and it.mutants > 1:
            self.sampler.mutant.set_hypergeometric(n, n - drawn.ones, it.flips, NEGLIGIBLE_EVER)
        elif phase == OF_CHILDREN and it.evaluated > 1:
            self.sampler.set_child(it, NEGLIGIBLE_EVER)
        return 0

    cdef int64_t found_at(self) except -1:
        """When `latest_best` first evaluated its best offspring."""
        cdef Drawn* drawn = &self.latest_best
        cdef const Iteration* it = &drawn.iteration
        self.complete(drawn)
        cdef Detail phase = OF_MUTANTS if mutant_gain(it) >= it.child_gain else OF_CHILDREN
        cdef Rng side = self.side_stream(drawn, phase)
        self.set_law(drawn, phase)
        if phase == OF_MUTANTS:
            return drawn.began + self.sampler.mutant.draws_before(it.raised, it.mutants, &side) + 1
        before = self.sampler.child.draws_before(it.child_gain, it.evaluated, &side)
        return drawn.began + it.mutants + before + 1
