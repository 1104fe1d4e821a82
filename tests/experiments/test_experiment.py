"""Rows depend on the grid's point alone, wherever and whenever they are made."""

import itertools
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pytest
from support.experiments import ALGORITHMS, PROBLEMS, grid, timeless

import onell
from onell import RLS, FastGA, OneMax, experiment
from onell._base import machine
from onell._experiments.progress import seconds_left
from onell._experiments.workers import Workers
from onell._results.points import Point


def test_rows_are_the_same_for_any_workers():
    alone = timeless(grid(jobs=1))
    assert len(alone) == 36
    assert timeless(grid(jobs=5)) == alone
    with ThreadPoolExecutor(3) as threads:
        assert timeless(grid(executor=threads)) == alone
        assert threads.submit(int).result() == 0  # it is still the caller's
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as processes:
        assert timeless(grid(executor=processes)) == alone


def test_a_grid_grows_without_changing_old_rows():
    small = experiment(ALGORITHMS[1], PROBLEMS[1], 3)
    assert set(timeless(small)) < set(timeless(grid()))


def test_seeds_differ_and_survive_a_spreadsheet():
    seeds = [row.seed for seed in (1, 2) for row in grid(50, seed=seed)]
    assert len(set(seeds)) == 600
    assert 10**10 < max(seeds) < 10**11


def test_a_label_changes_no_run():
    labelled = experiment({"baseline": RLS()}, {"easy": [OneMax(40), OneMax(64)]}, 3)
    plain = experiment(RLS(), [OneMax(40), OneMax(64)], 3)
    assert [row.evaluations for row in labelled] == [row.evaluations for row in plain]
    assert (labelled.summary()[0]["algorithm"], labelled[0].algorithm) == ("baseline", "rls")


@pytest.mark.parametrize(
    "options", [{}, {"budget": 90}, {"target": 35}, {"distance": 5}, {"engine": "patch"}]
)
def test_any_row_can_be_replayed_alone(options):
    for row in grid(2, **options):
        result = row.replay()
        again = result.evaluations, result.iterations, result.found_at, result.fitness, result.stop
        assert again == (row.evaluations, row.iterations, row.found_at, row.fitness, row.stop)


def test_a_run_that_the_clock_cut_is_replayed_to_the_same_evaluation():
    (row,) = experiment(RLS(), onell.Jump(60, 20), 1, time_limit=0.1)
    assert row.stop == "time"
    assert (row.replay().evaluations, row.replay().fitness) == (row.evaluations, row.fitness)


def test_a_replay_asks_for_what_a_row_cannot_hold():
    problem = onell.Function(lambda x: int(x.sum()), 10, optimum=10)
    (row,) = experiment(RLS(), {"mine": problem}, 1, start=[0] * 10)
    with pytest.raises(ValueError, match="problem="):
        row.replay()
    with pytest.raises(ValueError, match="start="):
        row.replay(problem=problem)
    with pytest.raises(ValueError, match="problem is not"):
        row.replay(problem=OneMax(11))
    assert row.replay(problem=problem, start=[0] * 10).evaluations == row.evaluations


def test_lambdas_work_with_the_default_workers():
    calls = []
    problem = onell.Function(lambda x: calls.append(0) or -0.5 * x.sum(), 16, optimum=0)
    algorithms = {"two": onell.CustomGA(lambda step: 2), "fast": FastGA()}
    runs = experiment(algorithms, {"zeros": problem}, 5)
    assert {(row.stop, row.fitness) for row in runs} == {("optimum", 0)}
    assert len(calls) == sum(row.evaluations for row in runs)


def test_a_formula_is_recognised_by_its_content(tmp_path):
    first, second, out = tmp_path / "a.cnf", tmp_path / "b.cnf", tmp_path / "runs.csv"
    for path in (first, second):
        path.write_text("p cnf 3 3\n1 2 0\n-1 3 0\n2 -3 0\n")
    old = experiment(RLS(), onell.MaxSat.read(first), 3, budget=50, out=out)
    experiment(RLS(), onell.MaxSat.read(second), 3, budget=50, out=out)
    assert len(onell.load(out)) == 3
    assert old[0].replay().evaluations == old[0].evaluations
    first.write_text("p cnf 3 3\n1 2 0\n-1 3 0\n2 3 0\n")
    experiment(RLS(), onell.MaxSat.read(first), 3, budget=50, out=out)
    assert len(onell.load(out)) == 6
    with pytest.raises(ValueError, match="problem is not"):
        old[0].replay()


