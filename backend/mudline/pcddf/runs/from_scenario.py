"""A scenario as a problem for the 1985 procedure, in the units of its deck."""

from dataclasses import replace

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.forecasting.estimates import complete_material
from mudline.pcddf.accepted import accepted
from mudline.pcddf.runs.soil_tables import table_of
from mudline.pcddf.runs.stages import month_length, stages_of
from mudline.pcddf.scheme.problem import Boundary, Desiccation, Grid, Problem, Soil
from mudline.scenario import Scenario
from mudline.scenario.pcddf import PcddfOptions
from mudline.soil.material import CompleteMaterial


def problem_of(scenario: Scenario) -> Problem:
    """Raises an `InputError` that gives the reasons if PCDDF cannot express the scenario."""
    scenario = accepted(scenario)
    length, stress, time = scenario.deck_units.sizes(scenario.units)
    stages, first = stages_of(scenario), scenario.schedule.lifts[0]
    fill, water = complete_material(scenario, first.material), scenario.water_unit_weight
    placed = first.void_ratio or fill.placed_void_ratio
    assert placed is not None, "the scenario checks this"
    load = sum(stage.lift for stage in stages) / (1 + placed) * fill.specific_gravity * water
    foundation = None
    for layer in scenario.site.cells[0].foundation:
        ground = complete_material(scenario, layer.material)
        weight = layer.thickness * (ground.specific_gravity - 1) * water
        foundation = _soil(scenario, ground, layer.thickness, load + weight / 2)
    return Problem(
        fill=_soil(scenario, fill.but(void_ratio=placed), stages[0].lift, load),
        foundation=foundation,
        placed_void_ratio=placed,
        water_unit_weight=_in(stress / length, water),
        boundary=_boundary(scenario),
        grid=_grid(scenario),
        stages=[
            replace(
                stage,
                time=_in(time, stage.time),
                lift=_in(length, stage.lift),
                drying_start=_in(time, stage.drying_start),
            )
            for stage in stages
        ],
        desiccation=_desiccation(scenario, fill),
    )


def _in(unit: float, value: float) -> float:
    """Twelve digits give back the number that a deck held before it was converted."""
    return float(f"{value / unit:.12g}")


def _all_in(unit: float, values: Floats) -> Floats:
    return np.array([_in(unit, value) for value in values])


def _soil(scenario: Scenario, material: CompleteMaterial, thickness: float, load: float) -> Soil:
    length, stress, time = scenario.deck_units.sizes(scenario.units)
    void_ratios, stresses, permeabilities = table_of(scenario, material, load)
    return Soil(
        material.specific_gravity,
        _in(length, thickness),
        _all_in(1, void_ratios),
        _all_in(stress, stresses),
        _all_in(length / time, permeabilities),
    )


def _boundary(scenario: Scenario) -> Boundary:
    length, _, time = scenario.deck_units.sizes(scenario.units)
    cell, options = scenario.site.cells[0], scenario.pcddf or PcddfOptions()
    sealed_length = options.sealed_drainage_length
    permeability, distance = {
        "sealed": (0.0, length if sealed_length is None else sealed_length),
        "drained": (length / time, 0.0),
        "leaky": (cell.base.permeability or 0.0, cell.base.drainage_length or 0.0),
    }[cell.base.drainage]
    elevation = cell.floor_elevation - sum(layer.thickness for layer in cell.foundation)
    return Boundary(
        options.base_void_ratio,
        _in(length / time, permeability),
        _in(length, distance),
        round(_in(length, elevation), 9),
    )


def _grid(scenario: Scenario) -> Grid | None:
    if not (scenario.pcddf and (grid := scenario.pcddf.grid)):
        return None
    if scenario.site.cells[0].foundation and grid.foundation_intervals < 1:
        raise InputError.at(
            "pcddf.grid.foundation_intervals", "a foundation needs at least one interval (NBDIV1)"
        )
    step = _in(scenario.deck_units.sizes(scenario.units)[2], grid.time_step)
    return Grid(grid.fill_intervals, grid.foundation_intervals, step)


def _desiccation(scenario: Scenario, fill: CompleteMaterial) -> Desiccation:
    length, _, time = scenario.deck_units.sizes(scenario.units)
    evaporation, rainfall = [0.0] * 12, [0.0] * 12
    for row in scenario.climate.normals if scenario.climate else []:
        evaporation[row.month - 1] = _in(length, row.evaporation or 0)
        rainfall[row.month - 1] = _in(length, row.rainfall or 0)
    limits = fill.drying
    return Desiccation(
        desiccation_limit=limits.desiccation_limit if limits else 0.0,
        saturation_limit=limits.saturation_limit if limits else 0.0,
        month_length=_in(time, month_length(scenario)),
        drainage_efficiency=scenario.schedule.drying.drainage_efficiency,
        evaporation_efficiency=limits.evaporation_efficiency if limits else 0.0,
        crust_saturation=limits.crust_saturation if limits else 0.0,
        crust_depth=_in(length, limits.crust_depth) if limits else 0.0,
        evaporation=evaporation,
        rainfall=rainfall,
    )
