"""Grids of runs: making them, keeping them, and their statistics."""

from .conduct import experiment
from .row import Row
from .runs import Runs, load

__all__ = ["Row", "Runs", "experiment", "load"]
