"""Rows of runs: their names, their files, their statistics and their tables."""
