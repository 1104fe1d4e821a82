# When a search begins again.

cdef inline bint restart_is_due(Loop loop, AnyEngine engine) noexcept nogil:
    cdef State* s = &loop.state
    if AnyEngine is FunctionEngine:  # it tries one before it gives up as stalled
        if 2 * s.idle >= loop.stall and s.patience < INT64_MAX:
            if 2 * (s.evaluations - s.gained_at) >= loop.stall:
                return True
    return s.evaluations - s.gained_at >= s.patience


cdef int restart(Loop loop) except -1 nogil:
    cdef State* s = &loop.state
    loop.engine.restart(&s.rng)
    s.phase, s.left = START, 1
    s.choice.lam, s.choice.first, s.choice.improved = 1, True, False
    return 0
