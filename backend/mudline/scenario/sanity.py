"""Inputs that are valid but unlikely, most often through a slip of units.

Each bound is a judgement that lies well outside what soils and weather do.
"""

from collections.abc import Iterator, Sequence
from datetime import date

from mudline.core.units import AREA, DIFFUSIVITY, LENGTH, PERMEABILITY, STRESS, VOLUME, UnitSystem
from mudline.scenario.climate import MonthlyClimate
from mudline.scenario.scenario import Scenario
from mudline.soil.compressibility import CompressionTable, LogLinearCompression
from mudline.soil.material import Material
from mudline.soil.permeability import (
    ConstantCv,
    LogLinearPermeability,
    PermeabilityTable,
    PowerPermeability,
)

_MONTHLY_DEPTHS = {"rainfall": 0.6, "evaporation": 0.45}  # m, as a mean over the months
_LEAST_EVAPORATION = 0.008  # m a month
_COLDEST_SUMMER = 45.0  # °F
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
_LEAST_PERMEABILITY = 2e-7  # m/day, under that of compacted bentonite
_LEAST_CV = 3e-6  # m²/day, about 0.001 m²/yr
_SOFT_CLAY, _SOFT_CLAY_CV = 0.2, 0.5  # a compression index; m²/day, about 180 m²/yr
_FASTEST_RISE = 0.3  # m a year
_DREDGED_DEPTHS = (0.02, 100.0)  # m over a cell's floor: the least in all, and the most each time
_FEW_DAYS = 5
_YEARS_AHEAD = 100


def input_warnings(scenario: Scenario) -> list[str]:
    """Warnings in plain words and in the scenario's units."""
    units, climate = scenario.units, scenario.climate
    found = [
        text for material in scenario.materials for text in _material_warnings(material, units)
    ]
    if climate and scenario.schedule.drying.enabled:
        found += climate_warnings(climate.normals or climate.series, units)
    thickest = max(
        (lift.thickness for lift in scenario.schedule.lifts if not lift.duration), default=0
    )
    if thickest * LENGTH.factor(units, "si") > _THICKEST_LIFT:
        found.append(
            f"A lift of {thickest:,.4g} {LENGTH.unit(units)} is placed at once. Check its unit."
        )
    return [
        *found,
        *_site_warnings(scenario),
        *_dredging_warnings(scenario),
        *_year_warnings(scenario),
    ]


def _site_warnings(scenario: Scenario) -> Iterator[str]:
    site, unit = scenario.site, LENGTH.unit(scenario.units)
    for name, rate in (("Sea level rise", site.sea_level_rise), ("Subsidence", site.subsidence)):
        if abs(rate) * LENGTH.factor(scenario.units, "si") > _FASTEST_RISE:
            yield f"{name} of {rate:g} {unit} a year is unlikely. Check its unit."
    level = site.water_level
    for cell in site.cells:
        if cell.dike and level is not None and level > cell.dike.crest_elevation:
            yield f"The outside water is above the crest of {cell.name}. Check their datum."


def _dredging_warnings(scenario: Scenario) -> Iterator[str]:
    """One of each at most, as a schedule may have hundreds of rows."""
    units, events = scenario.units, scenario.schedule.dredging
    least, most = _DREDGED_DEPTHS
    for event in events:
        cell = scenario.cell_of(event)
        area = cell.area or max(stage.area for stage in cell.stages)
        depth = event.volume * VOLUME.factor(units, "si") / (area * AREA.factor(units, "si"))
        if depth > most or depth * scenario.repeats(event) * len(events) < least:
            yield (
                f"A dredging of {event.volume:,.10g} {VOLUME.unit(units)} goes into the "
                f"{area:,.10g} {AREA.unit(units)} of {cell.name}. Check the units of both."
            )
            break
    for event in events:
        if event.every and event.every <= _FEW_DAYS and not (event.count or event.duration):
            every = f"{event.every:g}"
            yield f'A dredging recurs every {every} days. For years, write "{every} yr".'
            break


