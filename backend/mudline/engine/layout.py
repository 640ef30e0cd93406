"""Lay a `Column` out in the memory that the kernels work on."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mudline.core.recent import Recent
from mudline.engine import records as r
from mudline.engine.column import Column
from mudline.engine.events import element_count
from mudline.engine.records import Segment, Soil, State, StratumRow, Table
from mudline.soil.curve import SoilCurve, tabulate
from mudline.soil.material import CompleteMaterial

# At refinement 1: the error allowed in one step over the settlement in play, and the largest size
# of a merged element over its depth.
_STEP_TOLERANCE = 2e-3
_ELEMENT_GROWTH = 0.25
_FIRST_STEP = 0.1
_DRAINED_SAND_SATURATION = 0.3


class SoilTables(NamedTuple):
    curves: list[SoilCurve]
    soils: Table[Soil]
    segments: Table[Segment]


_soil_tables: Recent[SoilTables] = Recent(64)  # each cell and dike of a forecast has the same


def starting_state(
    column: Column, tables: SoilTables, strata: Table[StratumRow], refinement: float
) -> State:
    count = int(strata["elements"].sum())
    scalars = r.zeros(r.ColumnState, 1)
    start = scalars[0]
    start.water_weight, start.base_elevation = column.water_unit_weight, column.base_elevation
    start.base_resistance = column.base_resistance
    start.water_level, start.water_level_rise = column.water_level, column.water_level_rise
    start.water_level_curve, start.base_head_rise = column.water_level_curve, column.base_head_rise
    start.base_head = math.nan if column.base_head is None else column.base_head
    start.drains_outside = column.drains_outside
    has_sand = any(material.free_draining for material in column.materials)
    start.seeps = column.drains_outside and (column.base_resistance < math.inf or has_sand)
    # The error estimate goes with the square of the step.
    start.tolerance = _STEP_TOLERANCE / refinement**2
    start.growth = _ELEMENT_GROWTH / refinement
    start.event_time = column.start
    start.step = start.restart_step = _FIRST_STEP
    start.ground = strata["elements"][strata["in_foundation"] == 1].sum()
    start.wet = start.saturated = start.count = start.settled = count
    start.cracked = column.cracked_crust
    start.creeps = any(material.creep_ratio for material in column.materials)

    loads, soils, segments = _starting_loads(column), r.copied(tables.soils), tables.segments
    room = count + 128
    return State(scalars, r.zeros(r.Element, room), r.zeros(r.Trial, room), soils, segments, loads)


def soil_tables(column: Column) -> SoilTables:
    key = column.water_unit_weight, *(soil.as_key() for soil in column.materials)
    return _soil_tables.get(key, lambda: _tabulated(column.materials, column.water_unit_weight))


def _tabulated(materials: Sequence[CompleteMaterial], water_weight: float) -> SoilTables:
    curves = [tabulate(material, water_weight) for material in materials]
    soils = r.zeros(Soil, len(curves))
    soils["last"] = np.cumsum([len(curve.stress) for curve in curves]) - 1
    soils["first"][1:] = soils["last"][:-1] + 1
    segments = r.zeros(Segment, soils[-1].last + 1)
    for soil, material, curve in zip(soils, materials, curves, strict=True):
        _describe(soil, material, curve, water_weight)
        own = segments[soil.first : soil.last + 1]
        _fill_segments(own, curve, water_weight, material.creep_ratio > 0)
    return SoilTables(curves, soils, segments)


def with_loads(state: State, column: Column) -> State:
    """The state with a place for each of the column's loads."""
    missing = 1 + max((change.load for change in column.load_changes), default=0) - len(state.loads)
    if missing <= 0:
        return state
    return state._replace(loads=r.joined(state.loads, _unplaced_loads(missing)))


def _starting_loads(column: Column) -> Table[r.Load]:
    loads = _unplaced_loads(1 + max((spread.load for spread in column.spreads), default=0))
    loads[0].value = column.existing_load
    for spread in column.spreads:
        load = loads[spread.load]
        load.spreads, load.value, load.shares[:] = 1, spread.settled, spread.shares
    return loads


def _unplaced_loads(count: int) -> Table[r.Load]:
    loads = r.zeros(r.Load, count)
    loads["level"] = -1.0
    return loads


def strata_table(column: Column, refinement: float) -> Table[StratumRow]:
    rows = []
    for in_foundation, strata in enumerate((column.existing_fill, column.foundation)):
        total = sum(stratum.thickness for stratum in strata)
        for s in strata:
            sand = column.materials[s.material].free_draining
            elements = element_count(s.thickness / total, sand, refinement)
            state = s.preconsolidation_stress, s.overconsolidation_ratio, s.degree_of_consolidation
            rows.append(
                (s.thickness, *state, s.void_ratio or 0, s.material, elements, in_foundation)
            )
    return r.table_of(StratumRow, rows)


def _fill_segments(
    segments: Table[Segment], curve: SoilCurve, water_weight: float, creeps: bool
) -> None:
    mobility = curve.permeability / (water_weight * (1 + curve.void_ratio))
    segments["stress"], segments["void_ratio"] = curve.stress, curve.void_ratio
    segments["slope"][:-1] = np.diff(curve.void_ratio) / np.diff(curve.stress)
    segments["mobility"] = mobility
    segments["mobility_slope"][:-1] = np.diff(mobility) / np.diff(curve.void_ratio)
    if creeps:
        segments["log_slope"] = np.abs(curve.stress * np.gradient(curve.void_ratio, curve.stress))


def _describe(
    soil: Soil, material: CompleteMaterial, curve: SoilCurve, water_weight: float
) -> None:
    soil.buoyant_weight = (material.specific_gravity - 1) * water_weight
    soil.rebound = material.rebound_ratio
    soil.creep, soil.creep_time = material.creep_ratio, material.creep_reference_time
    soil.horizontal_ratio = material.horizontal_permeability_ratio
    soil.free_draining = material.free_draining
    soil.crust_saturation = _DRAINED_SAND_SATURATION
    limits = material.drying
    if limits is None or material.free_draining:
        return
    # Crust ends where its own weight would press it to the desiccation limit (Cargill, eq. 48).
    limit = limits.desiccation_limit
    crust_weight = water_weight * (material.specific_gravity + limit * limits.crust_saturation)
    deepest = np.interp(-limit, -curve.void_ratio, curve.stress) / crust_weight * (1 + limit)
    soil.crust_depth = min(limits.crust_depth, deepest)
    soil.dries = soil.crust_depth > 0
    soil.saturation_limit, soil.desiccation_limit = limits.saturation_limit, limit
    soil.crust_saturation = limits.crust_saturation
    soil.evaporation_efficiency = limits.evaporation_efficiency
