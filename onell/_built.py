"""Explains the commonest trouble: Python finds the source folder, in which nothing is compiled."""

import os
from importlib.machinery import PathFinder

# Only this folder is searched: an editable install would lend the core of another clone.
if PathFinder.find_spec("_core", [os.path.dirname(__file__)]) is None:
    raise ImportError(
        f"onell's compiled core is not in {os.path.dirname(__file__)}. That is a source folder, "
        "and Python takes it before any installed onell when it starts in the clone. Build it "
        "there with `pip install -e .`, or start Python in another folder."
    )
