# Where one mutant can take the parent, on any function of the number of ones.
#
# A mutant that is worse than the parent, or has as many ones, changes nothing. On a local optimum
# that is nearly all of them, and how many come in a row is one geometric draw.

cdef enum:
    MOST_LEAP_FLIPS = 1 << 16   # on average, which bounds the memory


cdef int set_flips(
    Distribution flips, int64_t n, double p, int64_t all_flips, const Counting* counting
) except -1 nogil:
    """The law of ℓ, as `Loop.draw_flips` draws it."""
    if p >= 1:
        return flips.set_binomial(all_flips, 1, 0)
    flips.set_binomial(n, p, NEGLIGIBLE_EVER * min(n * p, 1.0))
    if flips.least == 0 and (counting.shifts or counting.redraws_mutant):
        flips.add(1, counting.shifts * flips.chances[0])
        flips.chances[0] = 0
        flips.sum_tails(1 if counting.shifts else flips.tails[0])
    return 0


@cython.final
@cython.internal
cdef class Moves:
    cdef Distribution flips    # ℓ
    cdef Distribution raised   # the zeros among so many flips
    cdef Distribution moves    # a mutant's ones, given that it changes anything
    cdef int64_t ones          # of the parent that this holds for
    cdef double chance         # that a mutant changes anything
    cdef double copy_chance    # that it has as many ones, given that it does not

    def __init__(self):
        self.flips, self.raised, self.moves = Distribution(), Distribution(), Distribution()
        self.ones = -1

    cdef int mix_rates(
        self, PowerLaw rates, CountsEngine engine, const Counting* counting
    ) except -1 nogil:
        """Set the law of ℓ of the fast EA."""
        cdef int64_t n = engine.n, rate, count
        cdef double total = 0, weight
        self.flips.clear(0, min(rates.limit + terms_needed(rates.limit), n) + 1)
        for rate in range(1, rates.limit + 1):
            weight = rates.weight(rate, rates.first[0])
            total += weight
            set_flips(self.raised, n, rate / <double>n, n, counting)
            for count in range(self.raised.least, min(self.raised.stop, self.flips.size)):
                self.flips.add(count, weight * self.raised.chance(count))
            engine.spend(2 * self.raised.size)
        self.flips.sum_tails(total)
        return 0

    cdef int set_parent(self, CountsEngine engine) except -1 nogil:
        cdef int64_t n = engine.n, ones = engine.ones[PARENT], reach = self.flips.stop - 1
        cdef int64_t least = max(ones - reach, 0), count, raised, child
        cdef double chance, copies = 0, worse = 0
        self.ones, self.chance = -1, 0
        self.moves.clear(least, min(ones + reach, n) - least + 1)
        for count in range(self.flips.least, self.flips.stop):
            self.raised.set_hypergeometric(n, n - ones, count, NEGLIGIBLE_EVER)
            for raised in range(self.raised.least, self.raised.stop):
                chance = self.flips.chance(count) * self.raised.chance(raised)
                child = ones + 2 * raised - count
                if child == ones:
                    copies += chance
                elif engine.function.at(child) < engine.value[PARENT]:
                    worse += chance
                else:
                    self.moves.add(child, chance)
                    self.chance += chance
            engine.spend(4 * self.raised.size)
        self.moves.sum_tails(self.chance or 1)
        self.ones, self.copy_chance = ones, copies / (copies + worse or 1)
        return 0
