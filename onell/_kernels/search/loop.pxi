# The one loop. Every algorithm is the (1+(λ,λ)) GA under a strategy; RLS and the EAs are its
# case of one mutant and no crossover.
#
# All of its state is one struct, and it can pause before any evaluation. That gives the exact
# budget, ask and tell, and pickling. Pickles hold its fields by name, and its enums by number.

cdef enum Phase:
    START
    CHOOSE
    MUTATE
    CROSS

cdef enum Shape:
    ONE_FLIP
    ONE_MUTANT
    TWO_PHASES

cdef enum Rounding:
    DOWN
    UP
    NEAREST

cdef struct State:
    Rng rng
    Phase phase
    Choice choice
    int64_t evaluations
    int64_t iterations   # of a GA; without crossover each evaluation but the first is one
    int64_t found_at
    int64_t budget
    int64_t pause        # the count of evaluations at which to return
    bint reached         # the goal has been evaluated
    int64_t population
    int64_t flips        # ℓ
    int64_t left         # offspring to come in this phase
    int64_t size         # the flips of the next child; −1 until they are drawn
    Slot champion        # what will face the parent

cdef enum:
    EVALUATION_WORK = 16
    FLIP_BINOMIALS = 128
    CHILD_BINOMIALS = 512


@cython.final
cdef class Loop:
    cdef State state
    cdef Engine engine
    cdef Strategy strategy
    cdef bint varies, power_law   # the fast GA's strategy is inlined
    cdef readonly Trace trace
    cdef bint practical, crossover, keep_mutant, one_flip
    cdef Rounding rounding
    cdef Binomial[FLIP_BINOMIALS] flip_binomials
    cdef Binomial[CHILD_BINOMIALS] child_binomials

    def __init__(
        self, Engine engine not None, Strategy strategy not None, scheme, words, budget, bint trace
    ):
        self.engine, self.strategy = engine, strategy
        strategy.engine, strategy.evaluations = engine, &self.state.evaluations
        self.varies, self.power_law = not strategy.constant, type(strategy) is PowerLawStrategy
        self.practical, self.keep_mutant = scheme.practical, scheme.keep_mutant
        self.crossover, self.one_flip = scheme.crossover, scheme.one_flip
        self.rounding = {"down": DOWN, "up": UP, "nearest": NEAREST}[scheme.rounding]
        self.state.rng, self.state.budget = seeded(words), budget
        self.state.choice.lam, self.state.choice.first = 1, True
        self.state.population = self.state.left = self.state.flips = 1
        if trace:
            self.trace = Trace()

    def begin(self, bint placed, int64_t distance):
        with nogil:
            self.engine.begin(&self.state.rng, placed, distance)

    def run(self):
        """Go on to the end."""
        cdef Engine engine = self.engine
        self.state.pause = self.state.budget
        if isinstance(engine, FunctionEngine):
            advance(self, <FunctionEngine>engine)
        elif isinstance(engine, CountsEngine):
            advance_without_gil(self, <CountsEngine>engine)
        elif isinstance(engine, UnitationEngine):
            advance_without_gil(self, <UnitationEngine>engine)
        elif isinstance(engine, LeadingOnesEngine):
            advance_without_gil(self, <LeadingOnesEngine>engine)
        elif isinstance(engine, LinearEngine):
            advance_without_gil(self, <LinearEngine>engine)
        else:
            advance_without_gil(self, <PatchEngine?>engine)

    @property
    def evaluations(self):
        return self.state.evaluations

    @property
    def finished(self):
        return self.over() or self.state.evaluations >= self.state.budget

    def report(self):
        """The best fitness, evaluations, iterations, found_at, and the goal met, if any."""
        cdef State* s = &self.state
        if s.evaluations == 0:
            return None, 0, 0, 0, None
        cdef bint unbegun = s.phase == MUTATE and s.left == s.population
        iterations = s.iterations - unbegun if self.crossover else s.evaluations - 1
        met = None if not s.reached else "optimum" if self.engine.is_optimal() else "target"
        return self.engine.fitness(BEST), s.evaluations, iterations, s.found_at, met

    cdef inline bint over(self) noexcept nogil:
        return self.state.reached and self.state.phase == CHOOSE

    cdef inline int64_t draw_flips(self) noexcept nogil:
        cdef State* s = &self.state
        if unlikely(s.choice.p >= 1):
            return self.engine.n
        cdef Binomial* place = &self.flip_binomials[s.choice.key % FLIP_BINOMIALS]
        return draw_binomial(binomial(place, self.engine.n, s.choice.p, self.practical), &s.rng)

    cdef inline int64_t round(self, double lam) noexcept nogil:
        cdef int64_t whole = <int64_t>lam
        if self.rounding == DOWN:
            return whole
        return whole + (lam > whole if self.rounding == UP else lam - whole >= 0.5)

    cdef inline const Binomial* child_binomial(self) noexcept nogil:
        """The distribution of a child's flips, or NULL where it takes them all."""
        cdef State* s = &self.state
        if s.choice.c >= 1 or s.flips <= self.practical:
            return NULL
        cdef uint64_t entry = (23 * s.choice.key + s.flips) % CHILD_BINOMIALS
        return binomial(&self.child_binomials[entry], s.flips, s.choice.c, self.practical)

    cdef inline int draw_child(self, State* s, const Binomial* law) except -1 nogil:
        """Draw the size of the next child to evaluate. Return whether copies of x′ came first."""
        cdef int64_t left = s.left
        while s.left:
            s.size = s.flips if law == NULL else draw_binomial(law, &s.rng)
            if s.size < s.flips or not self.practical:
                break
            s.left -= 1
            self.engine.pace(s.left)
        return s.left < left


