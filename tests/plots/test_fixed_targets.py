"""The docs' recipe for fixed-target tables, against first hits that are read from traces."""

import math
import re
from pathlib import Path

import pytest

import onell

pytest.importorskip("iohinspector")
PAGE = Path(__file__).parents[2] / "docs" / "results-file.md"


def first_hit(result, target):
    rows = zip(result.trace.evaluations.tolist(), result.trace.fitness.tolist(), strict=True)
    return next((at for at, fitness in rows if fitness >= target), None)


# With a budget of 2, some runs begin at the fitness at which the one before them ended.
@pytest.mark.parametrize("budget", [2, 350, None])
def test_the_recipe_gives_the_first_hits_of_the_traces(tmp_path, monkeypatch, budget):
    monkeypatch.chdir(tmp_path)
    problems = [onell.OneMax(64), onell.OneMax(100), onell.LeadingOnes(60)]
    algorithms = [onell.FastGA(), onell.RLS()]
    runs = onell.experiment(algorithms, problems, 20, jobs=1, budget=budget, ioh="logs")
    section = PAGE.read_text("utf-8").partition("## Fixed-target tables")[2]
    names = {}
    exec(re.search(r"```python\n(.*?)```", section, re.DOTALL)[1], names)
    table = {row[:4]: row[4:] for row in names["table"].rows()}
    assert len(table) == 3 * 2 * 3
    for (problem, n, algorithm, target), found in table.items():
        rows = runs.select(problem=problem, n=n, algorithm=algorithm)
        hits = [first_hit(row.replay(trace=True), target) for row in rows]
        times = [hit for hit in hits if hit]
        spent = sum(hit or row.evaluations for hit, row in zip(hits, rows, strict=True))
        means = (sum(times) / len(times), spent / len(times)) if times else (None, math.inf)
        assert found == pytest.approx((20, len(times), *means))
