"""Tells compiled functions from Python's, and finds the address at which the core calls them."""

import ctypes
import re
import sys
from typing import Any

from numpy.typing import NDArray

from .._core import CompiledFunction

_C_SIGNATURES = {
    "f": "double (uint8_t *x, intptr_t n, void *data)",
    "delta": "double (uint8_t *x, intptr_t n, uint32_t *flips, intptr_t count, void *data)",
}
# How ctypes, cffi and Cython spell the same types.
_SPELLINGS = {
    "uint8_t": "ubyte|unsigned char|_?bool|_Bool|npy_bool|[a-z_0-9]*uint8(?:_t)?",
    "uint32_t": "unsigned int|uint|[a-z_0-9]*uint32(?:_t)?" + "|ulong" * (sys.platform == "win32"),
    "intptr_t": "long ?long|int64_t|(?:Py_)?ssize_t|ptrdiff_t|npy_intp|[a-z_0-9]*_intp_t"
    + "|long" * (sys.platform != "win32"),
}


def is_c(function: Any) -> bool:
    """Whether it is a LowLevelCallable. SciPy is then imported already."""
    scipy = sys.modules.get("scipy")
    return scipy is not None and isinstance(function, scipy.LowLevelCallable)


def is_compiled(function: Any) -> bool:
    if is_c(function):
        return True
    numba = sys.modules.get("numba.extending")
    return bool(numba and numba.is_jitted(function) and function.targetoptions.get("nopython"))


def from_python(name: str, function: Any) -> Any:
    """The function in a form that Python can call."""
    return _in_c(name, function) if is_c(function) else function


def fitness(f: Any) -> Any:
    """An f as a CompiledFunction if it can be one, and else as it is."""
    if is_c(f) or not is_compiled(f):
        return from_python("f", f)
    from .numba_wrappers import wrapped_fitness

    return wrapped_fitness(f) or f


def step(name: str, function: Any, memo: NDArray[Any] | None, in_core: bool) -> Any:
    """A delta or an update, as the core or else Python calls it."""
    if is_c(function) or not is_compiled(function):
        return from_python(name, function)
    from .numba_wrappers import anew, wrapped_step

    if not in_core:
        return anew(function)
    return wrapped_step(name, function, None if memo is None else memo.dtype)


def _in_c(name: str, function: Any) -> CompiledFunction:
    if name not in _C_SIGNATURES or _types(function.signature) != _types(_C_SIGNATURES[name]):
        right = " and ".join(f"{key} as {value}" for key, value in _C_SIGNATURES.items())
        raise TypeError(f"{name} has the signature {function.signature}; C may give {right}")
    capsule = tuple.__getitem__(function, 0)  # as SciPy's own ccallback.h finds it
    address = _of_capsule("Pointer", ctypes.c_char_p)(capsule, function.signature.encode())
    if not address:
        raise ValueError(f"{name} is a null pointer")
    return CompiledFunction(function, address, True, _of_capsule("Context")(capsule) or 0)


def _of_capsule(part: str, *more: Any) -> Any:
    prototype = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, *more)
    return prototype((f"PyCapsule_Get{part}", ctypes.pythonapi))


def _types(signature: str) -> str:
    signature = re.sub(r"\b(const|x|n|flips|count|data)\b", "", signature)
    for name, spellings in _SPELLINGS.items():
        signature = re.sub(rf"\b(?:{spellings})\b", name, signature)
    return signature.replace(" ", "")
