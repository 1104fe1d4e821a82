# The record of each new best, in an array that doubles.

cdef struct TraceRow:
    int64_t evaluations
    int64_t code
    double lam

cdef object TRACE_ROW = np.dtype([("evaluations", "i8"), ("code", "i8"), ("lam", "f8")])


@cython.final
cdef class Trace:
    cdef TraceRow[::1] rows
    cdef int64_t size

    def __init__(self, rows=np.empty(0, TRACE_ROW)):
        self.make_room(rows)

    cdef int make_room(self, rows) except -1:
        longer = np.empty(2 * len(rows) + 64, TRACE_ROW)
        longer[:len(rows)] = rows
        self.rows, self.size = longer, len(rows)
        return 0

    cdef int add(self, int64_t evaluations, int64_t code, double lam) except -1 nogil:
        if self.size == self.rows.shape[0]:
            with gil:
                self.make_room(self.view())
        self.rows[self.size] = TraceRow(evaluations, code, lam)
        self.size += 1
        return 0

    def view(self):
        return self.rows.base[:self.size]
