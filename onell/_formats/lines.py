"""The scanner of graphs and knapsacks: line by line for headers, and in bulk for rows."""

import io
import re
from collections.abc import Callable, Iterator
from copy import copy
from itertools import tee
from typing import Any, NoReturn, Self

import numpy as np
from numpy.typing import NDArray

from .._core import NameTable, parse_number, scan_lists, scan_rows, skip_comments, split_cells
from .compression import Unreadable
from .rows import Rows
from .text import decoded, fault, utf8_pieces

LONGEST_LINE = 1 << 20

_MOST_REMARKS = 1 << 16  # characters
_HEAD = 1 << 11  # characters
# DOS's end mark is a blank too. A NUL would end the scanner's text.
_ODD, _PLAIN = b"\v\f\x1a\0", b"   \x7f"
_NUMBERS_AND_COMMENT = re.compile(rb"( *\d[-+.\deE ,;\t]*)#.*")


class Lines:
    """A cursor that passes over blank lines and comments.

    A comment is a line that begins with one of `marks`, or the rest of a line from a ``#``.
    """

    def __init__(self, file: io.BufferedReader, name: str, marks: bytes = b"#%") -> None:
        self.name, self.marks = name, marks
        self.line = 1
        self.delimiter = " "  # between cells
        self.remarks = ""  # the first comments that `peek` has met
        self.doubts: tuple[str, ...] = ()  # the warnings to give if this reading is chosen
        self.is_cut_short = False  # whether it was refused only because the file ends too soon
        (self._pieces,) = tee(_whole_lines(file), 1)
        self._piece = self._text = b""  # the second is the first after `_table`
        self._at = 0
        self.translate(b"\t", b" ")

    def fork(self, marks: bytes | None = None) -> Self:
        """Another cursor at this place. The text between the two is kept in memory."""
        other = copy(self)
        other._pieces, other.marks = copy(self._pieces), self.marks if marks is None else marks
        return other

    def go_to(self, other: Self) -> None:
        """Become a fork of another cursor."""
        vars(self).update(vars(other.fork()))

    def head(self) -> Self:
        """A fork for which the file ends after its next few lines."""
        self._fill()
        other = self.fork()
        end = self._text.find(b"\n", self._at + _HEAD) + 1 or None
        other._pieces, other._piece, other._text = iter(()), self._piece[:end], self._text[:end]
        return other

    def translate(self, old: bytes, new: bytes) -> None:
        """From here on, read each character of `old` as that of `new`. It undoes earlier calls."""
        self._table = bytes.maketrans(_ODD + old, _PLAIN + new)
        self._text = self._piece.translate(self._table)

    def ignore_delimiters(self) -> None:
        """From here on, take a spreadsheet's commas, semicolons and quotes for blanks."""
        self.translate(b'\t,;"', b"    ")

    def peek(self) -> list[str]:
        """Move to the next line that has words, and give them. There are none at the end."""
        words, _, remark = self._next_line().partition(b"#")
        self._remember(remark)
        return [decoded(word) for word in words.split()]

    def cells(self) -> list[str]:
        """The same, but split at the delimiter as in `rows`, with no empty cells at the end."""
        if not (line := self._next_line()):
            return []
        if numbers := _NUMBERS_AND_COMMENT.match(line):
            line = numbers[1] + b"\n"
        cells = [decoded(cell) for cell in split_cells(line, ord(self.delimiter))]
        while len(cells) > 1 and not cells[-1]:
            cells.pop()
        return cells

    def whole_line(self) -> str:
        """The same, but not split."""
        return decoded(self._next_line()).strip(" \n")

    def skip(self) -> None:
        """Leave the line that `peek` gave."""
        self._at, self.line = self._line_end(), self.line + 1

    def rows(self, form: str, most: int, names: NameTable | None = None) -> Rows:
        """The next lines, as long as they have a form that `scan_rows` takes, and at most `most`.

        A cell with a name gets its number in `names`.
        """
        kept = [kind for kind in form if kind in "0{A"]
        named = [i for i, kind in enumerate(kept) if kind == "A"]

        def scan(most: int) -> tuple[list[NDArray[Any]], int, int]:
            settings = self.marks, ord(self.delimiter), form.encode(), most
            arrays, at, line = scan_rows(self._text, self._at, self.line, *settings)
            if names is not None:
                spans = arrays[0][:, named].ravel()
                arrays[0][:, named] = names.number(self._text, spans).reshape(-1, len(named))
            return arrays, at, line

        return self._scanned(scan, len(kept), most)

    def lists(self, most: int) -> Rows:
        """The next lines of any count of numbers, and at most `most`. A blank line is one too."""
        return self._scanned(
            lambda most: scan_lists(self._text, self._at, self.line, self.marks, most), None, most
        )

    def number(self, word: str) -> int | float:
        """The value of a word of this line."""
        value = parse_number(word.encode())
        if value is None:
            self.fail(f"{quoted([word])} {_why_no_number(word)}")
        return value

    def check_numbers(self, words: list[str]) -> None:
        """Refuse the first of these words that is no number."""
        for word in words:
            self.number(word)

    def count(self, word: str, things: str, least: int, most: int) -> int:
        """The number of `things` that a word of this line declares."""
        value = self.number(word)
        if isinstance(value, float) or not least <= value <= most:
            self.fail(
                f"the number of {things} must be an integer from {least} to the limit of {most}, "
                f"not {value}"
            )
        return value

    def expected(self, wanted: str, hint: str = "") -> NoReturn:
        """Refuse the next line, or the end of the file, as it is not what is `wanted`."""
        if words := self.peek():
            self.fail(f"expected {wanted}, not {quoted(words)}{hint}")
        self.cut_short(f"expected {wanted}, but the file ends, so it may be cut short{hint}")

    def cut_short(self, cause: str) -> NoReturn:
        """Refuse a file that is right as far as it goes."""
        self.is_cut_short = True
        self.fail(cause)

    def doubt(self, warning: str) -> None:
        """Note what the user should know of a file that is read all the same."""
        self.doubts += (warning,)

    def fail(self, cause: str) -> NoReturn:
        """Refuse the file at this line, or at its last."""
        raise fault(self.name, self.line if self._text else max(self.line - 1, 1), cause) from None

    def _next_line(self) -> bytes:
        while self._fill():
            start, settings = self._at, (self.marks, ord(self.delimiter))
            self._at, self.line = skip_comments(self._text, start, self.line, *settings)
            self._remember(self._text[start : self._at])
            if self._at < len(self._text):
                return self._text[self._at : self._line_end()]
        return b""

    def _line_end(self) -> int:
        return self._text.index(b"\n", self._at) + 1

    def _remember(self, comments: bytes) -> None:
        if len(self.remarks) < _MOST_REMARKS:
            self.remarks += decoded(comments)

    def _scanned(self, scan: Callable[[int], Any], width: int | None, most: int) -> Rows:
        # These grow in place, so that no row is held twice.
        cells, is_real, lines, counts = buffers = [bytearray() for _ in range(4)]
        while most and self._fill():
            arrays, self._at, self.line = scan(most)
            for buffer, array in zip(buffers, arrays, strict=False):
                buffer += array.tobytes()
            most -= len(arrays[2])
            if self._at < len(self._text):
                break
        return Rows(
            self.name,
            np.frombuffer(cells, np.int64).reshape(-1, width or 1),
            np.frombuffer(is_real, np.bool_).reshape(-1, width or 1),
            np.frombuffer(lines, np.int64),
            None if width else np.frombuffer(counts, np.int64),
        )

    def _fill(self) -> bool:
        if self._at == len(self._text):
            if isinstance(piece := next(self._pieces, b""), Unreadable):
                raise fault(self.name, self.line, str(piece))
            self._piece, self._text, self._at = piece, piece.translate(self._table), 0
        return bool(self._text)


