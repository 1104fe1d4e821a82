"""The results files and logs of a release open in every later one. `recipe.py` made them."""

import shutil
from pathlib import Path

import pytest
import recipe
from support.experiments import logged

import onell

HERE = Path(__file__).parent
each_release = pytest.mark.parametrize(
    "version", sorted(path.parent.name for path in HERE.glob("*/runs.csv"))
)


@each_release
def test_a_results_file_opens_whole(version):
    runs = onell.load(HERE / version / "runs.csv")
    assert len(runs) == 8 and {row.version for row in runs} == {version}


@pytest.mark.parametrize(
    "stored", sorted(HERE.rglob("*.csv")), ids=lambda path: path.relative_to(HERE).as_posix()
)
def test_a_results_file_is_saved_as_it_was(stored, out):
    onell.load(stored).save(out)
    copy, original = (sorted(path.read_text("utf-8").splitlines()) for path in (out, stored))
    assert copy == original


@each_release
def test_an_experiment_goes_on_with_its_file_and_its_logs(version, tmp_path):
    folder = shutil.copytree(HERE / version, tmp_path / version)
    rows, logs = list(onell.load(folder / "runs.csv")), logged(folder / "logs")
    with pytest.warns(UserWarning, match=version):
        runs = recipe.experiment(folder, 3)
    assert [row for row in runs if row.run < 3] == rows and len(runs) == 12
    longer = logged(folder / "logs")
    assert len(logs) == 8 and len(longer) == 12 and all(run in longer for run in logs)
