# The steps of an iteration: choose, mutate, cross and select.

cdef inline int choose(Loop loop, Form form) except -1 nogil:
    """Return whether the iteration can begin."""
    cdef State* s = &loop.state
    if form == ONE_MUTANT or form == POPULATION:
        if loop.power_law:
            (<PowerLawStrategy>loop.strategy).draw(&s.choice, &s.rng)
        elif unlikely(loop.asked == ALWAYS) and not loop.ask_strategy():
            return False
    begin_iteration(loop, form)
    return True


cdef inline int begin_iteration(Loop loop, Form form) except -1 nogil:
    cdef State* s = &loop.state
    if form == PLACED and loop.sweeps:
        s.flips = (<SweepMutation>loop.mutation).draw_inline(&s.rng)
    elif form != ONE_FLIP:
        loop.draw_flips(s)
    if form == POPULATION:
        s.population = s.left = loop.round(s.choice.lam)
    s.iterations += form == POPULATION or form == PLACED
    s.phase = MUTATE
    return 0


cdef inline int mutation_phase(Loop loop, AnyEngine engine, Form form) except -1 nogil:
    """Return whether the phase was finished."""
    cdef State* s = &loop.state
    cdef bint first
    if form != POPULATION:
        return make_one_mutant(loop, engine, form)
    prepare(engine, s.flips, s.population if loop.crossover else 1)
    while True:
        if unlikely(must_pause(loop, engine)):
            return False
        engine.spend(EVALUATION_WORK)
        first = s.left == s.population
        mutate_next(engine, &s.rng, s.flips, s.left, first)
        count(loop, engine)
        s.left -= 1
        # The first of equal mutants is a uniform choice: they are drawn independently.
        if first or exceeds(engine, TRIAL, MUTANT):
            promote(loop, engine, MUTANT)
        if s.left == 0:
            break
        if unlikely(not loop.crossover):  # each mutant of the (1+λ) EA has an ℓ of its own
            loop.draw_flips(s)
            prepare(engine, s.flips, 1)
    s.champion = MUTANT
    if loop.crossover and not (loop.counting.spares_mutant and loop.children_copy_mutant()):
        s.phase, s.left, s.size = CROSS, loop.round(s.choice.children), -1
        s.champion = MUTANT if loop.mutant_leads else NOBODY
    return True


cdef inline int make_one_mutant(Loop loop, AnyEngine engine, Form form) except -1 nogil:
    """The mutation phase without a population. An iteration that was begun is within the budget."""
    cdef int64_t flips = 1 if form == ONE_FLIP else loop.state.flips
    prepare(engine, flips, 1)
    if AnyEngine is FunctionEngine and unlikely(must_pause(loop, engine)):
        return False
    engine.spend(EVALUATION_WORK)
    if form == PLACED:
        evaluate_placed(engine, flips)
    else:
        mutate(engine, &loop.state.rng, flips)
    count(loop, engine)
    note_if_best(loop, engine)
    return True


cdef inline int crossover_phase(Loop loop, AnyEngine engine) except -1 nogil:
    """Return whether the phase was finished."""
    cdef State* s = &loop.state
    cdef const Binomial* binomial = loop.child_binomial()
    cdef Slot child
    while s.left:
        child = loop.draw_child(s, binomial) if s.size < 0 else TRIAL
        if child != TRIAL:
            engine.spend(1)
            if not loop.mutant_leads and leads(loop, engine, child):
                s.champion = child
        elif unlikely(must_pause(loop, engine)):
            return False
        else:
            engine.spend(EVALUATION_WORK)
            cross(engine, &s.rng, s.flips, s.size)
            count(loop, engine)
            if leads(loop, engine, TRIAL):
                s.champion = CHILD
                promote(loop, engine, CHILD)
        s.left, s.size = s.left - 1, -1
    if unlikely(loop.counting.keep_mutant != loop.mutant_leads):
        s.champion = MUTANT if exceeds(engine, MUTANT, s.champion) else s.champion
    return True


cdef inline int leads(Loop loop, AnyEngine engine, Slot child) except -1 nogil:
    """Whether a child is the best so far. It wins a tie with x′, but not with an earlier child."""
    cdef Slot champion = loop.state.champion
    if champion == MUTANT and loop.mutant_leads:
        return not exceeds(engine, MUTANT, child)
    return champion == NOBODY or exceeds(engine, child, champion)


cdef inline int select(Loop loop, AnyEngine engine, Form form, bint plain) except -1 nogil:
    cdef State* s = &loop.state
    cdef Slot champion = s.champion if form == POPULATION else TRIAL
    cdef bint taken, worse = exceeds(engine, PARENT, champion)
    if plain or form == POPULATION and loop.plain:
        taken = not worse and champion != PARENT
    elif worse and form == PLACED and loop.anneals:
        taken = (<AnnealingSelection>loop.selection).takes_loss_inline(loss(engine, TRIAL), &s.rng)
    elif worse:
        taken = not loop.elitist and loop.selection.takes_loss(loss(engine, champion), &s.rng)
    else:
        taken = champion != PARENT and (exceeds(engine, champion, PARENT) or loop.takes_tie())
    if taken:
        if form == PLACED:
            loop.mutation.follow(
                (<PatchEngine>engine).patch(TRIAL), s.flips,
                not (worse or exceeds(engine, TRIAL, PARENT)),
            )
        note_progress(loop, engine, champion, plain)
        adopt(engine, champion)
    s.phase = CHOOSE
    return 0


cdef inline int note_progress(Loop loop, AnyEngine engine, Slot slot, bint plain) except -1 nogil:
    """Of the next parent: whether it beats this one, and whether all since the last start."""
    cdef State* s = &loop.state
    cdef bint gained = exceeds(engine, slot, PARENT)
    s.choice.improved = gained
    if not plain and unlikely(loop.asked == AFTER_GAINS) and gained:
        loop.next_due = 0
    if not plain and not loop.elitist:
        gained = exceeds(engine, slot, PEAK)
        if gained:
            copy_fitness(engine, PEAK, slot)
    s.gained_at = s.evaluations if gained else s.gained_at
    return 0


cdef inline bint is_spent(Loop loop, AnyEngine engine) noexcept nogil:
    if AnyEngine is FunctionEngine:
        if loop.state.idle >= loop.stall:
            return True
    return loop.state.evaluations >= loop.state.budget


cdef inline bint must_pause(Loop loop, AnyEngine engine) noexcept nogil:
    if AnyEngine is FunctionEngine:
        if engine.waits:
            return True
    return is_spent(loop, engine)


cdef inline void count(Loop loop, AnyEngine engine) noexcept nogil:
    """TRIAL is an evaluation, unless a cache or a constraint has spared the call."""
    cdef State* s = &loop.state
    if AnyEngine is FunctionEngine:
        if not engine.counts:
            s.free, s.idle = s.free + 1, s.idle + 1
            s.began_at, s.gained_at = s.began_at - 1, s.gained_at - 1
            loop.next_due = 0
            return
        s.idle = 0
    s.evaluations += 1


cdef inline int promote(Loop loop, AnyEngine engine, Slot slot) except -1 nogil:
    """Keep the winner of a phase so far. No other offspring can be a new best."""
    note_if_best(loop, engine)
    return keep(engine, slot)
