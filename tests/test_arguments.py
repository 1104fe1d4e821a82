"""Every argument of the algorithms, problems and runs, with values it was not made for."""

import inspect
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from support.classes import classes, required_arguments

import onell

NAN, INF = float("nan"), float("inf")
ODD = [None, "x", b"x", True, 0, -1, 1.5, NAN, INF, -INF, 2**63, 10**400, 1e308, 5e-324, 1j]
ODD += [[], [1, 2], [[1], [2, 3]], [NAN], [None], ["1"], {}, object(), len, np.zeros((2, 2))]
ODD += [np.array(3), np.float32(2), np.int8(-3)]
BITS = [1, 0, 1, 1, 0, 1]

CLASSES = classes(onell.Algorithm) + classes(onell.Problem)
CALLS = {kind: required_arguments(kind) for kind in CLASSES} | {
    onell.Parameters: {"lam": 2},
    onell.Control: {"problem": onell.OneMax(6)},
    onell.PlantedSat(6).instance: {"seed": 1},
    onell.FastGA().run: {"problem": onell.OneMax(6)},
    onell.FastEA().run: {"problem": onell.RandomLinear(6), "budget": 50},
    onell.maximize: {"f": np.sum, "n": 6, "budget": 50},
    onell.minimize: {"f": np.sum, "n": 6, "budget": 50},
    onell.Search: {"algorithm": onell.FastGA(), "n": 6},
    onell.IohAlgorithm: {"algorithm": onell.FastGA()},
    onell.OneMax(6).__call__: {"x": BITS},
    onell.MaxSat([[6]]).cost: {"x": BITS},
    onell.MaxSat([[6]]).violated: {"x": BITS},
}
POLICIES = [(onell.PolicyGA, "lam"), (onell.PolicyRLS, "flips")]


def arguments():
    for call in CALLS:
        for name, parameter in inspect.signature(call).parameters.items():
            if parameter.kind != parameter.VAR_KEYWORD and name != "callback":
                yield pytest.param(call, name, id=f"{call.__qualname__}-{name}")


@pytest.mark.parametrize(("call", "name"), list(arguments()))
def test_an_odd_value_works_or_is_refused_by_name(call, name):
    refused = 0
    for value in ODD:
        if value is len and name in ("f", "rule", "make", "workers"):
            continue
        if (call, name) in POLICIES and str(value) == "[1, 2]":  # too short for a run
            continue
        try:
            made = call(**CALLS[call] | {name: value})
        except (TypeError, ValueError) as error:
            assert name in str(error), (value, error)
            refused += 1
            continue
        if isinstance(made, onell.Algorithm):
            for engine in ["patch"] if made._needs_strings else ["patch", "counts"]:
                assert made.run(onell.OneMax(9), seed=1, budget=99, engine=engine).evaluations > 0
        # A Family can run only at the n of its `make`.
        elif isinstance(made, onell.Problem) and (call, name) != (onell.Family, "n"):
            assert onell.FastGA().run(made, seed=1, budget=99).evaluations > 0
    assert refused > 5


def odd_arrays(values):
    values = np.array(values)
    frozen = values.copy()
    frozen.flags.writeable = False
    kinds = [values.astype(kind) for kind in (np.int8, ">i4", np.float32, object)]
    return [np.repeat(values, 2, axis=0)[::2], values[::-1].copy()[::-1], frozen, *kinds]


@pytest.mark.parametrize(
    ("make", "values"),
    [
        (onell.Linear, [3, -1, 2]),
        (onell.Unitation, [3, -1, 2]),
        (onell.MaxSat, [[1, -2], [2, 3]]),
        (lambda w: onell.MaxSat([[1], [-1], [2]], w), [3, 1, 2]),
        (lambda h: onell.MaxSat([[1], [-1], [2]], hard=h), [0, 1, 0]),
        (onell.Quadratic, [[1, -2], [2, 3]]),
        (onell.MaxCut, [[0, 1, -2], [2, 1, 3]]),
        (onell.VertexCover, [[0, 1], [2, 1]]),
        (lambda p: onell.Knapsack(p, [1, 2, 3], 4), [3, 1, 2]),
        (lambda w: onell.Knapsack([1, 2, 3], w, [4, 5]), [[3, 1, 2], [2, 4, 4]]),
        (lambda x: onell.RLS().run(onell.OneMax(6), seed=1, start=x), BITS),
    ],
)
def test_arrays_of_any_layout_are_copied(make, values):
    for array in odd_arrays(values):
        made = make(array)
        if array.flags.writeable:
            array[...] = 1
        assert made == make(values)


