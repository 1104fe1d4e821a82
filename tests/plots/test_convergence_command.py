"""`onell plot --kind convergence`."""

import pytest
from support.experiments import command, refusal

import onell
from onell.plots import _style

pytest.importorskip("matplotlib")
PLOT = "plot", "runs.csv", "-o", "drawn.svg"


@pytest.fixture(autouse=True)
def runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    algorithms = {"mine": onell.CustomGA(lambda step: 2), "named": onell.RLS()}
    return onell.experiment(algorithms, onell.OneMax(20), 4, jobs=1, out="runs.csv")


@pytest.mark.parametrize(
    ("words", "options"), [("", {}), ("--band 0", {"band": 0}), ("--log", {"log": True})]
)
def test_the_command_draws_what_the_function_does(runs, capsys, tmp_path, words, options):
    done = command(capsys, *PLOT, "--kind", "convergence", "-a", "named", *words.split())
    assert done == (0, "", "")
    ax = onell.plots.convergence(
        runs.select(algorithm="named"), _style.figure_for_file(), **options
    )
    _style.save(ax, "expected.svg")
    assert (tmp_path / "drawn.svg").read_bytes() == (tmp_path / "expected.svg").read_bytes()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--kind convergence", "'mine' is only a label"),
        ("--kind convergence -o nowhere/drawn.svg", "nowhere"),
        ("--kind convergence --band 2", "band must be"),
        ("--kind convergence --absolute", "--absolute can only be used with"),
        ("--band 0", "--band can only be used with --kind convergence"),
        ("--kind trace --log", "--log can only be used with --kind convergence"),
    ],
)
def test_a_mistake_gives_one_line_and_no_picture(capsys, tmp_path, words, cause):
    assert cause in refusal(capsys, *PLOT, *words.split())
    assert not (tmp_path / "drawn.svg").exists()
