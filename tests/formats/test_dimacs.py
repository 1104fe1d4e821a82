import bz2
import csv
import gzip
import lzma
import subprocess
import sys
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.files import SAVED, assert_fault

import onell
from onell import FormatError, MaxSat
from onell._formats import text

CNF = "c a comment\np cnf 4 3\n1 -2 0\n2 3 -4 0\n-1 0\n"
CLAUSES = [[1, -2], [2, 3, -4], [-1]]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "data.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings():
            warnings.simplefilter(options.pop("warnings", "error"))
            return MaxSat.read(path, **options)

    return read


def test_public_files_give_their_known_values(instances):
    with open(instances / "expected.csv", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if "dubois" not in row["file"]]
    assert len(rows) >= 15
    for row in rows:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            formula = MaxSat.read(instances / row["file"])
        assert bool(caught) == ("HEADER DISAGREES" in row["quirks"])
        assert (formula.n, formula.n_clauses) == (int(row["n"]), int(row["terms"]))
        for column, pattern in {"all_zeros": [0], "all_ones": [1], "alternating": [1, 0]}.items():
            x = np.resize(pattern, formula.n)
            weighted = f"{formula.cost(x)}/{formula.violated(x)}"
            assert row[column] == (weighted if "wcnf" in row["file"] else str(formula(x)))


def test_a_public_file_that_lacks_clauses_is_refused_with_both_counts(instances):
    with pytest.raises(FormatError, match=r"dubois100.cnf, line \d+: .*800.*598"):
        MaxSat.read(instances / "cnf" / "dubois100.cnf")
    with pytest.warns(UserWarning, match="800.*598"):
        assert MaxSat.read(instances / "cnf" / "dubois100.cnf", strict=False).n_clauses == 598


SPELLINGS = [
    *(save(CNF) for save in SAVED.values()),
    CNF.replace(" ", "\xa0"),
    CNF.replace("comment", "é\0\x1b[0m").encode("cp1252"),
    *(CNF.encode(name) for name in ("utf-16-le", "utf-32")),
    gzip.compress(CNF[:25].encode()) + gzip.compress(CNF[25:].encode()),
    CNF + "%\n0\n\n",
    CNF + "0\n",
    CNF.replace("p cnf", "\x1b[1;32mp\x1b[0m cnf"),
    CNF[:-3],
    CNF[:-2] + "\n%\n0\n",
    "p  cnf\t4 3 \n+1 -2 0 2 c\n".replace(" c\n", "\nc inside\n") + "3\n-4 0 c after\n-01 0",
    "p wcnf 4 3\n1 1 -2 0\n1 2 3 -4 0\n1 -1 0\n0\n0\n",
    "1 1 -2 0\n0\n1 2 3 -4 0\n1 -1 0\n",
    "1 1 -2 0\n1 2 3 -4 0\n1 -1 0\n",
]


@pytest.mark.parametrize("content", SPELLINGS, ids=range(len(SPELLINGS)))
@pytest.mark.parametrize("piece", [4, 1 << 18])
def test_every_spelling_gives_one_formula(read, monkeypatch, content, piece):
    monkeypatch.setattr(text, "_PIECE", piece)
    assert read(content) == MaxSat(CLAUSES)


@pytest.mark.parametrize(
    "content",
    [
        "p wcnf 4 3 10\n10 1 -2 0\n0 2 3 -4 0\n7 -1 0\n",
        f"p wcnf 4 3 {2**63}\n{2**64 - 1} 1 -2 0\n0 2 3 -4 0\n7 -1",
        "c{\nh 1 -2 0\n0 2 3 -4 0\n7 -1 0\n",
    ],
)
def test_every_weighted_form_gives_one_formula(read, content):
    assert read(content) == MaxSat(CLAUSES, [1, 0, 7], [True, False, False])


def test_an_empty_clause_counts_among_the_declared_ones(read):
    assert read("p cnf 2 3\n1 0\n0\n2 0\n0\n") == MaxSat([[1], [], [2]])
    assert read("p cnf 2 0\n") == MaxSat([], n=2)


@pytest.mark.parametrize(("header", "said"), [("4 2", "2 clauses.* 3"), ("3 3", "3 variables.* 4")])
def test_more_than_the_header_says_is_read_with_a_warning(read, header, said):
    with pytest.warns(UserWarning, match=said):
        assert read(CNF.replace("4 3", header), warnings="always") == MaxSat(CLAUSES)


