# The clauses of a DIMACS file, from ASCII text in pieces that may end anywhere. A subclass in
# Python (_formats/dimacs.py) reads the header, words the errors and judges the end of the file.

cdef enum:
    LONGEST_HEADER = 200
    HARD = -1   # in place of a weight

HARD_WEIGHT = HARD

cdef enum Mode:
    BLANK
    SIGN
    DIGITS
    LETTER_H
    COMMENT
    HEADER


def weight_refusal(soft_total, hard_count):
    """Why a formula is too heavy for 64 bits, or nothing if it is not."""
    if (hard_count + 1) * (soft_total + 1) - 1 <= INT64_MAX:
        return ""
    return (
        "the total weight is over the limit of 2^63 - 1, where a hard clause weighs one more than "
        "all soft ones together"
    )


cdef class DimacsScanner:
    cdef Mode mode
    cdef bint negative, line_begun, ended
    cdef uint64_t number, most_variables
    cdef int64_t weight, soft_total, hard_count
    cdef bytearray header
    # What the present piece holds.
    cdef int32_t[::1] literals
    cdef uint32_t[::1] ends
    cdef int64_t[::1] weights
    cdef int64_t earlier_literals, earlier_clauses

    cdef public bint weighted
    cdef public int64_t declared      # clauses
    cdef public uint64_t top          # the least hard weight, or 0
    cdef readonly int64_t line, clauses, size, largest
    cdef readonly int64_t tokens      # of the clause that is still open
    cdef readonly int64_t clause_line, token_line   # of its weight, and of its last literal

    def __init__(self, uint64_t most_variables):
        self.most_variables, self.line = most_variables, 1
        self.weighted, self.declared = True, INT64_MAX  # as in a file without a header
        self.header = bytearray()

    def feed(self, const uint8_t[::1] text):
        """The literals of this piece, and the ends and weights of the clauses that it closes."""
        cdef Py_ssize_t i = 0, length = text.shape[0], room = length // 2 + 2
        cdef uint64_t number
        cdef uint8_t letter
        literals, ends = np.empty(room, np.int32), np.empty(room, np.uint32)
        weights = np.empty(room, np.int64)
        self.literals, self.ends, self.weights = literals, ends, weights
        self.earlier_literals, self.earlier_clauses = self.size, self.clauses
        while i < length:
            letter = text[i]
            if c"0" <= letter <= c"9" and self.mode <= DIGITS:
                number = self.number
                while i < length and c"0" <= text[i] <= c"9":
                    letter = text[i] - c"0"
                    if unlikely(number >= UINT64_MAX // 10) and number > (
                        UINT64_MAX - letter
                    ) // 10:
                        self.fail("a number has more than 64 bits, which is over the limit")
                    number = 10 * number + letter
                    i += 1
                self.number, self.mode, self.line_begun = number, DIGITS, True
            else:
                self.read_letter(letter)
                i += 1
        clauses = self.clauses - self.earlier_clauses
        return (
            literals[:self.size - self.earlier_literals].copy(),
            ends[:clauses].copy(),
            weights[:clauses if self.weighted else 0].copy(),
        )

    def close(self):
        """What `feed` would give for the 0 that the open clause lacks."""
        self.ended = False
        return self.feed(b"0\n")

    @cython.final
    cdef inline int read_letter(self, uint8_t letter) except -1:
        if self.mode >= COMMENT:
            if letter == c"\n":
                if self.mode == HEADER:
                    self.read_header(self.header.decode())
                self.mode = BLANK
            elif self.mode == HEADER:
                self.extend_header(letter)
        elif letter == c" " or c"\t" <= letter <= c"\r":
            if self.mode == DIGITS:
                self.take_number()
            elif self.mode == SIGN:
                self.fail("a sign has no number after it")
            self.mode, self.number, self.negative = BLANK, 0, False
        elif self.mode == BLANK and (letter == c"-" or letter == c"+"):
            self.mode, self.negative = SIGN, letter == c"-"
        else:
            self.read_keyword(letter)
        if letter == c"\n":
            self.line += 1
            self.line_begun = False
            if self.tokens == 1 and self.weighted and self.weight == 0:
                # A lone 0 on its line begins no clause, unless the header promises one.
                self.tokens = 1 if self.header and self.clauses < self.declared else 0
        return 0

    cdef int extend_header(self, uint8_t letter) except -1:
        if letter > c" ":
            self.header.append(letter)
        elif not self.header.endswith(b" "):
            self.header.append(c" ")
        if len(self.header) > LONGEST_HEADER:
            self.fail("the header is too long")
        return 0

    cdef int read_keyword(self, uint8_t letter) except -1:
        cdef bint between_clauses = self.mode == BLANK and self.tokens == 0
        if letter == c"c" and (between_clauses or self.mode == BLANK and not self.line_begun):
            self.mode = COMMENT
        elif letter == c"h" and between_clauses and self.weighted and not self.ended:
            self.mode, self.line_begun = LETTER_H, True
            self.take_weight(0, True)
        elif letter == c"p" and self.mode == BLANK and not self.line_begun:
            if self.header or self.clauses or self.tokens:
                self.fail("a header must come once, before the clauses")
            self.mode = HEADER
            self.header.append(letter)
        elif (letter == c"%" or letter == 26) and self.mode == BLANK:  # SATLIB's end, and DOS's
            self.ended = True
        else:
            self.refuse_letter(chr(letter))
        return 0

    @cython.final
    cdef inline int take_number(self) except -1:
        cdef uint64_t number = self.number
        if unlikely(self.ended):
            if number:
                self.fail("a clause follows the mark that ends the formula")
        elif self.weighted and self.tokens == 0:
            if self.negative:
                self.refuse_negative_weight()
            self.take_weight(number, 0 < self.top <= number)
        elif number:
            if unlikely(number > self.most_variables):
                self.fail(f"variable {number} is over the limit of {self.most_variables}")
            self.literals[self.size - self.earlier_literals] = (
                <int32_t>number * (1 - 2 * self.negative)
            )
            self.largest = max(self.largest, <int64_t>number)
            self.size += 1
            self.tokens += 1
            self.token_line = self.line
        elif self.negative:
            self.fail("-0 is not a literal")
        elif self.tokens or self.clauses < self.declared:
            self.ends[self.clauses - self.earlier_clauses] = <uint32_t>self.size
            self.weights[self.clauses - self.earlier_clauses] = self.weight
            self.clauses += 1
            self.tokens = 0
        return 0

    @cython.final
    cdef inline int take_weight(self, uint64_t weight, bint hard) except -1:
        cdef uint64_t soft = 0 if hard else weight
        self.hard_count += hard
        if unlikely((self.hard_count + 1.0) * (self.soft_total + 1.0 + soft) > 9e18):
            if refusal := weight_refusal(<object>self.soft_total + <object>soft, self.hard_count):
                self.fail(refusal)
        self.soft_total += <int64_t>soft
        self.weight, self.tokens, self.clause_line = HARD if hard else <int64_t>soft, 1, self.line
        return 0
