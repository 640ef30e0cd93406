"""A scenario's materials and climate with their estimates filled in. They are never stored."""

from typing import TypeVar

from mudline.core.units import LENGTH, STRESS, WATER_UNIT_WEIGHT
from mudline.scenario import Scenario
from mudline.scenario.climate import MonthlyClimate
from mudline.soil.estimates import SHALLOW_GROUND, completed, natural_void_ratio
from mudline.soil.material import CompleteMaterial, Material

Month = TypeVar("Month", bound=MonthlyClimate)

_SOFT_SOIL_WEIGHT = 4.0  # kN/m³ under water, for a layer above that has no limits


def placed_materials(scenario: Scenario) -> set[str]:
    """In the plan or in the past."""
    names = {lift.material for lift in scenario.schedule.lifts}
    names |= {event.material for event in scenario.schedule.dredging}
    names |= {scenario.history_of(cell).material for cell in scenario.site.cells if cell.history}
    return {scenario.material(name).name for name in names}


def fill_materials(scenario: Scenario) -> set[str]:
    old = {layer.material for cell in scenario.site.cells for layer in cell.existing_fill}
    zoned = {z.material for cell in scenario.site.cells for z in cell.zones if z.material}
    return placed_materials(scenario) | old | zoned


def foundation_materials(scenario: Scenario) -> set[str]:
    return {layer.material for cell in scenario.site.cells for layer in cell.all_foundation_layers}


def dries(scenario: Scenario) -> bool:
    plan = scenario.schedule.drying
    return scenario.climate is not None and plan.enabled and plan.periods != []


def is_natural(scenario: Scenario, material: Material) -> bool:
    """Whether it lies as nature laid it down, and is never a slurry."""
    in_ground = material.water_content or material.name in foundation_materials(scenario)
    return bool(in_ground) and material.name not in fill_materials(scenario)


def complete_material(
    scenario: Scenario, name: str | None, *, carry: bool = True
) -> CompleteMaterial:
    material = scenario.material(name)
    natural = material.atterberg_limits and is_natural(scenario, material)
    stress = _stress_in_the_ground(scenario, material) if natural else None
    return completed(material, scenario.units, stress, carry=carry)


def complete_materials(scenario: Scenario, *, carry: bool = True) -> list[CompleteMaterial]:
    return [complete_material(scenario, each.name, carry=carry) for each in scenario.materials]


def with_complete_materials(scenario: Scenario, *, carry: bool = True) -> Scenario:
    """A foundation's estimate depends on its layers, so this comes before any change to those."""
    if not any(material.atterberg_limits for material in scenario.materials):
        return scenario
    return scenario.but_unchecked(materials=complete_materials(scenario, carry=carry))


def with_estimates(scenario: Scenario, *, carry: bool = True) -> Scenario:
    """As if every estimate had been typed in. `carry` is that of `completed`."""
    scenario, climate = with_complete_materials(scenario, carry=carry), scenario.climate
    if climate is None or climate.latitude is None:
        return scenario

    def filled(row: Month) -> Month:
        return row.but(evaporation=climate.pan_evaporation(row, scenario.units))

    normals, series = list(map(filled, climate.normals)), list(map(filled, climate.series))
    return scenario.but_unchecked(climate=climate.but(normals=normals, series=series))


def _stress_in_the_ground(scenario: Scenario, material: Material) -> float:
    """[kPa], at the middle of its first layer, where its water content is taken to hold."""

    def buoyant_weight(soil: Material) -> float:
        if not (soil.atterberg_limits and is_natural(scenario, soil)):
            return _SOFT_SOIL_WEIGHT
        void_ratio = natural_void_ratio(soil, SHALLOW_GROUND)
        return (soil.gravity - 1) * WATER_UNIT_WEIGHT / (1 + void_ratio)

    metres = LENGTH.factor(scenario.units, "si")
    for cell in scenario.site.cells:
        for foundation in (cell.foundation, *(zone.foundation for zone in cell.zones)):
            stress = cell.existing_load * STRESS.factor(scenario.units, "si")
            for layer in (*cell.existing_fill, *foundation):
                soil = scenario.material(layer.material)
                weight = buoyant_weight(soil) * layer.thickness * metres
                if layer.material == material.name:
                    return stress + weight / 2
                stress += weight
    return SHALLOW_GROUND
