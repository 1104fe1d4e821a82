# Iterations that cannot change the parent, which near the optimum are most of them.
#
# If every mutant is sure to be worse than the parent, and so is every child that any of them could
# have, it does not matter which mutant wins. Then the iteration's numbers are drawn and its
# evaluations are counted, but no fitness is found. The run is the same as without this.
#
# In a sum, a bit is *harmful* if its flip lowers the fitness, and any patch of such bits is worse.
# A problem whose flips interact needs a bound: see `harmful_size` in patch.pxi.

ctypedef fused AnySum:   # they have `harmful_bits` and `pays_to_look`
    UnitationEngine
    LinearEngine

cdef enum:
    MOST_FUTILE_FLIPS = 1 << 12


cdef inline int skip_if_futile(Loop loop, AnyEngine engine, Form form) except -1 nogil:
    """Finish the iteration that has just been chosen, if it is futile. Return whether it was."""
    cdef State* s = &loop.state
    cdef int64_t flips = 1 if form == ONE_FLIP else s.flips
    cdef int64_t mutants = s.population if form == POPULATION else 1, children = 0, size
    cdef Rng rng
    if AnyEngine not in AnySum and AnyEngine is not PatchEngine:
        return False
    else:
        if not may_be_futile(loop, engine, form, flips, mutants):
            return False
        engine.spend((EVALUATION_WORK + flips) * mutants)
        rng = s.rng
        if AnyEngine is PatchEngine:
            size = engine.harmful_size(&rng, flips, mutants)
        else:
            size = INT64_MAX * all_are_harmful(engine, &rng, flips, mutants)
        if size == 0:
            return False
        s.rng, rng = rng, s.rng
        if form == POPULATION:
            children = skip_children(loop, engine, size)
            if unlikely(children < 0):
                s.rng = rng
                return False
        s.evaluations, s.phase = s.evaluations + mutants + children, CHOOSE
        return True


cdef inline bint may_be_futile(
    Loop loop, AnyEngine engine, Form form, int64_t flips, int64_t mutants
) noexcept nogil:
    cdef State* s = &loop.state
    if AnyEngine is PatchEngine:
        if not engine.bounds_harm or flips < 2:
            return False
    if unlikely(mutants > MOST_FUTILE_FLIPS or flips * mutants > MOST_FUTILE_FLIPS):
        return False
    if AnyEngine in AnySum:
        if not engine.pays_to_look(flips * mutants):
            return False
    if form != POPULATION:  # a lone mutant costs `UnitationEngine` no more than the test
        return AnyEngine is not UnitationEngine
    # The mutants of the (1+λ) EA differ in size.
    return loop.crossover and mutants + s.choice.children + 1 <= s.budget - s.evaluations


cdef inline bint all_are_harmful(
    AnySum engine, Rng* rng, int64_t flips, int64_t mutants
) noexcept nogil:
    cdef uint32_t[MOST_FUTILE_FLIPS] positions
    if engine.draw_ahead(rng, flips, mutants, positions, engine.harmful_bits()):
        # Floyd's sampling replaces a repeat by one of the last positions.
        return all_ones(engine.harmful_bits(), engine.n - flips + 1, engine.n)
    if AnySum is LinearEngine:
        engine.fetch(positions, flips * mutants)
    return False


cdef inline int64_t skip_children(Loop loop, PatchEngine engine, int64_t size) except -2 nogil:
    """Return how many are evaluated, or −1 if one is a part of x′ with more flips than `size`."""
    cdef State* s = &loop.state
    if loop.counting.spares_mutant and loop.children_copy_mutant():
        return 0
    cdef int64_t children = loop.round(s.choice.children), count = 0
    cdef const Binomial* binomial = loop.child_binomial()
    cdef bint evaluated
    for _ in range(children):
        engine.spend(EVALUATION_WORK)
        evaluated = loop.draw_child(s, binomial) == TRIAL
        if unlikely(size < s.size < s.flips):
            return -1
        engine.skip(&s.rng, s.flips, s.size * evaluated)
        count += evaluated
    return count
