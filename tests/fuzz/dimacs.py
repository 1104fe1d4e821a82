"""Fuzzes the DIMACS reader with atheris: python tests/fuzz/dimacs.py -max_total_time=600

A file must give FormatError, or a formula that is the same when it is read in tiny pieces, that
survives being written, and on which a run agrees with full evaluation.
"""

import tempfile
from pathlib import Path

from harness import fuzz, onell, tiny_pieces

SAMPLES = [
    b"c comment\np cnf 4 3\n1 -2 0\n2 3 -4 0\n-1 0\n%\n0\n",
    b"p wcnf 5 3 10\r\n10 1 -2 0\r\n0 2 3 -4 5 0\r\n7 -1",
    b"h 1 -2 0\n4611686018427387900 2 3 -4 0\n",
]


def read(path, strict):
    try:
        return onell.MaxSat.read(path, strict)
    except onell.FormatError:
        return None


def check(data):
    path.write_bytes(data)
    strict = len(data) % 2 == 0
    formula = read(path, strict)
    if formula is None or formula.n_clauses > 1000:
        return
    with tiny_pieces(data):
        assert read(path, strict) == formula
    formula.write(path)
    assert read(path, True) == formula
    if formula.n < 10**4:
        result = onell.FastGA(beta=1.5).run(formula, seed=1, budget=40)
        assert formula(result.x) == result.fitness


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "formula"
        fuzz(SAMPLES, check)
