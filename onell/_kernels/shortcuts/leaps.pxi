# The loop's shortcut without crossover: a leap over the mutants that change nothing.

cdef enum:
    ANY_PARENT = -1


cdef int leap_if_stuck(Loop loop, CountsEngine engine) except -1 nogil:
    """Return whether it did."""
    cdef const Choice* choice = &loop.state.choice
    if not loop.power_law and loop.shortcuts.leaps.lam != choice.lam:
        loop.shortcuts.leaps.ones, loop.shortcuts.leaps.flips.size = -1, 0
    if loop.shortcuts.leaps.ones != engine.ones[PARENT]:
        if (
            loop.shortcuts.watched not in (engine.ones[PARENT], ANY_PARENT)
            or loop.mutation.typical_flips(choice) > MOST_LEAP_FLIPS
        ):
            watch(loop, engine)
            return False
        if loop.shortcuts.leaps.flips.size == 0:
            set_flips(loop, engine)
        loop.shortcuts.leaps.set_parent(engine, loop.selection.tie_chance(choice))
    leap(loop, engine)
    if loop.shortcuts.leaps.chance * loop.shortcuts.wait > 8:
        watch(loop, engine)
    else:  # after a long leap, the next is likely to pay as well
        loop.shortcuts.watched = ANY_PARENT
    return True


cdef inline int watch(Loop loop, CountsEngine engine) noexcept nogil:
    """Step for a while, to see whether the parent is stuck."""
    loop.shortcuts.watched = engine.ones[PARENT]
    loop.next_look = loop.state.evaluations
    loop.next_look += min(loop.shortcuts.wait, INT64_MAX - loop.next_look)
    return 0


cdef inline int set_flips(Loop loop, CountsEngine engine) except -1 nogil:
    if loop.power_law:
        return loop.shortcuts.leaps.mix_flips(
            <PowerLawStrategy>loop.strategy, loop.mutation, engine
        )
    loop.shortcuts.leaps.lam = loop.state.choice.lam
    return loop.mutation.set_distribution(loop.shortcuts.leaps.flips, &loop.state.choice)


cdef int leap(Loop loop, CountsEngine engine) except -1 nogil:
    """Go on to the next mutant that changes anything, or to anything that is due earlier."""
    cdef State* s = &loop.state
    cdef int64_t population = loop.round(s.choice.lam) if loop.has_population else 1
    cdef int64_t idle = draw_failures(&s.rng, failure_scale(loop.shortcuts.leaps.chance))
    cdef int64_t left = s.budget - s.evaluations, patience = until_due(loop)
    if patience < left and (patience - 1) // population < idle // population:
        idle = min(((patience - 1) // population + 1) * <uint64_t>population, <uint64_t>left)
    elif idle < left:
        pass_over(s, idle + 1, population)
        return land(loop, engine, population, idle % population)
    else:
        return idle_to_the_end(loop, engine, population)
    return pass_over(s, idle, population)


cdef inline int pass_over(State* s, int64_t mutants, int64_t population) noexcept nogil:
    """Count so many mutants, as far as the budget goes, and the iterations that they begin."""
    mutants = min(mutants, s.budget - s.evaluations)
    s.evaluations += mutants
    s.iterations += (mutants - 1) // population + 1
    return 0


cdef int land(Loop loop, CountsEngine engine, int64_t population, int64_t before) except -1 nogil:
    """Draw the mutant that ends a leap, which has so many before it in its iteration."""
    cdef State* s = &loop.state
    engine.function.set_fitness(engine, loop.shortcuts.leaps.landing.best_of(1, uniform(&s.rng)))
    note_if_best(loop, engine)
    if before and not exceeds(engine, TRIAL, PARENT):  # a copy that came first wins the tie
        if uniform(&s.rng) < any_of(loop.shortcuts.leaps.copy_chance, before):
            copy_fitness(engine, TRIAL, PARENT)
    s.population, s.left = population, population - before - 1
    if s.left:  # the loop makes the rest
        keep(engine, MUTANT)
        s.phase = MUTATE
        return loop.draw_flips(s)
    note_progress(loop, engine, TRIAL, False)
    return adopt(engine, TRIAL)


cdef int idle_to_the_end(Loop loop, CountsEngine engine, int64_t population) except -1 nogil:
    """Nothing more happens within the budget. If that is all that can be counted, a clock must
    still be able to end the run, so then the idle mutants are counted an iteration at a time."""
    cdef State* s = &loop.state
    cdef int64_t stride = population if loop.is_timed and s.budget == INT64_MAX else INT64_MAX
    while s.evaluations < s.budget:
        pass_over(s, stride, population)
        engine.spend(EVALUATION_WORK)
    return 0