@pytest.mark.filterwarnings("ignore:the function is noisy")
def test_an_error_in_a_run_reaches_the_caller_and_keeps_the_rows_before_it(tmp_path):
    calls = iter(range(35))
    problem = onell.Function(lambda x: 1 / (34 - next(calls)), 8)
    with pytest.raises(ZeroDivisionError) as caught:
        experiment(RLS(), {"f": problem}, 9, budget=10, jobs=1, out=tmp_path / "runs.csv")
    assert any("run 4 of rls on f" in note for note in caught.value.__notes__)
    assert [row.run for row in onell.load(tmp_path / "runs.csv")] == [1, 2, 3]


@pytest.fixture
def waits(monkeypatch):
    """The batches that were out at each wait. All that may start are sent before a wait."""
    waits, wait = [], Workers.wait

    def recording(workers, batches, attend):
        waits.append(batches)
        return wait(workers, batches, attend)

    monkeypatch.setattr(Workers, "wait", recording)
    return waits


@pytest.mark.parametrize(("instances", "together"), [(0.5, 1), (2.9, 2), (100, 4)])
def test_no_more_instances_start_than_memory_holds(monkeypatch, waits, instances, together):
    problem = onell.PlantedSat(100)
    monkeypatch.setattr(machine, "memory", lambda: int(instances * problem._memory("patch")))
    with ThreadPoolExecutor(4) as executor:
        assert len(experiment(RLS(), problem, 8, executor=executor)) == 8
    assert max(map(len, waits)) == together


def test_short_runs_are_batched(monkeypatch, waits):
    clock = SimpleNamespace(perf_counter=itertools.count(step=1e-5).__next__)  # 10 µs a run
    monkeypatch.setattr("onell._experiments.batch.time", clock)
    with ThreadPoolExecutor(1) as executor:
        assert len(experiment(RLS(), OneMax(4), 2000, executor=executor)) == 2000
    assert 0 < len(set().union(*waits)) < 10


def test_the_time_left_allows_for_larger_sizes():
    def backlog(n, finished, seconds, unfinished):
        task = SimpleNamespace(point=Point("onemax", n, "rls", None, None, "", "", "", ""))
        return SimpleNamespace(task=task, finished=finished, seconds=seconds, unfinished=unfinished)

    assert seconds_left([backlog(10, 0, 0, 5)]) is None
    assert seconds_left([backlog(10, 4, 2.0, 6), backlog(1000, 0, 0, 10)]) == 3 + 500


def test_the_bar_shows_the_time_left_only_when_asked(capsys):
    slow = {"f": onell.Function(lambda x: time.sleep(0.2) or 0, 4)}
    experiment(RLS(), slow, 4, budget=1, jobs=1, progress=True)
    assert "left" in capsys.readouterr().err
    grid(1)
    assert capsys.readouterr() == ("", "")


def test_runs_are_a_sequence_and_a_frame():
    runs = grid(2)
    rows = list(runs)
    assert [runs[i] for i in range(-12, 12)] == rows + rows
    with pytest.raises(IndexError):
        runs[12]
    frame = runs.to_pandas()
    assert list(frame.itertuples(index=False, name=None)) == rows
    assert frame["fitness"].dtype == np.int64
    assert list(runs.select(n=64, algorithm="rls")) == rows[6:8]
    with pytest.raises(ValueError, match="there are onemax, planted-3sat"):
        runs.select(problem="jump")


def test_a_repeated_algorithm_is_run_once():
    assert len(experiment([RLS(), RLS()], OneMax(8), 2)) == 2
    with pytest.warns(UserWarning, match="b on onemax is the same as a"):
        assert len(experiment({"a": RLS(), "b": RLS()}, OneMax(8), 2)) == 2


NUMBERS = ["3", None, -2, 1.5, float("nan"), True, 10**400, np.array([1, 2])]
BAD = {
    "algorithms": [None, "rls", [], {}, RLS, [RLS(), 3], {3: RLS()}, {"a\nb": RLS()}, {" ": RLS()}],
    "problems": [None, "onemax", [], 8, RLS(), onell.Function(sum, 4, optimum=4)],
    "runs": [0, *NUMBERS],
    "seed": ["3", -2, 1.5, float("nan"), 10**400, [1.5]],
    "jobs": [0, *NUMBERS],
    "executor": ["threads", 2, ThreadPoolExecutor],
    "out": [1, "-", "", "a\0b", True],
    "ioh": [1, ""],
    "progress": ["yes", 1],
    "budget": [-1, "many", float("nan")],
    "time_limit": [-1, "1", float("nan")],
    "target": ["high", float("nan")],
    "distance": [9, -1],
    "start": [[1], "01010101"],
    "engine": ["fast"],
    "trace": [True],
    "budjet": [10],
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_argument_is_named_before_anything_is_written(tmp_path, name):
    good = {"algorithms": RLS(), "problems": OneMax(8), "runs": 2, "out": tmp_path / "runs.csv"}
    for value in BAD[name]:
        with pytest.raises((TypeError, ValueError), match=name):
            experiment(**good | {name: value})
    assert not list(tmp_path.iterdir())
