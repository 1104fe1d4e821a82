# Work without the GIL that Python can still stop.
#
# Kernels report what they do, in units of a few nanoseconds. After each slice of work the job
# reads the clock, and every 20 ms it takes the GIL and calls its checkpoint. There Python handles
# signals, the time limit and progress, and an exception unwinds the kernel from any depth.

cdef enum:
    SLICE = 1 << 18
    STRIDE = 1 << 14   # steps between the reports of a tight loop

cdef double CHECK_SECONDS = 0.02   # a busy Python thread makes each check wait 5 ms for the GIL


cdef class Job:
    cdef int64_t credit
    cdef double checked
    cdef public object checkpoint

    def __cinit__(self):
        self.credit = SLICE

    def __init__(self, checkpoint):
        self.checkpoint = checkpoint

    @cython.final
    cdef inline int spend(self, int64_t work) except -1 nogil:
        self.credit -= work
        if unlikely(self.credit < 0):
            self.check_in()
        return 0

    @cython.final
    cdef inline int pace(self, int64_t step) except -1 nogil:
        """Report a step of a loop that may be very long, and may miss the cache each time."""
        if unlikely((step + 1) & (STRIDE - 1) == 0):
            self.spend(8 * STRIDE)
        return 0

    @cython.final
    cdef int check_in(self) except -1 nogil:
        """End a slice. Whatever calls Python does so each time, as that may take any time."""
        self.credit = SLICE
        if self.checkpoint is not None and fabs(seconds() - self.checked) >= CHECK_SECONDS:
            with gil:
                self.checkpoint()
            self.checked = seconds()
        return 0
