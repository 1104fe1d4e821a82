"""A real Dask scheduler with worker processes, all on loopback."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
import pytest
from support.experiments import command, grid, rows_in, timeless, wait_until

import onell

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def client():
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(
            n_workers=0, scheduler_kwargs={"dashboard": False}, **local
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def workers(client, tmp_path_factory):
    words = [sys.executable, "-m", "distributed.cli.dask_worker", client.scheduler.address]
    words += ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
    words += ["--nthreads", "1", "--no-nanny", "--local-directory", tmp_path_factory.mktemp("dask")]
    processes = [subprocess.Popen(words, stderr=subprocess.DEVNULL) for _ in range(2)]
    try:
        client.wait_for_workers(2, timeout=120)
        yield processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_gives_the_rows_of_threads(client, workers, capsys, tmp_path):
    assert timeless(grid(executor=client)) == timeless(grid())
    assert timeless(grid(executor=client.get_executor())) == timeless(grid())
    words = "-n", 50, "--runs", 9, "--dask", client.scheduler.address, "--out", tmp_path / "r.csv"
    assert command(capsys, "run", *words)[0] == 0
    local = onell.experiment(onell.FastGA(), onell.OneMax(50), 9)
    assert timeless(onell.load(tmp_path / "r.csv")) == timeless(local)


def test_a_numba_delta_goes_to_the_cluster(client, workers):
    def delta(x, flips):
        return len(flips) - 2 * x[flips].sum()

    problems = {"mine": onell.Function(np.sum, 30, 30, delta=numba.njit(delta))}
    there, here = (onell.experiment(onell.RLS(), problems, 2, executor=e) for e in (client, None))
    assert timeless(there) == timeless(here)


def test_an_error_frees_the_cluster_of_endless_runs(client, workers):
    problems = {"endless": onell.Jump(200, 50), "faulty": onell.Function(lambda x: 1 / 0, 4, 1)}
    with pytest.raises(ZeroDivisionError):
        onell.experiment(onell.RLS(), problems, 1, executor=client, engine="patch")
    wait_until(
        lambda: not any(client.run(lambda dask_worker: len(dask_worker.active_keys)).values())
    )


def test_cancelled_runs_are_an_error_that_says_so(client, workers):
    with ThreadPoolExecutor(1) as background:
        runs = background.submit(
            onell.experiment, onell.RLS(), onell.Jump(200, 50), 1, executor=client, engine="patch"
        )
        wait_until(lambda: any(client.processing().values()))
        client.cancel([distributed.Future(key, client) for key in list(client.futures)])
        with pytest.raises(ConnectionError, match="cancelled"):
            runs.result()


def test_a_worker_that_is_killed_costs_no_row(client, workers, tmp_path):
    out, go = tmp_path / "runs.csv", tmp_path / "go"

    def waiting(x):
        import time

        while not go.exists():
            time.sleep(0.01)
        return int(x.sum())

    def make(**options):
        problems = {"quick": onell.OneMax(9), "waiting": onell.Function(waiting, 9, optimum=9)}
        return onell.experiment(onell.FastGA(), problems, 12, **options)

    def busy():
        return all(client.run(lambda dask_worker: len(dask_worker.active_keys)).values())

    with ThreadPoolExecutor(1) as background:
        runs = background.submit(make, executor=client, out=out)
        try:
            wait_until(lambda: rows_in(out) and busy())
            workers[0].kill()
            wait_until(lambda: len(client.nthreads()) == 1)
        finally:
            go.touch()
    assert timeless(runs.result()) == timeless(onell.load(out)) == timeless(make())
