"""What the fuzzers share. It imports onell, so that atheris instruments it."""

import bz2
import gzip
import lzma
import sys
import tempfile
import warnings
from pathlib import Path
from unittest import mock

import atheris
import numpy  # noqa: F401 (imported first, so that it is not instrumented)

with atheris.instrument_imports(include=["onell"]):
    import onell
    from onell._formats import detection, text

__all__ = ["detection", "fuzz", "onell", "tiny_pieces"]


def tiny_pieces(data):
    """A context in which files are read a few bytes at a time."""
    return mock.patch.object(text, "_PIECE", 4 + len(data) % 5)


def fuzz(samples, check):
    """Start from the samples, and from the first in each compression and encoding."""
    packed = [module.compress(samples[0]) for module in (gzip, bz2, lzma)]
    packed += [packed[1] * 2, packed[2] + bytes(4) + packed[2]]
    encoded = [samples[0].decode().encode(name) for name in ("utf-16", "utf-32", "utf-8-sig")]
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as corpus:
        for i, sample in enumerate(samples + packed + encoded):
            Path(corpus, str(i)).write_bytes(sample)
        atheris.Setup([*sys.argv, corpus], check)
        atheris.Fuzz()
