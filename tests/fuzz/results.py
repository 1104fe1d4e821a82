"""Fuzzes the results reader: python tests/fuzz/results.py -max_total_time=600

Any input must give rows or a FormatError. Rows must have a summary, and must read the same after
they are written again.
"""

import io
import warnings
from pathlib import Path

import atheris
from harness import fuzz

with atheris.instrument_imports(include=["onell"]):
    from onell import FormatError, Runs
    from onell._results.layout import Layout
    from onell._results.points import HEADER
    from onell._results.reader import read

SAMPLE = Path(__file__).parents[1] / "releases" / "version-1.csv"


def runs_in(data):
    return Runs(read(io.BufferedReader(io.BytesIO(data)), "fuzz").points)


def check(data):
    try:
        runs = runs_in(data)
    except FormatError:
        return
    with warnings.catch_warnings(action="error"):
        runs.summary().format("latex")
    lines = (line for p, rows in runs._points.items() for line in Layout().lines(p, rows.tolist()))
    text = b"".join([HEADER.encode(), *lines])
    # Seconds are written to six places, and NaN equals nothing but has one spelling.
    before, after = (
        [repr(row._replace(seconds=0)) for row in rows] for rows in (runs, runs_in(text))
    )
    assert before == after


if __name__ == "__main__":
    sample = SAMPLE.read_text("utf-8")
    semicolons = sample.replace(",", ";").replace(".", ",")
    fuzz([sample.encode(), semicolons.encode(), sample.replace(",", "\t").encode("utf-16")], check)
