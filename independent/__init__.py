"""Solvers that share no code with Mudline. They give the "Computed" rows of `mudline verify`.

A solver is a module, listed in `catalogue.py`, that has:

- a docstring, whose first line names the method and becomes the source of its rows;
- `solve(refinement)`, which gives its cases, with twice the cells, steps or terms at 2 as at 1;
- `ACCURACY`, the most that this doubling may change a case, as a share of its largest value.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Cases = dict[str, dict[float, float]]
"""For each case by name, its values by time, depth or stage."""
