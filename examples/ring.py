"""A function and its delta in C. It builds ring.c, and needs a C compiler named `cc`."""

import ctypes
import subprocess
from ctypes import POINTER, c_double, c_ssize_t, c_uint8, c_uint32, c_void_p
from pathlib import Path

import numpy as np
from scipy import LowLevelCallable

import onell

source, built = Path(__file__).with_suffix(".c"), Path("ring.so").resolve()
subprocess.run(["cc", "-O2", "-shared", "-fPIC", source, "-o", built], check=True)
library = ctypes.CDLL(str(built))
library.f.restype = library.delta.restype = c_double
library.f.argtypes = [POINTER(c_uint8), c_ssize_t, c_void_p]
library.delta.argtypes = [POINTER(c_uint8), c_ssize_t, POINTER(c_uint32), c_ssize_t, c_void_p]

weights = np.random.default_rng(1).uniform(1, 2, 1000)
data = weights.ctypes.data_as(c_void_p)
f, delta = LowLevelCallable(library.f, data), LowLevelCallable(library.delta, data)

result = onell.maximize(f, len(weights), delta=delta, budget=10**6, seed=1)
print(f"share of the optimum: {result.fitness / weights.sum():.3f}, in {result.seconds:.2f} s")
