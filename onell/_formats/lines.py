"""A file of numbers, line by line for its headers and in bulk for its rows."""

import io
import re
from collections.abc import Iterator
from typing import NoReturn

import numpy as np

from .._core import parse_number, scan_rows, skip_comments
from .rows import Rows
from .text import Unreadable, ascii_pieces, fault

LONGEST_LINE = 1 << 20

_MOST_REMARKS = 1 << 16  # characters
# DOS's end mark is a blank too. A NUL would end the scanner's text.
_PLAIN = bytes.maketrans(b"\t\v\f\x1a\0", b"    \x7f")
_DELIMITERS = bytes.maketrans(b',;"', b"   ")


class Lines:
    """A cursor that passes over blank lines and comments.

    A comment is a line that begins with one of `marks`, or the rest of a line from a ``#``.
    """

    def __init__(self, file: io.BufferedReader, name: str, marks: bytes) -> None:
        self.name, self.marks = name, marks
        self.line = 1
        self.remarks = ""  # the first comments that `peek` has met
        self._pieces = self._whole_lines(file)
        self._text, self._at = b"", 0
        self._delimited = False

    def peek(self) -> list[str]:
        """Move to the next line that has words, and give them. There are none at the end."""
        while self._fill():
            start = self._at
            self._at, self.line = skip_comments(self._text, start, self.line, self.marks)
            self._remember(self._text[start : self._at])
            if self._at < len(self._text):
                words, _, remark = self._text[self._at : self._line_end()].partition(b"#")
                self._remember(remark)
                return [word.decode() for word in words.split()]
        return []

    def skip(self) -> None:
        """Leave the line that `peek` gave."""
        self._at, self.line = self._line_end(), self.line + 1

    def rows(self, width: int, most: int, key: str = "") -> Rows:
        """The next lines, as long as each is `key` and `width` numbers, and at most `most`."""
        # These grow in place, so that no row is held twice.
        cells, is_real, lines = buffers = bytearray(), bytearray(), bytearray()
        while most and self._fill():
            arrays, self._at, self.line = scan_rows(
                self._text, self._at, self.line, self.marks, key.encode(), width, most
            )
            for buffer, array in zip(buffers, arrays, strict=True):
                buffer += array.tobytes()
            most -= len(arrays[0])
            if self._at < len(self._text):
                break
        return Rows(
            self.name,
            np.frombuffer(cells, np.int64).reshape(-1, width),
            np.frombuffer(is_real, np.bool_).reshape(-1, width),
            np.frombuffer(lines, np.int64),
        )

    def split_at_delimiters(self) -> None:
        """From here on, take a spreadsheet's commas, semicolons and quotes for blanks."""
        self._text, self._delimited = self._text.translate(_DELIMITERS), True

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
        self.fail(f"expected {wanted}, but the file ends, so it may be cut short{hint}")

    def fail(self, cause: str) -> NoReturn:
        """Refuse the file at this line, or at its last."""
        raise fault(self.name, self.line if self._text else max(self.line - 1, 1), cause) from None

    def _line_end(self) -> int:
        return self._text.index(b"\n", self._at) + 1

    def _remember(self, comments: bytes) -> None:
        if len(self.remarks) < _MOST_REMARKS:
            self.remarks += comments.decode()

    def _fill(self) -> bool:
        if self._at == len(self._text):
            text = next(self._pieces, b"")
            self._text, self._at = text.translate(_DELIMITERS) if self._delimited else text, 0
        return bool(self._text)

    def _whole_lines(self, file: io.BufferedReader) -> Iterator[bytes]:
        begun = b""
        try:
            for piece in ascii_pieces(file):
                text = begun + piece.translate(_PLAIN)
                if len(text) > LONGEST_LINE and text.find(b"\n", 0, LONGEST_LINE + 1) < 0:
                    raise Unreadable(f"the line is past the limit of {LONGEST_LINE} characters")
                end = text.rfind(b"\n") + 1
                begun = text[end:]
                if end:
                    yield text[:end]
        except Unreadable as error:
            raise fault(self.name, self.line, str(error)) from None
        if begun:
            yield begun + b"\n"


def are_numbers(words: list[str]) -> bool:
    """Whether there are words, and each begins as a number does."""
    return bool(words) and all(word[0] in "+-.0123456789" for word in words)


def quoted(words: list[str]) -> str:
    """A line as an error message shows it."""
    text = " ".join(words).replace("\x7f", "?")
    return repr(text if len(text) <= 60 else text[:57] + "...")


def _why_no_number(word: str) -> str:
    if re.fullmatch(r"[-+]?\d+", word):
        return "is past the limit of 2^63 - 1"
    if "," in word or ";" in word:
        return "is no number: blanks must part the numbers, and a point the decimals"
    return "has a character beyond ASCII" if "\x7f" in word else "is no finite number"
