# The engine of every problem on real strings: the parent as packed bits, and each offspring as a
# patch, the list of positions where it differs from the parent. A problem is a subclass that
# overrides `evaluate_in_full` and `delta`, and `update` if it caches anything about the parent.
#
# The best string is never copied. It is the parent with the flips of a journal: its own patch,
# and every patch that the parent has taken since.

cdef enum:
    PATCHES = 3   # TRIAL, MUTANT and CHILD
    MOST_UNMARKED = 8   # flips in a patch that is sampled without the marks


cdef inline uint64_t bit_at(const uint64_t* words, uint32_t position) noexcept nogil:
    return (words[position >> 6] >> (position & 63)) & 1


cdef inline void toggle(uint64_t* words, uint32_t position) noexcept nogil:
    words[position >> 6] ^= <uint64_t>1 << (position & 63)


cdef inline bint all_ones(const uint64_t* words, int64_t begin, int64_t end) noexcept nogil:
    cdef int64_t count
    while begin < end:
        count = min(64 - (begin & 63), end - begin)
        if ~words[begin >> 6] >> (begin & 63) << (64 - count):
            return False
        begin += count
    return True


cdef inline int64_t pick(
    Rng* rng, uint32_t half, uint32_t last, uint64_t* marks, const uint64_t* bits, uint32_t* place
) noexcept nogil:
    """A step of Floyd's sampling: mark and store a new position up to `last`. Return its bit."""
    cdef uint32_t position = scaled(rng, half, last + 1)
    cdef uint64_t bit = <uint64_t>1 << (position & 63)
    if unlikely(marks[position >> 6] & bit != 0):
        position, bit = last, <uint64_t>1 << (last & 63)
    place[0] = position
    cdef int64_t one = bits[position >> 6] & bit != 0
    marks[position >> 6] |= bit
    return one


