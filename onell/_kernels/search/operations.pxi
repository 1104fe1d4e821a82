# All that the loop asks of an engine. Each function is compiled once for each kind below, and its
# tests of the type vanish. Every other problem is a PatchEngine, called through a pointer.

ctypedef fused AnyEngine:
    CountsEngine        # it has no strings
    UnitationEngine     # it counts ones as it samples
    LeadingOnesEngine   # it is so cheap that the pointer would slow RLS by half
    LinearEngine        # its fitness is wider than 64 bits
    FunctionEngine      # its fitness is a Python object
    CompiledEngine      # its fitness may be a double
    PatchEngine

ctypedef fused OwnFitness:   # they compare and copy it themselves
    LinearEngine
    FunctionEngine
    CompiledEngine

ctypedef fused AnyUserEngine:
    FunctionEngine
    CompiledEngine


cdef inline int exceeds(AnyEngine engine, Slot a, Slot b) except -1 nogil:
    if AnyEngine in OwnFitness:
        return engine.exceeds(a, b)
    else:
        return engine.value[a] > engine.value[b]


cdef inline double loss(AnyEngine engine, Slot slot) except? RARE nogil:
    """How much less fit than the parent a worse string is, in the problem's own units."""
    if AnyEngine in OwnFitness:
        return engine.uneven_loss(slot)
    else:
        return engine.loss(slot)


cdef inline int copy_fitness(AnyEngine engine, Slot to, Slot source) except -1 nogil:
    if AnyEngine in OwnFitness:
        engine.copy(to, source)
    else:
        engine.value[to] = engine.value[source]
    if AnyEngine is CountsEngine or AnyEngine is UnitationEngine:
        engine.ones[to] = engine.ones[source]
    return 0


cdef inline int prepare(AnyEngine engine, int64_t flips, int64_t population) except -1 nogil:
    """Get ready for an iteration."""
    if AnyEngine is CountsEngine:
        return engine.prepare(flips, population)
    else:
        if AnyEngine is PatchEngine or AnyEngine is LeadingOnesEngine:
            engine.batched = population > 1 and <double>flips * population > engine.batch_flips
        return engine.prepare(flips)


cdef inline int evaluate(AnyEngine engine) except -1 nogil:
    """Find the fitness of the patch TRIAL."""
    if AnyEngine is PatchEngine:
        engine.evaluate_by_delta()
    elif AnyEngine is not CountsEngine and AnyEngine is not UnitationEngine:
        engine.evaluate()
    return 0


cdef inline int mutate(AnyEngine engine, Rng* rng, int64_t flips) except -1 nogil:
    """Make and evaluate TRIAL, a mutant."""
    if AnyEngine is CountsEngine:
        engine.mutate(rng, flips)
    elif AnyEngine is UnitationEngine:
        engine.set_fitness(flips, engine.sample(rng, engine.n, flips))
    else:
        if AnyEngine is LinearEngine:
            if unlikely(engine.prefetcher is not None) and flips <= MOST_GUESSED:
                engine.prefetcher.run_ahead(rng, &engine.bits[0])
        engine.sample(rng, engine.n, flips)
        evaluate(engine)
    return 0


cdef inline int mutate_next(
    AnyEngine engine, Rng* rng, int64_t flips, int64_t left, bint first
) except -1 nogil:
    """The same for the next of `left` mutants, which some engines evaluate together."""
    if AnyEngine is PatchEngine or AnyEngine is LeadingOnesEngine:
        if unlikely(engine.batched):
            return engine.mutate_batch(rng, flips, left, first)
    return mutate(engine, rng, flips)


cdef inline int evaluate_placed(AnyEngine engine, int64_t flips) except -1 nogil:
    """Evaluate TRIAL, whose flips a mutation has written."""
    if AnyEngine is not CountsEngine:
        engine.size[TRIAL] = flips
    if AnyEngine is UnitationEngine:
        engine.set_fitness(flips, engine.ones_in_trial())
    return evaluate(engine)


cdef inline int cross(AnyEngine engine, Rng* rng, int64_t flips, int64_t size) except -1 nogil:
    """Make and evaluate TRIAL, a child that takes `size` of the flips of MUTANT."""
    if AnyEngine is CountsEngine:
        engine.cross(rng, flips, size)
    elif AnyEngine is UnitationEngine:
        engine.set_fitness(size, engine.subsample(rng, size))
    else:
        engine.subsample(rng, size)
        evaluate(engine)
    return 0


cdef inline int keep(AnyEngine engine, Slot slot) except -1 nogil:
    """Make TRIAL the MUTANT or the CHILD."""
    if AnyEngine is not CountsEngine:
        engine.keep(slot)
    return copy_fitness(engine, slot, TRIAL)


cdef inline int keep_best(AnyEngine engine) except -1 nogil:
    if AnyEngine is not CountsEngine:
        engine.note_best()
    if AnyEngine in AnyUserEngine:
        engine.knows_best_by_f = False
    return copy_fitness(engine, BEST, TRIAL)


cdef inline int adopt(AnyEngine engine, Slot slot) except -1 nogil:
    """Make an offspring the parent."""
    if AnyEngine in AnyUserEngine:
        engine.leave_parent(slot)
        if engine.user_delta is None:
            engine.repeats.move(engine.patch(slot), engine.size[slot])
    if AnyEngine is CountsEngine:
        engine.update(slot)
    else:
        engine.apply(slot)
    if AnyEngine is PatchEngine:
        engine.update(engine.patch(slot), engine.size[slot])
    elif AnyEngine is LinearEngine:
        engine.note_flips(slot)
    elif AnyEngine in AnyUserEngine:
        engine.flip(&engine.string[0], slot)
    return copy_fitness(engine, PARENT, slot)
