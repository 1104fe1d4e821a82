"""What the tests of experiments share."""

import time
from pathlib import Path

import pytest

import onell
from onell._cli import main

ALGORITHMS = [onell.FastGA(limit="log"), onell.RLS()]
# On a much smaller formula, RLS could sit in a local optimum for ever.
PROBLEMS = [onell.OneMax(40), onell.OneMax(64), onell.PlantedSat(128)]
VERSION_1 = Path(__file__).parents[1] / "releases" / "version-1.csv"
HEADER = VERSION_1.read_text("utf-8").splitlines()[0]


def grid(runs=6, **options):
    return onell.experiment(ALGORITHMS, PROBLEMS, runs, **options)


def timeless(runs):
    """The rows without their seconds, which alone may differ."""
    return [row._replace(seconds=0) for row in runs]


def command(capsys, *words):
    """The exit status, output and errors of the command line."""
    try:
        status = main([str(word) for word in words])
    except SystemExit as stop:
        status = stop.code
    return status, *capsys.readouterr()


def refusal(capsys, *words):
    """The one line with which the command line refuses. It exits with 2, and prints no more."""
    status, output, errors = command(capsys, *words)
    assert (status, output, errors.count("\n")) == (2, "", 1)
    return errors


def written(path, runs):
    """Load a file of made-up runs: (algorithm, n, evaluations, stop, fitness) each."""
    lines = [
        f'onemax,{n},"{algorithm}",{run},{run},,,{spent},1,1,{fitness},{stop},counts,0.5,0.1.0,'
        "seed=1,,,,onell-1"
        for run, (algorithm, n, spent, stop, fitness) in enumerate(runs, 1)
    ]
    path.write_text("\n".join([HEADER, *lines, ""]), "utf-8")
    return onell.load(path)


def logged(folder):
    """Each run as iohinspector sees it: its names, its totals and its rows."""
    manager = pytest.importorskip("iohinspector").DataManager()
    manager.add_folder(str(folder))
    data = manager.load(monotonic=False).partition_by("data_id", as_dict=True)
    assert all(function.maximization for function in manager.functions)
    return sorted(
        (
            *(run[name] for name in ("function_name", "dimension", "algorithm_name")),
            *(run["evals"], run["best_y"]),
            data[run["data_id"],].select("evaluations", "raw_y").rows(),
        )
        for run in manager.overview.iter_rows(named=True)
    )


def wait_until(condition):
    """Wait for another process or thread. The limit only keeps a failure from hanging."""
    give_up = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < give_up
        time.sleep(0.01)


def rows_in(path):
    return max(0, path.read_bytes().count(b"\n") - 1) if path.exists() else 0
