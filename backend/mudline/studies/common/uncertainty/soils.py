"""A material with one property multiplied. Whatever the factor, it stays a valid soil."""

import math
from typing import TypeVar

import numpy as np

from mudline.core.document import Model, convert
from mudline.core.units import LENGTH, UNIT_WEIGHT, UnitSystem
from mudline.forecasting.estimates import complete_material
from mudline.scenario import Scenario
from mudline.soil.compressibility import (
    MAX_VOID_RATIO,
    CompressionTable,
    LogLinearCompression,
    PowerCompression,
)
from mudline.soil.curve import tabulate
from mudline.soil.estimates import completed, estimated_drying
from mudline.soil.material import DryingLimits, Material

M = TypeVar("M", bound=Model)


def scaled(model: M, field: str, factor: float) -> M:
    """A copy with one field multiplied, but held within that field's own limits."""
    value = getattr(model, field)
    if value is None:
        return model
    value = float(f"{value * factor:.12g}")
    for limit in type(model).model_fields[field].metadata:
        value = min(max(value, getattr(limit, "ge", value)), getattr(limit, "le", math.inf))
    return model.but(**{field: float(value)})


def placed_looser(material: Material, factor: float) -> Material:
    """Multiply e00. It stays on the soil's curve, and above its saturation limit."""
    placed, law = material.placed_void_ratio, material.compressibility
    if placed is None:
        return material
    floors = [(material.drying and material.drying.saturation_limit) or 0.0]
    if isinstance(law, CompressionTable):
        floors.append(1.05 * law.points[-1].void_ratio)
    elif law and law.law == "exponential":
        floors.append(1.05 * law.final_void_ratio)
    void_ratio = min(max(placed * factor, min(max(floors), placed)), MAX_VOID_RATIO)
    if isinstance(law, CompressionTable):
        # The row at zero stress is e00 itself; left behind, the extra water would vanish at once.
        first, *rest = law.points
        if first.stress == 0 and placed <= first.void_ratio < void_ratio:
            law = law.but(points=[first.but(void_ratio=void_ratio), *rest])
    return material.but(void_ratio=void_ratio, compressibility=law)


def with_drying_limits(
    material: Material, factors: dict[str, float], units: UnitSystem
) -> Material:
    """Multiply the named limits, and keep them in order: desiccation, saturation, e00."""
    limits = (
        estimated_drying(material, units)
        if material.atterberg_limits
        else completed(material, units).drying
    )
    if limits is None:
        return material
    highest = max(material.placed_void_ratio or math.inf, limits.saturation_limit)
    for field, factor in factors.items():
        limits = scaled(limits, field, factor)
    saturation = min(limits.saturation_limit, highest)
    desiccation = min(limits.desiccation_limit, saturation)
    limits = limits.but(saturation_limit=saturation, desiccation_limit=desiccation)
    # An estimate that no factor touched stays an estimate.
    given = material.drying or DryingLimits()
    changed = {name: v for name, v in limits if name in factors or dict(given)[name] is not None}
    return material.but(drying=given.but(**changed))


def steepened(scenario: Scenario, material: Material, factor: float) -> Material:
    """Multiply the slope of a foundation soil's curve, about its state in the ground.

    Shifting the curve along the stress axis, as is done for fill, would leave Cc as it is, and
    so would hardly change the settlement of a layer whose thickness is given.
    """
    if material.compressibility is None:
        estimate = complete_material(scenario, material.name)
        material = material.but(
            compressibility=estimate.compressibility, void_ratio=estimate.void_ratio
        )
    law = material.compressibility
    if isinstance(law, LogLinearCompression):
        steeper = scaled(law, "compression_index", factor)
        factor = steeper.compression_index / law.compression_index
        return material.but(compressibility=scaled(steeper, "recompression_index", factor))
    if not isinstance(law, PowerCompression | CompressionTable):
        return scaled(material, "compressibility_factor", factor)

    pivot = _void_ratio_in_the_ground(scenario, material)
    top = law.coefficient if isinstance(law, PowerCompression) else law.points[0].void_ratio
    top = max(top, material.void_ratio or 0)
    if top > pivot:
        factor = min(factor, math.log(MAX_VOID_RATIO / pivot) / math.log(top / pivot))
    factor = min(factor, 2 / -law.exponent if isinstance(law, PowerCompression) else 20)

    def turned(void_ratio: float) -> float:
        return float(np.clip(pivot * (void_ratio / pivot) ** factor, 1e-300, MAX_VOID_RATIO))

    if isinstance(law, PowerCompression):
        law = scaled(law, "exponent", factor).but(coefficient=turned(law.coefficient))
    else:
        law = law.but(points=[p.but(void_ratio=turned(p.void_ratio)) for p in law.points])
    placed = material.void_ratio and turned(material.void_ratio)
    return material.but(compressibility=law, void_ratio=placed)


def _void_ratio_in_the_ground(scenario: Scenario, material: Material) -> float:
    """Roughly: at the middle of its first layer, as if all the ground above were of this soil."""
    cell, position = next(
        (cell, position)
        for cell in scenario.site.cells
        for position, layer in enumerate(cell.foundation)
        if layer.material == material.name
    )
    layers = [*cell.existing_fill, *cell.foundation[: position + 1]]
    depth = sum(layer.thickness for layer in layers) - layers[-1].thickness / 2
    depth *= LENGTH.factor(scenario.units, "si")
    water = scenario.water_unit_weight * UNIT_WEIGHT.factor(scenario.units, "si")
    load = convert(cell, scenario.units, "si").existing_load
    curve = tabulate(
        convert(complete_material(scenario, material.name), scenario.units, "si"), water
    )
    weight = (material.gravity - 1) * water * depth / (1 + curve.void_ratio)
    return float(curve.void_ratio[np.argmin(np.abs(curve.stress - load - weight))])
