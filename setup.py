"""Builds the one extension, and the page for a package index. The rest is in pyproject.toml.

ONELL_CHECKED=1 turns on Cython's checks of bounds, ONELL_ABI3=0 leaves the stable ABI, and
ONELL_STRICT=1 fails on any warning or performance hint from Cython.
"""

import io
import os
import re
import sys
import sysconfig
from contextlib import redirect_stderr
from glob import glob
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

checked = os.environ.get("ONELL_CHECKED") == "1"
abi3 = os.environ.get("ONELL_ABI3") != "0" and not sysconfig.get_config_var("Py_GIL_DISABLED")

# Fused multiply-adds would give a seed different runs on different processors.
flags = ["-ffp-contract=off", "-fno-math-errno"]
# Python's own flags let signed sums wrap. MSVC does not, so the sanitizer must see any that does.
flags += ["-fno-wrapv"] if checked else []
# With checks, inlining every kernel would take the compiler many minutes.
flags += ["-Og", "-g1", "-DONELL_CHECKED"] if checked else ["-O3", "-g0"]

core = Extension(
    "onell._core",
    ["onell/_core.pyx"],
    include_dirs=["onell/_kernels"],
    depends=sorted(glob("onell/_kernels/**/*.*", recursive=True)),
    define_macros=[("Py_LIMITED_API", "0x030B0000")] if abi3 else [],
    py_limited_api=abi3,
    extra_compile_args=[] if sys.platform == "win32" else flags,
)
directives = {
    "language_level": 3,
    "boundscheck": checked,
    "initializedcheck": checked,
    "wraparound": False,
    "cdivision": True,
    "freethreading_compatible": True,
    "auto_pickle": False,
    "autotestdict": False,
    "show_performance_hints": not checked,  # each check of bounds would draw one
}
remarks = io.StringIO()
try:
    with redirect_stderr(remarks):
        build_dir = "build/checked" if checked else "build/fast"
        extensions = cythonize([core], compiler_directives=directives, build_dir=build_dir)
finally:
    sys.stderr.write(remarks.getvalue())
# A hint means that a kernel takes the GIL at every call, and Cython has no switch to fail on it.
if os.environ.get("ONELL_STRICT") == "1" and re.search("hint:|warning:", remarks.getvalue()):
    sys.exit("Cython's remarks above are errors under ONELL_STRICT=1")

# An index cannot follow a path in the repository. Pictures go, with their captions; links are text.
page = re.sub(r"^!\[.*\n(.+\n)*\n", "", Path("README.md").read_text("utf-8"), flags=re.MULTILINE)
page = re.sub(r"\[([^]]+)]\((?!https?:)([^)#]+)[^)]*\)", r"\1 (`\2`)", page)

setup(
    long_description=page,
    long_description_content_type="text/markdown",
    ext_modules=extensions,
    options={"bdist_wheel": {"py_limited_api": "cp311"}} if abi3 else {},
)
