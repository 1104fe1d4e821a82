import inspect
from functools import partial

import pytest

import onell
from onell._optimize.blackbox import OptimizeOptions, _optimize
from onell._running.options import Options, RunOptions, checked_options

CALLS = {
    "Algorithm.run": partial(onell.RLS().run, onell.OneMax(5)),
    "Algorithm.search": partial(onell.RLS().search, 5),
    "Search": partial(onell.Search, onell.RLS(), 5),
    "maximize": partial(onell.maximize, sum, 5),
    "minimize": partial(onell.minimize, sum, 5),
    "experiment": partial(onell.experiment, onell.RLS(), onell.OneMax(5)),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_misspelt_option_is_named_with_the_nearest(name):
    assert {"seed", "budget", "time_limit"} < set(inspect.signature(CALLS[name]).parameters)
    with pytest.raises(TypeError, match=f"'timelimit' is not an option of {name}; .* 'time_limit'"):
        CALLS[name](timelimit=1)
    with pytest.raises(TypeError, match=r"'xyz' is not an option .* it takes .*budget"):
        CALLS[name](xyz=1)


@pytest.mark.parametrize(
    ("name", "given", "hint"),
    [
        ("maximize", "vectorised", "'vectorized'"),
        ("experiment", "job", "'jobs'"),
        ("experiment", "trace", "replay"),
        ("Algorithm.search", "distance", "is not an option"),
    ],
)
def test_each_function_knows_its_own_keywords(name, given, hint):
    with pytest.raises(TypeError, match=hint):
        CALLS[name](**{given: 1})


def test_editors_see_all_the_options_of_maximize():
    listed = set(inspect.signature(onell.maximize).parameters) - {"f", "n"}
    assert listed == set(OptimizeOptions.__annotations__)
    assert listed > set(inspect.signature(_optimize).parameters) - {"kind", "f", "n", "options"}


def test_editors_see_the_options_that_are_checked():
    checked = set(inspect.signature(checked_options).parameters) - {"algorithm", "problem"}
    assert checked == set(RunOptions.__annotations__) == set(Options._fields)
