# What one run keeps for its shortcuts, and the details that it draws only when they are wanted.

cdef struct Drawn:   # a whole iteration
    Iteration iteration   # unknown while there is a block
    const Block* block    # whose table gave the outcome, or NULL
    int64_t rung          # of that table
    uint32_t outcome
    int64_t began         # the evaluations before it
    int64_t ones          # of its parent

cdef enum Detail:
    OF_OUTCOME
    OF_MUTANTS
    OF_CHILDREN

cdef struct Offspring:   # the first so many of one phase of a whole iteration
    void* distribution   # of one offspring; it is set only if they are several
    int64_t count, best  # the highest of their draws
    int64_t base, step   # a draw of k has base + step·k ones
    int64_t earlier      # evaluations in the iteration
    Rng side


cdef inline int64_t draw_before_best(Offspring* these) noexcept nogil:
    return (<Distribution>these.distribution).draws_before(these.best, these.count, &these.side)


@cython.final
@cython.internal
cdef class Shortcuts:
    cdef IterationSampler sampler   # on OneMax
    cdef list builders              # of one table, or of one for each rung of the one-fifth rule
    cdef PyObject* by_rung[RUNGS]   # the same, for use without the GIL
    cdef int64_t rungs
    cdef Drawn latest_best          # the last whole iteration with a new best; `began` is 0 if none
    cdef bint in_stretch            # or it only says where `stretch` begins,
    cdef Stretch stretch            # whose room is such that it stops at that iteration
    cdef Rng key                    # of the side streams

    cdef LeapDistribution leaps     # without crossover, and without tables
    cdef int64_t wait               # evaluations that pay for working that out
    cdef int64_t watched            # the parent's ones at the last look

    def __init__(self, Rng key):
        self.key = key
        self.key.c = ~key.c

    cdef int64_t read(self, list tables) except -1:
        """Take up these tables, and return how many they are."""
        self.builders = [TableBuilder(table, self.sampler) for table in tables]
        for builder in self.builders:
            self.by_rung[self.rungs] = <PyObject*>builder
            self.rungs += 1
        return self.rungs

    cdef inline Rng side_stream(self, const Drawn* drawn, Detail detail) noexcept nogil:
        """Details have streams of their own, so that a trace or a budget changes nothing else."""
        cdef Rng rng = self.key
        rng.a += <uint64_t>drawn.began * <uint64_t>0x9E3779B97F4A7C15ULL
        rng.b += detail
        stir(&rng)
        return rng

    cdef inline void note_stretch(
        self, const Block* block, const Stretch* stretch, int64_t began, int64_t ones
    ) noexcept nogil:
        self.latest_best.block, self.stretch, self.in_stretch = block, stretch[0], True
        self.latest_best.began, self.latest_best.ones, self.latest_best.rung = began, ones, 0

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
            (<TableBuilder>self.by_rung[drawn.rung]).recall(
                drawn.block, drawn.outcome, &drawn.iteration, &side
            )
        drawn.block = NULL
        return 0

    cdef inline int get_mutants(self, const Drawn* drawn, Offspring* these) except -1 nogil:
        cdef const Iteration* it = &drawn.iteration
        cdef int64_t n = self.sampler.n
        if it.mutants > 1:
            self.sampler.mutant.set_hypergeometric(n, n - drawn.ones, it.flips, NEGLIGIBLE_EVER)
        these.distribution = <void*>self.sampler.mutant
        these.count, these.best = it.mutants, it.raised
        these.base, these.step, these.earlier = drawn.ones - it.flips, 2, 0
        these.side = self.side_stream(drawn, OF_MUTANTS)
        return 0

    cdef inline int get_children(self, const Drawn* drawn, Offspring* these) except -1 nogil:
        cdef const Iteration* it = &drawn.iteration
        if it.evaluated > 1:
            self.sampler.set_child(it, NEGLIGIBLE_EVER)
        these.distribution = <void*>self.sampler.child
        these.count, these.best = it.evaluated, it.child_gain
        these.base, these.step, these.earlier = drawn.ones, 1, it.mutants
        these.side = self.side_stream(drawn, OF_CHILDREN)
        return 0

    cdef int64_t found_at(self) except -1:
        """When `latest_best` first evaluated its best offspring."""
        cdef Drawn* drawn = &self.latest_best
        cdef Stretch again = self.stretch
        cdef Offspring these
        if self.in_stretch:
            drawn.outcome, self.in_stretch = stretch(drawn.block, &again), False
            drawn.began += self.stretch.left - again.left
            drawn.ones += self.stretch.room - again.room
        self.complete(drawn)
        if mutant_gain(&drawn.iteration) >= drawn.iteration.child_gain:
            self.get_mutants(drawn, &these)
        else:
            self.get_children(drawn, &these)
        return drawn.began + these.earlier + draw_before_best(&these) + 1
