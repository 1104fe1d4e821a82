"""The text of a file in pieces, whatever its compression, encoding and line ends."""

import codecs
import io
import re
import warnings
import zlib
from collections.abc import Iterator
from importlib import import_module
from typing import Any

import numpy as np

from .._base import checks
from .._base.errors import FormatError
from .._base.files import CountingReader

# By suffix: the magic number, and the module.
COMPRESSIONS = {".gz": (b"\x1f\x8b", "gzip"), ".bz2": (b"BZh", "bz2"), ".xz": (b"\xfd7zXZ", "lzma")}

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


class Unreadable(Exception):
    """The bytes give no text. The reader that knows the line turns this into a FormatError."""


def fault(name: str, line: int, cause: str) -> FormatError:
    """The error that refuses a file."""
    return FormatError(f"{name}, line {line}: {cause}")


def warn(name: str, doubt: str) -> None:
    """Tell the caller of onell about a file that is read all the same."""
    warnings.warn(f"{name}: {doubt}", stacklevel=checks.callers_level())


def ascii_pieces(file: io.BufferedReader) -> Iterator[bytes]:
    """Lines end in LF, a no-break space is a space, and any other letter beyond ASCII is 0x7f."""
    counted = CountingReader(file)
    stream: Any = io.BufferedReader(counted)
    damage: tuple[type[Exception], ...] = ()
    for magic, name in COMPRESSIONS.values():
        if not damage and stream.peek(8).startswith(magic):
            module = import_module(name)
            stream = module.open(stream)
            damage = (OSError, EOFError, zlib.error, getattr(module, "LZMAError", EOFError))
    try:
        expanded = 0
        for piece in _decoded(stream):
            expanded += len(piece)
            if expanded > max(_FREE_EXPANSION, _MOST_EXPANSION * counted.count):
                raise Unreadable(
                    f"the file expands more than {_MOST_EXPANSION} times, which is past the "
                    "limit; if that is right, unpack it first"
                )
            yield piece
    except damage as error:
        raise Unreadable(f"the compressed file is damaged or cut short ({error})") from None


def _decoded(stream: Any) -> Iterator[bytes]:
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
        yield text.encode() if text.isascii() else _folded(text)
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
