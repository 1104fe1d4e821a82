"""The pictures show the numbers that they should."""

import numpy as np
import pytest
from support.experiments import VERSION_1, written
from support.plots import legend

import onell
from onell import plots

Figure = pytest.importorskip("matplotlib.figure").Figure


@pytest.fixture
def runs_of(tmp_path):
    return lambda *runs: written(tmp_path / "runs.csv", runs)


def solved(algorithm, n, *evaluations):
    return [(algorithm, n, spent, "optimum", n) for spent in evaluations]


@pytest.mark.parametrize("error", ["sd", "ci"])
def test_scaling_shows_means_and_bars(runs_of, ax, error):
    runs = runs_of(*solved("rls", 20, 120, 160), *solved("rls", 10, 10, 20, 30))
    assert runs.plot(ax=ax, error=error) is ax
    line, _, (bars,) = ax.containers[0]
    assert line.get_xydata().tolist() == [[10, 2], [20, 7]]
    ends = [runs.summary()[0][end] for end in ("ci_low", "ci_high")] if error == "ci" else [1, 3]
    assert bars.get_segments()[0][:, 1] == pytest.approx(ends)


def test_cut_off_runs_are_marked_or_reported(runs_of, ax):
    cut = [("rls", 10, 50, "budget", 9), ("rls", 20, 50, "budget", 9)]
    with pytest.warns(UserWarning, match="rls on onemax at n = 20"):
        plots.scaling(runs_of(*solved("rls", 10, 30), *cut), ax)
    (hollow,) = [line for line in ax.lines if line.get_mfc() == "white"]
    assert hollow.get_xydata().tolist() == [[10, 8]]
    assert "cut off" in legend(ax)[-1]


def test_the_exact_curve_lies_under_the_points_that_have_one(runs_of, ax):
    runs = runs_of(*solved("rls", 1, 2), *solved("rls", 2, 9), *solved("one-fifth-ga", 2, 9))
    with pytest.warns(UserWarning, match="no exact .* for one-fifth-ga on onemax at n = 2: it is"):
        plots.scaling(runs, ax, exact=True, per_n=False)
    (curve,) = [line for line in ax.lines if line.get_alpha()]
    # At n = 2, RLS needs 2 steps from one wrong bit, and 3 from two.
    assert curve.get_ydata() == pytest.approx([1.5, 1 + 2 / 2 + 3 / 4])


def test_the_exact_curve_ends_at_the_target_of_the_runs(ax):
    runs = onell.experiment([onell.RLS()], [onell.OneMax(8)], runs=2, seed=1, distance=4, target=6)
    plots.scaling(runs, ax, exact=True, per_n=False)
    (curve,) = [line for line in ax.lines if line.get_alpha()]
    assert curve.get_ydata() == pytest.approx([1 + 8 / 4 + 8 / 3])


def test_limits_joins_algorithms_that_differ_only_there(runs_of, ax):
    names = "fast-ga:limit=16", "fast-ga:limit=4", "fast-ga", "fast-ga:beta=2.1,limit=sqrt", "ea"
    runs = runs_of(*((name, 100, 100 * y, "optimum", 100) for y, name in enumerate(names, 1)))
    plots.limits(runs, ax)
    assert {bars.get_label(): bars[0].get_xydata().tolist() for bars in ax.containers} == {
        "fast-ga": [[4, 2], [16, 1], [100, 3]],
        "fast-ga:beta=2.1": [[10, 4]],
    }
    assert [line.get_ydata()[0] for line in ax.lines if line.get_label() == "ea"] == [5]
    with pytest.raises(ValueError, match="has a limit"):
        plots.limits(runs.select(algorithm="ea"), ax)


def test_the_distribution_ends_at_the_success_rate(runs_of, ax):
    plots.distribution(runs_of(*solved("rls", 10, 30, 10, 30), ("rls", 10, 50, "budget", 9)), ax)
    assert ax.lines[0].get_xydata().tolist() == [[1, 0], [1, 0.25], [3, 0.75], [5, 0.75]]


def test_a_trace_shows_fitness_and_lambda(ax):
    result = onell.OneFifthGA().run(onell.OneMax(50), seed=1, trace=True)
    assert plots.trace(result, ax) is ax
    assert ax.lines[0].get_xydata()[-1].tolist() == [result.evaluations, 50]
    assert np.array_equal(ax.figure.axes[1].lines[0].get_ydata(), result.trace.lam[1:])
    with pytest.raises(ValueError, match="trace=True"):
        plots.trace(onell.RLS().run(onell.OneMax(5)), ax)


def test_series_differ_in_more_than_colour_and_keep_their_names(ax, tmp_path):
    labels = ["_private", r"$\nonsense{$", *"abcdefgh"]
    algorithms = {label: onell.StaticGA(lam) for lam, label in enumerate(labels, 1)}
    plots.scaling(onell.experiment(algorithms, onell.OneMax(12), 2), ax)
    assert len({bars[0].get_marker() for bars in ax.containers}) == 10
    assert "_private" in legend(ax)
    ax.figure.savefig(tmp_path / "names.svg")


@pytest.mark.parametrize(
    "options", [{"kind": "pie"}, {"ax": 1}, {"error": "se"}, {"per_n": 1}, {"exact": "yes"}]
)
def test_a_bad_argument_is_named(ax, options):
    with pytest.raises((TypeError, ValueError), match=next(iter(options))):
        onell.load(VERSION_1).plot(**{"ax": ax} | options)


@pytest.mark.parametrize(("kind", "algorithms"), [("distribution", 10), ("scaling", 50)])
def test_fifty_curves_get_panels_with_whole_legends(runs_of, kind, algorithms):
    names = [f"fast-ga:beta=2.{i:02},limit=log,counting=textbook" for i in range(algorithms)]
    runs = runs_of(*(run for a in names for n in range(8, 13) for run in solved(a, n, 20, 30)))
    figure = runs.plot(kind, Figure()).figure
    figure.draw_without_rendering()
    assert sum(len(legend(ax)) for ax in figure.axes) == 50
    for ax in figure.axes:
        assert all(
            figure.bbox.contains(*at) for at in ax.get_legend().get_window_extent().corners()
        )


def test_the_fast_ea_has_points_by_limit_beside_its_default_level():
    algorithms = [onell.FastEA(limit=limit) for limit in (None, 2, 4)]
    runs = onell.experiment(algorithms, onell.OneMax(32), 5)
    ax = plots.limits(runs, Figure())
    assert any(list(line.get_xdata()) == [2, 4] for line in ax.lines)
    assert ax.get_xlabel() == "Limit on the rate"
