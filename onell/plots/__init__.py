"""Pictures of experiments and runs. They need Matplotlib: ``pip install "onell[plot]"``.

Each function draws on the axes that it is given, or on a new figure, and returns the axes.
More than 12 curves go into panels, unless axes are given; the first panel is then returned.
Series differ in marker or dashes as well as in colour.

>>> from onell import RLS, FastGA, OneMax, experiment, plots
>>> runs = experiment([FastGA(), RLS()], [OneMax(64), OneMax(256)], runs=10)
>>> plots.scaling(runs).get_ylabel()
'Evaluations / $n$'
"""

from .._base.public import publish as _publish
from ._convergence import convergence
from ._means import limits, scaling
from ._runs import distribution, trace

__all__ = ["convergence", "distribution", "limits", "scaling", "trace"]
_publish(globals())
