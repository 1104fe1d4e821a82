"""The statistics, against values worked out by hand or by SciPy."""

import csv
import math

import pytest
from experiment_support import written
from scipy import stats

from onell._experiments.statistics import holm
from onell._formats.table import Table


@pytest.fixture
def runs_of(tmp_path):
    """Made-up runs at n = 10: a solved one is its evaluations, another (evaluations, fitness)."""

    def runs_of(**samples):
        rows = [
            (name, 10, *((run[0], "budget", run[1]) if type(run) is tuple else (run, "target", 10)))
            for name, sample in samples.items()
            for run in sample
        ]
        return written(tmp_path / "runs.csv", rows)

    return runs_of


def test_estimates_of_solved_runs(runs_of):
    runs = runs_of(a=[20, 30, 70])
    row = runs.summary(confidence=0.9)[0]
    assert (row["mean"], row["median"], row["ert"], row["success"]) == (4, 3, 4, 1)
    assert row["sd"] == pytest.approx(math.sqrt(7))
    interval = stats.ttest_1samp([2, 3, 7], 0).confidence_interval(0.9)
    assert (row["ci_low"], row["ci_high"]) == pytest.approx(tuple(interval))
    assert runs.summary(per_n=False)[0]["mean"] == 40
    assert "missed" not in str(runs.summary())


def test_runs_that_were_cut_off_are_shown_and_not_averaged_in(runs_of):
    table = runs_of(a=[20, 40, (100, 7)], b=[20, (100, 7), (100, 7)], c=[(100, 4)]).summary()
    columns = "solved", "success", "mean", "median", "ert", "fitness"
    assert [[row[name] for name in columns] for row in table] == [
        [2, 2 / 3, 3, 4, 8, 9],
        [1, 1 / 3, 2, None, 22, 8],
        [0, 0, None, None, math.inf, 4],
    ]
    assert "4 of 7 runs missed" in str(table)


def test_the_rank_test_counts_orderings(runs_of):
    table = runs_of(a=[1, 2, 3, 4, 5], b=[6, 7, 8, 9, 10], c=[0, 11, 12, 13, 14]).compare()
    # Of the 252 ways to deal ten ranks, one is as extreme on each side.
    assert table[0]["p"] == pytest.approx(2 / 252)
    assert table[0]["p_holm"] == pytest.approx(3 * 2 / 252)
    assert [(row["wins"], row["better"]) for row in table] == [(1, "a"), (0.8, None), (0.8, None)]


def test_unsolved_runs_rank_last_and_by_fitness(runs_of):
    big = 2**70
    runs = runs_of(
        a=[(5, big + i) for i in range(5)], b=[900, *((5, big + i) for i in range(5, 9))]
    )
    assert (runs.compare()[0]["wins"], runs.compare()[0]["better"]) == (0, "b")


def test_equal_samples_do_not_differ(runs_of):
    row = runs_of(a=[5] * 12, b=[5] * 12).compare()[0]
    assert (row["wins"], row["p_holm"], row["better"]) == (0.5, 1, None)


def test_holm_steps_down():
    assert holm([0.04, 0.01, 0.03, 0.6, 0.7]) == pytest.approx([0.12, 0.05, 0.12, 1, 1])


@pytest.mark.parametrize("value", [0, 1, 95, -1, math.nan, "0.9", None, 10**400])
def test_a_level_lies_between_zero_and_one(runs_of, value):
    runs = runs_of(a=[1])
    with pytest.raises((TypeError, ValueError), match="confidence"):
        runs.summary(confidence=value)
    with pytest.raises((TypeError, ValueError), match="alpha"):
        runs.compare(alpha=value)


def test_no_runs_give_empty_tables(runs_of):
    runs = runs_of()
    assert len(runs.summary()) == len(runs.compare()) == len(runs.to_pandas()) == 0


def test_the_forms_of_a_table():
    table = Table(["name", "x", "idle"], [("a_b|%", 1 / 3, 1), ("c", None, 1)], idle=["idle"])
    assert str(table).splitlines() == ["name        x", "a_b|%  0.3333", "c           -"]
    assert table.format("markdown").splitlines()[1:3] == [
        "| :------ | -----: |",
        r"| a\_b\|% | 0.3333 |",
    ]
    latex = table.format("latex").splitlines()
    assert (latex[0], latex[4]) == (r"\begin{tabular}{lr}", r"a\_b\textbar{}\% & 0.3333 \\")
    assert list(csv.reader(table.format("csv").splitlines()))[1] == ["a_b|%", repr(1 / 3), "1"]
    assert table.to_pandas()["x"][0] == 1 / 3
    with pytest.raises(ValueError, match="style"):
        table.format("html")
