"""The text of a file in pieces, whatever its compression, encoding and line ends."""

import codecs
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from .._base import checks
from .._base.errors import FormatError
from .._base.files import CountingReader
from .compression import Unreadable, unpacked

BYTE_ORDER_MARKS = {  # UTF-32 first, as its mark begins with that of UTF-16
    "\ufeff".encode(name): name for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
}

_PIECE = 1 << 18
# Real formulas shrink 5 to 50 times. This stops a small file from filling memory.
_FREE_EXPANSION = 1 << 27
_MOST_EXPANSION = 200
# A no-break space, the same as a byte of a legacy code page, and a stray byte-order mark.
_BLANKS = (0xA0, 0xDCA0, 0xFEFF)
# What a program leaves in its output when it takes a file for a terminal.
_COLOUR = re.compile(r"\x1b\[[0-9;]{0,30}m")
_BEGUN_COLOUR = re.compile(r"\x1b(\[[0-9;]*)?\Z")


def fault(name: str, line: int, cause: str) -> FormatError:
    """The error that refuses a file."""
    return FormatError(f"{name}, line {line}: {cause}")


def warn(name: str, doubt: str) -> None:
    """Tell the caller of onell about a file that is read all the same."""
    warnings.warn(f"{name}: {doubt}", stacklevel=checks.callers_level())


def ascii_pieces(file: io.BufferedReader) -> Iterator[bytes]:
    """Lines end in LF, a no-break space is a space, and any other letter beyond ASCII is 0x7f."""
    return (text.encode() if text.isascii() else _folded(text) for text in _pieces(file))


def utf8_pieces(file: io.BufferedReader) -> Iterator[bytes]:
    """The same, but other letters are kept, and so are bytes that are not UTF-8."""
    for text in _pieces(file):
        if not text.isascii():
            for blank in _BLANKS:
                text = text.replace(chr(blank), " ")
        yield text.encode(errors="surrogateescape")


def decoded(text: bytes) -> str:
    """What is not UTF-8 is taken for the code page of Windows, in which spreadsheets save CSV."""
    for encoding in ("utf-8", "cp1252"):
        with suppress(UnicodeDecodeError):
            return text.decode(encoding)
    return text.decode("latin-1")


def _pieces(file: io.BufferedReader) -> Iterator[str]:
    counted, expanded = CountingReader(file), 0
    for piece in _texts(unpacked(io.BufferedReader(counted))):
        expanded += len(piece)
        if expanded > max(_FREE_EXPANSION, _MOST_EXPANSION * counted.count):
            raise Unreadable(
                f"the file expands more than {_MOST_EXPANSION} times, which is over the limit; "
                "unpack it first"
            )
        yield piece


def _texts(stream: io.BufferedReader) -> Iterator[str]:
    raw = stream.read(_PIECE)
    encoding = _encoding(raw)
    errors = "surrogateescape" if encoding == "utf-8-sig" else "replace"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    held = ""
    while True:
        text, held = held + decoder.decode(raw, final=not raw), ""
        if "\x1b" in text:
            if raw and (begun := _BEGUN_COLOUR.search(text[-32:])):
                text, held = text.removesuffix(begun[0]), begun[0]
            text = _COLOUR.sub("", text)
        yield text
        if not raw:
            return
        raw = stream.read(_PIECE)


def _folded(text: str) -> bytes:
    points = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")
    blank = np.isin(points, _BLANKS)
    return np.where(blank, ord(" "), np.minimum(points, 0x7F)).astype(np.uint8).tobytes()


def _encoding(head: bytes) -> str:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding[:6]  # the codec that drops the mark
    if len(head) >= 4 and head[1] == head[3] == 0:
        return "utf-16-le"
    if len(head) >= 4 and head[0] == head[2] == 0:
        return "utf-16-be"
    return "utf-8-sig"
