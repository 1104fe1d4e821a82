"""What every layer uses: checks, errors, paths, seeds and strings."""
