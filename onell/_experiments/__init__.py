"""Grids of runs, and the workers that make them."""
