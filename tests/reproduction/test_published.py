"""Means against those that others measured or derived."""

import csv
import math
from importlib.resources import files

import pytest
from support.margins import assert_mean

import onell
from onell._results.names import parse_algorithm, parse_problem


def paper_points():
    text = files("onell._reproduction").joinpath("runtimes.csv").read_text(encoding="utf-8")
    for row in csv.DictReader(line for line in text.splitlines() if not line.startswith("#")):
        if int(row["n"]) in {"1": (32, 1024), "2": (128, 256), "3": (256,), "4": ()}[row["figure"]]:
            settings = ",".join(f"{key}={row[key]}" for key in ("beta", "limit") if row[key])
            name = f"{row['algorithm']}:{settings}"
            yield pytest.param(name, row, id=f"figure {row['figure']}, {name}, n={row['n']}")


@pytest.mark.parametrize(("name", "row"), list(paper_points()))
def test_the_papers_means_hold(name, row):
    n, run = int(row["n"]), parse_algorithm(name).run
    results = [run(parse_problem(row["problem"], n), seed=s, budget=10**7) for s in range(200)]
    assert {r.stop for r in results} == {"optimum"}
    error = float(row["sd_evaluations_per_n"]) / math.sqrt(int(row["runs"]))
    assert_mean([r.evaluations / n for r in results], float(row["mean_evaluations_per_n"]), error)


# Means of 500 public raw runs each, by Hevia Fajardo and Sudholt (ACM TELO, 2022). They leave
# out the first evaluation.
@pytest.mark.parametrize(
    ("problem", "n", "name", "mean", "error"),
    [
        ("onemax", 100, "fast-ga:beta=2.5,limit=50", 1283.6, 14.1),
        ("onemax", 100, "one-fifth-ga:limit=n", 902.8, 7.2),
        ("jump:k=2", 20, "fast-ga:beta=2.5,limit=10", 1041.8, 43.1),
        ("jump:k=4", 20, "fast-ga:beta=2.5,limit=10", 119566.6, 5442.7),
        ("jump:k=2", 20, "one-fifth-ga:reset=true", 817.4, 34.1),
        ("jump:k=2", 20, "double-fast-ga:beta_lambda=2,beta_s=1,limit=25", 866.6, 34.2),
    ],
)
def test_independent_means_hold(problem, n, name, mean, error):
    run = parse_algorithm(f"{name},counting=textbook,keep_mutant=true,rounding=nearest").run
    runs = 400 if mean > 10**5 else 2000
    sample = [run(parse_problem(problem, n), seed=s).evaluations - 1 for s in range(runs)]
    assert_mean(sample, mean, error)


def test_the_ea_meets_the_closed_form_on_leading_ones():
    n, p = 100, 1 / 100
    exact = 1 + ((1 - p) ** (1 - n) - (1 - p)) / (2 * p * p)
    assert exact == pytest.approx(8574.395, abs=1e-3)
    run = onell.OnePlusOneEA(counting="textbook").run
    assert_mean([run(onell.LeadingOnes(n), seed=s).evaluations for s in range(3000)], exact)
