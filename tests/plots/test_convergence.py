"""The best fitness over time, against quantiles that are taken at every evaluation."""

import dataclasses
import math
import sys
import tracemalloc
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from support.plots import legend

import onell
from onell import plots
from onell.plots import _quantiles

Figure = pytest.importorskip("matplotlib.figure").Figure
NAN, INF = math.nan, math.inf
PAIR = [onell.FastGA(), onell.RLS()]
PETERSEN = Path(__file__).parents[2] / "examples" / "petersen.cnf"


def naive(results, band=0.5):
    """The lower edge, the median and the upper edge after each evaluation."""
    table = np.empty((len(results), max(result.evaluations for result in results)))
    for row, result in zip(table, results, strict=True):
        for at, fitness in zip(result.trace.evaluations, result.trace.fitness, strict=True):
            row[at - 1 :] = float(fitness)
    return np.quantile(table, [(1 - band) / 2, 0.5, (1 + band) / 2], axis=0)


def drawn(ax, curve=0):
    """The same, read from the line and from the outline of the band."""
    x, y = ax.lines[curve].get_data()
    assert ax.lines[curve].get_drawstyle() == "steps-post"
    found = np.full((3, x[-1]), NAN)
    for at, median in zip(x, y, strict=True):
        found[1, at - 1 :] = median
    for path in ax.collections[curve].get_paths():
        for (x0, y0), (x1, y1) in zip(path.vertices[:-1], path.vertices[1:], strict=True):
            assert x0 == x1 or y0 == y1
            span = slice(int(min(x0, x1)) - 1, int(max(x0, x1)) - 1)
            found[0, span], found[2, span] = (
                np.fmin(found[0, span], y0),
                np.fmax(found[2, span], y0),
            )
        if not np.isnan(y[-1]):  # the outline turns back at the last evaluation
            turn = (len(path.vertices) - 3) // 2
            found[::2, -1] = path.vertices[turn : turn + 2, 1]
    return found


def assert_shows(ax, results, band=0.5, curve=0):
    expected, found = naive(results, band), drawn(ax, curve)
    np.testing.assert_allclose(found, expected, rtol=1e-12, atol=1e-12)


def traced(*values):
    """A run whose evaluations give these values in turn; each must be a new best or a repeat."""
    rows = [i for i, value in enumerate(values) if not i or value is not values[i - 1]]
    fitness = np.array([values[i] for i in rows], object)
    trace = onell.Trace(np.array(rows) + 1, fitness, np.ones(len(rows)))
    result = onell.RLS().run(onell.OneMax(1), seed=1)
    return dataclasses.replace(result, evaluations=len(values), found_at=rows[-1] + 1, trace=trace)


def replays(rows, *objects, **options):
    return [row.replay(*objects, trace=True, **options) for row in rows]


@pytest.mark.parametrize(("count", "band"), [(1, 0.5), (6, 0.5), (7, 0.9), (8, 1)])
@pytest.mark.parametrize("options", [{}, {"budget": 90}, {"target": 36, "distance": 30}])
def test_rows_give_the_quantiles_at_every_evaluation(ax, count, band, options):
    runs = onell.experiment(PAIR, onell.OneMax(40), count, jobs=1, **options)
    assert runs.plot("convergence", ax, band=band) is ax
    assert legend(ax) == ["fast-ga", "rls"]
    for curve, name in enumerate(legend(ax)):
        assert_shows(ax, replays(runs.select(algorithm=name)), band, curve)


def test_some_rows_and_rows_that_the_clock_cut(ax):
    runs = onell.experiment(PAIR, onell.Jump(60, 9), 3, jobs=1, time_limit=0.001)
    rows = [row for row in runs if row.run < 3]
    plots.convergence(rows, ax, band=0, log=True)
    ends = [max(row.evaluations for row in pair) for pair in (rows[:2], rows[2:])]
    assert [line.get_xdata()[-1] for line in ax.lines] == ends
    assert (ax.get_xscale(), len(ax.collections)) == ("log", 0)


@pytest.mark.parametrize("optimize", [onell.maximize, onell.minimize])
@pytest.mark.parametrize("unit", [0.37, 3**50, Fraction(1, 3), Decimal("0.1")])
def test_results_of_any_number_type_and_direction(ax, optimize, unit):
    def f(x):
        return int(x @ np.arange(-5, 15)) * unit

    results = [optimize(f, 20, budget=40 + 9 * seed, seed=seed, trace=True) for seed in range(6)]
    plots.convergence({"_all": iter(results), "$one": results[0]}, ax)
    assert legend(ax) == ["_all", r"\$one"]
    assert_shows(ax, results)
    assert_shows(ax, results[:1], curve=1)


