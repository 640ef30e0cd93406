"""The sum of Cargill's (1983) Table A1, with no row rounded.

Each sublayer is 1 ft thick at first, and settles by (e0 − ef)/(1 + e0). The void ratios are the
printed ones. Values are in feet, under the lift of 10 ft.
"""

import numpy as np

from independent import Cases

ACCURACY = 0
_VOID_RATIOS = {
    "fill": ([7.0] * 10, [6.52, 5.93, 5.57, 5.34, 5.14, 4.98, 4.86, 4.75, 4.65, 4.57]),
    "foundation": (
        [2.86, 2.64, 2.50, 2.41, 2.35, 2.28, 2.25, 2.21, 2.18, 2.15],
        [2.31, 2.26, 2.23, 2.20, 2.17, 2.14, 2.11, 2.09, 2.07, 2.05],
    ),
}


def solve(refinement: int) -> Cases:
    return {
        layer: {10: np.sum(np.subtract(first, final) / np.add(1, first))}
        for layer, (first, final) in _VOID_RATIOS.items()
    }
