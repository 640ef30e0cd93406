"""Inputs that are valid but unlikely, most often through a slip of units.

Each bound is a judgement that lies well outside what soils and weather do.
"""

from collections.abc import Iterator, Sequence

from mudline.scenario.climate import MonthlyClimate
from mudline.scenario.scenario import Scenario
from mudline.soil.compressibility import CompressionTable
from mudline.soil.material import Material
from mudline.soil.permeability import PermeabilityTable
from mudline.units import LENGTH, PERMEABILITY, STRESS, UnitSystem

_MONTHLY_DEPTHS = {"rainfall": 0.6, "evaporation": 0.45}  # m, as a mean over the months
_LEAST_EVAPORATION = 0.008  # m a month
_DEEPEST_CRUST = 1.5  # m
_THICKEST_LIFT = 30.0  # m
_SLURRY = 5.0  # a void ratio
_SLURRY_STRESS = 150.0  # kPa, which no mud carries at that void ratio
_SLURRY_PERMEABILITY = 4e-5  # m/day, which every mud exceeds there
_FIRM = 3.0  # a void ratio
_FIRM_STRESS = 0.25  # kPa, too little to squeeze a slurry that far
_DENSE = 4.0  # a void ratio
_DENSE_PERMEABILITY = 10.0  # m/day, which is sand's
_USUAL_GRAVITY = (2.0, 3.3)


def doubts(scenario: Scenario) -> list[str]:
    """Warnings in plain words and in the scenario's units."""
    units, climate = scenario.units, scenario.climate
    found = [text for material in scenario.materials for text in _material_doubts(material, units)]
    if climate and scenario.schedule.drying.enabled:
        found += climate_doubts(climate.normals or climate.series, units)
    thickest = max(
        (lift.thickness for lift in scenario.schedule.lifts if not lift.duration), default=0
    )
    if thickest * LENGTH.factor(units, "si") > _THICKEST_LIFT:
        found.append(
            f"A lift of {thickest:,.4g} {LENGTH.unit(units)} is placed at once. Check its unit."
        )
    return found


def climate_doubts(months: Sequence[MonthlyClimate], units: UnitSystem) -> Iterator[str]:
    to_metres, unit = LENGTH.factor(units, "si"), LENGTH.unit(units)
    for name, most in _MONTHLY_DEPTHS.items():
        depths = [depth for month in months[:120] if (depth := getattr(month, name)) is not None]
        mean = sum(depths) / len(depths) if depths else 0.0
        if mean * to_metres > most:
            smaller = "inches" if units == "us" else "millimetres or centimetres"
            yield f"The {name} averages {mean:.3g} {unit} a month. It may be in {smaller}."
        elif name == "evaporation" and 0 < mean * to_metres < _LEAST_EVAPORATION:
            yield f"The evaporation averages only {mean:.2g} {unit} a month. It may be a day's."


def curve_doubts(compressibility: object, permeability: object, units: UnitSystem) -> Iterator[str]:
    """What is unlikely in a mud's two laws, where they are tables."""
    if isinstance(compressibility, CompressionTable):
        limit = _SLURRY_STRESS * STRESS.factor("si", units)
        for point in reversed(compressibility.points):
            if point.void_ratio >= _SLURRY and point.stress > limit:
                yield (
                    f"a void ratio of {point.void_ratio:g} under {point.stress:,.4g} "
                    f"{STRESS.unit(units)} is far too loose for a mud. Check the unit of stress."
                )
                break
        first, last = compressibility.points[0], compressibility.points[-1]
        is_squeezed = last.void_ratio <= min(_FIRM, first.void_ratio / 2)
        if is_squeezed and last.stress * STRESS.factor(units, "si") < _FIRM_STRESS:
            yield (
                f"a void ratio of {last.void_ratio:g} under only {last.stress:.3g} "
                f"{STRESS.unit(units)} is far too dense for a mud. The stresses may be in "
                f"{'tsf or ksf' if units == 'us' else 'MPa'}."
            )
    if isinstance(permeability, PermeabilityTable):
        to_si = PERMEABILITY.factor(units, "si")
        loosest, densest = permeability.points[0], permeability.points[-1]
        if loosest.void_ratio >= _SLURRY and loosest.permeability * to_si < _SLURRY_PERMEABILITY:
            odd, fault = loosest, "low. It may be per second or per minute."
        elif loosest.void_ratio >= _DENSE and densest.permeability * to_si > _DENSE_PERMEABILITY:
            odd, fault = densest, "high for a mud. Check its unit and its exponent."
        else:
            return
        yield (
            f"a permeability of {odd.permeability:.3g} {PERMEABILITY.unit(units)} at a void ratio "
            f"of {odd.void_ratio:g} is very {fault}"
        )


def _material_doubts(material: Material, units: UnitSystem) -> Iterator[str]:
    name, drying, placed = material.name, material.drying, material.placed_void_ratio
    for doubt in curve_doubts(material.compressibility, material.permeability, units):
        yield f"{name}: {doubt}"
    # A specific gravity of exactly 1 is how a test case switches self-weight off.
    low, high = _USUAL_GRAVITY
    if material.specific_gravity != 1 and not low <= material.specific_gravity <= high:
        yield (
            f"{name}: a specific gravity of {material.specific_gravity:g} is unusual for mineral "
            "soil. It should be that of the solids, not of the wet mud."
        )
    if drying and placed and drying.saturation_limit > placed:
        yield (
            f"{name}: the saturation limit ({drying.saturation_limit:g}) is above the placed void "
            f"ratio ({placed:g}). The order should be e00, saturation limit, desiccation limit."
        )
    if drying and drying.crust_depth * LENGTH.factor(units, "si") > _DEEPEST_CRUST:
        yield (
            f"{name}: a crust {drying.crust_depth:g} {LENGTH.unit(units)} deep is unlikely. "
            f"It may be in {'inches' if units == 'us' else 'centimetres'}."
        )