@pytest.mark.parametrize("content", ["p cnf 2 3\n1 2 0\n-1", "1 1 2 0\n5 -1"])
def test_a_lenient_reading_keeps_only_whole_clauses(read, content):
    with pytest.raises(FormatError, match="cut short"):
        read(content)
    with pytest.warns(UserWarning):
        assert read(content, strict=False, warnings="always") == MaxSat([[1, 2]])


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("", 1, "no variables"),
        ("c only\nc comments\n", 2, "no variables"),
        ("p cnf 0 0\n", 1, "no variables"),
        ("p cnf 2\n", 1, "header"),
        ("p cnf -2 1\n", 1, "header"),
        ("p cnf 2 1 5\n", 1, "header"),
        ("p " + "x" * 300, 1, "too long"),
        ("p cnf 2 1\np cnf 2 1\n", 2, "once"),
        ("p cnf 2 1\n1 x 0\n", 2, "'x'"),
        ("p cnf 2 1\n1-2 0\n", 2, "'-'"),
        ("p cnf 2 1\n1 - 2 0\n", 2, "sign"),
        ("p cnf 2 1\n1 -0\n", 2, "-0"),
        ("p cnf 2 1\n1 −2 0\n", 2, "ASCII"),
        ("p cnf 2 1\nh 1 0\n", 2, "hard"),
        ("p cnf 2 1\n1 0\n2\n", 3, "closing 0"),
        ("p cnf 2 1\n1 0\n%\n2 0\n", 4, "ends the formula"),
        ("p wcnf 2 1\n\n1.5 1 0\n", 3, "integer"),
        ("p wcnf 2 1 0\n", 1, "top"),
        ("p wcnf 2 2 10\n1 1 0\n10", 3, "cut short"),
        ("1 2 0\n-1 2 0\n", 2, "header"),
        ("h1 0\n", 1, "'1'"),
        (f"p cnf {2**27 + 1} 1\n", 1, "limit"),
        (f"p cnf 1 {10**30}\n", 1, "limit"),
        (f"p cnf 1 1\n{2**27 + 1} 0\n", 2, "limit"),
        (f"p cnf 1 1\n{2**64 + 1} 0\n", 2, "limit"),
        (f"{2**62} 1 0\n{2**62} 2 0\n", 2, "total weight"),
        (f"{2**62} 1 0\nh 2 0\n", 2, "total weight"),
        *((m.compress(CNF.encode())[:-5], 1, "damaged") for m in (gzip, bz2, lzma)),
        *((m.compress(CNF.encode())[:12] + bytes(99), 1, "damaged") for m in (gzip, bz2, lzma)),
    ],
    ids=range(33),
)
def test_a_fault_is_named_with_its_file_and_line(read, content, line, cause):
    assert_fault(read, content, line, cause)


@pytest.mark.parametrize("filler", [b"\n", b"1 0\n", b"1 "])
def test_a_file_that_expands_without_end_is_refused(tmp_path, capped, filler):
    path = tmp_path / "endless.gz"
    path.write_bytes(gzip.compress(b"p cnf 1 1\n") + gzip.compress(filler * 2**22) * 2000)
    command = [sys.executable, "-m", "onell", "solve", path]
    done = subprocess.run(command, capture_output=True, text=True, **capped)
    assert done.returncode == 2 and "expands" in done.stderr


@pytest.mark.parametrize("content", ["3 2\n1 2 1\n2 3 1\n", "3 2\n0 1 1\n1 2 1\n", "p cnf 3 2\n"])
def test_a_lenient_reading_makes_no_formula_of_a_graph_or_of_nothing(read, content):
    with pytest.raises(FormatError, match="not a DIMACS formula"):
        read(content, strict=False)


literals = st.integers(1, 9) | st.integers(-9, -1)
weighted_clauses = st.tuples(st.lists(literals, max_size=5), st.integers(0, 3), st.booleans())


@given(st.lists(weighted_clauses, min_size=1), st.sampled_from(["", ".gz", ".bz2", ".xz"]))
def test_what_is_written_is_read_again(tmp_path, rows, suffix):
    clauses, weights, hard = zip(*rows, strict=True)
    for formula in (MaxSat(clauses, weights, hard, 11), MaxSat(clauses, n=11)):
        formula.write(tmp_path / f"formula{suffix}")
        assert MaxSat.read(tmp_path / f"formula{suffix}") == formula


def test_a_file_of_many_pieces_is_read_whole(tmp_path):
    formula = onell.PlantedSat(3000).instance(1)
    formula.write(tmp_path / "large.cnf")
    assert MaxSat.read(tmp_path / "large.cnf") == formula
