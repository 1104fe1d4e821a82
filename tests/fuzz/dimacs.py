"""Fuzzes the DIMACS reader with atheris: python tests/fuzz/dimacs.py -max_total_time=600

A file must give FormatError, or a formula that is the same when it is read in tiny pieces, that
survives being written, and on which a run agrees with full evaluation.
"""

import bz2
import gzip
import lzma
import sys
import tempfile
import warnings
from pathlib import Path

import atheris
import numpy  # noqa: F401 (imported first, so that it is not instrumented)

with atheris.instrument_imports(include=["onell"]):
    import onell
    from onell._formats import text

SAMPLES = [
    b"c comment\np cnf 4 3\n1 -2 0\n2 3 -4 0\n-1 0\n%\n0\n",
    b"p wcnf 5 3 10\r\n10 1 -2 0\r\n0 2 3 -4 5 0\r\n7 -1",
    b"h 1 -2 0\n4611686018427387900 2 3 -4 0\n",
]
SAMPLES += [module.compress(SAMPLES[0]) for module in (gzip, bz2, lzma)]
SAMPLES += [SAMPLES[0].decode().encode(name) for name in ("utf-16", "utf-32", "utf-8-sig")]


def read(path, strict, piece):
    text._PIECE = piece
    try:
        return onell.MaxSat.read(path, strict)
    except onell.FormatError:
        return None


def check(data):
    path.write_bytes(data)
    strict = len(data) % 2 == 0
    formula = read(path, strict, 1 << 18)
    if formula is None or formula.n_clauses > 1000:
        return
    assert read(path, strict, 4 + len(data) % 5) == formula
    formula.write(path)
    assert read(path, True, 1 << 18) == formula
    if formula.n < 10**4:
        result = onell.FastGA(beta=1.5).run(formula, seed=1, budget=40)
        assert formula(result.x) == result.fitness


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as corpus, tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "formula"
        for i, sample in enumerate(SAMPLES):
            Path(corpus, str(i)).write_bytes(sample)
        atheris.Setup([*sys.argv, corpus], check)
        atheris.Fuzz()
