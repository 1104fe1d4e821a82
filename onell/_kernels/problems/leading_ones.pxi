# LeadingOnes: the first flip of a patch decides. Only when that is the parent's first zero are
# the bits behind it read, a word at a time.

@cython.final
cdef class LeadingOnesEngine(PatchEngine):
    cdef int64_t first_zero(self, int64_t word) except -1 nogil:
        """Of the parent with the marked bits flipped, whose words before this one are all ones."""
        cdef uint64_t zeros
        while word < self.bits.shape[0]:
            zeros = ~(self.bits[word] ^ self.marks[word])
            if zeros:
                return 64 * word + lowest_one(zeros)
            self.spend(1)
            word += 1
        return self.n

    cdef int64_t evaluate_in_full(self) except? RARE nogil:
        return self.first_zero(0)

    cdef inline int64_t delta(self, const uint32_t* flips, int64_t count) except? RARE nogil:
        cdef int64_t first = self.n + 1, fitness, i
        for i in range(count):
            first = min(first, <int64_t>flips[i])
        if first != self.value[PARENT]:
            return min(first - self.value[PARENT], 0)
        for i in range(count):
            self.mark(flips[i])
            self.pace(i)
        fitness = self.first_zero(first >> 6)
        self.unmark(flips, count)
        return fitness - first
