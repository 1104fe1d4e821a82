"""The problems: immutable values, each of which can make an engine of the core."""

from .base import Engine, Problem, Setup
from .function import Function
from .leading_ones import LeadingOnes
from .linear import Linear, RandomLinear
from .maxsat import MaxSat
from .ones import Jump, OneMax, OnesProblem, Unitation
from .planted import PlantedSat

__all__ = [
    "Engine",
    "Function",
    "Jump",
    "LeadingOnes",
    "Linear",
    "MaxSat",
    "OneMax",
    "OnesProblem",
    "PlantedSat",
    "Problem",
    "RandomLinear",
    "Setup",
    "Unitation",
]
