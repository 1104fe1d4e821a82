"""Explains the commonest trouble: Python finds the source folder, in which nothing is compiled."""

import os
from importlib.util import find_spec

if find_spec("._core", __package__) is None:
    raise ImportError(
        f"onell's compiled core is not in {os.path.dirname(__file__)}. That is a source folder, "
        "and Python takes it before any installed onell when it starts in the clone. Build it "
        "there with `pip install -e .`, or start Python in another folder."
    )
