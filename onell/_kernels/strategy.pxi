# A strategy gives each iteration its λ, p and c. It keeps nothing of a run: what it needs of the
# past is in the last choice, which the loop holds.

cdef enum Rule:
    ONE_BIT
    FIXED_RATE
    HEAVY_RATE
    FIXED_LAMBDA
    HEAVY_LAMBDA
    ONE_FIFTH
    BY_FITNESS
    DOUBLE_HEAVY
    LAZY
    CUSTOM

cdef struct Choice:
    double lam
    double p
    double c
    uint64_t key     # a small hash of p and c, which spares the caches of laws a wait for them
    bint first       # no iteration came before
    bint improved    # the one before made the parent strictly fitter


cdef inline uint64_t hashed(double number) noexcept nogil:
    cdef uint64_t key
    memcpy(&key, &number, 8)
    return ((key >> 29) + key) * <uint64_t>0x9E3779B97F4A7C15ULL >> 48


@cython.final
cdef class Strategy:
    cdef Rule kind
    cdef double n, constant, limit, growth
    cdef bint reset
    cdef PowerLaw lambdas, rates, biases
    cdef public object rule     # of (λ, improved, evaluations, fitness)

    def __init__(
        self, Rule kind, double n, double constant=1,
        PowerLaw lambdas=None, PowerLaw rates=None, PowerLaw biases=None,
    ):
        self.kind, self.n, self.constant = kind, n, constant
        self.lambdas, self.rates, self.biases = lambdas, rates, biases

    @staticmethod
    def one_bit(n):
        return Strategy(ONE_BIT, n)

    @staticmethod
    def fixed_rate(n, rate):
        return Strategy(FIXED_RATE, n, rate / n)

    @staticmethod
    def heavy_rate(n, PowerLaw rates not None):
        return Strategy(HEAVY_RATE, n, 1, None, rates)

    @staticmethod
    def fixed_lambda(n, lam):
        return Strategy(FIXED_LAMBDA, n, lam)

    @staticmethod
    def heavy_lambda(n, PowerLaw lambdas not None):
        return Strategy(HEAVY_LAMBDA, n, 1, lambdas)

    @staticmethod
    def one_fifth(n, limit, double factor, reset):
        cdef Strategy strategy = Strategy(ONE_FIFTH, n, factor)
        strategy.limit, strategy.growth, strategy.reset = limit, pow(factor, 0.25), reset
        return strategy

    @staticmethod
    def by_fitness(n):
        return Strategy(BY_FITNESS, n)

    @staticmethod
    def double_heavy(n, PowerLaw lambdas not None, PowerLaw rates not None):
        return Strategy(DOUBLE_HEAVY, n, 1, lambdas, rates)

    @staticmethod
    def lazy(n, PowerLaw lambdas not None, PowerLaw rates not None, PowerLaw biases not None):
        return Strategy(LAZY, n, 1, lambdas, rates, biases)

    @staticmethod
    def custom(n, rule):
        cdef Strategy strategy = Strategy(CUSTOM, n)
        strategy.rule = rule
        return strategy

    @property
    def needs_optimum(self):
        return self.kind == BY_FITNESS

    cdef inline void choose_rate(self, Choice* choice, Rng* rng) noexcept nogil:
        """For the EAs."""
        choice.key = 0 if self.kind == FIXED_RATE else self.rates.draw(rng)
        choice.p = self.constant if self.kind == FIXED_RATE else <int64_t>choice.key / self.n

    cdef inline int choose(
        self, Choice* choice, Rng* rng, Engine engine, int64_t evaluations
    ) except -1 nogil:
        """For the GAs."""
        cdef double lam = choice.lam
        if self.kind == HEAVY_LAMBDA:
            choice.key = self.lambdas.draw(rng)
            lam = <int64_t>choice.key
        elif self.kind == ONE_FIFTH:
            if choice.improved:
                lam = max(lam / self.constant, 1.0)
            elif choice.first or self.reset and lam == self.limit:
                lam = 1
            else:
                lam = min(lam * self.growth, self.limit)
        elif self.kind == FIXED_LAMBDA:
            lam = self.constant
        elif self.kind == BY_FITNESS:
            if choice.first or choice.improved:
                lam = min(sqrt(self.n / engine.gap()), self.n)
        elif self.kind == CUSTOM:
            lam = self.consult(choice, engine, evaluations)
        else:
            self.choose_freely(choice, rng)
            return 0
        if self.kind != HEAVY_LAMBDA:
            choice.key = hashed(lam)
        choice.lam, choice.p, choice.c = lam, lam / self.n, 1 / lam
        return 0

    cdef void choose_freely(self, Choice* choice, Rng* rng) noexcept nogil:
        choice.lam = self.lambdas.draw(rng)
        if self.kind == DOUBLE_HEAVY:
            choice.p = choice.c = sqrt(self.rates.draw(rng) / self.n)
        else:
            choice.p = self.rates.draw(rng) / sqrt(self.n)
            choice.c = self.biases.draw(rng) / sqrt(self.n)
        choice.key = hashed(choice.p + 3 * choice.c)

    cdef double consult(self, Choice* last, Engine engine, int64_t evaluations) except -1 with gil:
        engine.check_in()
        return self.rule(last.lam, last.improved, evaluations, engine.fitness(PARENT))
