# Memory for tables that grow without the GIL, which NumPy therefore cannot own.

cdef void* resized(void* memory, size_t size) except NULL nogil:
    memory = realloc(memory, size or 1)
    if memory == NULL:
        with gil:
            raise MemoryError
    return memory


cdef void* zeroed(size_t size) except NULL nogil:
    return memset(resized(NULL, size), 0, size)
