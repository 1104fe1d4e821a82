"""A function in C: its signature, its address, and whether it may need the GIL."""

import ctypes
import re
import sys
from typing import Any

from .._core import CompiledFunction

_SIGNATURES = {
    "f": "double (uint8_t *x, intptr_t n, void *data)",
    "delta": "double (uint8_t *x, intptr_t n, uint32_t *flips, intptr_t count, void *data)",
}
_WINDOWS = sys.platform == "win32"  # where a long has 32 bits
# How ctypes, cffi and Cython spell types that hold the same values. Each may have a prefix, as in
# npy_uint8 and __pyx_t_5numpy_uint8_t.
_SPELLINGS = {
    "intptr_t": "(?:unsigned )?(?:u?long ?long|LONG_LONG)|u?int64|s?size|ptrdiff|u?intp(?:tr)?"
    + "|(?:unsigned |u)?long" * (not _WINDOWS),
    "uint32_t": "unsigned int|u?int(?:32|c)?" + "|(?:unsigned |u)?long" * _WINDOWS,
    "uint8_t": "(?:unsigned |signed )?char|u?byte|[bB]ool|u?int8",
    "double": "double|float64",
}
_PYTHONAPI = 4  # the flag of a function from ctypes.PyDLL


def is_c(function: Any) -> bool:
    """Whether it is a LowLevelCallable, or a numba.cfunc over pointers. Neither is imported."""
    scipy, numba = sys.modules.get("scipy"), sys.modules.get("numba.core.ccallback")
    if numba is not None and isinstance(function, numba.CFunc):
        return not any(hasattr(kind, "ndim") for kind in function._sig.args)
    return scipy is not None and isinstance(function, scipy.LowLevelCallable)


def in_c(name: str, function: Any) -> CompiledFunction:
    """An f or a delta for which `is_c` holds."""
    from scipy import LowLevelCallable

    low = function if isinstance(function, LowLevelCallable) else LowLevelCallable(function.ctypes)
    if name not in _SIGNATURES or _types(low.signature) != _types(_SIGNATURES[name]):
        right = " and ".join(f"{key} as {value}" for key, value in _SIGNATURES.items())
        raise TypeError(f"{name} has the signature {low.signature}; in C, write {right}")
    capsule = tuple.__getitem__(low, 0)  # as SciPy's own ccallback.h finds it
    address = _of_capsule("Pointer", ctypes.c_char_p)(capsule, low.signature.encode())
    if not address:
        raise ValueError(f"{name} is a null pointer")
    data = _of_capsule("Context")(capsule) or 0
    return CompiledFunction((function, low), address, True, data, needs_gil=_needs_gil(low))


def _needs_gil(function: Any) -> bool:
    """ctypes and cffi would call it without. Cython's capsule does not say if it is `nogil`."""
    while isinstance(function, sys.modules["scipy"].LowLevelCallable):
        function = function.function
    return type(function).__name__ == "PyCapsule" or bool(
        getattr(type(function), "_flags_", 0) & _PYTHONAPI
    )


def _of_capsule(part: str, *more: Any) -> Any:
    prototype = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, *more)
    return prototype((f"PyCapsule_Get{part}", ctypes.pythonapi))


def _types(signature: str) -> str:
    signature = re.sub(r"\b(const|x|n|flips|count|data)\b", "", signature)
    for name, spellings in _SPELLINGS.items():
        signature = re.sub(
            rf"\b(?:unsigned (?=PY))?(?:\w*_)?(?:{spellings})(?:_t)?\b", name, signature
        )
    return signature.replace(" ", "")
