"""Explicit finite volumes under an embankment's crest, with line loads summed by quadrature.

A dike 20 ft high is built at once on 35 ft of normally consolidated clay, whose top is at the
outside water and whose base drains to it. It is raised 6 ft in place after ten years. The clay
swells along its recompression line, and the dike turns buoyant as it sinks. In ft, psf and days.
"""

import numpy as np

from independent import Cases, Floats

ACCURACY = 2e-3
_WATER, _BUOYANT, _DIKE = 62.4, 1.7 * 62.4, 120.0
_CLAY, _OFFSET, _CC, _CR = 35.0, 50.0, 0.7, 0.07
_YEARS, _RAISED_AFTER = (2, 5, 9, 11, 15, 25), 10
_FIRST = (-67.5, -7.5, 7.5, 67.5)
_RAISE = (-85.5, -67.5, 7.5, 25.5)


def _virgin(stress: Floats) -> Floats:
    return 2.0 - _CC * np.log10((stress + _OFFSET) / (500 + _OFFSET))


def _spread(corners: tuple[float, ...], depth: Floats) -> Floats:
    """Flamant's 2z³/(π(x² + z²)²) dx, which is 2cos²θ/π dθ with x = z·tanθ."""
    angle = (np.arange(20_000) + 0.5) * np.pi / 20_000 - np.pi / 2
    load = np.interp(np.outer(depth, np.tan(angle)), corners, [0, 1, 1, 0])
    return np.asarray(2 * (load * np.cos(angle) ** 2).mean(axis=1))


def _settlements(cells: int) -> list[float]:
    middles, solids = np.arange(cells) + 0.5, _CLAY / cells / 3
    for _ in range(60):
        own = _BUOYANT * solids * middles
        void = _virgin(own)
        solids = _CLAY / (1 + void).sum()
    depth = np.cumsum(solids * (1 + void)) - solids * (1 + void) / 2
    first, raised = _spread(_FIRST, depth), _spread(_RAISE, depth)
    densest, day, found = void.copy(), 0.0, []
    for end in np.array(_YEARS) * 365.25:
        while day < end:
            yielded = (500 + _OFFSET) * 10 ** ((2.0 - densest) / _CC)
            shifted = yielded * 10 ** ((densest - void) / _CR)
            sunk = _CLAY - solids * (1 + void).sum()
            load = (_DIKE * 20 - _WATER * sunk) * first
            load += _DIKE * 6 * raised * (day >= _RAISED_AFTER * 365.25)
            excess = own + load - (shifted - _OFFSET)
            mobility = 2e-4 * 10 ** ((void - 2.0) / 1.0) / (_WATER * (1 + void))
            resistance = np.convolve(solids / 2 / mobility, [1, 1])
            flow = np.diff(excess, prepend=0, append=0) / resistance
            stiffest = (mobility * shifted * np.log(10) / _CR).max()
            step = min(0.3 * solids**2 / stiffest, end - day)
            void = void + step * np.diff(flow) / solids
            densest, day = np.minimum(densest, void), day + step
        found.append(float(_CLAY - solids * (1 + void).sum()))
    return found


def solve(refinement: int) -> Cases:
    return {"crest": dict(zip(_YEARS, _settlements(30 * refinement), strict=True))}
