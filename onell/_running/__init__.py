"""One run: its options, its driving of the core, and its result."""