def _year_warnings(scenario: Scenario) -> Iterator[str]:
    """A bare 2040 is day 2040. It is doubted when every time given in days looks like a year."""
    if scenario.start_date is None:
        return
    years = range(scenario.start_date.year, scenario.start_date.year + _YEARS_AHEAD)
    events = [event.time for rows in scenario.schedule.event_lists().values() for event in rows]
    raises = [step.time for cell in scenario.site.cells if cell.dike for step in cell.dike.raises]
    for what, times in (
        ("The horizon", [scenario.horizon]),
        ("A time in the schedule", events),
        ("The time of a dike raise", raises),
    ):
        days = [time for time in times if time and not isinstance(time, date)]
        if days and all(day in years for day in days):
            yield (
                f"{what} is {days[0]:g} days from the start. If it is a year, write a date, as "
                f"{days[0]:g}-01-01."
            )


def climate_warnings(months: Sequence[MonthlyClimate], units: UnitSystem) -> Iterator[str]:
    to_metres, unit = LENGTH.factor(units, "si"), LENGTH.unit(units)
    for name, most in _MONTHLY_DEPTHS.items():
        depths = [depth for month in months[:120] if (depth := getattr(month, name)) is not None]
        mean = sum(depths) / len(depths) if depths else 0.0
        if mean * to_metres > most:
            smaller = "inches" if units == "us" else "millimetres or centimetres"
            yield f"The {name} averages {mean:.3g} {unit} a month. It may be in {smaller}."
        elif name == "evaporation" and 0 < mean * to_metres < _LEAST_EVAPORATION:
            yield f"The evaporation averages only {mean:.2g} {unit} a month. It may be a day's."
    highs = [month.temperature_max or 0.0 for month in months if month.is_estimated]
    if units == "us" and len(highs) >= 12 and max(highs) < _COLDEST_SUMMER:
        yield f"No month's daily high is above {max(highs):g} °F. The temperatures may be in °C."


def curve_warnings(
    compressibility: object, permeability: object, units: UnitSystem
) -> Iterator[str]:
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


def _material_warnings(material: Material, units: UnitSystem) -> Iterator[str]:
    name, drying, placed = material.name, material.drying, material.placed_void_ratio
    for warning in curve_warnings(material.compressibility, material.permeability, units):
        yield f"{name}: {warning}"
    if _is_too_tight(material, units):
        yield f"{name}: the permeability or cv is very low. It may be per second, not per day."
    law, curve = material.permeability, material.compressibility
    is_clay = isinstance(curve, LogLinearCompression) and curve.compression_index >= _SOFT_CLAY
    cv = law.cv * DIFFUSIVITY.factor(units, "si") if isinstance(law, ConstantCv) else 0.0
    if is_clay and cv > _SOFT_CLAY_CV:
        yield f"{name}: cv is very high for a soft clay. It may be per year, not per day."
    # A specific gravity of exactly 1 is how a test case switches self-weight off.
    low, high = _USUAL_GRAVITY
    if material.gravity != 1 and not low <= material.gravity <= high:
        yield (
            f"{name}: a specific gravity of {material.gravity:g} is unusual for mineral "
            "soil. It should be that of the solids, not of the wet mud."
        )
    if drying and placed and (drying.saturation_limit or 0) > placed:
        yield (
            f"{name}: the saturation limit ({drying.saturation_limit:g}) is above the placed void "
            f"ratio ({placed:g}). The order should be e00, saturation limit, desiccation limit."
        )
    if drying and (drying.crust_depth or 0) * LENGTH.factor(units, "si") > _DEEPEST_CRUST:
        yield (
            f"{name}: a crust {drying.crust_depth:g} {LENGTH.unit(units)} deep is unlikely. "
            f"It may be in {'inches' if units == 'us' else 'centimetres'}."
        )


def _is_too_tight(material: Material, units: UnitSystem) -> bool:
    law, to_si = material.permeability, PERMEABILITY.factor(units, "si")
    if isinstance(law, ConstantCv):
        return law.cv * DIFFUSIVITY.factor(units, "si") < _LEAST_CV
    if isinstance(law, LogLinearPermeability):
        least = _SLURRY_PERMEABILITY if law.void_ratio >= _SLURRY else _LEAST_PERMEABILITY
        return law.permeability * to_si < least
    if isinstance(law, PowerPermeability) and (placed := material.placed_void_ratio):
        least = _SLURRY_PERMEABILITY if placed >= _SLURRY else _LEAST_PERMEABILITY
        return bool(law.coefficient * placed**law.exponent * to_si < least)
    return False
