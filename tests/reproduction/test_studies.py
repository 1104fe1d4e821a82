"""Runs against the means of other studies. docs/studies.md gives their sources."""

import pytest
from support.margins import assert_mean
from support.published import CHEN_GA, CHEN_MEANS, NGUYEN_MEANS, rounded_root

import onell


@pytest.mark.parametrize(("n", "mean", "error"), CHEN_MEANS)
def test_chen_et_al_2023(n, mean, error):
    runs = [CHEN_GA.run(onell.OneMax(n), seed=seed).evaluations - 1 for seed in range(2000)]
    assert_mean(runs, mean, error)


@pytest.mark.parametrize(("n", "mean", "error"), NGUYEN_MEANS)
def test_nguyen_et_al_2025(n, mean, error):
    run, problem = onell.PolicyGA(rounded_root(n), counting="skip").run, onell.OneMax(n)
    runs = [run(problem, seed=seed, distance=n // 2).evaluations for seed in range(2000)]
    assert_mean(runs, mean, error)


@pytest.mark.parametrize(
    ("scales", "mean", "sd"),
    [({}, 41803.319, 3391.736), ({"children_scale": 2, "c_scale": 0.5}, 36145.199, 2863.539)],
)
def test_antipov_et_al_2019(scales, mean, sd):
    algorithm = onell.StaticGA(4, counting="textbook", **scales)
    runs = [algorithm.run(onell.LeadingOnes(512), seed=seed).iterations for seed in range(100)]
    assert_mean(runs, mean, sd / 1024**0.5)


@pytest.mark.parametrize(
    ("algorithm", "mean", "sd"),
    [
        (onell.OnePlusOneEA(), 913.49, 1460.31),
        (onell.OneFifthGA(limit="log"), 365.59, 418.29),
        (onell.FastGA(limit="log"), 573.75, 839.24),
        (onell.FastGA(beta=2.1), 374.79, 422.95),
    ],
)
def test_generic_onell_on_vertex_cover(algorithm, mean, sd):
    """The graph of Papadimitriou and Steiglitz: six hubs, each with a leaf, joined to four more."""
    leaves = [(hub, 6 + hub) for hub in range(6)]
    problem = onell.VertexCover(leaves + [(hub, v) for hub in range(6) for v in range(12, 16)])
    runs = [algorithm.run(problem, seed=seed, target=-6).evaluations for seed in range(5000)]
    assert_mean(runs, mean, sd / 20000**0.5)
