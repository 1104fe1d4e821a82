"""Functions of Python's C API, which compiled code can call."""

import ctypes


def of_python(name, *arguments):
    return ctypes.CFUNCTYPE(ctypes.c_int, *arguments)((name, ctypes.pythonapi))


holds_gil = of_python("PyGILState_Check")
