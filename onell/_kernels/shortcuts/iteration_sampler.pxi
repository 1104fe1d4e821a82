# An iteration of the GA on OneMax, drawn as a whole at a cost that hardly grows with λ.
#
# Given λ and ℓ, three numbers decide it: the zeros that the best mutant flips, how many children
# are evaluated, and what the best of those gains.

cdef struct Iteration:
    # Its shape, which does not depend on the parent:
    double lam
    double c
    int64_t mutants
    int64_t children
    int64_t flips
    # What came of it:
    int64_t raised       # the zeros that x′ flips
    int64_t evaluated    # children
    int64_t child_gain   # of the best of those, or 0 if that is more


cdef inline int64_t mutant_gain(const Iteration* it) noexcept nogil:
    return 2 * it.raised - it.flips


cdef inline int64_t peak_of(const Iteration* it) noexcept nogil:
    """What the best of all offspring gains."""
    return max(mutant_gain(it), it.child_gain)


cdef inline int64_t gain_of(const Iteration* it, const Counting* counting) noexcept nogil:
    """What the parent gains. x′ competes if it is kept, or if a free child copies it."""
    return peak_of(it) if counting.keep_mutant or it.evaluated < it.children else it.child_gain


@cython.final
@cython.internal
cdef class IterationSampler:
    cdef int64_t n
    cdef Counting counting
    cdef Distribution mutant   # the zeros that one flips
    cdef Distribution child    # the gain of one that is evaluated, or 0 if that is more
    cdef Distribution goods, bads   # what a child takes from x′
    cdef Distribution spared        # the children that are not evaluated

    def __init__(self, int64_t n, Counting counting):
        self.n, self.counting = n, counting
        self.mutant, self.child = Distribution(), Distribution()
        self.goods, self.bads, self.spared = Distribution(), Distribution(), Distribution()

    cdef inline int draw(self, Iteration* it, int64_t zeros, double u, Rng* rng) except -1 nogil:
        """Complete a shape. A low u, from 0 to 1, gives a good x′."""
        it.raised = it.child_gain = 0
        if u * self.n < <double>it.mutants * it.flips * zeros:  # else not one zero is flipped
            self.mutant.set_hypergeometric(self.n, zeros, it.flips, NEGLIGIBLE / it.mutants)
            it.raised = self.mutant.best_of(it.mutants, u)
        it.evaluated = it.children - self.draw_free_children(it, rng)
        if it.raised and it.evaluated:
            self.set_child(it, NEGLIGIBLE / it.evaluated)
            it.child_gain = self.child.best_of(it.evaluated, uniform(rng))
        return 0

    cdef inline int64_t draw_free_children(self, const Iteration* it, Rng* rng) noexcept nogil:
        cdef Binomial binomial
        cdef double chance = self.free_chance(it)
        if chance >= 1:
            return it.children
        if uniform(rng) >= any_of(chance, it.children):
            return 0
        set_binomial(&binomial, it.children, chance, 1)
        return draw_binomial(&binomial, rng)

    cdef double free_chance(self, const Iteration* it) noexcept nogil:
        """That a child is not evaluated."""
        if not self.counting.spares_mutant:
            return 0
        if it.flips <= 1 or it.c >= 1:
            return 1
        cdef double takes_all = pow(it.c, <double>it.flips)
        if self.counting.shifts:
            return takes_all
        cdef double takes_some = any_of(it.c, it.flips)
        return takes_all / takes_some if self.counting.redraws_child else 1 - takes_some + takes_all

    cdef int set_child(self, const Iteration* it, double least) except -1 nogil:
        cdef int64_t spoilt = it.flips - it.raised, good, bad
        cdef double weight = 1, chance
        if self.counting.redraws_child or self.counting.spares_parent:
            weight = any_of(it.c, it.flips)
        if self.counting.spares_mutant:
            weight -= pow(it.c, <double>it.flips)
        self.goods.set_binomial(it.raised, it.c, least * weight)
        self.bads.set_binomial(spoilt, it.c, least * weight)
        self.child.clear(0, self.goods.stop + 1)
        for good in range(self.goods.least, self.goods.stop):
            chance = self.goods.chance(good)
            for bad in range(self.bads.least, min(self.bads.stop, good)):
                if not (self.counting.spares_mutant and good + bad == it.flips):
                    self.child.add(good - bad, chance * self.bads.chance(bad))
        if self.counting.shifts:
            chance = self.goods.chance(0) * self.bads.chance(0)
            self.child.add(1, chance * it.raised / it.flips)
        self.child.sum_tails(weight)
        self.child.chances[0] = 1 - self.child.tails[0]
        return 0
