"""The files of problems."""
