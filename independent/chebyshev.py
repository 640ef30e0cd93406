"""Collocation on [0, 1]: matrices that act on a polynomial's values at Chebyshev's points."""

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike

from independent import Floats


class Grid:
    def __init__(self, degree: int) -> None:
        x = chebyshev.chebpts2(degree + 1)
        self.points = np.asarray((1 + x) / 2, float)
        self._fit = np.linalg.inv(chebyshev.chebvander(x, degree))
        self.slope = np.asarray(2 * chebyshev.chebval(x, chebyshev.chebder(self._fit)).T, float)
        self.mean = np.asarray(chebyshev.chebval(1, chebyshev.chebint(self._fit, lbnd=-1)) / 2)

    def at(self, places: ArrayLike) -> Floats:
        return np.asarray(chebyshev.chebval(2 * np.asarray(places) - 1, self._fit).T)
