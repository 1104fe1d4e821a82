"""What the readers of graphs and knapsacks share: numbers, limits, and the public files."""

import csv
import gzip
import re
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from support.files import SAVED, listed, read_graph, read_knapsack

from onell import FormatError, MaxSat
from onell._core import parse_number
from onell._formats.lines import LONGEST_LINE


@given(st.lists(st.integers(1 - 2**63, 2**63 - 1), min_size=1), st.sampled_from(["", ".", ".00"]))
@example([2**63 - 1, 1 - 2**63, 2**53 + 1], ".0")
def test_whole_numbers_are_exact(numbers, tail):
    edges = "".join(f"1 2 {number}{tail}\n" for number in [0, *numbers])
    weights = read_graph(f"2 {len(numbers) + 1}\n{edges}").weights
    assert weights.dtype == np.int64 and weights.tolist() == [0, *numbers]


@given(st.integers(-(10**40), 10**40), st.integers(-370, 260))
@example(90071992547409930000000001, -10)  # just past a tie
def test_decimals_are_correctly_rounded(digits, exponent):
    exact = digits * Fraction(10) ** exponent
    assert parse_number(f"{digits}e{exponent}".encode()) == float(exact)


@given(st.text("019+-.eE_xnaif", max_size=6))
def test_a_word_is_a_number_only_in_decimal_notation(word):
    decimal = re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", word)
    expected = float(word) if decimal and np.isfinite(float(word)) else None
    assert parse_number(word.encode()) == expected


@pytest.mark.parametrize("number", [2**63, -(2**63), 2**64 + 1, 10**100])
def test_an_integer_beyond_64_bits_is_not_rounded(number):
    assert parse_number(str(number).encode()) is None


def test_a_line_may_be_as_long_as_the_limit():
    assert read_graph("2 1\n" + "1 2".ljust(LONGEST_LINE) + "\n").n == 2
    with pytest.raises(FormatError, match=r"line 2: .*limit"):
        read_graph("2 1\n" + "1 2".ljust(LONGEST_LINE + 1) + "\n")


@pytest.mark.parametrize(
    ("head", "filler", "cause"),
    [
        (b"9 9\n", b"1 ", "line is over"),
        (b"", b"#\n", "expands"),
        (b"9 1000000000\n", b"", "short"),
    ],
    ids=["endless line", "endless comments", "empty claim"],
)
def test_a_file_cannot_fill_memory(tmp_path, capped, head, filler, cause):
    path = tmp_path / "endless.gz"
    path.write_bytes(gzip.compress(head) + gzip.compress(filler * 2**22) * 2000)
    code = f"import onell; onell.MaxCut.read({str(path)!r})"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, **capped)
    assert re.search(f"FormatError: .*{cause}", done.stderr)


@pytest.mark.parametrize(
    ("content", "way"),
    [
        ("3 2\n1 2 1\n2 3 1\n", "MaxCut.read.*--as max-cut"),
        ("3 3\n1 2 0\n1 3 1\n2 3 0\n", "MaxCut.read"),
        ("# one\n3 2\n1 2 0.5\n2 3 1\n", "MaxCut.read"),
        ("c one\np edge 2 1\ne 1 2\n", "MaxCut.read"),
        ("2 10\n5 4\n6 7\n1 0\n", "Knapsack.read.*--as knapsack"),
        ("\n2\n10\n\n5 4\n6 7\n", "Knapsack.read"),
        ("knapPI_1_3_10_1\nn 3\n", "Knapsack.read"),
        ("0 1 2\n1 2 3\n2 3 0\n", "MaxCut.read"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n2 1\n", "MaxCut.read"),
    ],
    ids=range(9),
)
@pytest.mark.parametrize("strict", [True, False])
def test_a_graph_or_a_knapsack_is_no_formula(tmp_path, content, way, strict):
    (tmp_path / "data.txt").write_text(content)
    with pytest.raises(FormatError, match=f"not a DIMACS formula.*{way}"):
        MaxSat.read(tmp_path / "data.txt", strict)


@pytest.mark.parametrize("content", ["5 1\n-2 0\n", "5\n1\n-2\n0\n", "5\n1 -2 0\n"])
def test_a_first_clause_may_still_span_lines(tmp_path, content):
    (tmp_path / "data.txt").write_text(content)
    assert MaxSat.read(tmp_path / "data.txt") == MaxSat([[1, -2]], [5])


def read(folder, content):
    if folder == "knapsack":
        return read_knapsack(content)
    return read_graph(content)


@pytest.fixture
def public_files(instances):
    with open(instances / "graphs-and-knapsacks.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) >= 15
    return [(row["file"].split("/")[0], instances / row["file"]) for row in rows]


def test_public_files_read_the_same_however_they_are_saved(public_files):
    for folder, path in public_files:
        instance = read(folder, path.read_bytes())
        for save in SAVED.values():
            assert listed(read(folder, save(path.read_text()))) == listed(instance)


def test_no_public_file_passes_for_another_kind(public_files, instances):
    for folder, path in public_files:
        with pytest.raises(FormatError):
            read("maxcut" if folder == "knapsack" else "knapsack", path.read_bytes())
        with pytest.raises(FormatError, match="--as"):
            MaxSat.read(path, strict=False)
    for path in instances.glob("*cnf/*"):
        for folder in ("maxcut", "knapsack"):
            with pytest.raises(FormatError):
                read(folder, path.read_bytes())
