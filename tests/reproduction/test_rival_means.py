"""Samples against the means of rivals.csv, whose last column gives each one's source."""

import pytest
from support.margins import assert_mean
from support.published import RIVALS, built

STEPS = 1e7  # for a row, unless the algorithm leaps; `benchmarks rival-means` makes all


def cases():
    for row in RIVALS:
        for engine in ("counts", "patch"):
            leaps = engine == "counts" and row["algorithm"].startswith(("Stag", "OnePlusOne"))
            runs = 1000 if leaps else min(int(STEPS / float(row["mean"])), 1000)
            if runs >= 90 and "(1000)" not in row["problem"]:
                yield pytest.param(
                    row, engine, runs, id=f"{row['algorithm']}-{row['problem']}-{engine}"
                )


@pytest.mark.parametrize(("row", "engine", "runs"), list(cases()))
def test_samples_agree(row, engine, runs):
    algorithm, problem = built(row["algorithm"]), built(row["problem"])
    results = (algorithm.run(problem, seed=seed, engine=engine) for seed in range(runs))
    counts = [getattr(result, row["count"]) for result in results]
    assert_mean(counts, float(row["mean"]), float(row["standard_error"]))