cdef int advance_without_gil(Loop loop, AnyEngine engine) except -1:
    with nogil:
        advance(loop, engine)
    return 0


cdef int advance(Loop loop, AnyEngine engine) except -1 nogil:
    """Go on until the run is over, or has to pause before an evaluation."""
    cdef State* s = &loop.state
    if s.phase == START:
        if s.evaluations == s.pause:
            return 0
        engine.value[TRIAL] = engine.evaluate_in_full()
        s.evaluations, s.phase = 1, CHOOSE
        copy_fitness(engine, PARENT, TRIAL)
        record_best(loop, engine)
    if not loop.varies:
        loop.strategy.choose(&s.choice, &s.rng)
    # With the shape constant, the compiler drops from each copy what it does not need.
    if loop.crossover:
        return iterate(loop, engine, TWO_PHASES)
    if loop.one_flip:
        return iterate(loop, engine, ONE_FLIP)
    return iterate(loop, engine, ONE_MUTANT)


cdef inline int iterate(Loop loop, AnyEngine engine, Shape shape) except -1 nogil:
    cdef State* s = &loop.state
    while True:
        if s.phase == CHOOSE:
            if unlikely(s.reached or s.evaluations >= s.budget):
                return 0
            choose(loop, engine, shape)
        if s.phase == MUTATE and not mutation_phase(loop, engine, shape):
            return 0
        if shape == TWO_PHASES and s.phase == CROSS and not crossover_phase(loop, engine):
            return 0
        select(s, engine, shape)


cdef inline int choose(Loop loop, AnyEngine engine, Shape shape) except -1 nogil:
    cdef State* s = &loop.state
    if shape != ONE_FLIP:
        if shape == TWO_PHASES and loop.power_law:
            (<PowerLawStrategy>loop.strategy).draw(&s.choice, &s.rng)
        elif unlikely(loop.varies):
            loop.strategy.choose(&s.choice, &s.rng)
            s.choice.first = s.choice.improved = False
        s.flips = loop.draw_flips()
    if shape == TWO_PHASES:
        s.population = s.left = loop.round(s.choice.lam)
        s.iterations += 1
    s.phase = MUTATE
    return prepare(engine, s.flips, s.population if shape == TWO_PHASES else 1)


cdef inline int mutation_phase(Loop loop, AnyEngine engine, Shape shape) except -1 nogil:
    """Return whether the phase was finished."""
    cdef State* s = &loop.state
    cdef bint first
    while True:
        if unlikely(s.evaluations >= s.pause):
            return False
        engine.spend(EVALUATION_WORK)
        first = shape != TWO_PHASES or s.left == s.population
        mutate(engine, &s.rng, 1 if shape == ONE_FLIP else s.flips, s.left, first)
        s.evaluations += 1
        if shape != TWO_PHASES:
            note_if_best(loop, engine)
            return True
        s.left -= 1
        # The first of equal mutants is a uniform choice: they are drawn independently.
        if first or exceeds(engine, TRIAL, MUTANT):
            promote(loop, engine, MUTANT)
        if s.left == 0:
            break
    s.champion = MUTANT
    # Where every child would be a copy of x′, practical counting has nothing to evaluate.
    if not (loop.practical and (s.choice.c >= 1 or s.flips == 1)):
        s.phase, s.left, s.size = CROSS, s.population, -1
        s.champion = MUTANT if loop.keep_mutant else NOBODY
    return True


cdef inline int crossover_phase(Loop loop, AnyEngine engine) except -1 nogil:
    """Return whether the phase was finished."""
    cdef State* s = &loop.state
    cdef const Binomial* law = loop.child_binomial()
    cdef bint wins
    while True:
        if s.size < 0 and loop.draw_child(s, law) and not loop.keep_mutant:
            if s.champion == NOBODY or exceeds(engine, MUTANT, s.champion):
                s.champion = MUTANT
        if s.left == 0:
            return True
        if unlikely(s.evaluations >= s.pause):
            return False
        engine.spend(EVALUATION_WORK)
        cross(engine, &s.rng, s.flips, s.size)
        s.evaluations += 1
        s.left -= 1
        s.size = -1
        if s.champion == MUTANT and loop.keep_mutant:
            wins = not exceeds(engine, MUTANT, TRIAL)
        else:
            wins = s.champion == NOBODY or exceeds(engine, TRIAL, s.champion)
        if wins:
            s.champion = CHILD
            promote(loop, engine, CHILD)


cdef inline int select(State* s, AnyEngine engine, Shape shape) except -1 nogil:
    cdef Slot champion = s.champion if shape == TWO_PHASES else TRIAL
    if not exceeds(engine, PARENT, champion):
        if shape != ONE_FLIP:
            s.choice.improved = exceeds(engine, champion, PARENT)
        adopt(engine, champion)
    s.phase = CHOOSE
    return 0


cdef inline int promote(Loop loop, AnyEngine engine, Slot slot) except -1 nogil:
    """Keep the winner of a phase so far. No other offspring can be a new best."""
    note_if_best(loop, engine)
    return keep(engine, slot)


cdef inline int note_if_best(Loop loop, AnyEngine engine) except -1 nogil:
    return record_best(loop, engine) if exceeds(engine, TRIAL, BEST) else 0


cdef inline int record_best(Loop loop, AnyEngine engine) except -1 nogil:
    cdef State* s = &loop.state
    keep_best(engine)
    s.found_at = s.evaluations
    s.reached = not exceeds(engine, GOAL, BEST)
    if unlikely(loop.trace is not None):
        loop.trace.add(s.evaluations, engine.best_code(), s.choice.lam if loop.crossover else 1)
    if AnyEngine is FunctionEngine:
        if engine.on_best is not None:
            with gil:
                engine.on_best()
    return 0
