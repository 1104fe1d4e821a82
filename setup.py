"""Builds the one extension. Everything else is in pyproject.toml.

ONELL_CHECKED=1 turns on Cython's checks of bounds, and ONELL_ABI3=0 leaves the stable ABI.
"""

import os
import sys
import sysconfig
from glob import glob

from Cython.Build import cythonize
from setuptools import Extension, setup

checked = os.environ.get("ONELL_CHECKED") == "1"
abi3 = os.environ.get("ONELL_ABI3") != "0" and not sysconfig.get_config_var("Py_GIL_DISABLED")

# A sum of scores may wrap before its corrections bring it back, hence -fwrapv. Fused
# multiply-adds would give a seed different runs on different processors.
flags = ["-O3", "-fwrapv", "-ffp-contract=off", "-fno-math-errno", "-g1" if checked else "-g0"]

core = Extension(
    "onell._core",
    ["onell/_core.pyx"],
    include_dirs=["onell/_kernels"],
    depends=sorted(glob("onell/_kernels/*")),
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
    "auto_pickle": False,
    "autotestdict": False,
}
setup(
    ext_modules=cythonize(
        [core],
        compiler_directives=directives,
        build_dir="build/checked" if checked else "build/fast",
    ),
    options={"bdist_wheel": {"py_limited_api": "cp311"}} if abi3 else {},
)
