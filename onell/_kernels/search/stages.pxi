# An algorithm of stages, as `Auto` is, changes its three parts during a run. Python says to which.
#
# A stage that is not elitist has a fixed length, and no restart undoes it halfway. An elitist one
# begins at the best string, and gets more time with each gain.

cdef int begin_stage(Loop loop, int64_t number) except -1 with gil:
    cdef State* s = &loop.state
    parts, loop.stage_length, loop.stretch = loop.stages(number, s.evaluations)
    loop.set_parts(*parts)
    s.stage, s.stage_began, s.stage_free, s.left = number, s.evaluations, s.free, 1
    return 0


cdef int next_stage(Loop loop, AnyEngine engine) except -1 nogil:
    begin_stage(loop, loop.state.stage + 1)
    loop.state.gained_at = loop.state.evaluations  # the patience of a restart begins anew
    copy_fitness(engine, PEAK, PARENT)
    if loop.elitist and exceeds(engine, BEST, PARENT):
        if AnyEngine is not CountsEngine:
            engine.patch_to_best()
        copy_fitness(engine, TRIAL, BEST)
        adopt(engine, TRIAL)
    return 0


cdef inline int64_t until_next_stage(Loop loop) noexcept nogil:
    """In evaluations. With a cache or a constraint, several have a turn before the run stalls."""
    cdef State* s = &loop.state
    if loop.stages is None:
        return INT64_MAX
    if min(s.idle, s.free - s.stage_free) > loop.stall // 4:
        return 0
    cdef double left = loop.stage_length - (s.evaluations - s.stage_began)
    if loop.elitist:
        left += loop.stretch * max(s.gained_at - s.stage_began, <int64_t>0)
    return <int64_t>min(max(left, 0.0), 9e18)
