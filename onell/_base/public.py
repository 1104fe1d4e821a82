"""Public paths. A pickle names a class by its module, and private modules may move."""

from typing import Any


def publish(namespace: dict[str, Any]) -> None:
    """Make a public module the home of the classes and functions in its `__all__`."""
    for name in namespace["__all__"]:
        if callable(value := namespace.get(name)) and "._" in value.__module__:
            value.__module__ = namespace["__name__"]
