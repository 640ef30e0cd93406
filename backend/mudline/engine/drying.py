"""Cargill's two-stage drying (1985, paragraphs 34-54), applied at the end of each month.

Both fronts are tracked in the solids coordinate, by splitting the cell that a front stops in.
"""

import math

from mudline.core.compiled import kernel
from mudline.engine.constitutive import virgin_stress
from mudline.engine.loading import elevation, height, solids, water_level
from mudline.engine.mesh import SLIVER, split_off_top
from mudline.engine.records import State


@kernel
def consolidation_settlement(state: State) -> float:
    column = state.column[0]
    fill = height(state, column.ground, column.count)
    return float(column.placed - column.excavated - column.desiccation - fill)


@kernel
def _solids_above_water(state: State, index: int) -> float:
    cell = state.cells[index]
    emerged = elevation(state, index + 1) - water_level(state)
    return float(min(cell.solids, emerged / (1.0 + cell.void_ratio)))


@kernel
def _shrink(state: State, index: int, size: float, limit: float) -> int:
    """Dry the top `size` of a cell to `limit`. The drained face moves to the base of that part."""
    column = state.column[0]
    index = split_off_top(state, index, size)
    cell = state.cells[index]
    if limit < cell.void_ratio:
        lost = cell.solids * (cell.void_ratio - limit)
        column.desiccation += lost
        column.released += lost
        cell.crust_share, cell.crust_void, cell.void_ratio = 1.0, limit, limit
        cell.crust_stress = virgin_stress(state.segments, state.soils[cell.soil], limit)
    column.wet = min(column.wet, index)
    return index


@kernel
def _first_stage(state: State, offer: float) -> float:
    """Shrink saturated soil to its saturation limit; give what is left of the offer."""
    column = state.column[0]
    top = state.soils[state.cells[column.count - 1].soil]
    deepest = top.crust_depth * top.saturation_limit / top.desiccation_limit
    weight = depth = 0.0
    for i in range(column.count - 1, column.ground - 1, -1):
        cell = state.cells[i]
        soil, whole = state.soils[cell.soil], cell.solids
        if not soil.dries:
            break
        limit = soil.saturation_limit
        if i < column.wet:
            # Deeper down, self-weight alone would pass the limit (eq. 31).
            spare_stress = virgin_stress(state.segments, soil, limit) - weight
            size = min(
                _solids_above_water(state, i),
                spare_stress / max(soil.buoyant_weight, 1e-12),
                (deepest - depth) / (1.0 + limit),
            )
            loss = max(cell.void_ratio - limit, 0.0)
            if size * loss > offer:
                size = offer / loss
            if size <= SLIVER * whole:
                break
            offer -= size * loss
            if _shrink(state, i, size, limit) != i:
                break
        weight += whole * soil.buoyant_weight
        depth += whole * (1.0 + limit)
    return offer


@kernel
def _second_stage(state: State, offer: float, deepest: float) -> None:
    """Dry soil to its desiccation limit. Evaporation slows as the crust nears `deepest`."""
    column = state.column[0]
    spare = deepest - height(state, column.saturated, column.count)
    starting_spare = spare
    for i in range(column.saturated - 1, column.ground - 1, -1):
        cell = state.cells[i]
        soil = state.soils[cell.soil]
        if not soil.dries or spare <= SLIVER * deepest or offer <= 0.0:
            break
        dried = min(cell.void_ratio, soil.desiccation_limit)
        # The offer was made at the starting efficiency, so depth costs more as spare depth runs
        # out: d(offer) = −price · d(depth) / spare.
        price = (cell.void_ratio - dried) / (1.0 + dried) * starting_spare
        reach = -spare * math.expm1(-offer / price) if price > 0.0 else spare
        size = min(_solids_above_water(state, i), reach / (1.0 + dried))
        if size <= SLIVER * cell.solids:
            break
        offer += price * math.log(max(1.0 - size * (1.0 + dried) / spare, 1e-300))
        spare -= size * (1.0 + dried)
        column.owed += size * dried * (1.0 - soil.crust_saturation)
        column.saturated = _shrink(state, i, size, dried)
        if column.saturated != i:
            break


@kernel
def _drain_sand_cap(state: State) -> None:
    """Sand on the surface empties by gravity, down to the mud or the outside water."""
    column = state.column[0]
    for i in range(column.saturated - 1, column.ground - 1, -1):
        size = _solids_above_water(state, i)
        cell = state.cells[i]
        if not state.soils[cell.soil].free_draining or size <= SLIVER * cell.solids:
            break
        column.saturated = _shrink(state, i, size, math.inf)
        if column.saturated != i:
            break


@kernel
def _flood_sunken_crust(state: State) -> None:
    column = state.column[0]
    while column.saturated < column.count:
        index = column.saturated
        emerged, whole = _solids_above_water(state, index), state.cells[index].solids
        if emerged >= whole * (1.0 - 1e-3):
            break
        if emerged > 1e-3 * whole:
            split_off_top(state, index, emerged)
        column.saturated += 1


@kernel
def _is_covered(state: State) -> bool:
    surface = solids(state, 0, state.column[0].count)
    covered = False
    for load in state.loads:
        covered |= load.value > 1e-9 and load.level >= surface * (1.0 - 1e-12)
    return covered


@kernel
def dry_one_month(state: State, potential: float) -> None:
    """`potential` is the month's pan evaporation less the rain that stays on the surface."""
    column = state.column[0]
    supplied = max(consolidation_settlement(state) - column.month_consolidation, 0.0)
    owed, column.owed = column.owed, 0.0
    _flood_sunken_crust(state)
    if column.count == column.ground or _is_covered(state):
        return
    top = state.soils[state.cells[column.count - 1].soil]
    if top.free_draining:
        _drain_sand_cap(state)
    elif top.dries:
        crust = height(state, column.saturated, column.count)
        efficiency = top.evaporation_efficiency * max(1.0 - crust / top.crust_depth, 0.0)
        offer = efficiency * potential - supplied - owed
        if offer > 0.0 and column.saturated == column.count:
            offer = _first_stage(state, offer)
        if offer > 1e-12:
            _second_stage(state, offer, top.crust_depth)
