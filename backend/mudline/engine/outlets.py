"""The excess pore pressure at each place where water leaves the column.

Excess pressure is measured from still water at the fill's own water table, or at the outside water
if that is higher. An outlet whose water stands at another level therefore holds γw times the
difference. That changes as the column settles, so each trial has an assumed elevation, which
`follow_trials` brings into line with what was solved. Elevations are in m and pressures in kPa.
"""

import math

from mudline.core.compiled import kernel
from mudline.engine.records import State


@kernel
def water_level(state: State, ahead: float) -> float:
    """Of the outside water, `ahead` days from now."""
    column = state.column[0]
    day = column.event_time + column.elapsed + ahead
    return column.water_level + (column.water_level_rise + column.water_level_curve * day) * day


@kernel
def _top_of(state: State, count: int) -> float:
    return state.trials[count - 1].top if count > 0 else state.column[0].base_elevation


@kernel
def _set_layer_outlets(state: State, table: float, level: float, base_level: float) -> None:
    """Drains and free-draining layers are full up to `level`, and at air pressure above it."""
    column = state.column[0]
    on_base = 0
    while column.base_resistance == 0.0 and on_base < column.count:
        if not state.soils[state.elements[on_base].soil].free_draining:
            break
        on_base += 1
    above = 0.0
    for i in range(column.count - 1, -1, -1):
        element, trial = state.elements[i], state.trials[i]
        soil, bottom = state.soils[element.soil], _top_of(state, i)
        middle, head = 0.5 * (bottom + trial.top), base_level if i < on_base else level
        emptied = above
        if soil.free_draining:
            air = (1.0 - soil.crust_saturation) * element.void_ratio / (1.0 + element.void_ratio)
            emptied += column.water_weight * air * max(trial.top - max(head, middle), 0.0)
            above += column.water_weight * air * max(trial.top - max(head, bottom), 0.0)
        # The water takes the change at first, so the trial's effective stress stays as it is.
        trial.overburden -= emptied - trial.emptied
        trial.excess -= emptied - trial.emptied
        trial.emptied = emptied
        trial.outlet = column.water_weight * (max(head, middle) - table)
        trial.outlet_below = column.water_weight * (max(head, bottom) - table)
        trial.outlet_above = column.water_weight * (max(head, trial.top) - table)
        if soil.free_draining or element.drain > 0.0:
            column.lowest_outlet = min(column.lowest_outlet, trial.outlet_below)


@kernel
def _set_outlets(state: State) -> None:
    column = state.column[0]
    outside = water_level(state, column.ahead)
    table = max(_top_of(state, column.saturated), outside)
    column.lowest_outlet = 0.0
    if column.has_blanket:
        head = column.blanket_head
        if math.isnan(head):
            head = max(_top_of(state, column.ground), outside)
        column.blanket_excess = column.water_weight * min(head - table, 0.0) - column.blanket_vacuum
        column.lowest_outlet = column.blanket_excess
    if column.drains_outside:
        day = column.event_time + column.elapsed + column.ahead
        head = column.base_head + column.base_head_rise * day
        head = outside if math.isnan(head) else head
        if column.base_resistance < math.inf:
            # Water that stands under the base leaves it at air pressure, and does not suck.
            column.base_excess = column.water_weight * (max(head, column.base_elevation) - table)
            column.lowest_outlet = min(column.lowest_outlet, column.base_excess)
        level = outside if outside > -math.inf else min(head, table)
        _set_layer_outlets(state, table, level, head)
    column.drive = max(-column.lowest_outlet, column.base_excess)


@kernel
def start_outlets(state: State, ahead: float) -> None:
    """For freshly loaded trials, `ahead` days from now, as if no void ratio changed meanwhile."""
    column = state.column[0]
    column.ahead, top = ahead, column.base_elevation
    for i in range(column.count):
        trial = state.trials[i]
        top += trial.solids * (1.0 + state.elements[i].void_ratio)
        trial.top, trial.emptied = top, 0.0
    _set_outlets(state)


@kernel
def follow_trials(state: State, solved: int, share: float) -> float:
    """Move the assumed elevations `share` of the way to those of the lowest `solved` trials.

    Gives the largest gap that there was [m], with its sign. One under water does not count.
    """
    column = state.column[0]
    top, outside, widest = column.base_elevation, water_level(state, column.ahead), 0.0
    for i in range(column.count):
        trial = state.trials[i]
        void_ratio = trial.void_ratio if i < solved else state.elements[i].void_ratio
        top += trial.solids * (1.0 + void_ratio)
        gap = max(top, outside) - max(trial.top, outside)
        widest = gap if abs(gap) > abs(widest) else widest
        trial.top += share * (top - trial.top)
    if share > 0.0:
        _set_outlets(state)
    return widest
