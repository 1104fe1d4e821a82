"""Optional dependencies, imported when they are used."""

from importlib import import_module
from types import ModuleType


def require(module: str, extra: str) -> ModuleType:
    """Import `module`, or say which extra of onell installs it."""
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            f'this needs {error.name}; install it with: pip install "onell[{extra}]" '
            f'(in a clone of onell: pip install -e ".[{extra}]")',
            name=error.name,
        ) from None
