# All that the loop asks of an engine. Each function is compiled once for each engine, and its
# tests of the type vanish, so calls into a kernel are direct and inlined.

ctypedef fused AnyEngine:
    Counts
    Ones
    Prefix
    Sums
    Satisfaction
    Calls


cdef inline int exceeds(AnyEngine engine, Slot a, Slot b) except -1 nogil:
    if AnyEngine is Sums or AnyEngine is Calls:
        return engine.exceeds(a, b)
    else:
        return engine.value[a] > engine.value[b]


cdef inline int copy_fitness(AnyEngine engine, Slot to, Slot source) except -1 nogil:
    if AnyEngine is Sums or AnyEngine is Calls:
        engine.copy(to, source)
    else:
        engine.value[to] = engine.value[source]
    if AnyEngine is Counts or AnyEngine is Ones:
        engine.ones[to] = engine.ones[source]
    return 0


cdef inline int prepare(AnyEngine engine, int64_t flips, int64_t population) except -1 nogil:
    """Get ready for an iteration."""
    if AnyEngine is Counts:
        return engine.prepare(flips, population)
    else:
        return engine.prepare(flips)


cdef inline int mutate(
    AnyEngine engine, Rng* rng, int64_t flips, int64_t left, bint first
) except -1 nogil:
    """Make and evaluate TRIAL, the next of `left` mutants."""
    if AnyEngine is Counts:
        engine.mutate(rng, flips)
    elif AnyEngine is Ones:
        engine.rate(flips, engine.sample(rng, engine.n, flips))
    elif AnyEngine is Satisfaction:
        engine.mutate(rng, flips, left, first)
    else:
        engine.sample(rng, engine.n, flips)
        engine.evaluate()
    return 0


cdef inline int cross(AnyEngine engine, Rng* rng, int64_t flips, int64_t size) except -1 nogil:
    """Make and evaluate TRIAL, a child that takes `size` of the flips of MUTANT."""
    if AnyEngine is Counts:
        engine.cross(rng, flips, size)
    elif AnyEngine is Ones:
        engine.rate(size, engine.subsample(rng, size))
    else:
        engine.subsample(rng, size)
        engine.evaluate()
    return 0


cdef inline int keep(AnyEngine engine, Slot slot) except -1 nogil:
    """Make TRIAL the MUTANT or the CHILD."""
    if AnyEngine is not Counts:
        engine.keep(slot)
    return copy_fitness(engine, slot, TRIAL)


cdef inline int keep_best(AnyEngine engine) except -1 nogil:
    if AnyEngine is not Counts:
        engine.note_best()
    return copy_fitness(engine, BEST, TRIAL)


cdef inline int adopt(AnyEngine engine, Slot slot) except -1 nogil:
    """Make an offspring the parent."""
    if AnyEngine is Counts:
        engine.follow(slot)
    else:
        engine.apply(slot)
    if AnyEngine is Satisfaction:
        engine.rescore(slot)
    elif AnyEngine is Calls:
        engine.flip(&engine.string[0], slot)
    return copy_fitness(engine, PARENT, slot)
