"""The soil between two trenches, as the product of two slabs (Koppula 1970, chapter 5). In SI.

For Davis and Raymond's soil, log σ′ obeys the same equation as u does in Terzaghi's. So the degree
of settlement is unchanged, and u/u0 = (1 − N^−Φ)/(1 − 1/N), where Φ is the linear u/u0 and N is the
final over the initial effective stress.
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from mudline.core.arrays import Floats
from mudline.studies.common.analysis.slab import slab_degree, slab_pressure
from mudline.studies.trenches.documents import Trenches


@dataclass(frozen=True)
class Block:
    vertical_rate: float
    """Time factor for each day."""
    horizontal_rate: float
    impedance: float
    log_stress_ratio: float
    """ln N, or 0 for linear soil."""

    @classmethod
    def of(cls, given: Trenches, spacing: float) -> "Block":
        """An infinite spacing is no trenches."""
        path = given.thickness / (2 if given.base == "drained" else 1)
        impedance = math.inf
        if given.drain_thickness and given.drain_permeability_ratio is not None:
            ratio = max(given.drain_permeability_ratio, 1e-30)
            impedance = ratio * spacing / 2 / given.drain_thickness
        return cls(
            given.cv / path**2,
            given.cv * given.horizontal_ratio / (spacing / 2) ** 2,
            impedance,
            math.log1p(given.load / given.initial_stress) if given.initial_stress else 0.0,
        )

    def degree(self, days: ArrayLike) -> Floats:
        time = np.asarray(days, dtype=float)
        sideways = slab_degree(self.horizontal_rate * time, self.impedance)
        return 1 - (1 - sideways) * (1 - slab_degree(self.vertical_rate * time))

    def midway_degree(self, days: Floats) -> Floats:
        middle: Floats = slab_pressure(np.zeros(1), self.horizontal_rate * days, self.impedance)[0]
        return 1 - middle * (1 - slab_degree(self.vertical_rate * days))

    def pressure(self, across: Floats, up: Floats, days: Floats) -> Floats:
        """u/u0 by time, `up` and `across`. Each runs from 0, farthest from its drain, to 1."""
        sideways = slab_pressure(across, self.horizontal_rate * days, self.impedance)
        vertical = slab_pressure(up, self.vertical_rate * days)
        linear: Floats = np.einsum("zt,xt->tzx", vertical, sideways)
        log = self.log_stress_ratio
        return np.expm1(-log * linear) / math.expm1(-log) if log else linear

    def pressure_degree(self, days: Floats) -> Floats:
        if not self.log_stress_ratio:
            return self.degree(days)
        # Gauss points crowd toward the drained faces, where early pressures vary.
        points, weights = np.polynomial.legendre.leggauss(48)
        position = (points + 1) / 2
        return 1 - self.pressure(position, position, days) @ weights @ weights / 4

    def days_to(self, degree: float) -> float:
        slowest = math.log(10 / self.vertical_rate)
        found = scipy.optimize.brentq(
            lambda log: self.degree(math.exp(log)) - degree, slowest - 60, slowest
        )
        return math.exp(found)
