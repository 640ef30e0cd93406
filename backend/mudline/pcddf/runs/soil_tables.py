"""A material as the one table of void ratio, stress and permeability that PCDDF takes."""

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.document import convert
from mudline.core.units import PERMEABILITY, STRESS, UNIT_WEIGHT
from mudline.scenario import Scenario
from mudline.soil.compressibility import CompressionTable
from mudline.soil.curve import tabulate
from mudline.soil.material import CompleteMaterial, Material
from mudline.soil.permeability import PermeabilityTable

_SAMPLED_ROWS = 50
"""The 1985 program has room for 51."""


def table_of(
    scenario: Scenario, material: CompleteMaterial, load: float
) -> tuple[Floats, Floats, Floats]:
    """The material's own rows, or else its laws sampled to well past `load`."""
    return own_rows(material) or _sampled_rows(scenario, material, load)


def own_rows(material: Material) -> tuple[Floats, Floats, Floats] | None:
    """None unless both laws are tables of the same void ratios, from zero stress."""
    compression, flow = material.compressibility, material.permeability
    if not (isinstance(compression, CompressionTable) and isinstance(flow, PermeabilityTable)):
        return None
    void_ratio = [point.void_ratio for point in compression.points]
    if void_ratio != [point.void_ratio for point in flow.points]:
        return None
    if compression.points[0].stress > 0 and material.interpolation == "smooth":
        return None
    return (
        np.array(void_ratio),
        np.array([point.stress for point in compression.points]) / material.compressibility_factor,
        np.array([point.permeability for point in flow.points]) * material.permeability_factor,
    )


def _sampled_rows(
    scenario: Scenario, material: CompleteMaterial, load: float
) -> tuple[Floats, Floats, Floats]:
    units = scenario.units
    water = scenario.water_unit_weight * UNIT_WEIGHT.factor(units, "si")
    curve = tabulate(convert(material, units, "si"), water)
    stress = curve.stress * STRESS.factor("si", units)
    lowest = float(np.interp(stress[0] + 2 * load, stress, curve.void_ratio))
    if material.drying:
        lowest = max(min(lowest, material.drying.desiccation_limit), curve.void_ratio[-1])
    void_ratio = np.geomspace(curve.void_ratio[0], lowest, _SAMPLED_ROWS)
    stress = np.interp(-void_ratio, -curve.void_ratio, stress)
    stress[0] = 0.0
    permeability = np.interp(-void_ratio, -curve.void_ratio, curve.permeability)
    return (
        void_ratio,
        stress,
        np.minimum.accumulate(permeability) * PERMEABILITY.factor("si", units),
    )
