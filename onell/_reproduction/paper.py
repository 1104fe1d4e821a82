"""What the paper ran, and what it measured."""

import csv
from dataclasses import dataclass, replace
from importlib.resources import files
from typing import Any, NamedTuple

from .._algorithms.base import Algorithm
from .._algorithms.genetic import FastGA, GeneticAlgorithm, OneFifthGA, Rounding
from .._results.names import parse_algorithm

CREDIT = "Antipov, Buzdalov and Doerr (2022)"
# The paper does not say how the one-fifth rule's λ was rounded. These fit its points.
_ONE_FIFTH_ROUNDING: dict[int, Rounding] = {1: "down", 2: "down", 3: "up"}


class Published(NamedTuple):
    """Evaluations / n at one point, to four digits."""

    runs: int
    mean: float
    sd: float


@dataclass(frozen=True)
class Figure:
    number: int
    problem: str
    points: dict[tuple[Algorithm, int], Published]

    @property
    def against_limit(self) -> bool:
        """Figure 4 has one size, and the limit on its horizontal axis."""
        return self.number == 4

    @property
    def algorithms(self) -> list[Algorithm]:
        return list(dict.fromkeys(algorithm for algorithm, _ in self.points))

    def counterpart(self, algorithm: Algorithm) -> Algorithm | None:
        """The algorithm as the paper rounded it, or None if it belongs to no series here."""
        for own in self.algorithms:
            if isinstance(own, GeneticAlgorithm) and type(algorithm) is type(own):
                alike = replace(algorithm, rounding=own.rounding)
                if self.series(alike) == self.series(own):
                    return alike
            elif algorithm == own:
                return own
        return None

    def series(self, algorithm: Algorithm) -> Algorithm:
        """What the points of one line share."""
        if self.against_limit and isinstance(algorithm, FastGA):
            # A limit that follows from n belongs to another figure.
            return algorithm if isinstance(algorithm.limit, str) else replace(algorithm, limit=1)
        return algorithm

    def has_size(self, n: int) -> bool:
        return not self.against_limit or n == next(iter(self.points))[1]


def _figures() -> dict[int, Figure]:
    figures: dict[int, Figure] = {}
    text = files(__package__).joinpath("runtimes.csv").read_text("utf-8")
    for row in csv.DictReader(text.splitlines()):
        number = int(row["figure"])
        settings = ",".join(f"{name}={row[name]}" for name in ("beta", "limit") if row[name])
        algorithm: Any = parse_algorithm(f"{row['algorithm']}:{settings}".rstrip(":"))
        if isinstance(algorithm, OneFifthGA):
            algorithm = replace(algorithm, rounding=_ONE_FIFTH_ROUNDING[number])
        figure = figures.setdefault(number, Figure(number, row["problem"], {}))
        mean, sd = float(row["mean_evaluations_per_n"]), float(row["sd_evaluations_per_n"])
        figure.points[algorithm, int(row["n"])] = Published(int(row["runs"]), mean, sd)
    return figures


FIGURES = _figures()
