"""Checks all of a release that can be checked on x86-64 Linux without a container engine.

It needs the release extra, and works on what is committed. The wheel and the sdist stay in dist/.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from glob import glob
from pathlib import Path
from zipfile import ZipFile

from cross_compile import check_other_platforms

ROOT = Path(__file__).resolve().parent.parent
SELECTION = {
    "linux": [f"{c}linux_{cpu}" for c in ("many", "musl") for cpu in ("x86_64", "aarch64")],
    "macos": ["macosx_x86_64", "macosx_arm64"],
    "windows": ["win_amd64"],
}


def run(*command: object, **options: object) -> str:
    print("+", *command, flush=True)
    return subprocess.check_output([str(word) for word in command], text=True, **options)


def tool(*command: object, **options: object) -> str:
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"  # for patchelf
    # Some Pythons link extensions with a RUNPATH into their own folder, unless told otherwise.
    environment = os.environ | {"PATH": path, "LDSHARED": "cc -shared"}
    return run(sys.executable, "-m", *command, env=environment, **options)


def expect(condition: object, fault: str) -> None:
    if not condition:
        sys.exit(f"not ready: {fault}")


def build(source: Path) -> Path:
    """The sdist, and from it the wheel as it would be published."""
    tool("build", source, "--outdir", "built")
    (sdist,), (plain,) = glob("built/*.tar.gz"), glob("built/*.whl")
    shutil.rmtree(ROOT / "dist", ignore_errors=True)
    tool("auditwheel", "repair", "--strip", "--wheel-dir", ROOT / "dist", plain)
    shutil.copy(sdist, ROOT / "dist")
    (wheel,) = (ROOT / "dist").glob("*.whl")
    tool("abi3audit", "--strict", wheel)
    tool("twine", "check", "--strict", *(ROOT / "dist").iterdir())
    with ZipFile(wheel) as archive:
        names = archive.namelist()
        core = archive.extract("onell/_core.abi3.so", "unpacked")
        page = archive.read(next(name for name in names if name.endswith("METADATA"))).decode()
    expect("## Limits" in page and "](docs" not in page, "the index's page has dead links")
    expect({"onell/py.typed", "onell/_core.pyi"} <= set(names), "the wheel lacks its types")
    expect(not [n for n in names if n.endswith((".c", ".h", ".pxi"))], "the wheel holds sources")
    expect(not re.search("RUNPATH|RPATH", run("readelf", "-d", core)), "the core has a RUNPATH")
    return wheel


def pythons() -> list[str]:
    """One of each version from 3.11 that is on the PATH or in pyenv, oldest first."""
    pyenv = os.environ.get("PYENV_ROOT", os.path.expanduser("~/.pyenv"))
    candidates = [sys.executable, *glob(f"{pyenv}/versions/3.*/bin/python")]
    candidates += filter(None, (shutil.which(f"python3.{minor}") for minor in range(11, 30)))
    found: dict[int, str] = {}
    for python in candidates:
        probe = [python, "-c", "import ensurepip, sys; print(sys.version_info.minor)"]
        done = subprocess.run(probe, capture_output=True)
        if done.returncode == 0 and int(done.stdout) >= 11:
            found.setdefault(int(done.stdout), python)
    return [found[minor] for minor in sorted(found)]


def try_as_user(python: str, *requirements: object, compiler: bool = False) -> None:
    with tempfile.TemporaryDirectory() as home:
        run(python, "-m", "venv", f"{home}/venv")
        pip, onell = f"{home}/venv/bin/pip", f"{home}/venv/bin/onell"
        binary = [] if compiler else ["--only-binary", ":all:"]
        environment = os.environ | ({} if compiler else {"CC": "false"})
        run(pip, "install", "-q", *binary, *requirements, env=environment)
        installed = run(pip, "freeze")
        expect("cython" not in installed.lower(), "Cython was installed")
        job = "run -a fast-ga -a rls -p onemax -n 2^16 --runs 20"
        print(installed, run(onell, *job.split(), cwd=home))
        print(run(onell, *["expect", "-a", "fast-ga", "-p", "onemax", "-n", "32"], cwd=home))
        solved = run(onell, "solve", ROOT / "examples/petersen.cnf", "--seed", 1, cwd=home)
        expect("s OPTIMUM FOUND" in solved, "the example formula was not solved")


def check_selection(source: Path) -> None:
    for platform, wanted in SELECTION.items():
        command = ["cibuildwheel", "--print-build-identifiers", "--platform", platform]
        selected = tool(*command, "--archs", "all", cwd=source).split()
        for name in wanted:
            expect(f"cp311-{name}" in selected, f"cibuildwheel does not select cp311-{name}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--aarch64-root",
        type=lambda text: Path(text).resolve(),
        help="an arm64 Debian tree with usr/bin/python3.11, to run the core under qemu-user",
    )
    options = parser.parse_args()
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    oldest = [requirement.replace(">=", "==") for requirement in project["dependencies"]]
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        source = Path(scratch) / "source"
        run("git", "clone", "-q", ROOT, source)
        check_selection(source)
        wheel = build(source)
        versions = pythons()
        for python in versions:
            try_as_user(python, wheel)
        try_as_user(versions[0], wheel, *oldest)
        try_as_user(sys.executable, f"git+{source.as_uri()}", compiler=True)
        check_other_platforms(source, wheel, options.aarch64_root)
    print("Ready:", *sorted(path.name for path in (ROOT / "dist").iterdir()))


if __name__ == "__main__":
    main()
