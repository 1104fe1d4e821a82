"""A results file reads the same however it was saved, or the cause is named."""

import csv
import io
import math
from fractions import Fraction

import pytest
from support.experiments import HEADER, VERSION_1

import onell

TEXT = VERSION_1.read_text("utf-8")
CELLS = list(csv.reader(TEXT.splitlines()))


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "runs.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return list(onell.load(path))

    return load


def saved(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def decimal_commas(row):
    return [
        cell.replace(".", ",") if name in ("time_limit", "fitness", "seconds") else cell
        for name, cell in zip(CELLS[0], row, strict=True)
    ]


def test_version_1_is_read():
    formula, loss, fast, cut, *_ = rows = list(onell.load(VERSION_1))
    assert len(rows) == 6
    assert fast == (
        *("onemax", 100, "fast-ga:beta=2.1,limit=log", 1, 48213907716, 800, 2.5, 651, 260, 649),
        *(100, "optimum", "counts", 0.000125, "0.1.0", "seed=7", "", "", ""),
    )
    assert (cut.stop, cut.fitness, loss.fitness) == ("budget", 99, -0.375)
    assert (formula.problem, formula.algorithm_label) == ("=sum.cnf", "λ = 1")


FORMS = {
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "UTF-16": TEXT.encode("utf-16"),
    "UTF-16 with no mark": TEXT.encode("utf-16-be"),
    "tabs in UTF-16": saved(CELLS, delimiter="\t").encode("utf-16"),
    "semicolons and decimal commas": saved(map(decimal_commas, CELLS), delimiter=";"),
    "quoted decimal commas": saved(decimal_commas(row) for row in CELLS).replace(
        '"-0,375"', "-.375"
    ),
    "all quoted": saved(CELLS, quoting=csv.QUOTE_ALL),
    "reordered columns": saved(row[::-1] for row in CELLS),
    "reordered rows": saved([CELLS[0], *CELLS[:0:-1]]),
    "extra columns": saved(["note", *row, "two\nlines", ""] for row in CELLS),
    "empty rows": saved([[], *CELLS[:3], [""] * 20, [], *CELLS[3:], [""] * 20]),
    "a title": "My runs\nsep=,\n" + TEXT,
    "capitals": TEXT.replace(HEADER, HEADER.title().replace("_", " ")),
    "old Mac line ends": TEXT.replace("\n", "\r"),
    "no last line end": TEXT.rstrip(),
    "files end to end": saved([*CELLS[:3], CELLS[0], *CELLS[3:]]),
    "whole numbers as floats": TEXT.replace(",651,", ",651.0,").replace(",800,2", ",8E+02,2"),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_spreadsheet_changes_nothing(load, form):
    assert load(FORMS[form]) == load(TEXT)


FAULTS = {
    "line 1: .*empty": "",
    "line 1: .*not a results file": "a,b\n1,2\n",
    "line 1: .*lacks the column seed": TEXT.replace(",seed,", ",sd,"),
    "line 1: .*column n twice": TEXT.replace(",digest,", ",n,"),
    "workbook": b"PK\x03\x04rest",
    "UTF-16 text is damaged": TEXT.encode("utf-16")[:-1],
    "line 4: algorithm_label is not UTF-8": TEXT.encode("cp1253"),
    "line 2: .*a later onell": TEXT.replace("onell-1", "onell-2"),
    "line 2: seed .*dropped digits": TEXT.replace("48213907716", "4.82139E+10"),
    "line 2: evaluations .*thousands": TEXT.replace(",651,", ',"1,651",'),
    "line 2: evaluations is '-1'": TEXT.replace(",651,", ",-1,"),
    "line 2: evaluations is '9999": TEXT.replace(",651,", f",{'9' * 5000},"),
    "line 2: n is '0'": TEXT.replace("onemax,100", "onemax,0"),
    "line 2: seconds is '#####'": TEXT.replace("0.000125", "#####"),
    "line 2: seconds is '-1'": TEXT.replace("0.000125", "-1"),
    "line 2: seed is '5e.10'": TEXT.replace("48213907716", "5e+10"),
    "line 2: evaluations .*dropped": TEXT.replace(",651,", ",1.12E+06,"),
    "line 2: found_at .*dropped": TEXT.replace(",649,", ",1.11808e+06,"),
    "line 2: stop is 'done'": TEXT.replace("optimum", "done"),
    "line 2: problem is empty": TEXT.replace("onemax", ""),
    "line 2: problem .*control": TEXT.replace("onemax", "one\x1bmax"),
    "line 2: the row has 19 cells": TEXT.replace(",651,", ","),
    "line 2: the row has 21 cells": TEXT.replace('"', ""),
    "line 4: .*not closed": TEXT.replace(",rls,1,77", ',"rls,1,77'),
    "line 8: .*too long": TEXT + "x" * 200_000 + "\n",
    "line 8: .*remove totals": TEXT + "Total,462" + "," * 18 + "\n",
    "run 1 of rls on loss .*twice": TEXT + TEXT.splitlines()[-1] + "\n",
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_fault_is_named(load, cause):
    with pytest.raises(onell.FormatError, match=rf"runs\.csv.*{cause}"):
        load(FAULTS[cause])


def test_a_torn_last_line_is_left_out_with_a_warning(load):
    with pytest.warns(UserWarning, match="line 7: cut short"):
        assert len(load(TEXT[:-3])) == 5


@pytest.mark.parametrize(
    "label", ["=1+1", "+a", "-a", "@SUM(A1)", "'=quoted", "'tis", "-1\xa0\u200d"]
)
def test_text_never_becomes_a_formula(tmp_path, label):
    out = tmp_path / "runs.csv"
    problems = {label: onell.Function(lambda x: -math.inf, 4)}
    runs = onell.experiment({label: onell.RLS()}, problems, 1, budget=3, out=out)
    for text in (out.read_text("utf-8"), runs.summary().format("csv")):
        cells = [cell for row in csv.reader(text.splitlines()) for cell in row]
        assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]
    (row,) = onell.load(out)
    assert (row.problem, row.algorithm_label, row.fitness) == (label, label, -math.inf)


@pytest.mark.parametrize(
    "fitness", [2**64 + 1, -(10**5000), Fraction(1, 10**5000), 0.1 + 0.2, 5e-324], ids=range(5)
)
def test_a_fitness_comes_back_exactly(tmp_path, fitness):
    problems = {"f": onell.Function(lambda x: fitness, 4)}
    onell.experiment(onell.RLS(), problems, 2, budget=2, out=tmp_path / "runs.csv")
    runs = onell.load(tmp_path / "runs.csv")
    assert runs[0].fitness == fitness
    assert runs.summary()[0]["runs"] == len(runs.to_pandas()) == 2


@pytest.mark.parametrize("path", [0, None, "", b"runs.csv"])
def test_load_wants_a_path(path):
    with pytest.raises((TypeError, ValueError), match="path must be a path"):
        onell.load(path)
