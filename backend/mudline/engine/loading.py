"""The column's geometry, and the loads on each element at a time within the coming step.

Heights and elevations are in m, loads and pressures in kPa.
"""

import math

from mudline.core.compiled import kernel
from mudline.engine.constitutive import creep_slope, virgin_stress
from mudline.engine.outlets import start_outlets
from mudline.engine.records import SPREAD_POINTS, Load, State


@kernel
def height(state: State, first: int, end: int) -> float:
    """Thickness of elements `first` up to `end`."""
    total = 0.0
    for i in range(first, end):
        total += state.elements[i].solids * (1.0 + state.elements[i].void_ratio)
    return total


@kernel
def solids(state: State, first: int, end: int) -> float:
    total = 0.0
    for i in range(first, end):
        total += state.elements[i].solids
    return total


@kernel
def elevation(state: State, end: int) -> float:
    """Elevation of the top of the lowest `end` elements."""
    return state.column[0].base_elevation + height(state, 0, end)


@kernel
def entry_void_ratio(state: State, soil: int, placed: float) -> float:
    """Slurry that is looser than its curve allows settles out at once."""
    return min(placed, state.segments[state.soils[soil].first].void_ratio)


@kernel
def load_trials(state: State, ahead: float, creep_days: float) -> None:
    """Give each trial its size, history and effective overburden `ahead` days from now."""
    column, elements, trials = state.column[0], state.elements, state.trials
    for i in range(column.count):
        element, trial = elements[i], trials[i]
        trial.solids, trial.water = element.solids, element.solids * element.void_ratio
        trial.plastic_void, trial.yield_stress = element.plastic_void, element.yield_stress
        trial.creep_slope = trial.creep = 0.0
        soil = state.soils[element.soil]
        if soil.creep > 0.0 and creep_days > 0.0:
            trial.creep_slope = creep_slope(element, state.segments, soil)
            trial.creep_log_time = math.log(creep_days / soil.creep_time)
    if column.fill_rate * ahead > 0.0:
        _grow_top_trial(state, column.fill_rate * ahead)
    _weigh(state)
    for load in state.loads:
        value = load.value + load.rate * ahead
        if load.spreads:
            _add_spread_load(state, load, value)
        elif value > 0.0:
            _add_load(state, load.level, value)
    if column.seeps:
        start_outlets(state, ahead)


@kernel
def _grow_top_trial(state: State, added: float) -> None:
    column = state.column[0]
    element, trial = state.elements[column.count - 1], state.trials[column.count - 1]
    soil = state.soils[element.soil]
    fresh = entry_void_ratio(state, element.soil, column.fill_void)
    fresh_plastic = fresh - soil.rebound * state.segments[soil.first].void_ratio
    trial.solids += added
    trial.water += added * fresh
    trial.plastic_void += (fresh_plastic - trial.plastic_void) * added / trial.solids
    yield_void = trial.plastic_void / (1.0 - soil.rebound)
    trial.yield_stress = virgin_stress(state.segments, soil, yield_void)


@kernel
def _weigh(state: State) -> None:
    """Soil is buoyant up to the water table; crust above it bears with its full weight.

    These are eqs. 20, 41 and 42 of Cargill (1985), less the static pore pressure.
    """
    column = state.column[0]
    above = 0.0
    for i in range(column.count - 1, -1, -1):
        element, trial = state.elements[i], state.trials[i]
        soil = state.soils[element.soil]
        unit_weight = soil.buoyant_weight
        if i >= column.saturated:
            unit_weight += column.water_weight * (1.0 + soil.crust_saturation * element.void_ratio)
        trial.overburden = above + 0.5 * unit_weight * trial.solids
        above += unit_weight * trial.solids


@kernel
def _add_load(state: State, level: float, value: float) -> None:
    bottom = 0.0
    for i in range(state.column[0].count):
        trial = state.trials[i]
        if level - bottom <= 1e-12 * level:
            break
        covered = level - bottom >= trial.solids - 1e-12 * level
        trial.overburden += value if covered else value * (level - bottom) / trial.solids
        bottom += trial.solids


@kernel
def _add_spread_load(state: State, load: Load, value: float) -> None:
    bottom = 0.0
    for i in range(state.column[0].count):
        trial = state.trials[i]
        middle = bottom + 0.5 * trial.solids
        if value == 0.0 or middle >= load.level:
            break
        place = (SPREAD_POINTS - 1) * middle / load.level
        point = min(int(place), SPREAD_POINTS - 2)
        low, high = load.shares[point], load.shares[point + 1]
        trial.overburden += value * (low + (place - point) * (high - low))
        bottom += trial.solids
