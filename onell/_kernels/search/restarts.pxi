# When a search begins again. With restart="auto" the patience follows Luby's sequence, which gives
# each scale its share of the run. A climb that has been slow to make its gains gets longer still.

cdef enum:
    CLIMB_FACTOR = 3   # times what it took to its last gain


cdef int64_t luby(int64_t i) noexcept nogil:
    """Term i of 1, 1, 2, 1, 1, 2, 4, 1, …, from Luby, Sinclair and Zuckerman (1993)."""
    cdef int64_t size = 1
    while size < i:
        size = 2 * size + 1
    while size != i:  # the first `size` terms are the first `size` // 2 twice, and then one more
        size //= 2
        i -= size * (i > size)
    return (size + 1) // 2


cdef inline bint restart_is_due(Loop loop, AnyEngine engine) noexcept nogil:
    cdef State* s = &loop.state
    cdef int64_t waited = s.evaluations - s.gained_at
    if not loop.may_restart():
        return False
    if AnyEngine is FunctionEngine:  # it tries one before it gives up as stalled
        if 2 * min(s.idle, waited) >= loop.stall and s.patience < INT64_MAX:
            return True
    if unlikely(waited >= s.patience):
        return not loop.luby_unit or waited // CLIMB_FACTOR >= s.gained_at - s.began_at
    return False


cdef int64_t until_due(Loop loop) noexcept nogil:
    """The evaluations with no gain after which a restart or a new choice is due, or INT64_MAX."""
    cdef State* s = &loop.state
    cdef int64_t wait = s.patience, climb = s.gained_at - s.began_at
    if loop.luby_unit:
        wait = max(wait, CLIMB_FACTOR * climb if climb < INT64_MAX // CLIMB_FACTOR else INT64_MAX)
    wait = min(wait if loop.may_restart() else INT64_MAX, s.choice.patience)
    return wait if wait == INT64_MAX else wait - (s.evaluations - s.gained_at)


cdef int restart(Loop loop) except -1 nogil:
    cdef State* s = &loop.state
    loop.engine.restart(&s.rng)
    if loop.luby_unit:
        s.patience = loop.luby_unit * luby(s.restarts + 2)
    s.phase, s.left = START, 1
    loop.forget_choice()
    if loop.stages is not None:
        begin_stage(loop, 0)
    return 0
