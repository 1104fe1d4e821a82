"""Wraps a `numba.njit` function in one that the core calls as C. Importing this imports Numba."""

from contextlib import suppress
from functools import lru_cache
from typing import Any

import numba
import numpy as np
from numba import carray, types
from numba.core.errors import NumbaError
from numba.extending import intrinsic

from .._core import CompiledFunction

# x, n, flips, count, the memo, its size, and the place for the value. NumbaWrapper in the core.
_WRAPPER = types.intc(*(types.voidptr, types.intp) * 3, types.voidptr)
_OWN = (types.boolean[::1],)
_LENT = tuple(types.Array(kind, 1, "C", readonly=True) for kind in (types.boolean, types.intp))
_KEPT = 256  # wrappers, so that only the first run with a function compiles


@lru_cache(_KEPT)
def wrapped_fitness(f: Any) -> CompiledFunction | None:
    """None for an f that Python must call, such as one that returns a tuple."""
    with suppress(NumbaError):
        call = _call_with(f, _OWN)
        if _returned(call) == types.uint64:
            lowered = numba.njit(lambda x: np.int64(call(x) ^ np.uint64(1 << 63)))
            return _wrapped(_call_with(lowered, _OWN), np.dtype(bool), base=1 << 63)
        if _is_number(_returned(call)):
            return _wrapped(call, np.dtype(bool))
    return None


@lru_cache(_KEPT)
def wrapped_step(name: str, function: Any, memo: np.dtype[Any] | None) -> CompiledFunction:
    """A delta or an update."""
    try:
        arguments = _LENT if memo is None else (*_LENT, numba.from_dtype(memo)[::1])
        call = _call_with(anew(function), arguments)
    except NumbaError as error:
        third = "" if memo is None else f", and the memo an array of {memo}"
        raise TypeError(
            f"Numba cannot compile {name} where x is a read-only array of bool, flips a "
            f"read-only array of {np.dtype(np.intp)}{third}: {error}"
        ) from error
    if name == "delta" and not _is_number(_returned(call)):
        call = _call_with(_refusing(call), arguments)
    return _wrapped(call, np.dtype(bool) if memo is None else memo)


@lru_cache(_KEPT)
def anew(function: Any) -> Any:
    """Inlined, which halves its cost, and with no signature that would refuse read-only arrays."""
    options = function.targetoptions | {"locals": function.locals, "forceinline": True}
    return numba.jit(**options)(function.py_func)


def _call_with(function: Any, arguments: tuple[Any, ...]) -> Any:
    """Compiled for these types alone, with any defaults of the function filled in."""
    calls: list[Any] = [
        lambda x: function(x),
        lambda x, flips: function(x, flips),
        lambda x, flips, memo: function(x, flips, memo),
    ]
    return numba.njit(arguments, forceinline=True)(calls[len(arguments) - 1])


def _refusing(call: Any) -> Any:
    message = f"delta must return one real number, not {_returned(call)}"

    def refuse(*arrays: Any) -> None:
        call(*arrays)  # which may raise an exception of its own
        raise TypeError(message)

    return numba.njit(refuse)


def _returned(call: Any) -> Any:
    return types.unliteral(call.nopython_signatures[0].return_type)


def _is_number(kind: Any) -> bool:
    return isinstance(kind, types.Integer | types.Float | types.Boolean)


def _wrapped(call: Any, memo_type: np.dtype[Any], base: int = 0) -> CompiledFunction:
    whole = not isinstance(_returned(call), types.Float)
    value_type = np.int64 if whole else np.float64
    guarded = _guarded(call, types.int64 if whole else types.float64)

    def wrapper(x: Any, n: int, flips: Any, count: int, memo: Any, size: int, value: Any) -> int:
        failed, number = guarded(
            carray(x, n, np.bool_), carray(flips, count, np.intp), carray(memo, size, memo_type)
        )
        carray(value, 1, value_type)[0] = number
        return -1 if failed else 0

    code, single = numba.cfunc(_WRAPPER)(wrapper), _returned(call) == types.float32
    return CompiledFunction((code, call), code.address, False, 0, whole, base, single)


def _guarded(call: Any, number_type: Any) -> Any:
    """`call`, returning also whether it failed. Its exception is then set for Python to find.

    A cfunc would print the exception and drop it, and Numba's `except` cannot see what it catches.
    """
    (callee,) = call.overloads.values()
    pair, returned = types.Tuple([types.boolean, number_type]), callee.signature.return_type

    def generate(context: Any, builder: Any, _: Any, arrays: list[Any]) -> Any:
        context.add_linking_libs([callee.library])
        status, value = context.call_internal_no_propagate(
            builder, callee.fndesc, callee.signature, arrays[: len(callee.signature.args)]
        )
        with builder.if_then(status.is_error, likely=False):
            python = context.get_python_api(builder)
            gil = python.gil_ensure()
            context.call_conv.raise_error(builder, python, status)
            python.gil_release(gil)
        if _is_number(returned):
            value = context.cast(builder, value, returned, number_type)
        else:  # an update may return anything
            with builder.if_then(status.is_ok):
                context.nrt.decref(builder, returned, value)
            value = context.get_constant(number_type, 0)
        return context.make_tuple(builder, pair, [status.is_error, value])

    return intrinsic(lambda _, x, flips, memo: (pair(x, flips, memo), generate))
