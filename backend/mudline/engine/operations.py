"""What each kind of event does to the column."""

from mudline.core.arrays import Floats
from mudline.core.compiled import kernel
from mudline.engine import records as r
from mudline.engine.drying import consolidation_settlement
from mudline.engine.loading import elevation, height, solids
from mudline.engine.mesh import add_element, excavate
from mudline.engine.records import Event, State


@kernel
def _look_up(table: Floats, given: int, value: float) -> float:
    """Interpolate the other column of a rising two-column table, extending its ends."""
    low, high = 0, len(table) - 1
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if table[middle, given] <= value else (low, middle)
    share = (value - table[low, given]) / (table[high, given] - table[low, given])
    return float(table[low, 1 - given] + share * (table[high, 1 - given] - table[low, 1 - given]))


@kernel
def _place(state: State, event: Event, stage_volume: Floats) -> None:
    column, thickness, void_ratio = state.column[0], event.amount, event.detail
    if event.kind == r.PLACE_VOLUME:
        surface = elevation(state, column.count)
        filled = _look_up(stage_volume, 0, surface) + event.amount
        thickness = max(_look_up(stage_volume, 1, filled) - surface, 1e-12)
    size = thickness / (1.0 + void_ratio)
    add_element(state, event.index, void_ratio, 0.0 if event.duration > 0.0 else size)
    if event.duration > 0.0:
        column.fill_rate, column.fill_void = size / event.duration, void_ratio
        column.fill_end = event.time + event.duration * (1.0 - 1e-9)


@kernel
def _install_drains(state: State, intensity: float, tip_elevation: float) -> None:
    top = state.column[0].base_elevation
    for i in range(state.column[0].count):
        element = state.elements[i]
        thickness = element.solids * (1.0 + element.void_ratio)
        top += thickness
        if top > tip_elevation:
            pierced = 1.0 if top - tip_elevation >= thickness else (top - tip_elevation) / thickness
            element.drain += pierced * intensity * state.soils[element.soil].horizontal_ratio


@kernel
def apply_event(state: State, event: Event, stage_volume: Floats) -> None:
    column = state.column[0]
    if event.kind == r.PLACE_THICKNESS or event.kind == r.PLACE_VOLUME:
        _place(state, event, stage_volume)
    elif event.kind == r.START_MONTH:
        column.month_start = event.time
        column.month_consolidation = consolidation_settlement(state)
    elif event.kind == r.CUT:
        dried = height(state, column.wet, column.count)
        excavate(state, event.amount if event.amount > 0.0 else dried)
    elif event.kind == r.WICK_DRAINS:
        _install_drains(state, event.amount, event.detail)
        column.seeps |= column.drains_outside
    elif event.kind == r.BLANKET:
        column.has_blanket = column.seeps = 1
        column.blanket_head, column.blanket_vacuum = event.amount, event.detail
    elif event.kind == r.LOAD_CHANGE:
        load = state.loads[event.index]
        if load.level < 0.0:
            load.level = solids(state, 0, column.count)
        load.value += event.amount
        load.rate = (
            0.0
            if abs(load.rate + event.detail) <= 1e-12 * abs(load.rate)
            else (load.rate + event.detail)
        )
