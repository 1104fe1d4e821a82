"""The algorithms: immutable values, each a strategy for the one loop of the core."""
