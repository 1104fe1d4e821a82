"""The statistics, against values worked out by hand or by SciPy."""

import csv
import math

import numpy as np
import pytest
from scipy import stats
from support.experiments import written
from support.margins import Z

import onell
from onell._results.statistics import holm, interval
from onell._results.table import Table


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
    # Both ends are equally unlikely as the mean of a gamma distribution.
    low, high = (stats.gamma.logpdf([2, 3, 7], 1, scale=row[end]) for end in ("ci_low", "ci_high"))
    assert low.sum() == pytest.approx(high.sum()) and 0 < row["ci_low"] < 4 < row["ci_high"]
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


@pytest.mark.parametrize("problem", [onell.Jump(8, 2), onell.OneMax(30)])
def test_the_interval_of_five_runs_covers_the_exact_mean(problem):
    trials, exact = 2000, onell.expected_evaluations(onell.FastGA(), problem)
    times = [onell.FastGA().run(problem, seed=seed).evaluations for seed in range(5 * trials)]
    low, high = np.array([interval(five, 0.95) for five in np.reshape(times, (-1, 5))]).T
    assert (low > 0).all()
    assert abs(np.mean((low < exact) & (exact < high)) - 0.95) < Z * (0.95 * 0.05 / trials) ** 0.5


def test_a_large_sample_gets_students_interval():
    times = np.random.default_rng(1).normal(100, 5, 400)
    student = stats.ttest_1samp(times, 0).confidence_interval()
    assert interval(times, 0.95) == pytest.approx(tuple(student), abs=0.01)
    assert interval(np.array([7.0, 7.0]), 0.95) == (7, 7)


@pytest.mark.parametrize(
    ("a", "b"), [([1, 1, 1], [2, 2, 2]), ([1, 2, 2, 5], [2, 3, 5, 5, 6, 7]), ([3, 4, 4, 9], [4, 1])]
)
def test_small_tied_samples_get_the_exact_p_value(runs_of, a, b):
    exact = stats.permutation_test((a, b), lambda x, y: stats.mannwhitneyu(x, y)[0]).pvalue
    assert runs_of(a=a, b=b).compare()[0]["p"] == pytest.approx(exact)


def test_a_table_tells_its_values_apart():
    table = Table(["x", "y", "z"], [(1000.771, 0.1 + 0.2, 5.00001), (1000.887, 0.3, 7.0)])
    assert str(table).split()[3:] == ["1000.8", "0.3000", "5.000", "1000.9", "0.3000", "7.000"]
    assert str(Table(["low", "high"], [(1000.771, 1000.887)])).split()[2:] == ["1000.8", "1000.9"]
