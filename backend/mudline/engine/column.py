"""What the engine is asked: a column of soil and what happens to it. All in m, kPa and days.

Elevations are those at the start, on ground that does not subside; regional subsidence reaches
the engine only as a rise of the outside water.
"""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np

from mudline.core.arrays import Floats
from mudline.soil.material import CompleteMaterial


@dataclass(frozen=True)
class Stratum:
    """Soil in place at the start. `material` indexes `Column.materials`."""

    material: int
    thickness: float
    preconsolidation_stress: float = 0.0
    overconsolidation_ratio: float = 1.0
    degree_of_consolidation: float = 1.0
    void_ratio: float | None = None


@dataclass(frozen=True)
class Filling:
    """Fill placed at a steady rate from `start` to `end`, or at once if they are equal."""

    start: float
    end: float
    material: int
    void_ratio: float
    amount: float
    """Thickness as placed [m], or volume [m³] if `by_volume`."""
    by_volume: bool = False


@dataclass(frozen=True)
class LoadChange:
    """A steady change in one load. Load 0 is the foundation's existing one.

    Any other load rests on what was the surface when it first changed.
    """

    start: float
    end: float
    load: int
    change: float


@dataclass(frozen=True)
class Spread:
    """Makes a load one of finite width, whose stress changes with depth. It may be negative."""

    load: int
    shares: tuple[float, ...]
    """Stress over the load, at `records.SPREAD_POINTS` even steps of solids from the base to it."""
    settled: float = 0.0
    """A first value, which has finished pressing the strata from the state given for them."""


@dataclass(frozen=True)
class Cut:
    time: float
    thickness: float | None
    """None takes the dried zone."""


@dataclass(frozen=True)
class WickDrains:
    time: float
    intensity: float
    """2/(re² ν) of Barron's equal-strain solution [1/m²]."""
    tip_elevation: float = -math.inf


@dataclass(frozen=True)
class Blanket:
    """An underdrain on the floor."""

    time: float
    head_elevation: float | None
    vacuum: float


@dataclass(frozen=True)
class DryingMonths:
    """Months, or parts of months, that are open to the air. No other event falls inside one."""

    start: Floats = field(default_factory=lambda: np.empty(0))
    end: Floats = field(default_factory=lambda: np.empty(0))
    potential: Floats = field(default_factory=lambda: np.empty(0))
    """Pan evaporation less the rain that does not run off [m]."""


@dataclass(frozen=True)
class Column:
    materials: Sequence[CompleteMaterial]
    water_unit_weight: float
    horizon: float
    start: float = 0.0
    """The day on which the strata are as given. It may be negative; no event comes before it."""
    floor_elevation: float = 0.0
    foundation: Sequence[Stratum] = ()
    """From the top down, like `existing_fill`."""
    existing_fill: Sequence[Stratum] = ()
    existing_load: float = 0.0
    base_resistance: float = math.inf
    """γw L / k of the ground below [kPa·day/m]: 0 if drained, infinite if sealed."""
    water_level: float = -math.inf
    """On day 0."""
    water_level_rise: float = 0.0
    """[m/day]"""
    water_level_curve: float = 0.0
    """The level also rises by this times the square of the day [m/day²]."""
    base_head: float | None = None
    """The level that the base drains to on day 0, if not the outside water's."""
    base_head_rise: float = 0.0
    """[m/day]"""
    perched: bool = False
    """Base, drains and sand hold no excess pressure, as in PCDDF, whatever the water outside."""
    cracked_crust: bool = True
    stage_volume: Floats | None = None
    """Rows of rising elevation and the volume below it; the end segments are extended."""
    fillings: Sequence[Filling] = ()
    load_changes: Sequence[LoadChange] = ()
    spreads: Sequence[Spread] = ()
    cuts: Sequence[Cut] = ()
    drains: Sequence[WickDrains] = ()
    blankets: Sequence[Blanket] = ()
    drying: DryingMonths = field(default_factory=DryingMonths)

    @property
    def drains_outside(self) -> bool:
        """Whether base, drains and sand follow a water level other than the fill's own."""
        return not self.perched and (self.water_level > -math.inf or self.base_head is not None)

    @property
    def setting(self) -> Hashable:
        """Equal for columns that differ only in their plans."""
        soils = tuple(material.as_key() for material in self.materials)
        values = (v for name, v in vars(self).items() if name not in _PLAN and name != "materials")
        return soils, *(tuple(v) if isinstance(v, list) else v for v in values)

    @property
    def base_elevation(self) -> float:
        return self.floor_elevation - sum(stratum.thickness for stratum in self.foundation)


_PLAN = {
    "horizon",
    "stage_volume",
    "fillings",
    "load_changes",
    "cuts",
    "drains",
    "blankets",
    "drying",
}
"""The fields of a column that act only through its events."""
