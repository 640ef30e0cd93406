"""Which scenarios the 1985 program can be told. This loads no solver.

A field that is not listed here must be at its default, so a new one is refused, never ignored.
"""

import re
from collections.abc import Iterator

from mudline.core.document import Model
from mudline.core.errors import InputError, Problem
from mudline.core.units import LENGTH
from mudline.forecasting.basin import basin_of
from mudline.forecasting.deliveries import dredged_into
from mudline.forecasting.estimates import with_estimates
from mudline.scenario import Scenario
from mudline.scenario.schedule import Lift

_USED = {
    "": "units start_date horizon report_times method site materials climate schedule costs pcddf",
    "site": "cells unit_weight_of_water",
    "site.cells": "floor_elevation area side_slope perimeter stages dike foundation base",
    "site.cells.stages": "elevation area",
    "site.cells.dike": "crest_elevation built raises raise_step highest_crest ponding_depth "
    "freeboard crest_width outer_slope unit_weight",
    "site.cells.dike.raises": "time height",
    "site.cells.foundation": "material thickness",
    "site.cells.base": "drainage permeability drainage_length",
    "materials": "specific_gravity void_ratio compressibility permeability interpolation drying "
    "permeability_factor compressibility_factor recompression_ratio "
    "liquid_limit plastic_limit activity water_content",
    "materials.compressibility": "law points coefficient exponent stress stress_offset void_ratio "
    "compression_index recompression_index final_void_ratio rate",
    "materials.compressibility.points": "void_ratio stress",
    "materials.permeability": "law points coefficient exponent permeability void_ratio "
    "change_index cv",
    "materials.permeability.points": "void_ratio permeability",
    "materials.drying": "saturation_limit desiccation_limit crust_depth crust_saturation "
    "evaporation_efficiency",
    "climate": "normals series latitude",
    "climate.normals": "month rainfall evaporation temperature_max temperature_min",
    "schedule": "lifts dredging drying",
    "schedule.lifts": "time cell thickness material void_ratio",
    "schedule.dredging": "time cell every count volume void_ratio water_content material duration "
    "sand_fraction sand_void_ratio cells turn",
    "schedule.drying": "enabled delay season periods drainage_efficiency buried_crust month_length",
    "schedule.drying.periods": "time cell end first_month",
    "costs": "currency discount_rate placement mobilization dike_raise raise_mobilization "
    "dewatering harvest dike_earthwork",
    "pcddf": "grid deck_units problem print_option saves_state base_void_ratio "
    "sealed_drainage_length print_lines last_lift",
    "pcddf.grid": "fill_intervals foundation_intervals time_step",
    "pcddf.deck_units": "length stress time",
    "pcddf.print_lines": "time drying_start drying_month detail",
}
"""The fields that a run uses or warns of, by the path of the part that holds them."""

_WITHOUT_EFFECT = {
    "": "format_version name description accuracy estimate_error uncertainty",
    "site": "name datum project_number survey description readings sea_level_rise sea_level_curve",
    "site.cells": "name",
    "site.cells.base": "drains_to",
    "site.readings": "time cell surface_elevation fill_height foundation_settlement",
    "materials": "name source creep_reference_time horizontal_permeability_ratio",
    "climate": "name source",
    "climate.series": "year month rainfall evaporation temperature_max temperature_min",
    "schedule": "name overflow",
    "uncertainty": "ranges correlations",
    "uncertainty.ranges": "parameter material low high basis source",
    "uncertainty.correlations": "first second coefficient",
}
"""Those that cannot change a run, or could only together with something that is refused."""

_ACCEPTED = {
    (part, name)
    for fields in (_USED, _WITHOUT_EFFECT)
    for part, names in fields.items()
    for name in names.split()
}
_WHY_NOT = {
    "site.water_level": "has no water level outside the dikes",
    "site.subsidence": "has no regional subsidence",
    "site.cells.existing_fill": "starts from an empty site",
    "site.cells.history": "starts from an empty site",
    "site.cells.foundation": "takes only a normally consolidated foundation",
    "materials.creep_ratio": "has no secondary compression",
    "schedule": "knows only lifts and drying",
    "schedule.lifts.duration": "places each lift at once",
}
"""A reason in place of the general one, for a field or for any field of a part."""
_MOST_REASONS = 10


