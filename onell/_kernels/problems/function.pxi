# A function written in Python, called here or told its values. Fitness stays a Python number,
# so that integers of any size compare exactly. This engine alone runs with the GIL.

# As the GIL is always held, these are declared nogil: taking it anew each time would cost more.
cdef extern from "Python.h" nogil:
    PyObject* item "PyList_GetItem"(PyObject* items, Py_ssize_t index)
    int put "PyList_SetItem"(PyObject* items, Py_ssize_t index, PyObject* item) except -1
    int compare "PyObject_RichCompareBool"(PyObject* a, PyObject* b, int how) except -1
    void own "Py_IncRef"(PyObject* thing)

cdef extern from "Python.h":
    # The one call of the stable ABI of 3.11 that builds no tuple.
    object call_with "PyObject_CallFunctionObjArgs"(object function, ...)

cdef enum:
    # What `value` holds: a first order, before the numbers themselves are compared.
    NOT_A_NUMBER = -1
    NUMBER = 0
    UNKNOWN = 1   # an optimum or a goal, which nothing then reaches

cdef int64_t BLOCK_BYTES = 1 << 14


@cython.final
cdef class FunctionEngine(PatchEngine):
    cdef object function
    cdef bint minimize
    cdef list numbers             # a slot's fitness
    cdef list told                # values to take in place of calls, the next one last
    cdef uint8_t[::1] string      # the parent, a byte a bit
    # The function gets rows of a block, each its own to keep or to change. A view of a row costs
    # a third as much as a new array.
    cdef uint8_t[:, ::1] block
    cdef object rows
    cdef int64_t rows_left
    cdef public object on_best

    def __init__(self, int64_t n, function, optimum, bint minimize):
        super().__init__(n, 0)
        self.function, self.minimize, self.lists_bests = function, minimize, True
        self.numbers, self.told, self.sorted_values = [None] * SLOTS, [], []
        self.set_fitness(OPTIMUM, optimum)
        self.string = np.zeros(n, np.uint8)

    cdef int set_fitness(self, Slot slot, number) except -1:
        if number is None:
            self.value[slot] = UNKNOWN
        elif type(number) is float and <double>number != <double>number:
            self.value[slot] = NOT_A_NUMBER
        else:
            self.value[slot] = NUMBER
        own(<PyObject*>number)
        return put(<PyObject*>self.numbers, slot, <PyObject*>number)

    def set_target(self, target):
        self.set_fitness(GOAL, target)
        if self.exceeds(GOAL, OPTIMUM):
            self.copy(GOAL, OPTIMUM)

    def best_string(self):
        """As copies, since this engine alone goes on after it has given a result."""
        return tuple([part.copy() for part in PatchEngine.best_string(self)])

    cdef object fitness(self, Slot slot):
        return self.numbers[slot]

    cdef bint is_optimal(self) except -1:
        return not self.exceeds(OPTIMUM, BEST)

    cdef int begin(self, Rng* rng, bint placed, int64_t distance) except -1 nogil:
        PatchEngine.begin(self, rng, placed, distance)
        return self.unpack()

    cdef int unpack(self) except -1 nogil:
        cdef int64_t i
        for i in range(self.n):
            self.string[i] = <uint8_t>bit_at(&self.bits[0], <uint32_t>i)
            self.pace(i)
        return 0

    cdef inline void flip(self, uint8_t* string, Slot slot) noexcept nogil:
        cdef const uint32_t* patch = self.patch(slot)
        cdef int64_t i
        for i in range(self.size[slot]):
            string[patch[i]] ^= 1

    cdef inline void write(self, uint8_t* row) noexcept nogil:
        """TRIAL, a byte a bit."""
        memcpy(row, &self.string[0], self.n)
        self.flip(row, TRIAL)

    cdef int64_t evaluate_in_full(self) except? RARE nogil:
        self.evaluate()
        return self.value[TRIAL]

    cdef int evaluate(self) except -1 with gil:
        number = self.told.pop() if self.told else self.call()
        self.set_fitness(TRIAL, number)
        self.saw_nan |= self.value[TRIAL] == NOT_A_NUMBER
        return 0

    cdef object call(self):
        self.check_in()
        if self.rows_left == 0:
            self.rows_left = max(1, BLOCK_BYTES // self.n)
            block = np.empty((self.rows_left, self.n), bool)
            self.block, self.rows = block.view(np.uint8), iter(block)
        self.write(&self.block[self.block.shape[0] - self.rows_left, 0])
        self.rows_left -= 1
        x = next(self.rows)
        return as_fitness(call_with(self.function, <PyObject*>x, NULL))

    cdef inline int exceeds(self, Slot a, Slot b) except -1 nogil:
        if self.value[a] != NUMBER or self.value[b] != NUMBER:
            return self.value[a] > self.value[b]
        return compare(self.number(a), self.number(b), Py_LT if self.minimize else Py_GT)

    cdef inline PyObject* number(self, Slot slot) noexcept nogil:
        return item(<PyObject*>self.numbers, slot)

    cdef inline int copy(self, Slot to, Slot source) except -1 nogil:
        self.value[to] = self.value[source]
        own(self.number(source))
        return put(<PyObject*>self.numbers, to, self.number(source))

    cdef object save(self):
        patches = [
            np.array(self.pool[self.offset[slot]:][:self.size[slot]]) for slot in range(PATCHES)
        ]
        return *self.best_string(), patches, self.numbers[:], self.sorted_values[:], self.saw_nan

    cdef int load(self, saved, int64_t flips) except -1:
        bits, journal, patches, numbers, sorted_values, self.saw_nan = saved
        self.grow(max(self.capacity, flips, *map(len, patches)))
        # Room for what the iteration under way may still write.
        self.journal = np.resize(journal, len(journal) + 2 * self.capacity)
        self.journal_size = len(journal)
        np.asarray(self.bits)[:] = bits
        for slot, patch in enumerate(patches):
            self.size[slot] = len(patch)
            np.asarray(self.pool)[self.offset[slot]:][:len(patch)] = patch
        for slot, number in enumerate(numbers):
            self.set_fitness(slot, number)
        self.sorted_values = list(sorted_values)
        self.unpack()
        return 0
