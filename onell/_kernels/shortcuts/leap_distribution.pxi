# Where one mutant can take the parent, on any function of the number of ones.
#
# A mutant that is rejected, or has as many ones as the parent, changes nothing. On a local optimum
# that is nearly all of them, and how many come in a row is one geometric draw.

cdef enum:
    MOST_LEAP_FLIPS = 1 << 16   # on average, which bounds the memory


@cython.final
@cython.internal
cdef class LeapDistribution:
    cdef Distribution flips    # ℓ
    cdef double lam            # of the choice that this holds for
    cdef Distribution raised   # the zeros among so many flips
    cdef Distribution landing  # a mutant's ones, given that it changes anything
    cdef int64_t ones          # of the parent that this holds for
    cdef double chance         # that a mutant changes anything
    cdef double copy_chance    # that it has as many ones, given that it does not

    def __init__(self):
        self.flips, self.raised, self.landing = Distribution(), Distribution(), Distribution()
        self.ones = -1

    cdef int mix_flips(self, PowerLawStrategy strategy, Mutation mutation, Job job) except -1 nogil:
        """Set the distribution of ℓ where each iteration draws its strength."""
        cdef int64_t limit = strategy.lambdas.limit, lam, count
        cdef double weight
        cdef Choice choice
        self.flips.clear(0, min(limit + terms_needed(limit), mutation.n) + 1)
        for lam in range(1, limit + 1):
            weight = strategy.lambdas.weight_of(lam)
            strategy.set_lambda(&choice, lam)
            mutation.set_distribution(self.raised, &choice)
            for count in range(self.raised.least, min(self.raised.stop, self.flips.size)):
                self.flips.add(count, weight * self.raised.chance(count))
            job.spend(2 * self.raised.size)
        self.flips.sum_tails(strategy.lambdas.total_weight())
        return 0

    cdef int set_parent(self, CountsEngine engine, double tie_chance) except -1 nogil:
        cdef int64_t n = engine.n, ones = engine.ones[PARENT], reach = self.flips.stop - 1
        cdef int64_t least = max(ones - reach, 0), count, raised, child
        cdef int64_t parent = engine.value[PARENT], fitness
        cdef double chance, taken, copies = 0, rejected = 0
        self.ones, self.chance = -1, 0
        self.landing.clear(least, min(ones + reach, n) - least + 1)
        for count in range(self.flips.least, self.flips.stop):
            self.raised.set_hypergeometric(n, n - ones, count, NEGLIGIBLE_EVER)
            for raised in range(self.raised.least, self.raised.stop):
                chance = self.flips.chance(count) * self.raised.chance(raised)
                child = ones + 2 * raised - count
                if child == ones:
                    copies += chance
                    continue
                fitness = engine.function.at(child)
                taken = tie_chance if fitness == parent else fitness > parent
                rejected += (1 - taken) * chance
                self.landing.add(child, taken * chance)
                self.chance += taken * chance
            engine.spend(4 * self.raised.size)
        self.landing.sum_tails(self.chance or 1)
        self.ones, self.copy_chance = ones, copies / (copies + rejected or 1)
        return 0
