"""Cargill's two-stage drying (1985, paragraphs 34-54), applied at the end of each month.

It is empirical, for fine-grained fill above the outside water. Depths of soil and of water are in
m. Both fronts are tracked in the solids coordinate, by splitting the element that each stops in.
"""

import math

from mudline.core.compiled import kernel
from mudline.engine.constitutive import virgin_stress
from mudline.engine.loading import elevation, height, solids
from mudline.engine.mesh import SLIVER, split_off_top
from mudline.engine.outlets import water_level
from mudline.engine.records import State


@kernel
def consolidation_settlement(state: State) -> float:
    """The fill's settlement so far [m], less that by drying."""
    column = state.column[0]
    fill = height(state, column.ground, column.count)
    return column.placed - column.excavated - column.desiccation - fill


@kernel
def _solids_above_water(state: State, index: int) -> float:
    element = state.elements[index]
    emerged = elevation(state, index + 1) - water_level(state, 0.0)
    return min(element.solids, emerged / (1.0 + element.void_ratio))


@kernel
def _shrink(state: State, index: int, size: float, limit: float) -> int:
    """Dry the top `size` of an element to `limit`. The drained face moves to that part's base."""
    column = state.column[0]
    index = split_off_top(state, index, size)
    element = state.elements[index]
    if limit < element.void_ratio:
        lost = element.solids * (element.void_ratio - limit)
        column.desiccation += lost
        column.released += lost
        element.crust_share, element.crust_void, element.void_ratio = 1.0, limit, limit
        element.crust_stress = virgin_stress(state.segments, state.soils[element.soil], limit)
    column.wet = min(column.wet, index)
    return index


@kernel
def _first_stage(state: State, evaporation: float) -> float:
    """Shrink saturated soil to its saturation limit (eq. 38). Gives the `evaporation` left [m]."""
    column = state.column[0]
    top = state.soils[state.elements[column.count - 1].soil]
    deepest = top.crust_depth * top.saturation_limit / top.desiccation_limit
    weight = depth = 0.0
    for i in range(column.count - 1, column.ground - 1, -1):
        element = state.elements[i]
        soil, whole = state.soils[element.soil], element.solids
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
            loss = max(element.void_ratio - limit, 0.0)
            if size * loss > evaporation:
                size = evaporation / loss
            if size <= SLIVER * whole:
                break
            evaporation -= size * loss
            if _shrink(state, i, size, limit) != i:
                break
        weight += whole * soil.buoyant_weight
        depth += whole * (1.0 + limit)
    return evaporation


@kernel
def _second_stage(state: State, evaporation: float, deepest: float) -> None:
    """Dry soil to its desiccation limit. Evaporation ends at a crust of `deepest` [m] (eq. 39)."""
    column = state.column[0]
    spare = deepest - height(state, column.saturated, column.count)
    starting_spare = spare
    for i in range(column.saturated - 1, column.ground - 1, -1):
        element = state.elements[i]
        soil = state.soils[element.soil]
        if not soil.dries or spare <= SLIVER * deepest or evaporation <= 0.0:
            break
        dried = min(element.void_ratio, soil.desiccation_limit)
        # `evaporation` is at the starting efficiency, which falls with the spare depth:
        # d(evaporation) = −removable · d(depth) / spare.
        removable = (element.void_ratio - dried) / (1.0 + dried) * starting_spare
        reach = -spare * math.expm1(-evaporation / removable) if removable > 0.0 else spare
        size = min(_solids_above_water(state, i), reach / (1.0 + dried))
        if size <= SLIVER * element.solids:
            break
        evaporation += removable * math.log(max(1.0 - size * (1.0 + dried) / spare, 1e-300))
        spare -= size * (1.0 + dried)
        column.carry_over += size * dried * (1.0 - soil.crust_saturation)
        column.saturated = _shrink(state, i, size, dried)
        if column.saturated != i:
            break


@kernel
def _drain_sand_cap(state: State) -> None:
    """Sand on the surface empties by gravity, down to the mud or the outside water."""
    column = state.column[0]
    if column.drains_outside:  # it is empty already: see `outlets`
        return
    for i in range(column.saturated - 1, column.ground - 1, -1):
        size = _solids_above_water(state, i)
        element = state.elements[i]
        if not state.soils[element.soil].free_draining or size <= SLIVER * element.solids:
            break
        column.saturated = _shrink(state, i, size, math.inf)
        if column.saturated != i:
            break


@kernel
def _flood_sunken_crust(state: State) -> None:
    column = state.column[0]
    while column.saturated < column.count:
        index = column.saturated
        emerged, whole = _solids_above_water(state, index), state.elements[index].solids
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
    """`potential` is the month's pan evaporation less the rain that stays on the surface [m].

    The water balance is that of eqs. 37 and 39 in PCDDF's order of terms, with the carry-over of
    eq. 45.
    """
    column = state.column[0]
    supplied = max(consolidation_settlement(state) - column.month_consolidation, 0.0)
    carry_over, column.carry_over = column.carry_over, 0.0
    _flood_sunken_crust(state)
    if column.count == column.ground or _is_covered(state):
        return
    top = state.soils[state.elements[column.count - 1].soil]
    if top.free_draining:
        _drain_sand_cap(state)
    elif top.dries:
        crust = height(state, column.saturated, column.count)
        efficiency = top.evaporation_efficiency * max(1.0 - crust / top.crust_depth, 0.0)
        evaporation = efficiency * potential - supplied - carry_over
        if evaporation > 0.0 and column.saturated == column.count:
            evaporation = _first_stage(state, evaporation)
        if evaporation > 1e-12:
            _second_stage(state, evaporation, top.crust_depth)