def refusals(scenario: Scenario) -> list[Problem]:
    """Why PCDDF cannot be told this scenario. Empty if it can."""
    lifted = _with_dredging_as_lifts(scenario)
    names = {lift.material for lift in lifted.schedule.lifts}
    names |= {layer.material for layer in lifted.site.cells[0].foundation}
    used = {scenario.material(name).name for name in names}
    idle = {f"materials[{i}]" for i, each in enumerate(scenario.materials) if each.name not in used}
    return [
        Problem(place, f"PCDDF {reason}; {remedy} to use its method, deck or listing")
        for remedy, found in (
            ("change this", _refused_values(lifted)),
            ("leave this out", _refused_fields(scenario, "", idle)),
        )
        for place, reason in found
    ]


def accepted(scenario: Scenario) -> Scenario:
    """The scenario with its estimates and its dredging as lifts, or an `InputError`."""
    if problems := refusals(scenario):
        raise InputError(problems[:_MOST_REASONS])
    # A table stays as it was given, so that the program gets its own rows.
    return with_estimates(_with_dredging_as_lifts(scenario), carry=False)


def _refused_fields(model: Model, place: str, idle: set[str]) -> Iterator[tuple[str, str]]:
    """`idle` are the places of parts that nothing refers to."""
    part = re.sub(r"\[\d+\]", "", place)
    for name, value in model:
        path = f"{place}.{name}" if place else name
        if (part, name) not in _ACCEPTED:
            if value != type(model).model_fields[name].get_default(call_default_factory=True):
                reason = _WHY_NOT.get(f"{part}.{name}") or _WHY_NOT.get(part)
                yield path, reason or "has no such input"
        elif isinstance(value, Model):
            yield from _refused_fields(value, path, idle)
        elif isinstance(value, list):
            for index, row in enumerate(value):
                if isinstance(row, Model) and f"{path}[{index}]" not in idle:
                    yield from _refused_fields(row, f"{path}[{index}]", idle)


def _refused_values(scenario: Scenario) -> Iterator[tuple[str, str]]:
    cells, schedule = scenario.site.cells, scenario.schedule
    if len(cells) > 1:
        yield "site.cells", "forecasts one cell"
    if len(cells[0].foundation) > 1:
        yield "site.cells[0].foundation", "takes one foundation layer"
    if scenario.climate and scenario.climate.series and schedule.drying.enabled:
        yield "climate.series", "takes twelve monthly normals, not dated months"
    if schedule.dredging:
        yield "schedule.dredging", "takes only mud without sand, placed at once over one area"
    elif not any(scenario.day(lift.time) == 0 for lift in schedule.lifts):
        yield "schedule.lifts", "starts with a lift at time 0"
    fills = [
        (material.name, lift.void_ratio or material.placed_void_ratio)
        for lift in schedule.lifts
        for material in [scenario.material(lift.material)]
    ]
    for index, fill in enumerate(fills):
        if fill != fills[0]:
            yield f"schedule.lifts[{index}]", "takes one fill material, at one placed void ratio"


def _with_dredging_as_lifts(scenario: Scenario) -> Scenario:
    """Unchanged unless all of it is mud, placed at once in one cell with vertical sides."""
    schedule = scenario.schedule
    if not schedule.dredging or any(e.duration or e.sand_fraction for e in schedule.dredging):
        return scenario
    si = scenario.in_units("si")
    cell, *others = si.site.cells
    basin = basin_of(cell)
    if others or basin is None or not basin.is_prism:
        return scenario
    per_volume = LENGTH.factor("si", scenario.units) / float(basin.a[0])
    lifts = [
        Lift.model_construct(time=d.start, thickness=d.fines * per_volume, material=d.material)
        for d in dredged_into(si, cell)
    ]
    return scenario.but_unchecked(
        schedule=schedule.but(dredging=[], lifts=[*schedule.lifts, *lifts])
    )
