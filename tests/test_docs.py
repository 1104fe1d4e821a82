"""Every example runs: the scripts, and each page's `python` blocks and `onell` commands."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from onell._cli import main

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(r"^```(python|sh)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
needs_cc = pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler answers to cc")


def steps(page):
    for language, code in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            yield code
        else:
            for command in re.findall(r"(?:^|/bin/)onell (.*)", code.replace("\\\n", ""), re.M):
                yield shlex.split(command, comments=True)


@pytest.mark.parametrize("page", [p for p in PAGES if any(steps(p))], ids=lambda p: p.name)
def test_a_pages_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for step in steps(page):
        if isinstance(step, str):
            exec(compile(step, page.name, "exec"), names)
        else:
            assert main(step) == 0, step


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
