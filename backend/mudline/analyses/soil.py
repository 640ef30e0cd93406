"""A material's curves as the functions that hand methods read from them. All in SI."""

import math

import numpy as np
from numpy.typing import ArrayLike

from mudline.analyses.documents import Floats
from mudline.soil.curve import tabulate
from mudline.soil.material import Material
from mudline.units import WATER_UNIT_WEIGHT


class Soil:
    """A material's curves as functions of effective stress."""

    def __init__(self, material: Material, water_unit_weight: float = WATER_UNIT_WEIGHT) -> None:
        self.material = material
        self.curve = tabulate(material, water_unit_weight)
        self.water_unit_weight = water_unit_weight
        self.buoyant_weight = (material.specific_gravity - 1) * water_unit_weight
        """Of a unit volume of solids."""

    def void_ratio(self, stress: ArrayLike) -> Floats:
        return np.interp(np.asarray(stress, float), self.curve.stress, self.curve.void_ratio)

    def stress(self, void_ratio: ArrayLike) -> Floats:
        return np.interp(-np.asarray(void_ratio, float), -self.curve.void_ratio, self.curve.stress)

    def permeability(self, stress: ArrayLike) -> Floats:
        logs = np.log(self.curve.permeability)
        return np.exp(np.interp(np.asarray(stress, float), self.curve.stress, logs))

    def compressibility(self, stress: ArrayLike) -> Floats:
        """mv on the virgin curve."""
        rows, void_ratio = self.curve.stress, self.curve.void_ratio
        slopes = -np.diff(void_ratio) / np.diff(rows)
        slope = np.interp(np.asarray(stress, float), (rows[1:] + rows[:-1]) / 2, slopes)
        return slope / (1 + self.void_ratio(stress))

    def cv(self, stress: ArrayLike) -> Floats:
        return self.permeability(stress) / (self.water_unit_weight * self.compressibility(stress))

    def compression_index(self, low: float, high: float) -> float:
        """Cc of the chord between two stresses."""
        fall = float(self.void_ratio(low) - self.void_ratio(high))
        return max(fall / math.log10(high / low), 1e-6)

    def solids_in(self, thickness: float, overburden: float) -> float:
        """Height of solids in a thin, normally consolidated layer, by its middle's void ratio."""
        solids = 0.0
        for _ in range(100):
            stress = overburden + self.buoyant_weight * solids / 2
            before, solids = solids, thickness / (1 + float(self.void_ratio(stress)))
            if solids - before <= 1e-12 * solids:
                break
        return solids
