# Rows of numbers, for _formats/lines.py. The text is ASCII, its only blanks are spaces, it ends in
# a newline, and its only NUL is that which follows every bytes object. The scanner stops before
# the first line of another form, and leaves it to Python to say what is wrong.

cdef extern from "Python.h":
    # Correctly rounded and, unlike strtod, the same in every locale.
    double PyOS_string_to_double(const char* text, char** end, PyObject* overflow) except? -1

cdef union Value:
    int64_t whole
    double real

cdef struct Number:
    Value value
    bint is_real


cdef inline bint is_digit(char letter) noexcept:
    return c"0" <= letter <= c"9"


cdef inline bint ends_row(char letter) noexcept:
    return letter == c"\n" or letter == c"#" or letter == 0


cdef inline const char* after_spaces(const char* at) noexcept:
    while at[0] == c" ":
        at += 1
    return at


cdef inline const char* scan_number(const char* start, Number* number) except? NULL:
    """The end of the word at `start`, or NULL unless that is a finite number within the limits."""
    cdef const char* at = start + (start[0] == c"-" or start[0] == c"+")
    cdef uint64_t size = 0
    if not is_digit(at[at[0] == c"."]):
        return NULL
    while is_digit(at[0]):
        size = 10 * size + (at[0] - c"0") if size <= INT64_MAX // 10 else UINT64_MAX
        at += 1
    if at[0] == c"." and size <= INT64_MAX:  # 12.000 is as exact as 12
        at += 1
        while at[0] == c"0":
            at += 1
    if at[0] != c" " and not ends_row(at[0]):
        return scan_decimal(start, number)
    if size > INT64_MAX:
        return NULL
    number.value.whole = -<int64_t>size if start[0] == c"-" else <int64_t>size
    number.is_real = False
    return at


cdef const char* scan_decimal(const char* start, Number* number) except? NULL:
    cdef char* end
    cdef double real = PyOS_string_to_double(start, &end, NULL)
    if not isfinite(real) or (end[0] != c" " and not ends_row(end[0])):
        return NULL
    number.is_real = real != floor(real) or fabs(real) >= 2.0**63
    if number.is_real:
        number.value.real = real
    else:
        number.value.whole = <int64_t>real
    return end


def parse_number(bytes word not None):
    """The int or float that `scan_rows` makes of a word, or None."""
    cdef const char* start = word
    cdef Number number
    if scan_number(start, &number) != start + len(word):
        return None
    return number.value.real if number.is_real else <object>number.value.whole


cdef inline const char* scan_row(
    const char* at, char key, Py_ssize_t width, int64_t* cells, uint8_t* is_real
) except? NULL:
    """The end of the row, or NULL if it has another form."""
    cdef Number number
    cdef Py_ssize_t column
    if key:
        if at[0] != key or at[1] != c" ":
            return NULL
        at += 1
    for column in range(width):
        at = scan_number(after_spaces(at), &number)
        if at == NULL:
            return NULL
        cells[column], is_real[column] = number.value.whole, number.is_real
    at = after_spaces(at)
    return at if ends_row(at[0]) else NULL


cdef inline const char* next_line(const char* at) noexcept:
    while at[0] != c"\n":
        at += 1
    return at + 1


cdef inline const char* after_comments(const char* at, const char* marks, int64_t* line) noexcept:
    cdef char letter
    while at[0]:
        letter = after_spaces(at)[0]
        if letter != c"\n" and not strchr(marks, letter):
            break
        at = next_line(at)
        line[0] += 1
    return at


def skip_comments(bytes text, Py_ssize_t start, int64_t line, bytes marks):
    """The place and the number of the next line that is not blank and begins with no mark."""
    cdef const char* first = text
    start = after_comments(first + start, marks, &line) - first
    return start, line


def scan_rows(
    bytes text, Py_ssize_t start, int64_t line, bytes marks, bytes key, Py_ssize_t width, most
):
    """The arrays of up to `most` rows of `key` and `width` numbers; the place and line after."""
    # One more than the text can hold, for the numbers of a line that turns out to be too short.
    cdef Py_ssize_t room = min(most, (len(text) - start) // (2 * width) + 1), row = 0
    cdef const char* first = text
    cdef const char* at = first + start
    cdef const char* end
    cdef char letter = key[0] if key else 0
    shape = room, width
    arrays = np.empty(shape, np.int64), np.empty(shape, np.uint8), np.empty(room, np.int64)
    cdef int64_t[:, ::1] cells = arrays[0]
    cdef uint8_t[:, ::1] is_real = arrays[1]
    cdef int64_t[::1] lines = arrays[2]
    while row < room:
        at = after_comments(at, marks, &line)
        end = scan_row(after_spaces(at), letter, width, &cells[row, 0], &is_real[row, 0])
        if end == NULL:
            break
        lines[row] = line
        at, line, row = next_line(end), line + 1, row + 1
    return [array[:row] for array in arrays], at - first, line
