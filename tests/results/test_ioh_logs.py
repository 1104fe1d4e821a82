"""Our IOHprofiler logs, read back by the real iohinspector."""

import itertools
import json

import pytest
from support.experiments import command, grid, logged, timeless, wait_until

import onell

pytest.importorskip("iohinspector")


def expected(runs):
    found = []
    for row in runs:
        trace = row.replay(trace=True).trace
        points = dict(zip(trace.evaluations.tolist(), trace.fitness.tolist(), strict=True))
        points[row.evaluations] = row.fitness
        names = row.problem, row.n, row.algorithm
        found.append((*names, row.evaluations, row.fitness, list(points.items())))
    return sorted(found)


def test_the_command_logs_every_new_best(capsys, tmp_path):
    words = ["-a", "fast-ga", "-a", "rls", "-p", "onemax", "-p", "random-linear", "-n", "1,30"]
    files = "--out", tmp_path / "runs.csv", "--ioh", tmp_path / "logs"
    assert command(capsys, "run", *words, "--runs", 4, "--budget", 120, *files)[0] == 0
    runs = onell.load(tmp_path / "runs.csv")
    assert {"budget", "optimum"} == {row.stop for row in runs}
    assert 1 in {row.evaluations for row in runs}
    assert logged(tmp_path / "logs") == expected(runs)


def test_logging_changes_no_row_and_problems_get_their_own_numbers(tmp_path):
    assert timeless(grid(2, ioh=tmp_path)) == timeless(grid(2))
    onell.experiment(onell.RLS(), onell.Jump(5, 1), 1, ioh=tmp_path)
    indexes = [json.loads(path.read_text()) for path in tmp_path.glob("*/*.json")]
    numbers = {(index["function_name"], index["function_id"]) for index in indexes}
    assert sorted(number for _, number in numbers) == [1, 101, 102]
    assert ("onemax", 1) in numbers


def test_a_log_catches_up_with_the_rows_after_a_crash(tmp_path):
    out, logs = tmp_path / "runs.csv", tmp_path / "logs"
    grid(2, out=out, ioh=logs)
    indexes = {path: path.read_bytes() for path in logs.glob("*/*.json")}
    grid(3, out=out, ioh=logs)
    for path, old in indexes.items():  # as if killed before the indexes were written again
        path.write_bytes(old)
    assert logged(logs) == expected(grid(2))
    runs = grid(4, out=out, ioh=logs)
    assert logged(logs) == expected(runs)
    grid(4, ioh=logs)
    assert logged(logs) == expected(runs)


def test_other_settings_and_damaged_logs_are_refused(tmp_path):
    grid(1, ioh=tmp_path)
    with pytest.raises(ValueError, match="seed 1, not 2"):
        grid(1, ioh=tmp_path, seed=2)
    next(tmp_path.glob("*/*/*.dat")).write_text("")
    with pytest.raises(onell.FormatError, match="remove it"):
        grid(1, ioh=tmp_path)


def test_a_size_that_iohinspector_cannot_read_gets_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="65536"):
        onell.experiment(onell.RLS(), onell.OneMax(2**16), 1, budget=5, ioh=tmp_path)


def test_a_folder_of_version_0_1_0_is_mended_for_iohanalyzer(tmp_path):
    runs = grid(1, ioh=tmp_path)
    new = {path: json.loads(path.read_text()) for path in tmp_path.glob("*/*.json")}
    for path, index in new.items():
        assert (index["version"], index["onell"]["version"]) == ("0.3.3", onell.__version__)
        old = json.loads(path.read_text())
        path.write_text(json.dumps(old | {"version": old["onell"].pop("version")}))
    grid(1, ioh=tmp_path)
    assert {path: json.loads(path.read_text()) for path in new} == new
    assert logged(tmp_path) == expected(runs)


@pytest.mark.parametrize("jobs", [1, 2])
def test_finished_runs_are_readable_during_a_long_one(tmp_path, jobs):
    calls = itertools.count(1)

    def indexed():
        indexes = (json.loads(path.read_text()) for path in tmp_path.glob("*/*.json"))
        return sum(len(index["scenarios"][0]["runs"]) for index in indexes)

    def f(x):
        if next(calls) == 9:
            wait_until(lambda: indexed() == 8)
        return 0

    problems = {"f": onell.Function(f, 4)}
    onell.experiment(onell.RLS(), problems, 9, budget=1, jobs=jobs, ioh=tmp_path)
    assert len(logged(tmp_path)) == 9


def test_a_row_of_another_version_is_logged_only_if_its_replay_is_the_same_run(tmp_path):
    out, arguments = tmp_path / "runs.csv", (onell.RLS(), onell.OneMax(30), 3)
    first, *others = onell.experiment(*arguments, out=out, jobs=1)
    text = out.read_text().replace(f",{onell.__version__},", ",0.0.1,")
    ending = f",{first.iterations},{first.found_at},"
    out.write_text(text.replace(ending, f",{first.iterations},{first.found_at - 1},", 1))
    with pytest.warns(UserWarning, match="onell") as warned:
        onell.experiment(*arguments, out=out, ioh=tmp_path / "logs")
    assert "cannot replay their rows" in str(warned[-1].message)
    assert logged(tmp_path / "logs") == expected(others)
