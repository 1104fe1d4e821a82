# What numpy.random.SeedSequence(seed).generate_state(3, uint64) gives for a seed of up to 64
# bits. Calling NumPy for it costs as much as all the rest of a short run. NumPy promises never
# to change this hash, and the tests compare the two.

cdef inline uint32_t scramble(uint32_t word, uint32_t* key, uint32_t factor) noexcept nogil:
    word ^= key[0]
    key[0] *= factor
    word *= key[0]
    return word ^ (word >> 16)


def seed_words(uint64_t seed):
    cdef uint32_t[4] pool = [<uint32_t>seed, <uint32_t>(seed >> 32), 0, 0]
    cdef uint64_t[3] words = [0, 0, 0]
    cdef uint32_t key = 0x43B0D7E5U, mixed
    cdef int i, j
    for i in range(4):
        pool[i] = scramble(pool[i], &key, 0x931E8875U)
    for i in range(4):
        for j in range(4):
            if i != j:
                mixed = 0xCA01F9DDU * pool[j] - 0x4973F715U * scramble(pool[i], &key, 0x931E8875U)
                pool[j] = mixed ^ (mixed >> 16)
    key = 0x8B51F9DDU
    for i in range(6):
        words[i // 2] |= <uint64_t>scramble(pool[i % 4], &key, 0x58F38DEDU) << 32 * (i % 2)
    return words
