"""The short ways to a run: maximize, minimize, and the adapter for ioh."""
