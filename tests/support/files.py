"""The bytes that programs make of one text."""

import bz2
import gzip
import io
import lzma

import pytest

from onell import FormatError
from onell._formats import detection

SAVED = {
    "plain": str.encode,
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "blanks": lambda text: ("\n" + text.replace("\n", " \n\t\n  ")).encode(),
    "no-break-spaces": lambda text: text.replace(" ", "\xa0").encode("cp1252"),
    "no-final-newline": lambda text: text.rstrip().encode(),
    "dos-end": lambda text: text.encode() + b"\x1a",
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bz2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
}


def opened(content):
    """A file and its name, as the readers take them."""
    data = content.encode() if isinstance(content, str) else content
    return io.BufferedReader(io.BytesIO(data)), "data.txt"


def read_graph(content, format=None):
    return detection.read_graph(*opened(content), format)


def read_knapsack(content, instance=1):
    return detection.read_knapsack(*opened(content), instance)


def assert_fault(read, content, line, cause):
    """`read` refuses the content of data.txt, and names the file, the line and the cause."""
    with pytest.raises(FormatError, match=f"data.txt, line {line}: .*{cause}"):
        read(content)


def listed(arrays):
    """Edges, less their vertices, or Items as lists, which can be compared."""
    return tuple(part.tolist() if hasattr(part, "tolist") else part for part in arrays[:3])


def named_edges(content, format=None):
    """Each edge as (u, v, weight), with the vertices as the file calls them."""
    _, ends, weights, vertices = read_graph(content, format)
    weights = [1] * len(ends) if weights is None else weights.tolist()
    return [(vertices[u], vertices[v], w) for (u, v), w in zip(ends, weights, strict=True)]