def _whole_lines(file: io.BufferedReader) -> Iterator[bytes | Unreadable]:
    """An error is yielded. If it were raised, only the first fork to get there would see it."""
    begun = b""
    try:
        for piece in utf8_pieces(file):
            text = begun + piece
            if len(text) > LONGEST_LINE and text.find(b"\n", 0, LONGEST_LINE + 1) < 0:
                raise Unreadable(f"the line is over the limit of {LONGEST_LINE} characters")
            end = text.rfind(b"\n") + 1
            begun = text[end:]
            if end:
                yield text[:end]
        if begun:
            yield begun + b"\n"
    except Unreadable as error:
        yield error


def are_numbers(words: list[str]) -> bool:
    """Whether there are words, and each begins as a number does."""
    return bool(words) and all(word[0] in "+-.0123456789" for word in words)


def quoted(words: list[str]) -> str:
    """A line as an error message shows it."""
    text = " ".join(words).replace("\x7f", "?")
    return repr(text if len(text) <= 60 else text[:57] + "...")


def _why_no_number(word: str) -> str:
    if re.fullmatch(r"[-+]?\d+", word):
        return "is over the limit of 2^63 - 1"
    if "," in word or ";" in word:
        return "is not a number: separate numbers with spaces, and write decimals with a point"
    return "is not a finite number" if word.isascii() else "has a character beyond ASCII"
