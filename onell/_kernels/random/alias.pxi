# Walker's alias method, as Vose sets it up: one random word, one look-up and no branch.

cdef struct AliasCell:
    uint64_t threshold
    uint32_t values[2]   # its own, for the rest of a word below the threshold; and the alias

cdef struct AliasTable:
    AliasCell* cells
    int bits             # of a word choose the cell


cdef int set_alias(
    AliasTable* table, const uint32_t* values, double* weights, int64_t count
) except -1 nogil:
    """It uses up `weights`, which must have room for 2·count. The caller frees the cells."""
    cdef int64_t size = 2, small, large = 0, i
    cdef double total = 0
    table.bits = 1
    while size < count:
        size, table.bits = 2 * size, table.bits + 1
    table.cells = <AliasCell*>resized(table.cells, size * sizeof(AliasCell))
    for i in range(count):
        total += weights[i]
    for i in range(size):
        weights[i] = weights[i] * size / total if i < count else 0
        table.cells[i].threshold = 0
        table.cells[i].values[0] = table.cells[i].values[1] = values[i if i < count else 0]
    for i in range(size):  # each short cell is filled up from the first that is still full
        small = i
        while small <= i and weights[small] < 1:
            while large < size and weights[large] < 1:
                large += 1
            if large == size:  # what is missing is rounding
                return 0
            table.cells[small].threshold = <uint64_t>(weights[small] * TICKS) << 11
            table.cells[small].values[1] = table.cells[large].values[0]
            weights[large] -= 1 - weights[small]
            small = large
            if weights[small] >= 1:
                break
    return 0


cdef inline uint32_t draw_alias(AliasTable table, Rng* rng) noexcept nogil:
    cdef uint64_t word = random_word(rng)
    cdef const AliasCell* cell = &table.cells[word >> (64 - table.bits)]
    return cell.values[word << table.bits >= cell.threshold]
