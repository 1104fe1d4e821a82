"""How a results file is laid out, so that new rows look like those that it has."""

import csv
import io
from collections.abc import Iterable
from dataclasses import dataclass
from operator import itemgetter

from .cells import guarded, write_fitness
from .points import COLUMNS, FORMAT, Outcome, Point


@dataclass
class Layout:
    """By default, that of a new file."""

    columns: tuple[str, ...] = COLUMNS
    delimiter: str = ","
    newline: str = "\n"
    encoding: str = "utf-8"
    decimal_comma: bool = False
    missing: str = ""
    index: int | None = None  # the highest in a first column with no name, as R and pandas add

    def stored(self, point: Point) -> Point:
        """What is left of a point in a file that lacks some of the optional columns."""
        lost: dict[str, str] = {name: "" for name in Point._fields if name not in self.columns}
        return point._replace(**lost)  # type: ignore[arg-type]

    def lines(self, point: Point, outcomes: Iterable[Outcome]) -> list[bytes]:
        """A row for each outcome. The user's own columns are left empty."""
        gap, mark = self.missing, "," if self.decimal_comma else "."
        shared = (gap if cell in (None, "") else guarded(cell) for cell in (*point, FORMAT))
        problem, n, algorithm, budget, time_limit, *rest = shared
        limits = budget, gap if point.time_limit is None else str(time_limit).replace(".", mark)
        places = [COLUMNS.index(name) if name in COLUMNS else -1 for name in self.columns]
        arranged = itemgetter(*places)
        text = io.StringIO()
        write = csv.writer(text, delimiter=self.delimiter, lineterminator="\n").writerow
        for run, seed, *counts, fitness, stop, engine, seconds, version in outcomes:
            best = gap if fitness is None else write_fitness(fitness).replace(".", mark)
            ending = stop, guarded(engine), f"{seconds:.6f}".replace(".", mark), guarded(version)
            row = problem, n, algorithm, run, seed, *limits, *counts, best, *ending, *rest, gap
            cells = arranged(row)
            if self.index is not None:
                self.index += 1
                cells = self.index, *cells[1:]
            write(cells)
        rows = text.getvalue().split("\n")[:-1]
        return [(row + self.newline).encode(self.encoding) for row in rows]
