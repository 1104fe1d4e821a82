import numpy as np
import pytest
from support.oracles import assert_deltas_are_right, decimal

import onell
from onell import Knapsack

N = 70


@pytest.mark.parametrize("dimensions", [1, 4])
@pytest.mark.parametrize("kind", ["small", "huge", "decimal"])
def test_deltas_equal_full_reevaluation(kind, dimensions):
    rng = np.random.default_rng(1)
    most = {"small": 5, "huge": 2**62 // (N * dimensions), "decimal": 1000}[kind]
    profits, *weights = rng.integers(most, size=(1 + dimensions, N))
    capacities = np.sum(weights, axis=1) // 20 * 9
    if kind == "decimal":
        profits, weights, capacities = profits / 10, np.divide(weights, 1000), capacities / 1000
    problem, signs = Knapsack(profits, weights, capacities), set()
    for share in np.linspace(0, 1, 9):
        x = rng.random(N) < share
        loads = [sum(map(decimal, row[x])) for row in weights]
        excess = sum(max(a - decimal(b), 0) for a, b in zip(loads, capacities, strict=True))
        exact = -excess or sum(map(decimal, profits[x]))
        assert problem(x) == (float(exact) if kind == "decimal" else exact)
        signs.add(np.sign(exact))
    assert signs >= {-1, 1}
    assert_deltas_are_right(problem)


def test_decimals_that_fill_the_knapsack_fit():
    problem = Knapsack([1, 1, 1.5], [0.1, 0.2, 0.3], 0.3)
    assert onell.FastGA().run(problem, seed=1, budget=500).x.tolist() == [1, 1, 0]
    assert (problem([1, 1, 0]), problem([1, 1, 1])) == (2, -0.3)


def test_profits_and_weights_have_units_of_their_own():
    problem = Knapsack([2**61, 1], [1e-20, 2e-20], 2.5e-20)
    assert [problem(x) for x in ([1, 0], [0, 1], [1, 1])] == [2**61, 1, -5e-21]
    assert_deltas_are_right(problem)


@pytest.mark.parametrize("capacity", [2**63 - 1, 1e300])
def test_a_capacity_may_stand_for_no_limit(capacity):
    assert onell.RLS().run(Knapsack([1, 2], [0.1, 0.2], capacity), seed=1, target=3).fitness == 3
    assert Knapsack([1, 2], [[5, 5], [0.1, 0.2]], [capacity, 0.25])([1, 1]) == -0.05


def test_items_that_weigh_nothing_fit_a_capacity_of_nothing():
    assert onell.FastGA().run(Knapsack([4, 5], [0, 1], 0), seed=1, budget=99).fitness == 4


def test_knapsacks_are_equal_by_their_content():
    problem = Knapsack([1, 2], [3, 4], 5)
    assert problem == Knapsack((1.0, 2.0), [[3, 4]], [5]) and problem.optimum is None
    others = ([1, 2], [3, 4], 6), ([1, 2], [0.3, 0.4], 0.5), ([0.1, 0.2], [3, 4], 5)
    assert len({problem, *(Knapsack(*other) for other in others)}) == 4


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([], [], 1), "profits must be a row"),
        (([1, 2], [1], 1), "weights must be a row of 2"),
        (([1, 2], [[1, 2], [3]], [1, 1]), "one length"),
        (([1, 2], np.zeros((0, 2)), []), "weights must be a row"),
        (([1, 2], [[1, 2], [3, 4]], 1), "capacity must be a number for each row"),
        (([1, -2], [1, 2], 1), "profits must be 0 or more"),
        (([1, 2], [1, -0.5], 1), "weights must be 0 or more"),
        (([1, 2], [1, 2], -1), "capacity must be 0 or more"),
        (([1, 2], [1, 2], np.nan), "capacity must be finite"),
        (({1, 2}, [1, 2], 1), "in order"),
        (([2**61, 2**61], [1, 2], 1), r"profits must add up to less than 2\^62"),
        (([1, 2], [2**62, 2**62], 1), r"less than 2\^62"),
    ],
)
def test_bad_input_is_refused_with_its_cause(arguments, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        Knapsack(*arguments)