@pytest.mark.parametrize(("unit", "power"), [(10**400, 400), (Decimal("1e999"), 999), (1e307, 307)])
def test_fitness_too_large_to_draw_gets_a_unit(ax, unit, power):
    large = [traced(0, 2 * unit), traced(unit, 4 * unit)]
    plots.convergence({"large": large, "less": traced(0, Fraction(unit) / 10)}, ax)
    assert ax.get_ylabel() == f"Best fitness / $10^{{{power}}}$"
    assert drawn(ax)[1] == pytest.approx([0.5, 3])
    assert drawn(ax, 1)[1] == pytest.approx([0, 0.1])
    ax.figure.draw_without_rendering()


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("worst", [NAN, -INF])
def test_nan_and_infinities_keep_their_rank_and_leave_gaps(ax, sign, worst):
    bad, best = sign * worst, sign * INF
    results = [
        traced(bad, bad, bad, sign * 1),
        traced(bad, sign * 2, sign * 3, sign * 4, best),
        traced(sign * 5, sign * 6, sign * 7, sign * 8, best),
    ]
    with pytest.warns(UserWarning, match="3 runs: .*infinite or NaN"):
        plots.convergence(results, ax, band=1)
    low, median, high = (sign * drawn(ax))[::sign]
    np.testing.assert_equal(median, [NAN, 2, 3, 4, NAN])
    np.testing.assert_equal([low, high], [[NAN] * 3 + [1, NAN], [NAN] * 3 + [8, NAN]])


def test_nan_has_no_rank_if_no_run_shows_the_direction(ax):
    with pytest.warns(UserWarning, match="NaN"):
        plots.convergence({"a": [traced(NAN, 1), traced(2), traced(3)], "b": traced(NAN)}, ax)
    np.testing.assert_equal(drawn(ax)[1], [NAN, 2])
    assert legend(ax) == ["a", "b (no finite median)"]


def test_runs_without_an_evaluation_are_left_out(ax):
    empty = onell.RLS().run(onell.OneMax(9), budget=0, trace=True)
    infeasible = onell.maximize(sum, 9, budget=9, seed=1, trace=True, constraint=lambda x: 1)
    with pytest.warns(UserWarning, match="no evaluation") as caught:
        plots.convergence({"some": [empty, traced(1, 2)], "none": [infeasible]}, ax)
    assert [warning.filename for warning in caught] == [__file__] * 2
    assert (legend(ax), drawn(ax)[1].tolist()) == (["some"], [1, 2])
    with pytest.raises(ValueError, match="none made an evaluation"):
        plots.convergence(onell.experiment(onell.RLS(), onell.OneMax(9), 2, budget=0), ax)


def test_long_runs_are_exact_on_a_grid(ax, monkeypatch):
    for name, value in (("_MOST_STEPS", 700), ("_GRID_POINTS", 100), ("_MOST_CELLS", 100)):
        monkeypatch.setattr(_quantiles, name, value)
    runs = onell.experiment(onell.FastGA(), onell.OneMax(1000), 6, jobs=1)
    plots.convergence(runs, ax)
    x, expected = ax.lines[0].get_xdata(), naive(replays(runs))
    assert 100 < len(x) <= 202 and x[-1] == expected.shape[1]
    np.testing.assert_allclose(drawn(ax)[:, x - 1], expected[:, x - 1])
    for at in np.flatnonzero(drawn(ax)[1] != expected[1]) + 1:
        assert x[np.searchsorted(x, at)] - at <= min(x[-1] / 100 + 1, at / 10 + 1)


def test_long_traces_are_not_all_kept(ax):
    runs = onell.experiment(onell.RLS(), onell.OneMax(10**6), 30, jobs=1, budget=200_000)
    whole = 30 * 24 * len(runs[0].replay(trace=True).trace)
    tracemalloc.start()
    try:
        plots.convergence(runs, ax)
        assert tracemalloc.get_traced_memory()[1] < whole / 3
    finally:
        tracemalloc.stop()


def test_each_problem_and_size_gets_a_panel_unless_axes_are_given(ax):
    problems = [onell.LeadingOnes(8), onell.OneMax(8), onell.OneMax(16)]
    runs = onell.experiment(PAIR, problems, 3, jobs=1)
    panels = plots.convergence(runs, Figure()).figure.axes
    titles = ["leading-ones, n = 8", "onemax, n = 8", "onemax, n = 16"]
    assert [panel.get_title() for panel in panels] == titles
    assert_shows(panels[2], replays(runs.select(n=16, algorithm="rls")), curve=1)
    assert len({panel.lines[1].get_color() for panel in panels}) == 1
    assert legend(plots.convergence(runs, ax))[-1] == "rls, onemax, n = 16"


