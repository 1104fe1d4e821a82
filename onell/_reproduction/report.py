"""The report of a reproduction: a table of points, pictures, and a verdict."""

import warnings
from pathlib import Path

from .._experiments.runs import Runs
from .._results.names import name_of
from .._results.table import Table
from . import agreement
from .agreement import Measured
from .paper import CREDIT, FIGURES, Figure
from .picture import draw


def report(runs: Runs, figures: list[Figure], folder: Path) -> str:
    """Write the files, and give the text for `figures`. The summary has all figures' points."""
    found = {number: agreement.measured(runs, figure) for number, figure in FIGURES.items()}
    everything = [point for points in found.values() for point in points]
    written = [folder / "summary.csv"]
    written[0].write_text(_points(everything).format("csv") + "\n", "utf-8", newline="")
    try:
        for figure in figures:
            if found[figure.number]:
                path = folder / f"figure{figure.number}.png"
                draw(figure, found[figure.number], str(path))
                written.append(path)
    except ModuleNotFoundError as error:
        warnings.warn(f"no pictures: {error}", stacklevel=2)
    points = [point for figure in figures for point in found[figure.number]]
    tables = [str(table) for table in (_points(points), _series(points)) if table]
    return "\n\n".join(
        [*tables, agreement.verdict(points), f"Wrote {', '.join(map(str, written))}"]
    )


def _points(points: list[Measured]) -> Table:
    columns = "figure", "problem", "algorithm", "n", "runs", "mean", "sd", "seconds"
    rows = [
        (
            *(p.figure.number, p.figure.problem, name_of(p.algorithm), p.n, p.runs),
            *(_rounded(value) for value in (p.mean, p.sd, p.seconds)),
            *(p.published or (None, None, None)),
            None if p.z is None else round(p.z, 3),
        )
        for p in points
    ]
    return Table(
        (*columns, "published_runs", "published_mean", "published_sd", "z"),
        rows,
        note=f"Evaluations / n, and the seconds of one run. Published by {CREDIT}.",
        idle=("problem", "published_runs"),
    )


def _rounded(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.6g}")


def _series(points: list[Measured]) -> Table:
    rows = [(*line[:-1], "yes" if line.as_published else "no") for line in agreement.series(points)]
    return Table(
        ("figure", "series", "points", "ratio", "z", "in_verdict"),
        rows,
        note=f"Each series as a whole, from its points with {agreement.FEWEST_RUNS} runs or more. "
        "ratio is ours / published.",
        idle=() if any(row[-1] == "no" for row in rows) else ("in_verdict",),
    )