cdef class PatchEngine(Engine):
    cdef uint64_t[::1] bits
    cdef object lent                # a weak reference to the view of them that results have
    cdef uint64_t[::1] marks        # all 0 between calls
    cdef uint32_t[::1] pool         # the patches, which trade places and are never copied
    cdef int64_t offset[PATCHES]
    cdef int64_t size[PATCHES]
    cdef uint32_t[::1] journal
    cdef int64_t capacity, journal_size
    cdef double batch_flips         # mutants with more flips than this in all are a batch
    cdef bint batched
    cdef bint bounds_harm           # it has `harmful_size`

    def __init__(self, int64_t n, int64_t optimum):
        self.n, self.value[OPTIMUM], self.batch_flips = n, optimum, math.inf
        self.bits = np.zeros((n + 63) // 64, np.uint64)
        self.marks = np.zeros((n + 63) // 64, np.uint64)
        self.journal = np.empty(256, np.uint32)
        self.grow(64)

    cdef int64_t delta(self, const uint32_t* flips, int64_t count) except? RARE nogil:
        """The fitness of the parent with these distinct bits flipped, less its own."""
        return 0

    @cython.final
    cdef inline int evaluate_by_delta(self) except -1 nogil:
        cdef int64_t delta = self.delta(self.patch(TRIAL), self.size[TRIAL])
        self.value[TRIAL] = self.oriented(self.parent_code() + delta)
        return 0

    cdef int reverse_order(self) except -1:
        self.bounds_harm = False
        return Engine.reverse_order(self)

    cdef int update(self, const uint32_t* flips, int64_t count) except -1 nogil:
        """Bring caches up to date: the parent has just taken these flips."""
        return 0

    cdef int mutate_batch(self, Rng* rng, int64_t flips, int64_t left, bint first) except -1 nogil:
        """`mutate_next` of operations.pxi, for a problem that evaluates many mutants at once."""
        return 0

    cdef int64_t harmful_size(self, Rng* rng, int64_t flips, int64_t mutants) except -1 nogil:
        """Draw the coming mutants, of two flips or more, to see if the iteration is futile.

        If each is sure to be worse than the parent, return a size up to which all their parts are
        too. Otherwise return 0, and leave `rng` anywhere.
        """
        return 0

    @cython.final
    cdef inline int64_t bit(self, int64_t position) noexcept nogil:
        """Of the parent, with the marked bits flipped."""
        return (self.bits[position >> 6] ^ self.marks[position >> 6]) >> (position & 63) & 1

    @cython.final
    cdef inline void mark(self, uint32_t position) noexcept nogil:
        toggle(&self.marks[0], position)

    @cython.final
    cdef inline int unmark(self, const uint32_t* flips, int64_t count) except -1 nogil:
        cdef int64_t i
        for i in range(count):
            self.marks[flips[i] >> 6] = 0
            self.pace(i)
        return 0

    cdef int grow(self, int64_t capacity) except -1:
        cdef uint32_t[::1] pool = np.empty(PATCHES * capacity, np.uint32)
        cdef Slot slot
        for slot in range(PATCHES):  # the mutants of the (1+λ) EA differ in size
            if self.size[slot]:
                memcpy(&pool[slot * capacity], self.patch(slot), 4 * self.size[slot])
            self.offset[slot] = slot * capacity
        self.pool, self.capacity = pool, capacity
        return 0

    def set_parent(self, string):
        packed = np.zeros(8 * self.bits.shape[0], np.uint8)
        if string.strides[0]:
            packed[:(self.n + 7) // 8] = np.packbits(string, bitorder="little")
        elif string[0]:  # all ones, which take no memory as a broadcast array
            packed[:self.n // 8] = 255
            packed[self.n // 8:][:1] = (1 << self.n % 8) - 1
        self.bits = packed.view("<u8").astype(np.uint64, copy=False)

    def best_string(self):
        """Packed words, and positions to flip in them."""
        words = None if self.lent is None else self.lent()
        if words is None:
            words = self.bits.base.view()
            self.lent = weakref.ref(words)
        return words, self.journal.base[:self.journal_size].copy()

    cdef int reclaim(self) except -1:
        """Whoever still holds the words keeps them. Most results of a callback are gone by now."""
        if self.lent is not None and self.lent() is not None:
            self.bits = self.bits.base.copy()
        self.lent = None
        return 0

    cdef int begin(self, Rng* rng, bint placed, int64_t distance) except -1 nogil:
        cdef int64_t i
        if placed:
            self.prepare(distance)
            self.sample(rng, self.n, distance)
            self.apply(TRIAL)
            self.size[TRIAL] = 0
            return 0
        for i in range(self.bits.shape[0]):
            self.bits[i] = random_word(rng)
            self.pace(i)
        if self.n & 63:
            self.bits[self.n >> 6] &= (<uint64_t>1 << (self.n & 63)) - 1
        return 0

    cdef int restart(self, Rng* rng) except -1 nogil:
        """Flip each bit with probability ½, as patches that the journal takes like any other."""
        cdef uint64_t coins
        cdef int64_t word
        for word in range(self.bits.shape[0]):
            self.prepare(64)
            coins, self.size[TRIAL] = random_word(rng) >> max(64 * word + 64 - self.n, 0), 0
            while coins:
                self.patch(TRIAL)[self.size[TRIAL]] = <uint32_t>(64 * word + lowest_one(coins))
                self.size[TRIAL] += 1
                coins &= coins - 1
            self.apply(TRIAL)
            self.spend(64)
        self.size[TRIAL] = 0
        return 0

    @cython.final
    cdef inline uint32_t* patch(self, Slot slot) noexcept nogil:
        return &self.pool[self.offset[slot]]

    @cython.final
    cdef inline int prepare(self, int64_t flips) except -1 nogil:
        """Have room for an iteration: it may write a new best and a new parent to the journal."""
        if unlikely(flips > self.capacity or self.journal_size + 2 * flips > self.journal.shape[0]):
            self.make_room(flips)
        return 0

    @cython.final
    cdef int make_room(self, int64_t flips) except -1 nogil:
        cdef uint64_t* marks = &self.marks[0]
        cdef int64_t i, kept = 0
        for i in range(self.journal_size):
            toggle(marks, self.journal[i])
            self.pace(i)
        for i in range(self.journal_size):  # flips that came in pairs drop out
            if bit_at(marks, self.journal[i]):
                toggle(marks, self.journal[i])
                self.journal[kept], self.journal[i] = self.journal[i], self.journal[kept]
                kept += 1
            self.pace(i)  # a swap loses nothing, so the job may stop here
        self.journal_size = kept
        if flips > self.capacity or 2 * (kept + flips) > self.journal.shape[0]:
            self.enlarge(flips)
        return 0

    @cython.final
    cdef int enlarge(self, int64_t flips) except -1 with gil:
        cdef int64_t kept = self.journal_size
        if flips > self.capacity:
            self.grow(min(flips + flips // 2, self.n))
        journal = np.empty(max(3 * (kept + flips), self.journal.shape[0]), np.uint32)
        journal[:kept] = self.journal[:kept]
        self.journal = journal
        return 0

    @cython.final
    cdef inline int64_t sample(self, Rng* rng, int64_t bound, int64_t size) except -1 nogil:
        """Make TRIAL a uniform set of numbers below `bound`. Floyd's sampling: a draw each.

        Return the parent's ones at these positions. Unless that is used, it is compiled away.
        """
        cdef uint32_t* trial = self.patch(TRIAL)
        cdef uint64_t residues = 0   # modulo 64, of those drawn: they rule out most repeats
        cdef uint32_t position, last = <uint32_t>(bound - size)
        cdef int64_t ones = 0, i, j
        self.size[TRIAL] = size
        if unlikely(size > MOST_UNMARKED):
            return self.sample_by_marks(rng, bound, size)
        for i in range(size):
            position = below(rng, last + 1)
            if unlikely(residues >> (position & 63) & 1):
                for j in range(i):
                    position = last if trial[j] == position else position
            residues |= <uint64_t>1 << (position & 63)
            trial[i] = position
            ones += bit_at(&self.bits[0], position)
            last += 1
        return ones

    @cython.final
    cdef int64_t sample_by_marks(self, Rng* shared, int64_t bound, int64_t size) except -1 nogil:
        cdef uint32_t* trial = self.patch(TRIAL)
        cdef uint64_t* marks = &self.marks[0]
        cdef const uint64_t* bits = &self.bits[0]
        cdef Rng rng = shared[0]   # a copy can stay in registers
        cdef uint32_t last = <uint32_t>(bound - size), end
        cdef uint32_t* place = trial
        cdef uint64_t word
        cdef int64_t ones = 0
        if size & 1:
            ones = pick(&rng, <uint32_t>random_word(&rng), last, marks, bits, place)
            last, place = last + 1, place + 1
        while last < bound:
            end = <uint32_t>min(<int64_t>last + STRIDE, bound)
            self.spend(4 * <int64_t>(end - last))
            while last < end:
                word = random_word(&rng)
                ones += pick(&rng, <uint32_t>word, last, marks, bits, place)
                ones += pick(&rng, <uint32_t>(word >> 32), last + 1, marks, bits, place + 1)
                last, place = last + 2, place + 2
        shared[0] = rng
        if bound < 512 * size and bound < 1 << 28:  # a store clears a word, and memset eight
            memset(marks, 0, 8 * ((bound + 63) >> 6))
        else:
            self.unmark(trial, size)
        return ones

    @cython.final
    cdef inline int64_t subsample(self, Rng* rng, int64_t size) except -1 nogil:
        """Make TRIAL a uniform part of MUTANT, and return what `sample` would."""
        cdef uint32_t* trial = self.patch(TRIAL)
        cdef const uint32_t* mutant = self.patch(MUTANT)
        cdef int64_t ones = 0, i
        self.sample(rng, self.size[MUTANT], size)
        for i in range(size):
            trial[i] = mutant[trial[i]]
            ones += bit_at(&self.bits[0], trial[i])
            self.pace(i)
        return ones

    @cython.final
    cdef inline int skip(self, Rng* rng, int64_t bound, int64_t size) except -1 nogil:
        """Move the generator on as `sample` would."""
        cdef int64_t last
        if unlikely(size > MOST_UNMARKED):
            self.prepare(size)
            self.sample_by_marks(rng, bound, size)
            return 0
        for last in range(bound - size, bound):
            below(rng, <uint32_t>last + 1)
        return 0

    @cython.final
    cdef inline uint64_t draw_ahead(
        self, Rng* rng, int64_t size, int64_t mutants, uint32_t* place, const uint64_t* bits
    ) noexcept nogil:
        """The draws of `sample` for some mutants, with their repeats, and the AND of their bits."""
        cdef uint32_t n = <uint32_t>self.n, least = <uint32_t>(self.n - size + 1), bound = least
        cdef uint64_t ones = 1, word
        cdef int64_t i
        if size <= MOST_UNMARKED:
            for i in range(size * mutants):  # one loop, as the end of each is mispredicted
                place[i] = below(rng, bound)
                ones &= bit_at(bits, place[i])
                bound = least if bound == n else bound + 1
            return ones
        for _ in range(mutants):
            if size & 1:
                place[0] = scaled(rng, <uint32_t>random_word(rng), least)
                ones &= bit_at(bits, place[0])
            for i in range(size & 1, size, 2):
                word = random_word(rng)
                place[i] = scaled(rng, <uint32_t>word, least + <uint32_t>i)
                place[i + 1] = scaled(rng, <uint32_t>(word >> 32), least + <uint32_t>i + 1)
                ones &= bit_at(bits, place[i]) & bit_at(bits, place[i + 1])
            place += size
        return ones

    @cython.final
    cdef inline void keep(self, Slot slot) noexcept nogil:
        self.offset[slot], self.offset[TRIAL] = self.offset[TRIAL], self.offset[slot]
        self.size[slot] = self.size[TRIAL]

    @cython.final
    cdef inline void note_best(self) noexcept nogil:
        cdef const uint32_t* trial = self.patch(TRIAL)
        cdef int64_t i
        self.journal_size = self.size[TRIAL]
        for i in range(self.journal_size):
            self.journal[i] = trial[i]

    @cython.final
    cdef int patch_to_best(self) except -1 nogil:
        """Make TRIAL the best string."""
        self.make_room(0)
        self.prepare(self.journal_size)
        self.size[TRIAL] = self.journal_size
        memcpy(self.patch(TRIAL), &self.journal[0], 4 * self.journal_size)
        return 0

    @cython.final
    cdef inline int apply(self, Slot slot) except -1 nogil:
        """Flip the parent. Stopped at any point, it still leaves the best string known."""
        cdef const uint32_t* patch = self.patch(slot)
        cdef int64_t i
        for i in range(self.size[slot]):
            toggle(&self.bits[0], patch[i])
            self.journal[self.journal_size] = patch[i]
            self.journal_size += 1
            self.pace(i)
        return 0