def test_a_bool_array_with_other_bytes_is_read_as_true():
    start = np.array([2, 0, 255], np.uint8).view(bool)
    assert onell.RLS().run(onell.OneMax(3), start=start, budget=1).fitness == 2


@pytest.mark.parametrize(
    ("problem", "options", "cause"),
    [
        (onell.OneMax(6), {"start": BITS, "engine": "counts"}, "start"),
        (onell.OneMax(6), {"start": BITS, "distance": 1}, "not both"),
        (onell.OneMax(6), {"distance": 7}, "from 0 to 6"),
        (onell.OneMax(2**32), {"engine": "patch"}, "2\\^31"),
        (onell.LeadingOnes(6), {"engine": "counts"}, "number of ones"),
        (onell.MaxSat([[1]]), {"distance": 1}, "known"),
        (onell.Function(sum, 6), {}, "budget"),
    ],
)
def test_options_that_do_not_fit_are_explained(problem, options, cause):
    with pytest.raises(ValueError, match=cause):
        onell.FastGA().run(problem, **options)


@pytest.mark.parametrize("scale", [1e308, 10**400], ids=["float", "int"])
def test_a_finite_number_that_is_too_large_is_told_so(scale):
    with pytest.raises(ValueError, match=r"p_scale .* below 2\^1023"):
        onell.FastGA(p_scale=scale)


def test_a_fitness_dependent_lambda_needs_an_optimum():
    with pytest.raises(ValueError, match="known optimum"):
        onell.maximize(sum, 6, budget=9, algorithm=onell.FitnessDependentGA())


def test_running_out_of_memory_is_a_memory_error(capped):
    script = """
import onell
for work in (
    lambda: onell.RLS().run(onell.PlantedSat(2**23)),
    lambda: onell.RLS().run(onell.RandomLinear(2**31)),
    lambda: onell.StaticGA(2**30).run(onell.LeadingOnes(2**30)),
    lambda: onell.RLS().run(onell.OneMax(2**40), budget=5).x,
):
    try:
        work()
    except MemoryError:
        print("refused")
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, **capped)
    assert done.stdout.split() == [b"refused"] * 4, done.stderr


@pytest.mark.parametrize("target", [Decimal("0.3"), Fraction(3, 10)])
def test_an_exact_target_is_reached_by_the_float_that_it_is_written_as(target):
    problems = [
        onell.Quadratic({(0, 0): 0.3, (1, 1): 0.1}),
        onell.Linear([0.3, 0.1]),
        onell.Unitation([0, 0.3, 0.4]),
        onell.Function(lambda x: 0.3 * x[0], 2),
    ]
    for problem in problems:
        result = onell.RLS().run(problem, target=target, start=[1, 0], budget=9, seed=1)
        assert (result.fitness, result.evaluations, result.stop) == (0.3, 1, "target")
    assert onell.minimize(lambda x: -0.3, 2, optimum=-target, budget=9).stop == "optimum"
    third = onell.maximize(
        lambda x: Fraction(3, 10) - Fraction(1, 10**30), 2, target=target, budget=9
    )
    assert third.stop == "budget"


@pytest.mark.parametrize(
    "take",
    [
        onell.Linear,
        onell.Unitation,
        onell.OneMax(3),
        lambda masked: onell.RLS().run(onell.OneMax(3), start=masked),
        lambda masked: onell.Knapsack(masked, [1, 1, 1], 2),
        lambda masked: onell.Quadratic(np.ma.stack([masked] * 3)),
        lambda masked: onell.MaxSat([[1], [2], [3]], masked + 1),
    ],
)
def test_masked_entries_are_refused(take):
    take(np.ma.array([1, 0, 1], mask=False))
    with pytest.raises(ValueError, match="masked entries"):
        take(np.ma.array([1, 0, 1], mask=[0, 1, 0]))


def test_a_positive_target_on_a_vertex_cover_draws_a_warning():
    with pytest.warns(UserWarning, match="target=-2") as caught:
        onell.RLS().run(onell.VertexCover([(0, 1), (1, 2)]), target=2, budget=9)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("ignore:graph has loops")
def test_a_run_on_a_cut_with_negative_weights_waits_for_no_sort(monkeypatch):
    monkeypatch.setattr(np, "argsort", lambda *_, **__: pytest.fail("no clock can stop a sort"))
    cut = onell.MaxCut([(0, 1, 5), (1, 0, -2), (1, 2, -1), (2, 2, 9), (2, 3, 4)])
    assert onell.FastGA().run(cut, time_limit=60, seed=1).fitness == cut.optimum == 7
