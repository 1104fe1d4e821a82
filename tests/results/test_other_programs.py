"""A results file that R, pandas or a database saved reads the same, and goes on."""

import csv
import errno
import io
import json
import math
import tempfile
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from support.experiments import grid, timeless

import onell
from onell._results import locks
from onell._results.cells import MISSING, UNFIT

SAVED = Path(__file__).with_name("saved")
LIMITS = {"budget": 10**5, "time_limit": 99.5}


def cells(path):
    return list(csv.reader(path.read_text("utf-8").splitlines()))


def save(path, rows, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    path.write_bytes(text.getvalue().encode(encoding))


@pytest.mark.parametrize(
    "name", ["plain-as-r-writes-it", "plain-with-pandas-index", "limits-as-r-writes-it"]
)
def test_a_saved_file_equals_its_clean_form(name):
    saved, clean = (onell.load(SAVED / f"{n}.csv") for n in (name, name.partition("-")[0]))
    assert list(map(repr, saved)) == list(map(repr, clean))


def test_fractions_of_version_0_1_0_are_read():
    assert [row.fitness for row in onell.load(SAVED / "fraction.csv")] == [Fraction(8, 3)] * 3


@pytest.mark.parametrize("mark", ["NA", "NaN", "<NA>", "None", "NULL", r"\N", "#N/A"])
@pytest.mark.parametrize("limits", [{}, LIMITS])
def test_a_missing_value_is_empty(out, mark, limits):
    runs = grid(1, out=out, **limits)
    save(out, ([cell or mark for cell in row] for row in cells(out)))
    assert list(onell.load(out)) == list(runs)
    assert timeless(grid(2, out=out, **limits)) == timeless(onell.load(out))
    assert timeless(onell.load(out)) == timeless(grid(2, **limits))


@pytest.mark.parametrize("formula", [False, True])
def test_a_label_that_is_na_stays_one(out, formula):
    problem = onell.MaxSat.read(SAVED.parents[2] / "examples" / "petersen.cnf")
    problems = {"NA": problem if formula else onell.OneMax(8)}
    runs = onell.experiment({"NA": onell.RLS()}, problems, 2, out=out, **LIMITS)
    assert list(onell.load(out)) == list(runs)
    out.write_text(out.read_text().replace("'NA", "NA"))  # as version 0.1.0 wrote it
    assert list(onell.load(out)) == list(runs)


@pytest.mark.parametrize("digest", ["NA", '"sha256:0123456789abcdef"'])
def test_r_quotes_a_label_and_not_a_missing_one(out, digest):
    text = (SAVED / "limits-as-r-writes-it.csv").read_text()
    out.write_text(text.replace("NA,NA,NA", f'{digest},NA,"NA"'))
    assert {(row.problem_label, row.algorithm_label) for row in onell.load(out)} == {("", "NA")}


def noted(rows):
    return [[*row, f"my note {i}"] for i, row in enumerate(rows)]


FORMS = {
    "index": lambda p: save(p, ([i or "", *row] for i, row in enumerate(cells(p)))),
    "semicolons": lambda p: save(p, noted(cells(p)), "utf-16", delimiter=";"),
    "reversed": lambda p: save(p, (row[::-1] for row in noted(cells(p)))),
    "pandas": lambda p: onell.load(p).to_pandas().assign(mine=1.5).to_csv(p),
    "capitals": lambda p: p.write_text(p.read_text().upper().rstrip()),
    "few columns": lambda p: save(p, (row[:15] for row in cells(p))),
}


@pytest.mark.filterwarnings("ignore:.*lost its options")
@pytest.mark.parametrize("form", FORMS)
def test_an_experiment_goes_on_from_what_load_reads(out, form):
    grid(2, out=out, **LIMITS)
    FORMS[form](out)
    before = out.read_bytes()
    with pytest.raises(ValueError, match="seed"):
        grid(3, out=out, seed=2, **LIMITS)
    expected = timeless(grid(3, **LIMITS))
    assert timeless(grid(3, out=out, **LIMITS)) == expected
    assert out.read_bytes().startswith(before)
    assert [row[:15] for row in timeless(onell.load(out))] == [row[:15] for row in expected]


def test_labels_in_another_case_are_recognised_by_their_seeds(out):
    rules = {name: onell.CustomGA(lambda step: 2) for name in ("a", "A", "mine")}
    runs = onell.experiment(rules | {"RLS": onell.RLS()}, onell.OneMax(8), 2, out=out, jobs=1)
    out.write_text(out.read_text().replace("mine", "MINE", 2).replace("rls", "RLS"))
    assert list(onell.load(out)) == list(runs)
    assert len(runs.select(algorithm="A")) == len(runs.select(algorithm="Mine")) == 2


def test_a_finished_experiment_needs_no_write(out, tmp_path, monkeypatch):
    runs = grid(2, out=out, ioh=tmp_path / "logs")

    class ReadOnly:  # modes would not bind a superuser
        @staticmethod
        def FileIO(path, mode):
            raise OSError(errno.EROFS, "Read-only file system", path)

    monkeypatch.setattr(locks, "io", ReadOnly)
    assert list(grid(2, out=out, ioh=tmp_path / "logs")) == list(runs)
    with pytest.raises(OSError, match="Read-only"):
        grid(3, out=out)


fitnesses = st.one_of(st.integers(), st.floats(), st.fractions(), st.decimals(), st.booleans())
labels = st.sampled_from(sorted(MISSING)).map(str.upper) | st.text(min_size=1).filter(
    lambda text: text.strip() and not UNFIT.search(text)
)


@pytest.mark.filterwarnings("ignore:the function gave NaN")
@given(fitnesses, labels, labels)
@example(Decimal("1e999999"), "'NA", "rls")
@example(Decimal("-1e-400"), "ONEMAX", "1")
@example(Fraction(-(10**500), 3), "a,b", '"')
def test_whatever_is_written_is_read(fitness, problem, algorithm):
    with tempfile.TemporaryDirectory() as folder:
        out, logs = Path(folder, "runs.csv"), Path(folder, "logs")
        grid = {algorithm: onell.RLS()}, {problem: onell.Function(lambda x: fitness, 4)}
        for count in (1, 2):
            runs = onell.experiment(*grid, count, budget=2, jobs=1, out=out, ioh=logs)
        loaded = onell.load(out)
        for row, made in zip(loaded, runs, strict=True):
            assert row._replace(fitness=0) == made._replace(fitness=0)
            assert (
                row.fitness == made.fitness
                or math.isnan(row.fitness) == math.isnan(made.fitness) == 1
            )
        assert loaded.summary()[0]["runs"] == 2
        (index,) = logs.glob("*/*.json")
        json.loads(index.read_text(), parse_constant=pytest.fail)


@pytest.mark.parametrize("kind", [Fraction, Decimal])
def test_an_exact_target_is_replayed(out, kind):
    problem = onell.Function(lambda x: kind(int(x.sum())) / 10, 20)
    onell.experiment(onell.RLS(), {"f": problem}, 1, target=kind(16) / 10, out=out)
    (row,) = onell.load(out)
    assert row.replay(problem=problem).evaluations == row.evaluations


def test_a_label_that_pandas_takes_for_a_number_is_the_same_series(out):
    algorithms = {"4": onell.CustomGA(lambda step: 4), "rls": onell.RLS()}
    runs = onell.experiment(algorithms, onell.OneMax(8), 2, out=out)
    pytest.importorskip("pandas").read_csv(out).to_csv(out)
    assert ",4.0," in out.read_text()
    assert timeless(onell.load(out)) == timeless(runs)
