"""The three sea-level curves of the US Army Corps of Engineers (ER 1100-2-8162).

The sea rises by a·t + b·t², with t in years from 1992, the middle of the last tidal epoch. a is the
local historic rate, and b belongs to the curve. The Corps gives them up to about 2100.
"""

from dataclasses import dataclass
from datetime import date
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.arrays import Floats
from mudline.core.units import DAYS_PER_YEAR, LENGTH, UnitSystem

SeaLevelCurve = Literal["low", "intermediate", "high"]

EPOCH = date(1992, 1, 1)
_B = {"low": 0.0, "intermediate": 2.71e-5, "high": 1.13e-4}
"""[m/yr²]"""


@dataclass(frozen=True)
class SeaRise:
    """The rise since day 0, in one unit of length: `rate`·days + `curve`·days²."""

    rate: float
    curve: float

    @classmethod
    def of(cls, yearly: float, name: SeaLevelCurve, start: date | None, units: UnitSystem) -> Self:
        curve = _B[name] * LENGTH.factor("si", units) / DAYS_PER_YEAR**2
        since_epoch = (start - EPOCH).days if start else 0
        return cls(yearly / DAYS_PER_YEAR + 2 * curve * since_epoch, curve)

    def by(self, days: ArrayLike) -> Floats:
        return np.asarray(np.polyval([self.curve, self.rate, 0], np.asarray(days)), dtype=float)

    def outline(self, span: float) -> Floats:
        """Enough days, from 0 to `span`, to draw the rise by."""
        return np.linspace(0, span, 41 if self.curve else 2)
