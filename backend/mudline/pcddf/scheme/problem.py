"""All that the 1985 procedure can be told, in one consistent set of units."""

from dataclasses import dataclass

import numpy as np

from mudline.core.arrays import Floats


@dataclass(frozen=True)
class Soil:
    """Rows of falling void ratio."""

    specific_gravity: float
    thickness: float
    """Of the foundation, or of the first lift."""
    void_ratio: Floats
    stress: Floats
    permeability: Floats


@dataclass(frozen=True)
class Boundary:
    """The incompressible layer under the lowest soil that consolidates."""

    void_ratio: float
    permeability: float
    drainage_length: float
    elevation: float
    """Of its top: the underside of the foundation, if there is one, or else of the fill."""

    @property
    def leakance(self) -> float:
        """Permeability over drainage length: 0 if sealed, and infinite if drained."""
        if self.permeability == 0:
            return 0.0
        return self.permeability / self.drainage_length if self.drainage_length else np.inf


@dataclass(frozen=True)
class Grid:
    fill_intervals: int
    """In the first lift. Later lifts keep its spacing."""
    foundation_intervals: int
    time_step: float


@dataclass(frozen=True)
class Stage:
    """What starts at `time` and holds until the next print time."""

    time: float
    lift: float
    drying_start: float
    drying_month: int
    print_detail: int
    """For the next print: 1 everything, 2 no stresses, 3 no profiles."""


@dataclass(frozen=True)
class Desiccation:
    desiccation_limit: float
    saturation_limit: float
    month_length: float
    drainage_efficiency: float
    evaporation_efficiency: float
    crust_saturation: float
    crust_depth: float
    evaporation: list[float]
    """From January to December, like the rainfall."""
    rainfall: list[float]


@dataclass(frozen=True)
class Problem:
    fill: Soil
    foundation: Soil | None
    placed_void_ratio: float
    water_unit_weight: float
    boundary: Boundary
    grid: Grid | None
    """None lets the procedure choose."""
    stages: list[Stage]
    """The first lift at time 0, then each print time. The last one only ends the run."""
    desiccation: Desiccation

    def buoyant_weight(self, soil: Soil) -> float:
        return (soil.specific_gravity - 1) * self.water_unit_weight


@dataclass(frozen=True)
class Quirks:
    """How the program treats a buried crust. One is switched off only to measure its effect."""

    ramp: bool = True
    """Its working void ratios lie on a ramp, rather than on the curve at its present stress."""
    crust_drains: bool = True
    """A print time or a month of drying puts its real void ratios in their place."""


AS_IN_1985 = Quirks()
