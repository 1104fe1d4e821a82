# The loop's shortcut on OneMax: iterations that are drawn as a whole, one by one or from a table.

cdef enum:
    FEWEST_WHOLE = 6          # mutants, from which a whole iteration is quicker than its steps
    MOST_CHILD_FLIPS = 64     # on average, as the law of a child costs their square
    LARGEST_VARIANCE = 1 << 24
    ITERATION_WORK = 256
    LOOK_UPS = 1 << 12        # between the reports of work
    NO_OUTCOME = 0


cdef inline bint pays_whole(const State* s, CountsEngine engine) noexcept nogil:
    """Whether the laws of a mutant and of a child have few enough terms."""
    cdef double zeros = <double>s.flips * (engine.n - engine.ones[PARENT]) / engine.n
    return (
        zeros <= min(<double>s.population * s.population, LARGEST_VARIANCE)
        and s.flips * min(s.choice.c, 1.0) <= min(s.choice.children, MOST_CHILD_FLIPS)
    )


cdef int draw_whole(Loop loop, CountsEngine engine) except -1 nogil:
    """Make the iteration whose λ and ℓ the loop has chosen."""
    cdef State* s = &loop.state
    cdef Drawn drawn
    cdef int64_t children = loop.round(s.choice.children)
    drawn.iteration = Iteration(s.choice.lam, s.choice.c, s.population, children, s.flips, 0, 0, 0)
    loop.shortcuts.sampler.draw(
        &drawn.iteration, engine.n - engine.ones[PARENT], uniform(&s.rng), &s.rng
    )
    drawn.block, s.phase = NULL, CHOOSE
    return conclude(loop, engine, &drawn)


cdef int look_up(Loop loop, CountsEngine engine) except -1 nogil:
    """Make iterations from the table. Return false at a λ that it lacks, and true at the end."""
    cdef State* s = &loop.state
    cdef Drawn drawn
    cdef int64_t zeros
    while not s.reached and s.evaluations < s.budget:
        zeros, drawn.block = engine.n - engine.ones[PARENT], loop.shortcuts.block
        if drawn.block == NULL or zeros < drawn.block.near:
            loop.shortcuts.block = drawn.block = loop.shortcuts.reader.block_at(zeros)
        if loop.crossover:
            drawn.outcome = glide(loop, engine, drawn.block, False)
        else:
            drawn.outcome = glide(loop, engine, drawn.block, True)
        if drawn.outcome == LARGE_LAMBDA:
            loop.large_lambda = loop.shortcuts.reader.table.propose_large(&s.rng)
            if loop.large_lambda:
                return False
        elif drawn.outcome != NO_OUTCOME:
            if outcome_cost(drawn.outcome) == 0:
                zeros = engine.n - engine.ones[PARENT]
                loop.shortcuts.reader.settle(drawn.block, drawn.outcome, zeros, &drawn.iteration, &s.rng)
                drawn.block = NULL
            s.iterations += 1
            conclude(loop, engine, &drawn)
    return True


cdef inline int64_t glide(
    Loop loop, CountsEngine engine, const Block* block, bint leaps
) except -1 nogil:
    """Take outcomes as long as adding them up is all there is to do, and return the next."""
    cdef State* s = &loop.state
    cdef Rng rng = s.rng
    cdef AliasTable table = block.outcomes
    cdef int64_t left = s.budget - s.evaluations, ones = engine.ones[PARENT], best = engine.ones[BEST]
    cdef int64_t top = min(engine.n - block.near, engine.value[GOAL] - 1), peak, idle = 0, count = 0
    cdef uint32_t outcome = NO_OUTCOME
    cdef int64_t[2][3] notes   # the second is of the last new best; that spares a branch
    cdef int64_t* note
    if loop.trace is not None:
        top = min(top, best)
    while count < LOOK_UPS:
        if leaps:
            idle = draw_failures(&rng, block.idle_scale)
            if unlikely(idle >= left):
                idle = -1
                break
            left -= idle
        outcome = draw_alias(table, &rng)
        peak = ones + outcome_peak(outcome)
        if unlikely(outcome_cost(outcome) == 0 or outcome_cost(outcome) >= left or peak > top):
            break
        note = notes[peak > best]
        note[0], note[1], note[2] = outcome, left, ones
        left, ones, best = left - outcome_cost(outcome), ones + outcome_gain(outcome), max(best, peak)
        outcome, count = NO_OUTCOME, count + 1
    s.rng, s.evaluations, s.iterations = rng, s.budget - left, s.iterations + count
    if best > engine.ones[BEST]:
        engine.ones[BEST] = engine.value[BEST] = best
        loop.shortcuts.latest_best.block, loop.shortcuts.latest_best.outcome = block, notes[1][0]
        loop.shortcuts.latest_best.began = s.budget - notes[1][1]
        loop.shortcuts.latest_best.ones = notes[1][2]
    engine.move_parent(ones)
    if idle < 0:
        idle_to_the_end(loop, engine, 1)
    engine.spend(2 * count)
    return outcome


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
        if unlikely(cost > left or loop.trace is not None):
            reveal(loop, engine, drawn)
        else:
            loop.shortcuts.latest_best = drawn[0]
            engine.ones[BEST] = engine.value[BEST] = drawn.ones + peak
            s.reached = engine.value[BEST] >= engine.value[GOAL]
    s.evaluations = drawn.began + min(cost, left)
    if gain and cost <= left:
        s.choice.improved, s.gained_at = True, s.evaluations
        engine.move_parent(drawn.ones + gain)
    return engine.spend(ITERATION_WORK)


cdef int reveal(Loop loop, CountsEngine engine, Drawn* drawn) except -1 nogil:
    """Record the new bests of an iteration, as its steps would have."""
    cdef const Iteration* it = &drawn.iteration
    cdef Rng side
    loop.shortcuts.complete(drawn)
    if loop.crossover:
        loop.state.choice.lam = it.lam
    if drawn.ones + mutant_gain(it) > engine.ones[BEST]:
        side = loop.shortcuts.side_stream(drawn, OF_MUTANTS)
        loop.shortcuts.set_law(drawn, OF_MUTANTS)
        record_bests(loop, engine, drawn, OF_MUTANTS, it.mutants, it.raised, &side)
    if drawn.ones + it.child_gain > engine.ones[BEST]:
        side = loop.shortcuts.side_stream(drawn, OF_CHILDREN)
        loop.shortcuts.set_law(drawn, OF_CHILDREN)
        record_bests(loop, engine, drawn, OF_CHILDREN, it.evaluated, it.child_gain, &side)
    return 0


cdef int record_bests(
    Loop loop, CountsEngine engine, const Drawn* drawn, Detail phase, int64_t draws, int64_t best,
    Rng* side,
) except -1 nogil:
    """Those among the first offspring of a phase, given their best: it finds them last to first."""
    cdef bint mutants = phase == OF_MUTANTS
    cdef int64_t ones = drawn.ones + (2 * best - drawn.iteration.flips if mutants else best)
    if ones <= engine.ones[BEST]:
        return 0
    cdef void* law = <void*>loop.shortcuts.sampler.mutant
    if not mutants:
        law = <void*>loop.shortcuts.sampler.child
    cdef int64_t before = (<Distribution>law).draws_before(best, draws, side)
    if before:
        best = (<Distribution>law).best_below(best, before, side)
        record_bests(loop, engine, drawn, phase, before, best, side)
    before += 0 if mutants else drawn.iteration.mutants
    if before < loop.state.budget - drawn.began:
        loop.state.evaluations = drawn.began + before + 1
        engine.function.set_fitness(engine, ones)
        record_best(loop, engine)
    return 0
