# Which shortcut the counts engine takes, and from when on.
#
# Each is the same process, but another stream. So the choice rests on the settings and on the run
# so far, and never on the budget, the trace or what is cached. Each waits until the run has
# lasted about as long as setting it up will take.

cdef struct Plan:
    int64_t fewest_whole   # see Loop
    int64_t tables_due     # in evaluations, or INT64_MAX for never
    bint watches           # a parent before it leaps
    Fineness fineness


cdef int take_shortcut(Loop loop, CountsEngine engine) except -1 nogil:
    """Called between iterations, once `next_look` is due. False has the loop make the next one."""
    if loop.tabled and engine.ones[PARENT] == engine.n:  # the run does not know it is optimal
        loop.tabled, loop.next_look = False, INT64_MAX
        return False
    if loop.tabled and has_rungs(loop):
        return read_ladder(loop, engine, <OneFifthStrategy>loop.strategy)
    if loop.tabled:
        return read_table(loop, engine, <TableBuilder>loop.shortcuts.by_rung[0])
    if loop.shortcuts is None:
        take_first_look(loop, engine)
    elif loop.shortcuts.leaps is None:
        take_up_tables(loop, engine)
    else:
        return leap_if_stuck(loop, engine)
    return True


cdef int take_first_look(Loop loop, CountsEngine engine) except -1 with gil:
    cdef Plan plan = plan_for(loop)
    loop.shortcuts, loop.next_look = Shortcuts(loop.state.rng), INT64_MAX
    if can_draw_whole(loop, engine):
        loop.shortcuts.sampler = IterationSampler(engine.n, loop.counting)
        if loop.crossover:
            loop.fewest_whole = plan.fewest_whole
        if loop.state.patience == INT64_MAX and rule_of(loop) is not None:
            loop.next_look = plan.tables_due
    return plan_leaps(loop, engine, plan.watches) if loop.next_look == INT64_MAX else 0


cdef int take_up_tables(Loop loop, CountsEngine engine) except -1 with gil:
    cdef Plan plan = plan_for(loop)
    loop.tabled = loop.shortcuts.read(shared_tables(loop, plan.fineness)) > 0
    loop.next_look = 0 if loop.tabled else INT64_MAX
    return 0 if loop.tabled else plan_leaps(loop, engine, plan.watches)


cdef inline bint can_draw_whole(Loop loop, CountsEngine engine) noexcept:
    """Under "skip" without x′, it would matter which string a free child copies."""
    cdef bint copies_differ = loop.counting.spares_parent and not loop.counting.keep_mutant
    return engine.function.is_onemax() and not copies_differ


cdef Plan plan_for(Loop loop) except *:
    cdef int64_t n = loop.engine.n
    cdef Plan plan
    if loop.forced:
        plan.fineness = Fineness(loop.forced[0], loop.forced[1], INFINITY, TABLE_BYTES)
        plan.tables_due = 0 if plan.fineness.bits >= 0 else INT64_MAX
        plan.fewest_whole, plan.watches = 1, False
        return plan
    plan.fineness, plan.tables_due = fineness_for(loop), min(n // 32, 1 << 17)
    if n < (1 << 15 if has_rungs(loop) else LEAST_TABLED_N):
        plan.tables_due = INT64_MAX
    plan.fewest_whole, plan.watches = FEWEST_WHOLE, True
    return plan


cdef inline bint has_rungs(Loop loop) noexcept nogil:
    """Of a strategy with tables: whether it is the one-fifth rule, with one for each λ."""
    return loop.asked == ALWAYS and not loop.power_law


cdef Fineness fineness_for(Loop loop) except *:
    """Such that building takes about as long as one run saves, since a tuner makes only one."""
    n = <object>loop.engine.n
    cdef int bits = min(max(3 * (n.bit_length() - 13) // 4, 3 + (n >= 1 << 13)), 6)
    cdef double root = sqrt(n), chance = max(45 / root / n, 0.5 / n, 5e-7)
    cdef double room = min(n * n // 100, TABLE_BYTES)
    if has_rungs(loop):
        return Fineness(bits - 1, chance, max(root / 32, 12.0), TABLE_BYTES)
    return Fineness(bits, chance, max(root / 16, min(root / 8, 16.0)), room)


cdef int plan_leaps(Loop loop, CountsEngine engine, bint watches) except -1:
    cdef Choice choice = loop.state.choice
    if loop.power_law:
        loop.strategy.set_lambda(&choice, (<PowerLawStrategy>loop.strategy).lambdas.limit)
    elif loop.asked == ALWAYS:
        return 0
    cdef double flips = loop.mutation.typical_flips(&choice)
    if loop.crossover or flips > MOST_LEAP_FLIPS:
        return 0
    if loop.power_law:
        flips = choice.lam
    cdef int64_t terms = terms_needed(flips)
    loop.shortcuts.leaps = LeapDistribution()
    if watches:  # for a few times the work of `LeapDistribution`, in evaluations
        loop.shortcuts.wait = terms * (2 * <int64_t>flips + 16 if loop.power_law else terms // 8)
    return watch(loop, engine)
