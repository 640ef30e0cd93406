"""Ultimate settlement by sublayers: Cargill (1983), equations 68 to 71. All in SI."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mudline.core.arrays import Floats
from mudline.studies.hand_check.design_soil import DesignSoil
from mudline.studies.hand_check.documents import HandLift, Sublayer


@dataclass(frozen=True)
class Sublayers:
    """A layer from the top down, with the stress at the middle of each sublayer."""

    soil: DesignSoil
    solids: Floats
    initial_stress: Floats
    final_stress: Floats

    @property
    def thickness(self) -> Floats:
        return self.solids * (1 + self.soil.void_ratio(self.initial_stress))

    @property
    def settlement(self) -> Floats:
        return self.thickness - self.solids * (1 + self.soil.void_ratio(self.final_stress))

    def loaded(self, load: float | Floats) -> "Sublayers":
        return replace(self, final_stress=self.final_stress + load)

    def rows(self) -> list[Sublayer]:
        columns = {
            "thickness": self.thickness,
            "solids_height": self.solids,
            "initial_stress": self.initial_stress,
            "initial_void_ratio": self.soil.void_ratio(self.initial_stress),
            "final_stress": self.final_stress,
            "final_void_ratio": self.soil.void_ratio(self.final_stress),
            "final_thickness": self.thickness - self.settlement,
            "settlement": self.settlement,
        }
        table = np.column_stack(list(columns.values())).tolist()
        return [Sublayer(**dict(zip(columns, row, strict=True))) for row in table]


def _count(thickness: float, sublayer: float | None) -> int:
    return 10 if sublayer is None else max(1, math.ceil(thickness / sublayer - 1e-6))


def _own_weight(soil: DesignSoil, solids: Floats) -> Floats:
    return soil.buoyant_weight * (np.cumsum(solids) - solids / 2)


def fill_sublayers(soil: DesignSoil, lifts: Sequence[HandLift], size: float | None) -> Sublayers:
    """The fill of these lifts. A surcharge bears only on what was placed up to its time."""
    tops = np.cumsum([lift.thickness for lift in lifts])
    count = _count(tops[-1], size)
    thickness = tops[-1] / count
    solids = np.full(count, thickness / (1 + soil.placed_void_ratio))
    bottoms = thickness * np.arange(count)[::-1]
    covered = ((tops - bottoms[:, None]) / thickness).clip(0, 1)
    surcharge = covered @ [lift.surcharge for lift in lifts]
    return Sublayers(soil, solids, np.zeros(count), _own_weight(soil, solids) + surcharge)


def foundation_sublayers(
    soil: DesignSoil, thickness: float, existing_load: float, size: float | None
) -> Sublayers:
    """A normally consolidated layer before any new load, found by working down from its top."""
    solids = np.zeros(_count(thickness, size))
    for index in range(len(solids)):
        overburden = existing_load + soil.buoyant_weight * solids.sum()
        solids[index] = soil.solids_in(thickness / len(solids), overburden)
    stress = existing_load + _own_weight(soil, solids)
    return Sublayers(soil, solids, stress, stress)
