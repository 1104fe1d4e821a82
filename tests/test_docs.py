"""Every example runs: the scripts, and each page's `python` blocks and `onell` commands."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from onell._cli import main

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(r"^```(python|sh|text)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
needs_cc = pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler named cc")


def without_seconds(printed):
    """A summary's last column differs from run to run."""
    rows = [line.split() for line in printed.splitlines()]
    return [row[:-1] for row in rows] if rows and rows[0][-1:] == ["seconds"] else rows


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=lambda p: p.name
)
def test_a_pages_examples_run(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code in BLOCK.findall(page.read_text("utf-8")):
        printed = capsys.readouterr().out
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
        elif language == "sh":
            for command in re.findall(r"(?:^|/bin/)onell (.*)", code.replace("\\\n", ""), re.M):
                assert main(shlex.split(command, comments=True)) == 0, command
        elif page.name.startswith("tutorial"):  # it shows what the block before has printed
            assert without_seconds(printed) == without_seconds(code)


@pytest.mark.parametrize(
    ("script", "said", "made"),
    [
        ("select_features.py", "a cache: 0.8", None),
        pytest.param("ring.py", "of the optimum: 0.9", "ring.so", marks=needs_cc),
        ("gymnasium_environment.py", "the square root: ", None),
        ("tune_with_optuna.py", "tuned: ", None),
        ("new_rule.py", "patience", "new_rule.png"),
        ("benchmark_with_ioh.py", "ioh-data", "ioh-data/FastGA/IOHprofiler_f19_IsingRing.json"),
    ],
)
def test_an_example_script_runs(script, said, made, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(ROOT / "examples" / script)
    assert said in capsys.readouterr().out
    assert made is None or (tmp_path / made).stat().st_size > 0
