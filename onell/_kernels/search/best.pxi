# The best string of a run: when it was found, the trace, and whether it ends the run.

cdef inline int note_if_best(Loop loop, AnyEngine engine) except -1 nogil:
    return record_best(loop, engine) if exceeds(engine, TRIAL, BEST) else 0


cdef inline int record_best(Loop loop, AnyEngine engine) except -1 nogil:
    cdef State* s = &loop.state
    cdef double lam
    keep_best(engine)
    if AnyEngine is FunctionEngine:
        s.idle = 0
        if engine.value[BEST] == INFEASIBLE:
            return 0
    s.found_at = s.evaluations
    s.reached = not exceeds(engine, GOAL, BEST)
    if unlikely(loop.trace is not None):
        lam = s.choice.lam if loop.has_population else 1
        loop.trace.add(s.evaluations, engine.best_code(), lam)
    if AnyEngine in AnyUserEngine:
        if engine.on_best is not None:
            engine.call_on_best()
    return 0
