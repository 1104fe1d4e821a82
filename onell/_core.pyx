"""The compiled core. It is private: the Python layer checks every argument before it gets here.

Each kernel is a file in _kernels/, and may use those included before it.
"""

cimport cython
from cpython.object cimport Py_GT, Py_LT, PyObject
from libc.math cimport exp, expm1, fabs, floor, fma, frexp, ldexp, lgamma, log, log1p
from libc.math cimport M_PI, pow, sqrt
from libc.stdint cimport INT64_MAX, INT64_MIN, UINT64_MAX
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

import math
from bisect import bisect_left
from fractions import Fraction

import numpy as np

cdef extern from "portable.h" nogil:
    bint unlikely "ONELL_UNLIKELY"(bint condition)
    void prefetch "ONELL_PREFETCH"(const void* address)
    double seconds "onell_seconds"()
    int count_ones "onell_count_ones"(uint64_t word)
    int lowest_one "onell_lowest_one"(uint64_t word)

# Chance
include "_kernels/seeding.pxi"
include "_kernels/random.pxi"
include "_kernels/rejection.pxi"
include "_kernels/binomial.pxi"
include "_kernels/hypergeometric.pxi"
include "_kernels/power_law.pxi"

# Representations and problems
include "_kernels/job.pxi"
include "_kernels/memory.pxi"
include "_kernels/engine.pxi"
include "_kernels/levels.pxi"
include "_kernels/counts.pxi"
include "_kernels/patch.pxi"
include "_kernels/ones.pxi"
include "_kernels/leading_ones.pxi"
include "_kernels/linear.pxi"
include "_kernels/function.pxi"
include "_kernels/formula.pxi"
include "_kernels/lanes.pxi"
include "_kernels/satisfaction.pxi"
include "_kernels/any_clauses.pxi"
include "_kernels/triples.pxi"
include "_kernels/three_sat.pxi"
include "_kernels/planted.pxi"

# The algorithm
include "_kernels/operations.pxi"
include "_kernels/strategy.pxi"
include "_kernels/trace.pxi"
include "_kernels/loop.pxi"
include "_kernels/dialogue.pxi"

# Files, and the tests' windows on single kernels
include "_kernels/dimacs.pxi"
include "_kernels/probes.pxi"
