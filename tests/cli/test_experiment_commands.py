"""`onell run`, `onell summary` and `onell plot`."""

import csv

import pytest
from support.experiments import VERSION_1, command, refusal

import onell

GRID = ["-a", "fast-ga:limit=log", "-a", "rls", "-n", "2^5..2^6", "--runs", "12", "--seed", "3"]


@pytest.fixture
def results(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, table, errors = command(capsys, "run", *GRID, "--out", "runs.csv")
    assert (status, errors) == (0, "")
    return table


def test_run_prints_what_the_library_and_summary_do(results, capsys):
    algorithms = [onell.FastGA(limit="log"), onell.RLS()]
    runs = onell.experiment(algorithms, [onell.OneMax(32), onell.OneMax(64)], 12, seed=3)
    assert command(capsys, "summary", "runs.csv") == (0, results, "")
    text = command(capsys, "summary", "runs.csv", "--format", "csv", "--absolute")[1]
    means = [float(row["mean"]) for row in csv.DictReader(text.splitlines())]
    assert means == [row["mean"] for row in runs.summary(per_n=False)]
    assert command(capsys, "summary", "runs.csv", "--compare")[1] == f"{runs.compare()}\n"


def test_run_shows_missed_optima_and_takes_files(capsys, tmp_path):
    (path := tmp_path / "a.cnf").write_text("p cnf 1 2\n1 0\n-1 0\n")
    status, table, _ = command(capsys, "run", "-p", path, "-p", "onemax", "-n", 1, "--budget", 9)
    assert status == 0
    assert "100 of 200 runs missed" in table


@pytest.mark.parametrize(
    ("name", "start", "words"),
    [
        ("a.png", b"\x89PNG", ["--exact"]),
        ("a.pdf", b"%PDF", ["--kind", "limits", "--error", "ci"]),
        ("a.SVG", b"<?xml", ["--kind", "distribution", "-n", "2^6", "--absolute"]),
        ("a.png", b"\x89PNG", ["--kind", "trace", "-n", "32", "-a", "rls", "--run", "2"]),
    ],
)
def test_plot_draws_the_same_from_a_spreadsheet(results, capsys, tmp_path, name, start, words):
    pytest.importorskip("matplotlib")
    with open("runs.csv") as old, open("saved.csv", "w", encoding="utf-16", newline="") as new:
        csv.writer(new, delimiter=";").writerows(row[::-1] for row in csv.reader(old))
    pictures = []
    for file in ("runs.csv", "saved.csv"):
        assert command(capsys, "plot", file, "-o", name, *words) == (0, "", "")
        pictures.append((tmp_path / name).read_bytes())
    assert pictures[0].startswith(start)
    assert pictures[0] == pictures[1]


MISTAKES = {
    "run -n 8 -a simplex": "simplex",
    "run -n 8 --runs 0": "runs",
    "run -n 8 --jobs 0": "jobs",
    "run -n 8 --seed -1": "seed",
    "run -n 8 --time-limit nan": "time_limit",
    "run -n 8 --target high": "target",
    "run -n 8 --out nowhere/runs.csv": "nowhere",
    "run -n 8 --ioh runs.csv": "runs.csv",
    "run -n 8 --dask=": "--dask",
    "run -p onemax": "-n",
    "summary absent.csv": "absent.csv",
    "summary runs.csv -a ea": "there are",
    "summary runs.csv --confidence 95": "--confidence",
    "summary runs.csv -p loss --compare": "two algorithms",
    "plot runs.csv -o runs.csv": ".png",
    "plot runs.csv -o a.png --kind trace": "choose one",
    "plot runs.csv -o a.png --kind trace --run 9": "no run 9",
    "plot runs.csv -o a.png --kind distribution --exact": "--exact",
    "reproduce 5": "1, 2, 3 and 4",
    "reproduce 1 -a fast-ga:beta=3": "not in figure 1",
    "reproduce 4 --max-n 100": "no point",
    "reproduce --minutes 0": "--minutes",
    "reproduce --full --max-n 64": "not allowed",
    "reproduce --report": "runs.csv",
}


@pytest.mark.parametrize("line", MISTAKES)
def test_a_mistake_is_one_line_and_writes_nothing(capsys, tmp_path, monkeypatch, line):
    monkeypatch.chdir(tmp_path)
    (file := tmp_path / "runs.csv").write_bytes(VERSION_1.read_bytes())
    assert MISTAKES[line] in refusal(capsys, *line.split())
    assert list(tmp_path.iterdir()) == [file]
    assert file.read_bytes() == VERSION_1.read_bytes()


def test_run_shows_counts_near_the_largest_and_refuses_larger_ones(capsys):
    jump = ["-p", "jump:k=9", "-n", 100, "--runs", 200, "--seed", 1]
    text = command(capsys, "run", "-a", "ea", *jump, "--budget", 9e18, "--format", "csv")[1]
    (row,) = csv.DictReader(text.splitlines())
    assert 1e16 < float(row["mean"]) < 2.3e16  # 1.7e16 but for the budget; the sum passes 2^63
    errors = refusal(capsys, "run", "-a", "rls", *jump)
    assert errors.startswith("onell: error: this run may never end")
    assert "of rls on jump:k=9 at n = 100" in errors