def test_many_labels_get_panels():
    figure = plots.convergence({f"{i}": traced(0, i) for i in range(1, 15)}, Figure()).figure
    assert [len(panel.lines) for panel in figure.axes] == [7, 7]


def test_labels_and_a_start_are_given_again(ax, tmp_path):
    given = {
        "algorithms": {"mine": onell.CustomGA(lambda step: 2), "named": onell.RLS()},
        "problems": {"f": [onell.Function(lambda x: x.sum() / 3, 12)]},
        "start": [0] * 12,
    }
    onell.experiment(**given, runs=4, jobs=1, budget=30, out=tmp_path / "runs.csv")
    runs = onell.load(tmp_path / "runs.csv")
    for name in given:
        with pytest.raises(ValueError, match=f"cannot be replayed; .* {name}="):
            plots.convergence(runs, ax, **given | {name: None})
    with pytest.raises(ValueError, match=r"problems\['f'\] .* n = 12"):
        plots.convergence(runs, ax, **given | {"problems": {"f": onell.OneMax(5)}})
    with pytest.raises(ValueError, match="run 1 of mine on f at n = 12 differs"):
        plots.convergence(runs, ax, **given | {"problems": {"f": onell.OneMax(12)}})
    assert not ax.lines
    given["problems"]["f"].insert(0, onell.OneMax(5))
    plots.convergence(runs, ax, **given)
    objects = given["algorithms"]["mine"], given["problems"]["f"][1]
    assert_shows(ax, replays(runs.select(algorithm="mine"), *objects, start=given["start"]))


def test_a_formula_is_read_from_its_path_or_given(ax, tmp_path):
    path = tmp_path / "formula.cnf"
    path.write_bytes(PETERSEN.read_bytes())
    formula = onell.MaxSat.read(path)
    runs = onell.experiment(onell.FastGA(), formula, 3, jobs=1, budget=50)
    plots.convergence(runs, ax)
    path.unlink()
    with pytest.raises(ValueError, match=r"no file .*problems="):
        plots.convergence(runs, ax)
    plots.convergence(runs, ax, problems={runs[0].problem: formula})
    for curve in (0, 1):
        assert_shows(ax, replays(runs, None, formula), curve=curve)


@pytest.mark.parametrize("column", ["seed", "fitness", "found_at", "evaluations"])
@pytest.mark.parametrize("change", [1, -1])
def test_a_replay_that_differs_from_its_row_is_refused(ax, column, change):
    row = onell.experiment(onell.StaticGA(8), onell.OneMax(500), 1)[0]
    with pytest.raises(ValueError, match="differs from its row"):
        plots.convergence(row._replace(**{column: getattr(row, column) + change}), ax)


def test_a_fitness_that_a_spreadsheet_rounded_still_agrees(ax):
    problems = {"thirds": onell.Function(lambda x: x.sum() / 3 + 0.1, 20)}
    row = onell.experiment(onell.RLS(), problems, 1, budget=30)[0]
    plots.convergence(row._replace(fitness=float(f"{row.fitness:.10g}")), ax, problems=problems)
    assert ax.lines[0].get_ydata()[-1] == row.fitness


@pytest.mark.parametrize(
    "options",
    [
        *({"runs": runs} for runs in (3, "runs.csv", [], {}, {"a": []}, {1: traced(1)}, [None])),
        {"runs": onell.RLS().run(onell.OneMax(5), seed=1)},
        *({"band": band} for band in (-0.1, 50, NAN, "sd", True)),
        *({"algorithms": given} for given in (PAIR, {"a": "rls"})),
        {"problems": {"f": sum}},
        {"log": 1},
        {"ax": 1},
    ],
)
def test_a_bad_argument_is_named(ax, options):
    with pytest.raises((TypeError, ValueError), match=next(iter(options))):
        plots.convergence(**{"runs": traced(1), "ax": ax} | options)


def test_a_missing_matplotlib_is_reported_before_any_replay(monkeypatch):
    runs = onell.experiment(onell.RLS(), onell.OneMax(9), 1)
    monkeypatch.setitem(sys.modules, "matplotlib.axes", None)
    monkeypatch.delattr(onell.Row, "replay")
    with pytest.raises(ModuleNotFoundError, match=r"onell\[plot\]"):
        plots.convergence(runs)
