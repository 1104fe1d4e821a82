"""Where runs are made, how many at a time, and how they are stopped."""

import multiprocessing
import os
import sqlite3
import sys
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from types import SimpleNamespace

import pytest

import onell
from onell._base import machine


def test_one_job_runs_in_the_calling_thread():
    with closing(sqlite3.connect(":memory:")) as database:
        problem = onell.Function(lambda x: database.execute("select 7").fetchone(), 4)
        runs = onell.experiment(onell.RLS(), {"f": problem}, 3, budget=2, jobs=1)
    assert [row.fitness for row in runs] == [7] * 3


def test_an_interrupt_in_the_calling_thread_keeps_the_finished_runs():
    values = iter(range(5))

    def f(x):
        if (value := next(values, None)) is None:
            raise KeyboardInterrupt
        return value

    with pytest.raises(KeyboardInterrupt) as caught:
        onell.experiment(onell.RLS(), {"f": onell.Function(f, 4)}, 9, budget=1, jobs=1)
    assert len(caught.value.runs) == 5


def test_an_error_frees_a_process_pool_of_endless_runs():
    problems = {"endless": onell.Jump(200, 50), "faulty": onell.Function(str, 4, 1)}
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        futures, submit = [], pool.submit
        pool.submit = lambda call: futures.append(submit(call)) or futures[-1]
        with pytest.raises(TypeError, match="one real number"):
            onell.experiment(onell.RLS(), problems, 1, executor=pool, time_limit=60)
        assert futures[0].done() and not futures[0].result().count


VERSION_2 = {
    "own": "0::/job/step",
    "job/step/cpu.max": "max 100000",
    "job/cpu.max": "250000 100000",
    "job/step/memory.max": "max",
    "job/memory.max": "9000",
    "job/memory.current": "5000",
    "job/memory.stat": "anon 4000\ninactive_file 1000",
}
VERSION_1 = {  # in a container, the host's path to the group is not there
    "own": "3:cpu,cpuacct:/docker/a\n4:memory:/docker/a",
    "cpu/cpu.cfs_quota_us": "200000",
    "cpu/cpu.cfs_period_us": "100000",
    "memory/memory.limit_in_bytes": "9000",
    "memory/memory.usage_in_bytes": "5000",
    "memory/memory.stat": "total_inactive_file 1000",
}


@pytest.mark.parametrize("files", [VERSION_1, VERSION_2])
def test_a_containers_limits_are_respected(tmp_path, monkeypatch, files):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    monkeypatch.setattr(machine, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(machine, "_GROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    assert (machine.cores(), machine.memory()) == (2, 5000)


def test_a_notebook_gets_a_bar(monkeypatch, capsys):
    notebook = SimpleNamespace(get_ipython=lambda: SimpleNamespace(kernel=object()))
    monkeypatch.setitem(sys.modules, "IPython", notebook)
    onell.experiment(onell.RLS(), onell.OneMax(8), 3)
    assert "/3 runs" in capsys.readouterr().err
