"""The algorithms: immutable values, each a strategy for the one loop of the core."""

from .base import Algorithm
from .baselines import RLS, FastEA, OnePlusOneEA
from .genetic import (
    CustomGA,
    DoubleFastGA,
    FastGA,
    FitnessDependentGA,
    GeneticAlgorithm,
    LazyGA,
    Limit,
    OneFifthGA,
    Rounding,
    StaticGA,
    resolve,
)

__all__ = [
    "RLS",
    "Algorithm",
    "CustomGA",
    "DoubleFastGA",
    "FastEA",
    "FastGA",
    "FitnessDependentGA",
    "GeneticAlgorithm",
    "LazyGA",
    "Limit",
    "OneFifthGA",
    "OnePlusOneEA",
    "Rounding",
    "StaticGA",
    "resolve",
]
