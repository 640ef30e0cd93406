"""A scenario with some of its inputs multiplied by factors."""

from collections import defaultdict
from collections.abc import Iterable

from mudline.forecasting.estimates import fill_materials
from mudline.scenario import Scenario, Schedule
from mudline.scenario.uncertainty import Variable
from mudline.soil.material import Material
from mudline.studies.common.uncertainty import soils
from mudline.studies.common.uncertainty.parameters import (
    DRYING_LIMITS,
    materials_of,
)
from mudline.studies.common.uncertainty.soils import scaled


def varied(scenario: Scenario, factors: Iterable[tuple[Variable, float]]) -> Scenario:
    """Apply the factors that hold for good, in any units. Two on one input multiply.

    A factor that would make an input impossible, such as a share above one, is cut short.
    """
    by_material: dict[str, dict[str, float]] = defaultdict(dict)
    schedule = scenario.schedule
    for variable, factor in factors:
        if variable.parameter == "volume":
            schedule = _with_volumes(schedule, factor)
        elif variable.parameter == "drainage_efficiency":
            schedule = _with_drainage(schedule, factor)
        field = variable.parameter.removeprefix("foundation_")
        for material in materials_of(scenario, variable):
            own = by_material[material.name]
            own[field] = own.get(field, 1.0) * factor
    materials = [_material(scenario, m, by_material[m.name]) for m in scenario.materials]
    lifts = [
        scaled(lift, "void_ratio", factor)
        if (factor := by_material[scenario.material(lift.material).name].get("void_ratio", 0))
        else lift
        for lift in schedule.lifts
    ]
    return scenario.but_unchecked(materials=materials, schedule=schedule.but(lifts=lifts))


def _material(scenario: Scenario, material: Material, factors: dict[str, float]) -> Material:
    if factor := factors.get("permeability"):
        material = scaled(material, "permeability_factor", factor)
    if factor := factors.get("compressibility"):
        if material.name in fill_materials(scenario):
            material = scaled(material, "compressibility_factor", factor)
        else:
            material = soils.steepened(scenario, material, factor)
    if factor := factors.get("void_ratio"):
        material = soils.placed_looser(material, factor)
    limits = {field: factor for field, factor in factors.items() if field in DRYING_LIMITS}
    return soils.with_drying_limits(material, limits, scenario.units) if limits else material


def _with_volumes(schedule: Schedule, factor: float) -> Schedule:
    return schedule.but(
        lifts=[scaled(lift, "thickness", factor) for lift in schedule.lifts],
        dredging=[scaled(event, "volume", factor) for event in schedule.dredging],
    )


def _with_drainage(schedule: Schedule, factor: float) -> Schedule:
    plan = scaled(schedule.drying, "drainage_efficiency", factor)
    changes = [scaled(change, "drainage_efficiency", factor) for change in plan.drainage_changes]
    return schedule.but(drying=plan.but(drainage_changes=changes))
