# Ask and tell. Asking draws the coming offspring from a copy of the loop's state. Telling lets the
# loop draw them again, and gives it their values in place of calls.

@cython.final
cdef class AskTell:
    cdef Loop loop
    cdef FunctionEngine engine

    def __init__(self, Loop loop not None):
        self.loop, self.engine = loop, loop.engine

    def ask(self, int64_t most):
        """The strings of the next evaluations of this phase, drawn from a copy of the state."""
        cdef FunctionEngine engine = self.engine
        self.tell([])
        cdef State ahead = self.loop.state
        cdef int64_t count = 0
        most = min(most, ahead.left, ahead.budget - ahead.evaluations)
        strings = np.empty((most, engine.n), bool)
        cdef uint8_t[:, ::1] rows = strings.view(np.uint8)
        while count < most and ahead.left:
            if ahead.phase == MUTATE:
                engine.sample(&ahead.rng, engine.n, ahead.flips)
            elif ahead.phase == CROSS:
                engine.subsample(&ahead.rng, ahead.size)
            engine.write(&rows[count, 0])
            count += 1
            ahead.left -= 1
            if ahead.phase == CROSS:
                self.loop.draw_child(&ahead, self.loop.child_binomial())
        return strings if count == most else strings[:count].copy()

    def tell(self, list numbers):
        """Go on with the values of the strings that `ask` gave."""
        cdef FunctionEngine engine = self.engine
        engine.told = numbers[::-1]
        cdef State* s = &self.loop.state
        s.pause = min(s.budget, s.evaluations + len(numbers))
        advance(self.loop, engine)

    def halt(self):
        """End the run once the values that were told are counted."""
        cdef State* s = &self.loop.state
        s.pause = s.budget = s.evaluations + len(self.engine.told)

    def save(self):
        trace = None if self.loop.trace is None else self.loop.trace.view().copy()
        return self.loop.state, self.engine.save(), trace

    def load(self, saved):
        self.loop.state, engine, trace = saved
        self.engine.load(engine, self.loop.state.flips)
        self.loop.trace = None if trace is None else Trace(trace)
