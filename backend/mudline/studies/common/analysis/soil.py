"""A material's curves as the functions that hand methods read from them. All in SI."""

import math

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.arrays import Floats
from mudline.core.units import WATER_UNIT_WEIGHT
from mudline.soil.curve import compression_slopes, tabulate
from mudline.soil.material import CompleteMaterial


def _read(at: ArrayLike, rising: Floats, values: Floats) -> Floats:
    found: Floats = np.interp(np.asarray(at, float), rising, values)
    return found


class Soil:
    """A material's curves as functions of effective stress."""

    def __init__(
        self, material: CompleteMaterial, water_unit_weight: float = WATER_UNIT_WEIGHT
    ) -> None:
        self.material = material
        self.curve = tabulate(material, water_unit_weight)
        self.water_unit_weight = water_unit_weight
        self.buoyant_weight = (material.specific_gravity - 1) * water_unit_weight
        """Of a unit volume of solids."""
        self._slopes = compression_slopes(material, self.curve)

    def void_ratio(self, stress: ArrayLike) -> Floats:
        return _read(stress, self.curve.stress, self.curve.void_ratio)

    def stress(self, void_ratio: ArrayLike) -> Floats:
        return _read(void_ratio, self.curve.void_ratio[::-1], self.curve.stress[::-1])

    def permeability(self, stress: ArrayLike) -> Floats:
        return np.exp(_read(stress, self.curve.stress, np.log(self.curve.permeability)))

    def compressibility(self, stress: ArrayLike) -> Floats:
        """mv on the virgin curve."""
        rows = self.curve.stress
        slope = _read(stress, (rows[1:] + rows[:-1]) / 2, self._slopes)
        return slope / (1 + self.void_ratio(stress))

    def cv(self, stress: ArrayLike) -> Floats:
        return self.permeability(stress) / (self.water_unit_weight * self.compressibility(stress))

    def compression_index(self, low: float, high: float) -> float:
        """Cc of the chord between two stresses."""
        fall = float(self.void_ratio(low) - self.void_ratio(high))
        return max(fall / math.log10(high / low), 1e-6)

    def consolidated_thickness(self, solids: float) -> float:
        """Of a height of solids under its own weight."""
        stress = solids * self.buoyant_weight * (np.arange(50) + 0.5) / 50
        return solids * (1 + float(self.void_ratio(stress).mean()))

    def solids_in(self, thickness: float, overburden: float) -> float:
        """Height of solids in a thin, normally consolidated layer, by its middle's void ratio."""
        solids = 0.0
        for _ in range(100):
            stress = overburden + self.buoyant_weight * solids / 2
            before, solids = solids, thickness / (1 + float(self.void_ratio(stress)))
            if solids - before <= 1e-12 * solids:
                break
        return solids
