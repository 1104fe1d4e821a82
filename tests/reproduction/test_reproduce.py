"""`onell reproduce`: what it runs, and how it judges."""

import csv
import math

import numpy as np
import pytest
from scipy import stats
from support.experiments import command, rows_in
from support.margins import Z

import onell
from onell._reproduction import agreement, picture, plan, report
from onell._reproduction.paper import FIGURES, Published


@pytest.fixture
def reproduce(capsys, tmp_path):
    def reproduce(*words):
        status, text, errors = command(capsys, "reproduce", "--out", tmp_path, *words)
        assert status == 0, errors
        with open(tmp_path / "summary.csv", encoding="utf-8") as file:
            return text, errors, list(csv.DictReader(file))

    return reproduce


@pytest.fixture
def no_pictures(monkeypatch):
    monkeypatch.setattr(report, "draw", lambda *_: None)


def test_the_smallest_sizes_agree_with_the_paper(reproduce, tmp_path):
    pytest.importorskip("matplotlib")
    text, _, points = reproduce(1, "--max-n", 64)
    assert len(points) == 20
    assert max(abs(float(point["z"])) for point in points) < Z
    assert "Verdict" in text
    assert (tmp_path / "figure1.png").read_bytes().startswith(b"\x89PNG")
    (point,) = [p for p in points if (p["algorithm"], p["n"]) == ("rls", "32")]
    own = onell.experiment(onell.RLS(), onell.OneMax(32)).summary()[0]
    assert float(point["mean"]) == pytest.approx(own["mean"], rel=1e-5)
    assert (point["runs"], point["published_mean"]) == ("100", "3.358")


def test_points_add_up_and_are_shared_between_figures(reproduce, tmp_path, no_pictures):
    reproduce(2, 3, "-a", "rls", "-n", "100,128", "--runs", 3)
    text, _, points = reproduce(3, "-a", "rls", "--max-n", 128, "--runs", 5)
    assert rows_in(tmp_path / "runs.csv") == 8
    assert [(p["figure"], p["n"], p["runs"], p["published_mean"]) for p in points] == [
        ("2", "100", "3", ""),
        ("2", "128", "5", "5.897"),
        ("3", "100", "3", ""),
        ("3", "128", "5", "5.716"),
    ]
    assert reproduce(3, "--report")[0] == text


def test_another_rounding_is_compared_but_not_judged(reproduce, no_pictures):
    text, _, (point,) = reproduce(1, "-a", "one-fifth-ga:rounding=nearest", "-n", 32)
    assert point["published_mean"] == "4.897"
    assert "No verdict" in text


def test_it_picks_sizes_and_says_so(reproduce, no_pictures):
    _, errors, points = reproduce(1, "-a", "rls", "--minutes", 0.005, "--jobs", 1)
    assert "picked" in errors
    assert points and all(int(point["n"]) < 2**16 for point in points)


def test_when_time_is_up_it_reports_what_there_is(reproduce, no_pictures):
    text, errors, points = reproduce("--full", "--minutes", 1e-9)
    assert "time is up" in errors and "No verdict" in text and not points


def test_full_is_the_papers_grid_with_cheap_points_first():
    wanted = plan.selected(list(FIGURES.values()), [], None, None, None)
    assert len(wanted) == 427
    assert all((point.algorithm, point.n) in point.figure.points for point in wanted)
    tasks = plan.tasks(wanted, 1)
    assert (tasks[0].point.n, tasks[0].runs) == (32, 100)
    assert tasks[-1].point.problem == "planted-3sat" and tasks[-1].point.n >= 2**16


def test_a_quick_plan_fits_its_time_and_has_every_figure():
    picked = plan.affordable(
        plan.selected(list(FIGURES.values()), [], None, None, None), 240, fewer_runs=True
    )
    assert 180 < sum(point.seconds for point in picked) <= 240
    assert {(p.figure.number, p.runs) for p in picked} == {(1, 100), (2, 100), (3, 100), (4, 5)}


def test_figure_4_takes_any_limit_that_is_a_number():
    larger, logarithmic = onell.FastGA(2.1, 512), onell.FastGA(2.1, "log")
    wanted = plan.selected(list(FIGURES.values()), [larger, logarithmic], [2**16], None, 7)
    assert [(p.figure.number, p.algorithm, p.runs) for p in wanted] == [
        (3, logarithmic, 7),
        (4, larger, 7),
    ]


def test_figure_4_is_drawn_against_the_limit(monkeypatch):
    pytest.importorskip("matplotlib")
    drawn = []
    monkeypatch.setattr(picture._style, "save", lambda ax, path: drawn.append(ax))
    ours = agreement.Measured(FIGURES[4], onell.FastGA(2.1, 512), 2**16, 3, 17, 1, 9, None, None)
    picture.draw(FIGURES[4], [ours], "")
    places = [line.get_xydata().tolist() for line in drawn[0].lines]
    assert [[512, 17]] in places
    assert [4, 17.14] in [line[0] for line in places]


@pytest.mark.parametrize("runs", [1, 5, 100])
def test_z_is_standard_normal_when_both_sides_are_alike(runs):
    rng = np.random.default_rng(1)
    scores = []
    for _ in range(1500):
        ours, theirs = rng.normal(8, 1.5, runs), rng.normal(8, 1.5, 100)
        published = Published(100, round(theirs.mean(), 3), theirs.std(ddof=1))
        sd = ours.std(ddof=1) if runs > 1 else None
        scores.append(agreement.z_score(runs, ours.mean(), sd, published))
    assert abs(np.mean(scores)) < Z / math.sqrt(1500)
    assert abs(np.std(scores) - 1) < Z / math.sqrt(2 * 1500)


def test_z_has_the_p_value_of_students_test():
    p = stats.ttest_ind_from_stats(7.0, 1.2, 10, 8.0, 1.0, 100).pvalue
    z = agreement.z_score(10, 7.0, 1.2, Published(100, 8.0, 1.0))
    assert z == pytest.approx(stats.norm.ppf(p / 2), rel=1e-5)


def judged(scores):
    figure = FIGURES[1]
    return agreement.verdict(
        [
            agreement.Measured(figure, *key, 100, 1.0, 1.0, 1.0, published, z)
            for (key, published), z in zip(figure.points.items(), scores, strict=False)
        ]
    )


def test_the_verdict_allows_for_the_number_of_points():
    assert "DISAGREES" in judged([3.5])
    assert "Verdict: agrees" in judged([3.5] + [0] * 150)
    assert "at n = 32: z = -4.50" in judged([-4.5] + [0] * 150)


def test_the_verdict_sees_a_small_shift_of_a_whole_series():
    assert "one-fifth-ga:limit=log as a whole" in judged([1.2] * 18)
