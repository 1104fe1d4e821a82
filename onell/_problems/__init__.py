"""The problems: immutable values, each of which can make an engine of the core."""
