"""Explains the commonest trouble: Python finds the source folder, in which nothing is compiled."""

import os
from importlib.machinery import PathFinder

_PACKAGE = os.path.dirname(os.path.dirname(__file__))

# Only this folder is searched: an editable install would lend the core of another clone.
if PathFinder.find_spec("_core", [_PACKAGE]) is None:
    raise ImportError(
        f"onell's compiled core is not in {_PACKAGE}. That is a source folder, "
        "and Python takes it before any installed onell when it starts in the clone. Build it "
        "there with `pip install -e .`, or start Python in another folder."
    )
