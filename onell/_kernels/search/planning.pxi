# Which shortcut the counts engine takes, and from when on.
#
# Each is the same process, but another stream. So the choice rests on the settings and on the run
# so far, and never on the budget, the trace or what is cached. Each waits until the run has
# lasted about as long as setting it up will take.

cdef enum:
    ANY_PARENT = -1
    LEAST_TABLED_N = 1 << 12
    TABLE_BYTES = 32 << 20   # are kept, besides what the table in use still grows by

cdef dict TABLES = {}   # the last one used comes last
if hasattr(os, "register_at_fork"):  # another thread may hold the lock of one
    os.register_at_fork(after_in_child=TABLES.clear)


cdef int take_shortcut(Loop loop, CountsEngine engine) except -1 nogil:
    """Called between iterations, once `next_look` is due. False has the loop make the next one."""
    if loop.shortcuts is None or loop.table_bits >= 0:
        plan(loop, engine)
        return True
    if loop.shortcuts.reader is not None:
        return look_up(loop, engine)
    if loop.shortcuts.moves.ones != engine.ones[PARENT]:
        if loop.shortcuts.watched not in (engine.ones[PARENT], ANY_PARENT):
            watch(loop, engine)
            return False
        if loop.shortcuts.moves.flips.size == 0:
            set_mutation(loop, engine)
        loop.shortcuts.moves.set_parent(engine)
    leap(loop, engine)
    if loop.shortcuts.moves.chance * loop.shortcuts.wait > 8:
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


cdef inline int set_mutation(Loop loop, CountsEngine engine) except -1 nogil:
    if loop.power_law:
        return loop.shortcuts.moves.mix_rates(
            (<PowerLawStrategy>loop.strategy).lambdas, engine, &loop.counting
        )
    return set_flips(
        loop.shortcuts.moves.flips, engine.n, loop.state.choice.p, loop.all_flips, &loop.counting
    )


cdef int plan(Loop loop, CountsEngine engine) except -1 with gil:
    cdef Shortcuts shortcuts = loop.shortcuts
    cdef IterationTable table
    loop.next_look = INT64_MAX
    if shortcuts is None:
        loop.shortcuts = shortcuts = Shortcuts()
        shortcuts.key = loop.state.rng
        shortcuts.key.c = ~shortcuts.key.c
        # Under "skip" without x′, it would matter which string a free child copies.
        if engine.function.is_onemax() and (loop.counting.keep_mutant or not loop.counting.spares_parent):
            shortcuts.sampler = IterationSampler(engine.n, loop.counting)
            if loop.crossover:
                loop.fewest_whole = 1 if loop.forced else FEWEST_WHOLE
            if plan_table(loop, engine):
                return 0
    else:
        table = shared_table(loop, engine)
        loop.table_bits = -1
        if table is not None:
            shortcuts.reader, loop.next_look = TableReader(table, shortcuts.sampler), 0
            return 0
    return 0 if loop.crossover else plan_leaps(loop, engine)


cdef int plan_leaps(Loop loop, CountsEngine engine) except -1:
    cdef double flips = loop.state.choice.p * engine.n if loop.state.choice.p < 1 else loop.all_flips
    if loop.power_law:
        flips = (<PowerLawStrategy>loop.strategy).lambdas.limit
    if flips > MOST_LEAP_FLIPS:
        return 0
    cdef int64_t terms = terms_needed(flips)
    loop.shortcuts.moves = Moves()
    loop.shortcuts.wait = terms * (2 * <int64_t>flips + 16 if loop.power_law else terms // 8)
    if loop.forced:
        loop.shortcuts.wait = 0
    return watch(loop, engine)


cdef bint plan_table(Loop loop, CountsEngine engine) except -1:
    """Return whether there may be one, and if so, set how fine it is and when it is due."""
    cdef int64_t n = engine.n
    if loop.state.patience < INT64_MAX or loop.has_population != loop.crossover:
        return False
    if not (loop.strategy.constant or loop.power_law and loop.crossover):
        return False
    if loop.forced:
        loop.table_bits, loop.least_chance = loop.forced
        loop.next_look = 0
        return loop.table_bits >= 0
    if n < LEAST_TABLED_N * (4 if loop.crossover else 1):
        return False
    loop.table_bits = min(max(((<object>n).bit_length() - 11) // 2, 2), 6)
    loop.least_chance, loop.next_look = max(4.0 / n, 1e-6), min(n // 32, 1 << 17)
    return True


cdef IterationTable shared_table(Loop loop, CountsEngine engine):
    cdef Strategy strategy = loop.strategy
    cdef PowerLaw lambdas = (<PowerLawStrategy>strategy).lambdas if loop.power_law else None
    cdef Choice* choice = &loop.state.choice
    rule = (lambdas.beta, <double>lambdas.limit) if loop.power_law else (choice.lam, choice.p)
    key = engine.n, loop.scheme, loop.power_law, rule, loop.table_bits, loop.least_chance
    table = TABLES.pop(key, None) or new_table(loop, engine.n, lambdas)
    held = 0
    for other, kept in reversed(TABLES.copy().items()):
        held += (<IterationTable>kept).nbytes + (<IterationTable>kept).shapes.nbytes
        if held > TABLE_BYTES:
            TABLES.pop(other, None)
    return table and TABLES.setdefault(key, table)


cdef IterationTable new_table(Loop loop, int64_t n, PowerLaw lambdas):
    """None if no shape would be common."""
    cdef IterationTable table = IterationTable(n, loop.table_bits, loop.least_chance)
    cdef Choice choice = loop.state.choice
    cdef double chance
    table.lambdas, table.leaps = lambdas, not loop.crossover
    if lambdas is None:
        add_shapes(loop, table, &choice, 1)
    while lambdas is not None and table.listed < SINGLES and lambdas.width[table.listed] == 1:
        chance = lambdas.chance_from(table.listed) - lambdas.chance_from(table.listed + 1)
        loop.strategy.set_lambda(&choice, lambdas.first[table.listed])
        if chance < 16 * loop.least_chance or not add_shapes(loop, table, &choice, chance):
            break
        table.listed += 1
    table.shapes.finish()
    return table if table.shapes.common else None


cdef bint add_shapes(Loop loop, IterationTable table, const Choice* choice, double chance) except -1:
    """Return whether those of this choice fit into a table."""
    cdef Iteration start = Iteration(choice.lam, choice.c, 1, 0, 0, 0, 0, 0)
    cdef Distribution flips = Distribution()
    if loop.crossover:
        if loop.rounding == RANDOM and (choice.lam % 1 or choice.children % 1):
            return False
        start.mutants, start.children = loop.round(choice.lam), loop.round(choice.children)
    if start.mutants + start.children >= COSTS:
        return False
    if (choice.p * table.n if choice.p < 1 else loop.all_flips) > MOST_TABLED_FLIPS:
        return False
    set_flips(flips, table.n, choice.p, loop.all_flips, &loop.counting)
    table.shapes.add(start, chance, flips)
    return True
