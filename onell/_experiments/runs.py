"""What an experiment returns, and what can be done with it."""

import warnings
from typing import TYPE_CHECKING, Any

from .. import plots
from .._base import checks, files
from .._base.extras import require
from .._base.files import Path
from .._results import statistics
from .._results.reader import read
from .._results.rows import Row, Rows
from .._results.table import Table
from .._results.writer import write_new

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Runs(Rows):
    """What :func:`experiment` and :func:`load` return: a sequence of rows, one for each run.

    They are in order of problem, size, algorithm and run, however they were made.

    >>> from onell import RLS, OneMax, experiment
    >>> runs = experiment(RLS(), OneMax(100), runs=5)
    >>> runs
    <5 runs at 1 point>
    >>> runs[0].algorithm, runs[0].run, runs[0].fitness
    ('rls', 1, 100)
    """

    __module__ = "onell"  # as `publish` sets it, but one can be made before its name is used

    def select(
        self, *, problem: str | None = None, n: int | None = None, algorithm: str | None = None
    ) -> "Runs":
        """The runs on one problem, of one size or of one algorithm, by name or by label.

        >>> from onell import RLS, FastGA, OneMax, experiment
        >>> experiment([RLS(), FastGA()], OneMax(100), runs=5).select(algorithm="rls")
        <5 runs at 1 point>
        """
        points = self._points
        for column, wanted in (("problem", problem), ("n", n), ("algorithm", algorithm)):
            if wanted is None:
                continue
            if column == "n":
                wanted = checks.integer("n", wanted, 1)
            elif not isinstance(wanted, str):
                raise TypeError(f"{column} must be a name or a label, not {checks.shown(wanted)}")
            names = {p: (getattr(p, column), getattr(p, f"{column}_label", "")) for p in points}
            chosen = [p for p in points if wanted and wanted in names[p]] or [
                p for p in points if wanted and _caseless(wanted) in map(_caseless, names[p])
            ]
            points = {p: points[p] for p in chosen}
            if not points:
                known = dict.fromkeys(str(label or name) for name, label in names.values())
                raise ValueError(f"no run has {column} {wanted!r}; there are {', '.join(known)}")
        return Runs(points)

    def summary(self, *, per_n: bool = True, confidence: float = 0.95) -> Table:
        """A row of statistics for each problem, size and algorithm.

        A run is `solved` if it reached the optimum or the target. `mean`, `sd` and the interval
        from `ci_low` to `ci_high` are of the solved runs alone. `median` ranks the others last.
        `ert`, the expected running time, is all evaluations over the number of solved runs.
        `fitness` and `seconds` are means of all runs. A figure that does not exist is None.

        Args:
            per_n: Whether to divide evaluations by n.
            confidence: The level of the interval for the mean.

        >>> from onell import RLS, OneMax, experiment
        >>> row = experiment(RLS(), OneMax(1000), runs=5, budget=500).summary()[0]
        >>> row["solved"], row["mean"], row["ert"]
        (0, None, inf)
        """
        level = statistics.level("confidence", confidence)
        return statistics.summary(self._points, checks.flag("per_n", per_n), level)

    def compare(self, *, alpha: float = 0.05) -> Table:
        """A rank test of each pair of algorithms on each problem and size.

        Solved runs rank by their evaluations, and the others after them by their fitness.
        `wins` is the share of pairs of runs in which the first algorithm ranks better (Vargha
        and Delaney's A). `p` is of the two-sided Mann-Whitney U test, and `p_holm` allows for all
        the tests in the table. `better` names the winner if that is at most `alpha`.

        >>> from onell import RLS, OneMax, OnePlusOneEA, experiment
        >>> experiment([RLS(), OnePlusOneEA()], OneMax(500), runs=30).compare()[0]["better"]
        'rls'
        """
        return statistics.comparison(self._points, statistics.level("alpha", alpha))

    def plot(
        self, kind: str = "scaling", ax: "Axes | Figure | None" = None, **options: Any
    ) -> "Axes":
        """Draw ``"scaling"``, ``"limits"``, ``"distribution"`` or ``"convergence"``.

        The options are those of the function of that name in :mod:`onell.plots`.
        """
        kind = checks.choice("kind", kind, ("scaling", "limits", "distribution", "convergence"))
        drawn: Axes = getattr(plots, kind)(self, ax, **options)
        return drawn

    def to_pandas(self) -> Any:
        """The rows as a ``pandas.DataFrame``.

        >>> from onell import RLS, OneMax, experiment
        >>> experiment(RLS(), OneMax(100), runs=3).to_pandas()["fitness"].tolist()
        [100, 100, 100]
        """
        pandas = require("pandas", "pandas")
        frames = [pandas.DataFrame(rows).assign(**p._asdict()) for p, rows in self._points.items()]
        whole = pandas.concat(frames, ignore_index=True) if frames else pandas.DataFrame()
        return whole.reindex(columns=list(Row._fields)).infer_objects()

    def save(self, path: Path) -> None:
        """Write the rows to a new results file, which an experiment can resume from."""
        write_new(files.output("path", path), self._points)


def load(path: Path) -> Runs:
    """Read a results file, also one that is still being written or that another program has saved.

    ``"-"`` is standard input.

    Raises:
        FormatError: If it is damaged or not a results file. The message has the line and cause.
    """
    with files.open_input("path", path) as (file, name):
        contents = read(file, name)
    if contents.torn_line:
        warnings.warn(f"{name}, line {contents.torn_line}: cut short, and left out", stacklevel=2)
    return Runs(contents.points)


def _caseless(name: object) -> str:
    return str(name).casefold()
