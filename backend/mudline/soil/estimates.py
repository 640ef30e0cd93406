"""What Atterberg limits supply where a material leaves something out. Whatever is given wins.

A slurry follows Carrier and Beckman (1984), and a natural clay the usual index correlations.
They are screening estimates; the manual's "Estimates" gives their errors at three measured sites.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.units import LENGTH, PERMEABILITY, STRESS, UnitSystem
from mudline.soil.borings import saturated_void_ratio
from mudline.soil.compressibility import (
    MAX_VOID_RATIO,
    CompressionTable,
    LogLinearCompression,
    StressPoint,
)
from mudline.soil.correlations import SATURATION_LIMIT
from mudline.soil.material import CompleteDryingLimits, CompleteMaterial, DryingLimits, Material
from mudline.soil.permeability import LogLinearPermeability, PermeabilityPoint, PermeabilityTable

ESTIMATED_FROM = ("liquid_limit", "plastic_limit", "activity", "water_content")
SHALLOW_GROUND = 25.0
"""[kPa]: about what the middle of 10 m of soft clay carries."""

_ATMOSPHERE = 101.3  # kPa
_HIGHEST_STRESS = 2000.0  # kPa. A little further, the estimated permeability reaches zero.
_STRESSES = np.geomspace(2e-3, _HIGHEST_STRESS, 37)
_SAND_PERMEABILITY = 10.0  # m/day, which the formula would pass in a very loose silt
_LEAST_VOID_RATIO = 0.2
# Desiccation limit over PL·Gs and over LL·Gs: the mean and about the most at the three sites
# of Cargill (1985), Table 3. The report's own 1.5 PL·Gs is 35% to 46% under them.
_DRIED_OVER_PLASTIC, _DRIED_OVER_LIQUID = 2.5, 0.9
_CRUST_DEPTH_IN_FEET = 0.5  # the least at those sites


@dataclass(frozen=True)
class RemouldedClay:
    """The curves of Carrier and Beckman (1984). Limits are in percent."""

    plastic_limit: float
    plasticity_index: float
    activity: float = 1.0

    def void_ratio(self, stress: Floats) -> Floats:
        """e = α·(σ′/pa)^−0.143 + ε, for σ′ in kPa. Recalled, and not checked against the paper."""
        scale = self.plasticity_index * (1.192 + 1 / self.activity)
        power = (stress / _ATMOSPHERE) ** -0.143
        return np.asarray(scale * (0.0208 * power - 0.0133) + 0.027 * self.plastic_limit)

    @property
    def impermeable_void_ratio(self) -> float:
        return 0.027 * (self.plastic_limit - 0.242 * self.plasticity_index)

    def permeability(self, void_ratio: Floats) -> Floats:
        """[m/day], above `impermeable_void_ratio`."""
        free = (void_ratio - self.impermeable_void_ratio) / self.plasticity_index
        return np.minimum(86400 * 0.0174 * free**4.29 / (1 + void_ratio), _SAND_PERMEABILITY)

    def void_ratios_under(self, loosest: float) -> Floats:
        """Falling from `loosest` to that at the highest stress. Fewer than two if it is denser."""
        densest = max(float(self.void_ratio(_STRESSES)[-1]), _LEAST_VOID_RATIO)
        if loosest < 1.01 * densest:
            return np.array([])
        floor = max(self.impermeable_void_ratio, 0.0)
        rows = 2 + int(10 * math.log((loosest - floor) / (densest - floor)))
        return np.asarray(floor + np.geomspace(loosest - floor, densest - floor, rows))


def completed(
    material: Material, units: UnitSystem, in_ground: float | None = None, *, carry: bool = True
) -> CompleteMaterial:
    """The material with nothing left out, in the same `units`.

    `in_ground` is the effective stress [kPa] at mid-depth of a natural clay, and None for a slurry.
    With `carry`, the estimated curves continue a slurry's tables past their last rows.
    """
    if isinstance(material, CompleteMaterial):
        return material
    fields: dict[str, Any] = dict(material)
    if (limits := material.atterberg_limits) is not None:
        clay = RemouldedClay(limits[1], limits[0] - limits[1], material.activity or 1.0)
        fields["specific_gravity"] = material.gravity
        if in_ground is None:
            fields |= _slurry(material, clay, units, carry)
        else:
            fields |= _natural_clay(material, clay, units, in_ground)
        if material.drying or (in_ground is None and not material.free_draining):
            fields["drying"] = estimated_drying(material, units)
        fields |= dict.fromkeys(ESTIMATED_FROM)
    return CompleteMaterial.model_construct(**fields)


def estimated_drying(material: Material, units: UnitSystem) -> CompleteDryingLimits:
    """Of a material with Atterberg limits. The estimates keep their order with what is given."""
    assert material.atterberg_limits is not None
    liquid, plastic = (saturated_void_ratio(w, material.gravity) for w in material.atterberg_limits)
    given = material.drying or DryingLimits()
    saturation = given.saturation_limit or max(
        min(SATURATION_LIMIT * liquid, material.placed_void_ratio or math.inf),
        given.desiccation_limit or 0.0,
    )
    dried = min(_DRIED_OVER_PLASTIC * plastic, _DRIED_OVER_LIQUID * liquid, saturation)
    crust = _CRUST_DEPTH_IN_FEET * LENGTH.factor("us", units)
    estimates: dict[str, Any] = {
        "saturation_limit": saturation,
        "desiccation_limit": given.desiccation_limit or dried,
        "crust_depth": crust if given.crust_depth is None else given.crust_depth,
    }
    return CompleteDryingLimits.model_construct(**dict(given) | estimates)


def _slurry(
    material: Material, clay: RemouldedClay, units: UnitSystem, carry: bool
) -> dict[str, Any]:
    placed, compression, flow = (
        material.placed_void_ratio,
        material.compressibility,
        material.permeability,
    )
    assert placed is not None, "the limits supply it"
    if compression is None:
        compression = _compression_table(clay, placed, units)
    elif carry and isinstance(compression, CompressionTable):
        compression = _carried_compression(compression, clay, units)
    if flow is None:
        loosest = max(1.5 * placed, float(clay.void_ratio(np.array(1.0))))
        void_ratio = clay.void_ratios_under(min(max(loosest, 1.0), MAX_VOID_RATIO))
        permeability = clay.permeability(void_ratio) * PERMEABILITY.factor("si", units)
        flow = PermeabilityTable.model_construct(points=_flow_points(void_ratio, permeability))
    elif carry and isinstance(flow, PermeabilityTable):
        flow = _carried_permeability(flow, clay)
    return {"void_ratio": placed, "compressibility": compression, "permeability": flow}


def _compression_table(clay: RemouldedClay, placed: float, units: UnitSystem) -> CompressionTable:
    """From just above the placed void ratio, where the solver's curve starts."""
    void_ratio = clay.void_ratio(_STRESSES)
    last = int(np.sum(void_ratio >= _LEAST_VOID_RATIO))
    first = min(max(int(np.sum(void_ratio > placed)) - 1, 0), last - 2)
    stress = _STRESSES[first:last] * STRESS.factor("si", units)
    return CompressionTable.model_construct(points=_stress_points(void_ratio[first:last], stress))


