"""The clock of a run."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter


class Clock:
    """Counts on from `seconds`."""

    def __init__(self, seconds: float = 0.0) -> None:
        self._zero = perf_counter() - seconds

    def seconds(self) -> float:
        return perf_counter() - self._zero

    @contextmanager
    def stopped(self) -> Iterator[None]:
        """For Numba's compiling, which would fall on the first run alone."""
        seconds = self.seconds()
        try:
            yield
        finally:
            self._zero = perf_counter() - seconds
