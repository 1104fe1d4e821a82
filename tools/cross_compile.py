"""Compiles the core for the other platforms with Zig, and runs the aarch64 one under qemu-user."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from zipfile import ZipFile

TARGETS = ["x86_64-linux-musl", "x86_64-macos", "aarch64-macos", "x86_64-windows-gnu"]
FLAGS = ["-DPy_LIMITED_API=0x030B0000", "-fwrapv", "-ffp-contract=off", "-g0", "-fno-sanitize=all"]
# Only this machine's pyconfig.h is at hand. These are the ways in which the others differ.
ABSENT = {
    "musl": "HAVE_ALLOCA_H",
    "macos": "HAVE_ALLOCA_H|HAVE_STROPTS_H",
    "windows": "HAVE_ALLOCA_H|HAVE_STROPTS_H|HAVE_SYS_SELECT_H|HAVE_SYS_STATVFS_H|HAVE_FORK",
}


def compile_core(source: Path, target: str, *arguments: object) -> None:
    headers = Path("include", target)
    shutil.copytree(sysconfig.get_path("include"), headers)
    config = (headers / "pyconfig.h").read_text()
    for system, names in ABSENT.items():
        if system in target:
            config = re.sub(rf"#define ({names}) .*", "", config)
    if "windows" in target:
        config = config.replace("SIZEOF_LONG 8", "SIZEOF_LONG 4")
        config = config.replace("SIZEOF_WCHAR_T 4", "SIZEOF_WCHAR_T 2")
    (headers / "pyconfig.h").write_text(config)
    command = [sys.executable, "-m", "ziglang", "cc", "-target", target, *FLAGS, *arguments]
    command += [f"-I{headers}", f"-I{source}/onell/_kernels", f"{source}/build/fast/onell/_core.c"]
    print("+ compile for", target, flush=True)
    subprocess.run(command, check=True)


def check_other_platforms(source: Path, wheel: Path, aarch64_root: Path | None) -> None:
    """Works in the current folder."""
    subprocess.run([sys.executable, "setup.py", "-q", "--version"], cwd=source, check=True)
    for target in TARGETS:
        compile_core(source, target, "-O0", "-c", "-o", f"{target}.o")
    with ZipFile(wheel) as archive:
        archive.extractall("aarch64")
    core = "aarch64/onell/_core.abi3.so"
    compile_core(source, "aarch64-linux-gnu.2.28", "-O2", "-shared", "-fPIC", "-o", core)
    if aarch64_root is None:
        print("The aarch64 core was compiled, but not run: that needs --aarch64-root.")
    else:
        emulate(source, aarch64_root)


def emulate(source: Path, root: Path) -> None:
    qemu = shutil.which("qemu-aarch64") or shutil.which("qemu-aarch64-static")
    if qemu is None:
        sys.exit("--aarch64-root needs qemu-user")
    install = [sys.executable, "-m", "pip", "install", "-q", "--target", "aarch64", "--no-compile"]
    install += ["--platform", "manylinux_2_28_aarch64", "--platform", "manylinux2014_aarch64"]
    install += ["--python-version", "3.11", "--only-binary", ":all:"]
    subprocess.run([*install, "numpy", "scipy", "pytest", "hypothesis"], check=True)
    tests = source / "tests" / "core"
    kernels = "stream or binomial_draws or keeps_its_tail or vector_width or many_buckets"
    subprocess.run(
        [qemu, "-L", root, root / "usr/bin/python3.11", "-m", "pytest", "-qk", kernels, tests],
        env=os.environ | {"PYTHONPATH": os.path.abspath("aarch64"), "PYTHONHOME": f"{root}/usr"},
        check=True,
    )
