# Which shortcut the counts engine takes, and from when on.
#
# Each is the same process, but another stream. So the choice rests on the settings and on the run
# so far, and never on the budget, the trace or what is cached. Each waits until the run has
# lasted about as long as setting it up will take.

cdef enum:
    LEAST_TABLED_N = 1 << 12   # without crossover; with it, 16 times as much


cdef int take_shortcut(Loop loop, CountsEngine engine) except -1 nogil:
    """Called between iterations, once `next_look` is due. False has the loop make the next one."""
    if loop.tabled and loop.varies and not loop.power_law:
        return read_ladder(loop, engine, <OneFifthStrategy>loop.strategy)
    if loop.tabled:
        return read_table(loop, engine, <TableReader>loop.shortcuts.by_rung[0])
    if loop.shortcuts is not None and loop.shortcuts.moves is not None:
        return leap_if_stuck(loop, engine)
    plan(loop, engine)
    return True


cdef int plan(Loop loop, CountsEngine engine) except -1 with gil:
    """It is called once; and if there may be tables, again when they are due."""
    cdef Shortcuts shortcuts = loop.shortcuts
    loop.next_look = INT64_MAX
    if shortcuts is None:
        loop.shortcuts = shortcuts = Shortcuts(loop.state.rng)
        if can_draw_whole(loop, engine):
            shortcuts.sampler = IterationSampler(engine.n, loop.counting)
            if loop.crossover:
                loop.fewest_whole = 1 if loop.forced else FEWEST_WHOLE
            if may_have_tables(loop):
                loop.next_look = 0 if loop.forced else min(engine.n // 32, 1 << 17)
                return 0
    elif shortcuts.read(shared_tables(loop, fineness_for(loop))):
        loop.tabled, loop.next_look = True, 0
        return 0
    return 0 if loop.crossover else plan_leaps(loop, engine)


cdef inline bint can_draw_whole(Loop loop, CountsEngine engine) noexcept:
    """Under "skip" without x′, it would matter which string a free child copies."""
    cdef bint copies_differ = loop.counting.spares_parent and not loop.counting.keep_mutant
    return engine.function.is_onemax() and not copies_differ


cdef bint may_have_tables(Loop loop) except -1:
    if loop.state.patience < INT64_MAX or rule_of(loop) is None:
        return False
    if loop.forced:
        return loop.forced[0] >= 0
    return loop.engine.n >= LEAST_TABLED_N * (16 if loop.crossover else 1)


cdef Fineness fineness_for(Loop loop) except *:
    """Such that building takes less time than one run saves."""
    if loop.forced:
        return Fineness(loop.forced[0], loop.forced[1], INFINITY, TABLE_BYTES)
    n = <object>loop.engine.n
    cdef int bits = min(max(3 * (n.bit_length() - 13) // 4, 3), 6)
    if loop.varies and not loop.power_law:  # each rung has blocks of its own
        return Fineness(bits - 1, max(0.5 / n, 5e-7), sqrt(n) / 32, TABLE_BYTES)
    return Fineness(bits, max(0.5 / n, 5e-7), sqrt(n) / 16, TABLE_BYTES)


cdef int plan_leaps(Loop loop, CountsEngine engine) except -1:
    cdef double flips = loop.mean_flips(loop.state.choice.p)
    if loop.power_law:
        flips = (<PowerLawStrategy>loop.strategy).lambdas.limit
    if flips > MOST_LEAP_FLIPS:
        return 0
    cdef int64_t terms = terms_needed(flips)
    loop.shortcuts.moves = Moves()
    # In evaluations, a few times the work of `Moves`:
    loop.shortcuts.wait = terms * (2 * <int64_t>flips + 16 if loop.power_law else terms // 8)
    if loop.forced:
        loop.shortcuts.wait = 0
    return watch(loop, engine)
