# The loop's shortcut on OneMax: iterations that are drawn as a whole.

cdef enum:
    FEWEST_WHOLE = 24         # mutants, from which a whole iteration is quicker than its steps
    MOST_CHILD_FLIPS = 64     # on average, as the distribution of a child costs their square
    LARGEST_VARIANCE = 1 << 24
    ITERATION_WORK = 256


cdef inline bint pays_whole(Loop loop, CountsEngine engine) noexcept nogil:
    """Whether there are enough offspring, and their distributions have few enough terms."""
    cdef const State* s = &loop.state
    if s.population < loop.fewest_whole:
        return False
    cdef double zeros = <double>s.flips * (engine.n - engine.ones[PARENT]) / engine.n
    return (
        zeros <= min(<double>s.population * s.population, LARGEST_VARIANCE)
        and s.flips * min(s.choice.c, 1.0) <= min(s.choice.children, MOST_CHILD_FLIPS)
    )


cdef int draw_whole(Loop loop, CountsEngine engine) except -1 nogil:
    """Make the iteration whose λ and ℓ have been chosen, and return True."""
    cdef State* s = &loop.state
    cdef Drawn drawn
    cdef int64_t children = loop.round(s.choice.children)
    drawn.iteration = Iteration(s.choice.lam, s.choice.c, s.population, children, s.flips, 0, 0, 0)
    loop.shortcuts.sampler.draw(
        &drawn.iteration, engine.n - engine.ones[PARENT], uniform(&s.rng), &s.rng
    )
    drawn.block, drawn.rung, drawn.outcome, s.phase = NULL, 0, NO_OUTCOME, CHOOSE
    conclude(loop, engine, &drawn)
    engine.spend(2 * loop.shortcuts.sampler.mutant.size)
    return True


cdef inline int conclude(Loop loop, CountsEngine engine, Drawn* drawn) except -1 nogil:
    """Count an iteration, as far as the budget goes, and select."""
    cdef State* s = &loop.state
    cdef const Iteration* it = &drawn.iteration
    cdef int64_t cost, gain, peak, left = s.budget - s.evaluations
    if drawn.block == NULL:
        cost, gain, peak = it.mutants + it.evaluated, gain_of(it, &loop.counting), peak_of(it)
    else:
        cost, gain = outcome_cost(drawn.outcome), outcome_gain(drawn.outcome)
        peak = outcome_peak(drawn.outcome)
    drawn.began, drawn.ones = s.evaluations, engine.ones[PARENT]
    if drawn.ones + peak > engine.ones[BEST]:
        if unlikely(cost > left or loop.reports_bests):
            reveal(loop, engine, drawn)
            left = s.budget - drawn.began  # a callback may have ended the run
        else:
            loop.shortcuts.latest_best, loop.shortcuts.in_stretch = drawn[0], False
            engine.ones[BEST] = engine.value[BEST] = drawn.ones + peak
            s.reached = engine.value[BEST] >= engine.value[GOAL]
    s.evaluations = drawn.began + min(cost, left)
    if gain and cost <= left:
        engine.function.set_fitness(engine, drawn.ones + gain)
        note_progress(loop, engine, TRIAL, False)
        adopt(engine, TRIAL)
    return engine.spend(ITERATION_WORK)


cdef int reveal(Loop loop, CountsEngine engine, Drawn* drawn) except -1 nogil:
    """Record the new bests of an iteration, as its steps would have."""
    cdef const Iteration* it = &drawn.iteration
    cdef Offspring these
    loop.shortcuts.complete(drawn)
    if loop.power_law:
        loop.state.choice.lam = it.lam
    if drawn.ones + mutant_gain(it) > engine.ones[BEST]:
        loop.shortcuts.get_mutants(drawn, &these)
        record_bests(loop, engine, drawn.began, &these)
    if drawn.ones + it.child_gain > engine.ones[BEST]:
        loop.shortcuts.get_children(drawn, &these)
        record_bests(loop, engine, drawn.began, &these)
    return 0


cdef int record_bests(
    Loop loop, CountsEngine engine, int64_t began, Offspring* these
) except -1 nogil:
    """It finds them last to first, and uses up `these`."""
    cdef int64_t ones = these.base + these.step * these.best
    if ones <= engine.ones[BEST]:
        return 0
    cdef int64_t before = draw_before_best(these)
    if before and ones - these.step > engine.ones[BEST]:
        these.best = (<Distribution>these.distribution).best_below(these.best, before, &these.side)
        these.count = before
        record_bests(loop, engine, began, these)
    if these.earlier + before < loop.state.budget - began:
        loop.state.evaluations = began + these.earlier + before + 1
        engine.function.set_fitness(engine, ones)
        record_best(loop, engine)
    return 0
