"""What formulas, graphs and knapsacks share: they are data, identified by its content."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._base.checks import set_fields
from .._base.errors import FormatError
from .._core import Job
from .base import Problem, Setup

_Index = TypeVar("_Index")


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Instance(Problem):
    """A problem that is given by arrays, which a subclass keeps in a tuple of its own kind."""

    _data: Any

    _tuple: ClassVar[Callable[..., Any]]
    _has_optimal_string: ClassVar[bool] = False

    @classmethod
    def _of(cls, data: Iterable[Any], source: str | None = None) -> Self:
        instance = cls.__new__(cls)
        instance.__setstate__((source, *data))
        return instance

    def __getstate__(self) -> tuple[Any, ...]:
        return self._source, *self._data

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        set_fields(self, _source=state[0], _data=type(self)._tuple(*state[1:]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    @cached_property
    def digest(self) -> str:
        """A SHA-256 of the content, whatever file it came from."""
        import hashlib

        heading, *arrays = self._content()
        digest = hashlib.sha256(f"{heading}\n".encode())
        for array in arrays:
            digest.update(np.ascontiguousarray(array, array.dtype.newbyteorder("<")).ravel().data)
        return digest.hexdigest()

    @abstractmethod
    def _content(self) -> tuple[str, *tuple[NDArray[Any], ...]]:
        """A heading and arrays. Results files hold their digest, so they must never change."""

    def _indexed(self, build: Callable[[Job], _Index], setup: Setup) -> _Index:
        """What all runs share. The first builds it, under its own clock."""
        if "_index" not in vars(self):  # threads that race here only build it twice
            set_fields(self, _index=build(setup.job()))
        index: _Index = vars(self)["_index"]
        return index


@contextmanager
def as_format_error(file: str) -> Iterator[None]:
    """Make it the fault of a file if what was read from it is refused."""
    try:
        yield
    except ValueError as error:
        raise FormatError(f"{file}: {error}") from None
