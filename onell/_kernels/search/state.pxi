# What the loop works on: the settings of a run, and its state.
#
# All that changes is one struct, and the loop can pause before any evaluation. That gives the exact
# budget, ask and tell, and pickling. Pickles hold its fields by name, and its enums by number.

cdef enum Phase:
    START
    CHOOSE
    MUTATE
    CROSS

cdef enum Form:   # of an iteration
    ONE_FLIP
    ONE_MUTANT
    PLACED      # one mutant, whose bits the mutation chooses
    POPULATION

cdef enum Rounding:
    DOWN
    UP
    NEAREST
    RANDOM

cdef dict ROUNDINGS = {"down": DOWN, "up": UP, "nearest": NEAREST, "random": RANDOM}

cdef struct State:
    Rng rng
    Phase phase
    Choice choice
    int64_t evaluations
    int64_t iterations   # with a population or stages; without, each offspring is one
    int64_t found_at
    int64_t budget
    bint reached         # the goal has been evaluated
    int64_t population
    int64_t flips        # ℓ
    int64_t left         # offspring to come in this phase
    int64_t size         # the flips of the next child; −1 until they are drawn
    Slot champion        # what will face the parent
    int64_t free         # strings that were no evaluation: they were cached, or infeasible
    int64_t idle         # those since the last evaluation or new best
    int64_t restarts     # that have had their first string
    int64_t gained_at    # the evaluations, less the free strings since, at the last strict gain
    int64_t began_at     # the same at the last start
    int64_t patience     # so many after a gain, the search restarts
    int64_t stage        # its number since the last start
    int64_t stage_began, stage_free   # the evaluations and the free strings before it

cdef enum:
    EVALUATION_WORK = 16
    CHILD_BINOMIALS = 512
    FIRST_LOOK = 1 << 12   # evaluations; a shorter run takes no shortcut
    LEAST_TABLED_N = 1 << 12   # from here a run on counts may have tables, and looks sooner