def _carried_compression(
    table: CompressionTable, clay: RemouldedClay, units: UnitSystem
) -> CompressionTable:
    """Past the last row, the void ratio falls in the same proportion as the estimate's."""
    end, to_units = table.points[-1], STRESS.factor("si", units)
    stress = np.append(end.stress / to_units, _STRESSES[1.3 * end.stress < _STRESSES * to_units])
    estimate = clay.void_ratio(stress)
    kept = np.flatnonzero(estimate >= _LEAST_VOID_RATIO)[1:]
    tail = _stress_points(end.void_ratio * estimate[kept] / estimate[0], stress[kept] * to_units)
    return table.but(points=[*table.points, *tail])


def _carried_permeability(table: PermeabilityTable, clay: RemouldedClay) -> PermeabilityTable:
    end = table.points[-1]
    void_ratio = clay.void_ratios_under(end.void_ratio)
    estimate = clay.permeability(void_ratio)
    tail = _flow_points(void_ratio[1:], end.permeability * estimate[1:] / estimate[:1])
    return table.but(points=[*table.points, *tail])


def _stress_points(void_ratio: Floats, stress: Floats) -> list[StressPoint]:
    rows = zip(void_ratio.tolist(), stress.tolist(), strict=True)
    return [StressPoint.model_construct(void_ratio=e, stress=s) for e, s in rows]


def _flow_points(void_ratio: Floats, permeability: Floats) -> list[PermeabilityPoint]:
    rows = zip(void_ratio.tolist(), permeability.tolist(), strict=True)
    return [PermeabilityPoint.model_construct(void_ratio=e, permeability=k) for e, k in rows]


def _natural_clay(
    material: Material, clay: RemouldedClay, units: UnitSystem, stress: float
) -> dict[str, Any]:
    """Cc = 0.009·(LL − 10) (Terzaghi and Peck), and Ck = e/2 (Tavenas et al. 1983; recalled).

    The line passes through the water content's void ratio. A clay that is denser than Burland's
    line is overconsolidated, and is taken as rigid until it meets that line.
    """
    index = max(0.009 * (clay.plastic_limit + clay.plasticity_index - 10), 0.02)
    void_ratio = natural_void_ratio(material, stress)
    yields_at = 100 * 10 ** min((_burland_void_ratio(material) - void_ratio) / index, 3)
    to_units, found = STRESS.factor("si", units), dict[str, Any]()
    if material.compressibility is None:
        found["compressibility"] = LogLinearCompression.model_construct(
            compression_index=index,
            recompression_index=index / 10 if material.recompression_ratio is None else None,
            void_ratio=void_ratio,
            stress=(max(stress, yields_at) + 1) * to_units,
            stress_offset=to_units,
        )
        if material.void_ratio is None and material.water_content and yields_at > stress:
            found["void_ratio"] = void_ratio
    if material.permeability is None:
        # The estimate falls to nothing near the plastic limit, where no real clay's does.
        loose_enough = max(void_ratio, float(clay.void_ratio(np.array(500.0))))
        permeability = float(clay.permeability(np.array(loose_enough)))
        found["permeability"] = LogLinearPermeability.model_construct(
            permeability=permeability * PERMEABILITY.factor("si", units),
            void_ratio=void_ratio,
            change_index=void_ratio / 2,
        )
    return found


def natural_void_ratio(material: Material, stress: float) -> float:
    """From the water content, or else of a normally consolidated clay under `stress` [kPa]."""
    if material.water_content is not None:
        return saturated_void_ratio(material.water_content, material.gravity)
    index = max(0.009 * ((material.liquid_limit or 0) - 10), 0.02)
    on_line = _burland_void_ratio(material) - index * math.log10((stress + 1) / 100)
    return max(on_line, _LEAST_VOID_RATIO)


def _burland_void_ratio(material: Material) -> float:
    """At 100 kPa (Burland 1990; recalled). Past the fit's end, it stays in proportion."""
    liquid = saturated_void_ratio(material.liquid_limit or 0, material.gravity)
    e = min(liquid, 4.5)
    return (0.109 + 0.679 * e - 0.089 * e**2 + 0.016 * e**3) * liquid / e
