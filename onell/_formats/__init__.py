"""The data of problems as arrays, from files or from Python's objects."""
