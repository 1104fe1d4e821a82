# Addresses, and tables that are read at random. NumPy owns the memory.

cdef enum:
    LOOK_AHEAD = 16   # entries by which prefetches run ahead


cdef void* address_of(array) except? NULL:
    return <void*><size_t>array.__array_interface__["data"][0]


cdef object aligned_zeros(int64_t rows, int64_t words):
    """A table whose rows start on cache lines, and which starts on a huge page if it fills one."""
    cdef int64_t size = rows * words, boundary = 1 << 21 if size >= 1 << 18 else 64
    raw = np.zeros(size + boundary // 8, np.uint64)
    skip = -raw.__array_interface__["data"][0] % boundary // 8
    return raw[skip:][:size].reshape(rows, words)


cdef int touch(Job job, void* start, int64_t size) except -1 nogil:
    """Have fresh memory mapped a page at a time. Random writes would map it all between reports."""
    cdef int64_t page
    for page in range(size // 4096):
        (<uint8_t*>start)[4096 * page] = 0
        job.spend(1024)
    return 0
