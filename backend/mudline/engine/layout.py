"""Lay a `Column` out in the memory that the kernels work on."""

import copy
import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from mudline.engine import records as r
from mudline.engine.column import Column
from mudline.engine.events import element_count
from mudline.engine.records import Segment, Soil, State, StratumRow, Table
from mudline.soil.curve import SoilCurve
from mudline.soil.material import CompleteMaterial

# At refinement 1: the error allowed in one step over the settlement in play, and the largest size
# of a merged element over its depth.
_STEP_TOLERANCE = 2e-3
_ELEMENT_GROWTH = 0.25
_FIRST_STEP = 0.1
_DRAINED_SAND_SATURATION = 0.3


def starting_state(
    column: Column, curves: Sequence[SoilCurve], strata: Table[StratumRow], refinement: float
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

    loads, tables = _starting_loads(column), _soil_tables(_Soils(column, curves))
    soils, segments = copy.copy(tables[0]), tables[1]
    room = count + 128
    return State(scalars, r.zeros(r.Element, room), r.zeros(r.Trial, room), soils, segments, loads)


class _Soils:
    """A column's materials as a key. `tabulate` gives one curve object for each set of values."""

    def __init__(self, column: Column, curves: Sequence[SoilCurve]) -> None:
        self.materials, self.curves = column.materials, curves
        self.water_weight, self._key = column.water_unit_weight, tuple(map(id, curves))

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Soils) and self._key == other._key


@lru_cache(maxsize=64)  # each cell and dike of a forecast has the same
def _soil_tables(given: _Soils) -> tuple[Table[Soil], Table[Segment]]:
    soils = r.zeros(Soil, len(given.curves))
    soils["last"] = np.cumsum([len(curve.stress) for curve in given.curves]) - 1
    soils["first"][1:] = soils["last"][:-1] + 1
    segments = r.zeros(Segment, soils[-1].last + 1)
    for soil, material, curve in zip(soils, given.materials, given.curves, strict=True):
        _describe(soil, material, curve, given.water_weight)
        own = segments[soil.first : soil.last + 1]
        _fill_segments(own, curve, given.water_weight, material.creep_ratio > 0)
    return soils, segments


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
