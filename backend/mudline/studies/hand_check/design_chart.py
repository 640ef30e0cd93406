"""U(T, N) of linearised finite-strain theory: Cargill (1983), equations 57 to 66.

With Z the share of the solids above a point, the fall in void ratio still to come, w, obeys
∂w/∂T = ∂²w/∂Z² + N·∂w/∂Z. It is zero on a drained face, and ∂w/∂Z + N·w is zero on a sealed one.
It starts as 1 − exp(−NZ) in fresh fill and as exp(−NZ) in a surcharged layer. Both are steady
solutions, so the transform needs only the two exponentials that mend the boundary conditions.

T is g·t/ℓ² with the whole height of solids, however the layer drains. N = 0 is small strain.
"""

import math
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.arrays import Floats
from mudline.studies.common.analysis.laplace import Complexes, step_response
from mudline.studies.hand_check.documents import Drainage

Start = Literal["fill", "surcharged"]


def chart_degree(time_factor: ArrayLike, n: float, start: Start, drainage: Drainage) -> Floats:
    """The share of the ultimate settlement that is reached."""
    decay = -math.expm1(-n) / n if n else 1.0
    if start == "surcharged":
        top, base, flux, mean = 1.0, math.exp(-n), 0.0, decay
    else:  # w is divided by N, so that it has a limit at N = 0
        top, base, flux, mean = 0.0, decay, 1.0, (1 - decay) / n if n > 1e-5 else 0.5 - n / 6

    def transfer(s: Complexes) -> Complexes:
        down = np.asarray(np.sqrt(n * n / 4 + s) + n / 2, np.complex128)
        up = np.asarray(s / down, np.complex128)
        at_base: Complexes = np.exp(-down)
        at_top: Complexes = np.exp(-up)
        if drainage == "double":
            from_base = np.divide(top * at_base - base, np.expm1(-down - up))
        else:
            from_base = np.divide(flux + up * top * at_base, down + up * at_base * at_top)
        from_top = top - from_base * at_top
        settled: Complexes = -from_top * np.expm1(-down) / down - from_base * np.expm1(-up) / up
        return settled / mean

    return step_response(transfer, time_factor).clip(0, 1)
