"""The fast (1+(λ,λ)) genetic algorithm, its relatives and its baselines, on bit strings."""

from importlib import import_module as _import
from typing import TYPE_CHECKING, Any

from . import _built  # noqa: F401 (it explains a missing core, and so comes first)
from ._algorithms import (
    RLS,
    Algorithm,
    CustomGA,
    DoubleFastGA,
    FastEA,
    FastGA,
    FitnessDependentGA,
    LazyGA,
    OneFifthGA,
    OnePlusOneEA,
    StaticGA,
)
from ._blackbox import maximize, minimize
from ._errors import FormatError
from ._ioh import IohAlgorithm
from ._problems import (
    Function,
    Jump,
    LeadingOnes,
    Linear,
    MaxSat,
    OneMax,
    PlantedSat,
    Problem,
    RandomLinear,
    Unitation,
)
from ._result import Interrupted, Result, Trace
from ._rule import Step
from ._search import Search
from ._version import __version__

if TYPE_CHECKING:
    from . import plots, theory
    from ._experiments import Row, Runs, experiment, load
    from ._formats.table import Table
    from .theory import expected_evaluations, expected_iterations

__all__ = [
    "RLS",
    "Algorithm",
    "CustomGA",
    "DoubleFastGA",
    "FastEA",
    "FastGA",
    "FitnessDependentGA",
    "FormatError",
    "Function",
    "Interrupted",
    "IohAlgorithm",
    "Jump",
    "LazyGA",
    "LeadingOnes",
    "Linear",
    "MaxSat",
    "OneFifthGA",
    "OneMax",
    "OnePlusOneEA",
    "PlantedSat",
    "Problem",
    "RandomLinear",
    "Result",
    "Row",
    "Runs",
    "Search",
    "StaticGA",
    "Step",
    "Table",
    "Trace",
    "Unitation",
    "__version__",
    "expected_evaluations",
    "expected_iterations",
    "experiment",
    "load",
    "maximize",
    "minimize",
    "plots",
    "theory",
]

# These are imported when they are first used, to keep `import onell` quick.
_HOMES = {
    "Row": "_experiments",
    "Runs": "_experiments",
    "Table": "_formats.table",
    "experiment": "_experiments",
    "load": "_experiments",
    "expected_evaluations": "theory",
    "expected_iterations": "theory",
    "theory": "theory",
    "plots": "plots",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'onell' has no attribute {name!r}")
    home = _import(f".{_HOMES[name]}", __name__)
    return home if name == _HOMES[name] else getattr(home, name)


def __dir__() -> list[str]:
    return __all__