@cython.final
cdef class Loop:
    cdef State state
    cdef Engine engine
    cdef readonly Strategy strategy
    cdef Mutation mutation
    cdef Selection selection
    cdef object stages           # gives the parts of each, or is None
    cdef double stage_length, stretch
    # Copies of what the parts say of themselves, and which of them are inlined:
    cdef Asked asked
    cdef bint elitist
    cdef bint power_law, binomial, exact, sweeps, anneals
    cdef bint plain              # it takes what is not worse, and need tell no strategy of gains
    cdef readonly Trace trace
    cdef object on_best
    cdef bint reports_bests      # to either
    cdef bint has_population, crossover
    cdef Counting counting
    cdef bint mutant_leads       # x′ is kept, and its copies need not compete
    cdef Rounding rounding
    cdef int64_t luby_unit       # of the patience, or 0 if that is fixed
    cdef int64_t stall           # so many idle strings end the run
    cdef int64_t next_due        # the evaluations at which an end, a restart or a choice is due
    cdef public bint is_timed
    cdef object scheme
    # The shortcuts of the counts engine:
    cdef Shortcuts shortcuts     # None until the first look
    cdef int64_t next_look       # the evaluations at which one may be taken
    cdef int64_t fewest_whole    # mutants of an iteration that is drawn as a whole
    cdef bint tabled             # tables make the iterations that they hold
    cdef object forced           # by a test
    # Of a child's flips. Clearing them would cost a short run 3%, so `biases` has the c of each,
    # or 0 until it is set.
    cdef Binomial* binomials
    cdef double[CHILD_BINOMIALS] biases

    def __cinit__(self):
        self.binomials = <Binomial*>resized(NULL, CHILD_BINOMIALS * sizeof(Binomial))

    def __dealloc__(self):
        free(self.binomials)

    def __init__(self, Engine engine not None, words, budget, bint trace):
        self.engine, self.next_look, self.fewest_whole = engine, FIRST_LOOK, INT64_MAX
        self.state.rng, self.state.budget = seeded(words), budget
        self.state.population = self.state.left = self.state.flips = 1
        self.state.patience = self.stall = INT64_MAX
        self.stage_length = INFINITY
        if trace:
            self.trace, self.reports_bests = Trace(), True

    def set_parts(
        self, Strategy strategy not None, Mutation mutation not None, Selection selection not None,
        scheme,
    ):
        self.strategy, self.mutation, self.selection = strategy, mutation, selection
        counting, self.has_population, self.crossover, keep, rounding, scales = self.scheme = scheme
        self.counting, self.rounding = counting_of(counting, keep), ROUNDINGS[rounding]
        self.mutant_leads = self.counting.keep_mutant and not self.counting.spares_parent
        strategy.engine = mutation.engine = self.engine
        mutation.n, mutation.counting = self.engine.n, self.counting
        strategy.evaluations = selection.evaluations = &self.state.evaluations
        strategy.iterations = &self.state.iterations
        strategy.p_scale, strategy.children_scale, strategy.c_scale = scales
        self.asked, self.elitist = strategy.asked, selection.elitist
        self.engine.descends = not selection.elitist
        self.power_law = type(strategy) is PowerLawStrategy
        self.binomial = type(mutation) is BinomialMutation
        self.exact = type(mutation) is ExactMutation
        self.sweeps = type(mutation) is SweepMutation
        self.anneals = type(selection) is AnnealingSelection
        self.plain = type(selection) is NotWorseSelection and self.asked != AFTER_GAINS
        self.forget_choice()

    def set_stages(self, stages):
        self.stages = stages

    def set_callback(self, on_best):
        """What to call at each new best, or None."""
        self.on_best, self.reports_bests = on_best, on_best is not None or self.trace is not None

    def set_restarts(self, int64_t patience, bint varies):
        self.state.patience, self.luby_unit = patience, patience * varies

    def set_filter(self, evaluation_filter, int64_t stall):
        (<FunctionEngine?>self.engine).filter, self.stall = evaluation_filter, stall

    def force_shortcuts(self, int bits, double least_chance):
        """For tests: take them at any size, with tables as coarse as this; none if bits is −1."""
        self.next_look, self.forced = 0, (bits, least_chance)

    def begin(self, bint placed, int64_t distance):
        if type(self.engine) is CountsEngine and self.engine.n >= LEAST_TABLED_N:
            self.next_look = FIRST_LOOK // 4
        with nogil:
            self.engine.begin(&self.state.rng, placed, distance)

    def run(self):
        """Go on to the end."""
        cdef Engine engine = self.engine
        engine.reclaim()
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
        elif isinstance(engine, CompiledEngine) and (<CompiledEngine>engine).needs_gil:
            advance(self, <CompiledEngine>engine)
        elif isinstance(engine, CompiledEngine):
            advance_without_gil(self, <CompiledEngine>engine)
        else:
            advance_without_gil(self, <PatchEngine?>engine)

    def halt(self, int64_t budget):
        """End the run sooner."""
        self.state.budget, self.next_due = min(budget, self.state.budget), 0

    @property
    def parts(self):
        return self.strategy, self.mutation, self.selection

    @property
    def evaluations(self):
        return self.state.evaluations

    @property
    def finished(self):
        cdef State* s = &self.state
        return s.reached and s.phase == CHOOSE or s.evaluations >= s.budget or s.idle >= self.stall

    def report(self):
        """The best fitness, evaluations, iterations, found_at, and why the run ends, if known."""
        cdef State* s = &self.state
        cdef bint unbegun = s.phase == MUTATE and s.left == s.population
        offspring = max(s.evaluations + s.free - s.restarts - 1, 0)
        iterations = offspring
        if self.has_population or self.stages is not None:
            iterations = s.iterations - unbegun
        cause = "stalled" if s.idle >= self.stall else None
        if s.reached:
            cause = "optimum" if self.engine.is_optimal() else "target"
        fitness = self.engine.fitness(BEST) if s.evaluations else None
        if self.shortcuts is not None and self.shortcuts.latest_best.began >= s.found_at:
            s.found_at = self.shortcuts.found_at()
        return fitness, s.evaluations, iterations, s.found_at, cause

    cdef inline void forget_choice(self) noexcept nogil:
        cdef Choice* choice = &self.state.choice
        choice.lam, choice.first, choice.improved, choice.patience = 1, True, False, INT64_MAX

    cdef inline bint may_restart(self) noexcept nogil:
        return self.stages is None or self.elitist

    cdef inline bint choice_is_due(self) noexcept nogil:
        """Of a strategy that is not asked in every iteration."""
        cdef State* s = &self.state
        if self.asked == AFTER_GAINS:
            if s.choice.improved or s.evaluations - s.gained_at >= s.choice.patience:
                return True
        return s.choice.first and self.asked != ALWAYS

    cdef inline int ask_strategy(self) except -1 nogil:
        """Return whether it has chosen."""
        if self.strategy.choose(&self.state.choice, &self.state.rng):
            return False
        self.state.choice.first = self.state.choice.improved = False
        return True

    cdef inline bint flips_one_bit(self) noexcept nogil:
        return self.exact and self.asked != ALWAYS and self.state.choice.lam == 1

    cdef inline int draw_flips(self, State* s) except -1 nogil:
        if unlikely(not self.binomial):
            s.flips = <int64_t>s.choice.lam if self.exact else self.mutation.draw(&s.choice, &s.rng)
        else:
            s.flips = (<BinomialMutation>self.mutation).draw_inline(&s.choice, &s.rng)
        return 0

    cdef inline bint takes_tie(self) noexcept nogil:
        cdef double chance = self.selection.tie_chance(&self.state.choice)
        return chance >= 1 or chance > 0 and uniform(&self.state.rng) < chance

    cdef inline int64_t round(self, double lam) noexcept nogil:
        cdef int64_t whole = <int64_t>lam
        if self.rounding == DOWN or lam == whole:
            return whole
        if self.rounding == RANDOM:
            return whole + (uniform(&self.state.rng) < lam - whole)
        return whole + (self.rounding == UP or lam - whole >= 0.5)

    cdef inline bint children_copy_mutant(self) noexcept nogil:
        cdef State* s = &self.state
        return s.choice.c >= 1 or s.flips <= (self.counting.redraws_child | self.counting.shifts)

    cdef inline const Binomial* child_binomial(self) noexcept nogil:
        """The distribution of a child's flips, or NULL where it takes them all."""
        cdef State* s = &self.state
        if self.children_copy_mutant():
            return NULL
        cdef uint64_t entry = (23 * s.choice.key + s.flips) % CHILD_BINOMIALS
        if unlikely(self.biases[entry] != s.choice.c or self.binomials[entry].size != s.flips):
            set_binomial(&self.binomials[entry], s.flips, s.choice.c, self.counting.redraws_child)
            self.biases[entry] = s.choice.c
        return &self.binomials[entry]

    cdef inline Slot draw_child(self, State* s, const Binomial* binomial) noexcept nogil:
        """Draw the size of a child. Return TRIAL, or if it is free, the string that it copies."""
        cdef int64_t least = self.counting.shifts
        s.size = s.flips if binomial == NULL else max(draw_binomial(binomial, &s.rng), least)
        if s.size == s.flips and self.counting.spares_mutant:
            return MUTANT
        return PARENT if unlikely(self.counting.spares_parent) and s.size == 0 else TRIAL
