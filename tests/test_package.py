import doctest
import shutil
import subprocess
import sys
import typing
from pathlib import Path

import pytest

import onell
from onell._base.extras import require


def python(code, **options):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, **options)


def test_importing_and_asking_for_help_load_nothing_heavy():
    heavy = {"scipy", "matplotlib", "pandas", "tqdm", "dask", "ioh", "psutil", "numba"}
    heavy |= {"distributed", "onell._experiments", "onell.theory"}
    code = """
import sys, onell._cli
try:
    onell._cli.main(["--help"])
finally:
    print(*sys.modules)
"""
    words = set(python(code).stdout.split())
    assert {"onell._core", "onell._cli.expect", "onell._cli.reproduce"} <= words
    assert not heavy & words


def test_an_unbuilt_folder_explains_itself(tmp_path):
    unbuilt = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    shutil.copytree(Path(onell.__file__).parent, tmp_path / "onell", ignore=unbuilt)
    assert "pip install -e ." in python("import onell", cwd=tmp_path).stderr


def test_a_missing_extra_gives_the_command_that_installs_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ModuleNotFoundError, match=r'pip install "onell\[plot\]"'):
        require("matplotlib", "plot")


def test_every_public_name_is_documented():
    reference = (Path(__file__).resolve().parent.parent / "docs" / "api.md").read_text("utf-8")
    for name in set(onell.__all__) - {"__version__"}:
        assert getattr(onell, name).__doc__ and f"onell.{name}\n" in reference, name


PUBLIC = [getattr(m, name) for m in (onell, onell.theory, onell.plots) for name in m.__all__]
# pytest's own finder passes over methods, as their classes have moved to public modules.
EXAMPLES = {
    test.name: test
    for value in PUBLIC
    if hasattr(value, "__name__")
    for test in doctest.DocTestFinder(recurse=callable(value)).find(value, module=False)
    if test.examples
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_docstrings_example_runs(name):
    EXAMPLES[name].globs.update({value.__name__: value for value in PUBLIC if callable(value)})
    assert doctest.DocTestRunner().run(EXAMPLES[name]).failed == 0


def test_the_annotations_of_public_classes_resolve():
    classes = [value for value in PUBLIC if isinstance(value, type)]
    assert {name for kind in classes for name in typing.get_type_hints(kind)} > {"beta", "rng", "n"}
