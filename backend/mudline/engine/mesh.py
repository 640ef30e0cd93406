"""Adding, splitting, merging and removing elements. Each conserves solids and water."""

import math

from mudline.core.compiled import kernel
from mudline.engine.constitutive import set_free_state, virgin_stress, virgin_void_ratio
from mudline.engine.equilibrium import water_to_move
from mudline.engine.flow import respond_all
from mudline.engine.loading import entry_void_ratio, load_trials, solids
from mudline.engine.records import Element, State, StratumRow, Table
from mudline.engine.seepage import MOST_PASSES, approach_steady_seepage

SLIVER = 1e-7
"""A part smaller than this share of an element is not split off."""

# Shares of the settlement in play, in a merged element and in the one at the drained face. They go
# with the square of the growth of elements with depth, and with the growth itself.
_MOST_TO_MOVE, _MOST_AT_THE_FACE = 1 / 8, 1 / 128
MOST_HALVINGS = 6


@kernel
def graded_edge(index: int, elements: int) -> float:
    """Edges from 0 to 1 that crowd toward both faces, where gradients are steep."""
    return 0.5 - 0.5 * math.cos(math.pi * index / elements)


@kernel
def _reset(state: State, element: Element, soil: int, void_ratio: float, stress: float) -> None:
    element.soil = soil
    element.crust_share = element.crust_void = element.crust_stress = element.drain = 0.0
    set_free_state(element, state.segments, state.soils[soil], void_ratio, stress)


@kernel
def add_element(state: State, soil: int, placed_void: float, size: float) -> None:
    """Place fresh fill. It floods any crust, which turns buoyant again but does not swell."""
    column = state.column[0]
    element = state.elements[column.count]
    element.solids, element.steady_excess = size, 0.0
    _reset(state, element, soil, entry_void_ratio(state, soil, placed_void), 0.0)
    column.count += 1
    column.wet = column.saturated = column.count
    column.carry_over = 0.0
    column.placed_solids += size
    column.placed += size * (1.0 + placed_void)
    column.released += size * (placed_void - element.void_ratio)


@kernel
def _void_ratio_in_place(state: State, stratum: StratumRow, overburden: float) -> float:
    soil = state.soils[stratum.soil]
    if stratum.void_ratio > 0.0:
        return entry_void_ratio(state, stratum.soil, stratum.void_ratio)
    stress = overburden * stratum.degree_of_consolidation
    greatest = max(stress * stratum.overconsolidation_ratio, stratum.preconsolidation_stress)
    densest = virgin_void_ratio(state.segments, soil, greatest)
    swelling = virgin_void_ratio(state.segments, soil, stress) - densest
    return densest + soil.rebound * swelling


@kernel
def _lay_element(
    state: State, element: Element, stratum: StratumRow, thickness: float, above: float
) -> None:
    """Find the solids that fill `thickness`, whose own weight decides their void ratio."""
    weight = state.soils[stratum.soil].buoyant_weight
    size = 0.0
    # More solids are denser, and so more fit: the iteration rises steadily to its answer.
    for _ in range(500):
        void_ratio = _void_ratio_in_place(state, stratum, above + 0.5 * weight * size)
        size, before = thickness / (1.0 + void_ratio), size
        if size - before <= 1e-15 * size:
            break
    element.solids = size
    stress = (above + 0.5 * weight * size) * stratum.degree_of_consolidation
    _reset(state, element, stratum.soil, void_ratio, stress)


@kernel
def _lay_from_the_top(state: State, strata: Table[StratumRow]) -> None:
    column, existing_load = state.column[0], state.loads[0]
    column.placed = column.placed_solids = 0.0
    i, fill_weight, ground_weight = column.count, 0.0, existing_load.value
    for stratum in strata:
        for part in range(stratum.elements):
            i -= 1
            share = graded_edge(part + 1, stratum.elements) - graded_edge(part, stratum.elements)
            above = fill_weight + (ground_weight if stratum.in_foundation else 0.0)
            above -= state.trials[i].emptied + state.elements[i].steady_excess
            _lay_element(state, state.elements[i], stratum, share * stratum.thickness, above)
            weight = state.elements[i].solids * state.soils[stratum.soil].buoyant_weight
            if stratum.in_foundation:
                ground_weight += weight
            else:
                fill_weight += weight
                column.placed += share * stratum.thickness
                column.placed_solids += state.elements[i].solids
    existing_load.level = solids(state, 0, column.ground)


@kernel
def lay_strata(state: State, strata: Table[StratumRow]) -> None:
    """Build the starting column. Its overburden includes the drag of any steady seepage.

    Soil in place has long stood over its outlets' heads, and so has already settled under them.
    """
    column, gap = state.column[0], math.inf
    for passes in range(MOST_PASSES):
        _lay_from_the_top(state, strata)
        if not column.seeps or column.count == 0 or gap <= 1e-8 * column.drive:
            break
        load_trials(state, 0.0, 0.0)
        for i in range(column.count):
            element, trial = state.elements[i], state.trials[i]
            trial.excess = trial.overburden - element.stress
            trial.segment, trial.void_segment = element.segment, element.void_segment
            respond_all(state, i, i + 1)
            trial.excess = element.steady_excess
        gap = approach_steady_seepage(state, passes == 0)


@kernel
def split_off_top(state: State, index: int, size: float) -> int:
    """Make the top `size` of an element an element of its own, and give that element's index."""
    column, elements = state.column[0], state.elements
    if size >= elements[index].solids * (1.0 - SLIVER):
        return index
    for i in range(column.count, index, -1):
        elements[i] = elements[i - 1]
    elements[index].solids -= size
    elements[index + 1].solids = size
    column.count += 1
    column.wet += column.wet > index
    column.saturated += column.saturated > index
    column.settled += column.settled > index
    return index + 1


@kernel
def refine_drained_face(state: State) -> None:
    """Drying and digging move the drained face into coarse elements, where a thin skin then forms.

    The trials hold the final state.
    """
    column, halvings = state.column[0], 0
    if column.wet > column.ground and column.fill_rate == 0.0:
        to_move = water_to_move(state.trials[column.wet - 1])
        limit = _MOST_AT_THE_FACE * column.growth * column.scale
        while to_move > limit * 2**halvings and halvings < MOST_HALVINGS:
            split_off_top(state, column.wet - 1, 0.5 * state.elements[column.wet - 1].solids)
            halvings += 1


@kernel
def excavate(state: State, thickness: float) -> None:
    """Take fill off the top. The foundation is never cut."""
    column = state.column[0]
    while column.count > column.ground:
        top = state.elements[column.count - 1]
        size = thickness / (1.0 + top.void_ratio)
        if size <= SLIVER * top.solids:
            break
        top = state.elements[split_off_top(state, column.count - 1, size)]
        column.count -= 1
        column.excavated_solids += top.solids
        column.excavated += top.solids * (1.0 + top.void_ratio)
        thickness -= top.solids * (1.0 + top.void_ratio)
    column.wet, column.saturated = (
        min(column.wet, column.count),
        min(column.saturated, column.count),
    )
    column.settled = min(column.settled, column.count)
    surface = solids(state, 0, column.count)
    for load in state.loads:
        load.level = min(load.level, surface)


@kernel
def _alike(low: Element, high: Element) -> bool:
    if low.soil != high.soil or low.drain != high.drain:
        return False
    both_crusted = low.crust_share > 0.0 and high.crust_share > 0.0
    return not both_crusted or abs(low.crust_void - high.crust_void) <= 0.05 * low.crust_void


@kernel
def _merge(state: State, low: Element, high: Element) -> None:
    size = low.solids + high.solids
    low_crust, high_crust = low.solids * low.crust_share, high.solids * high.crust_share
    crust = low_crust + high_crust
    low_free, high_free = low.solids - low_crust, high.solids - high_crust
    if low_free + high_free <= 0.0:
        low_free, high_free = low.solids, high.solids
    free_void = (low_free * low.free_void + high_free * high.free_void) / (low_free + high_free)
    stress = (low.solids * low.stress + high.solids * high.stress) / size
    water = low.solids * low.void_ratio + high.solids * high.void_ratio
    soil = state.soils[low.soil]
    if crust > 0.0:
        low.crust_void = (low_crust * low.crust_void + high_crust * high.crust_void) / crust
        low.crust_stress = virgin_stress(state.segments, soil, low.crust_void)
    low.solids, low.crust_share = size, min(crust / size, 1.0)
    if low.crust_void >= free_void:
        low.crust_share, free_void = 0.0, water / size
    set_free_state(low, state.segments, soil, free_void, stress)


@kernel
def _rests_between(state: State, bottom: float, top: float) -> bool:
    margin = SLIVER * (top - bottom)
    found = False
    for load in state.loads:
        found |= bottom + margin < load.level < top - margin and (load.value > 0 or load.rate > 0)
    return found


@kernel
def _mark_clearances(state: State) -> None:
    """Note each element's distance from a face where a new load makes steep gradients."""
    column, elements, trials = state.column[0], state.elements, state.trials
    sealed = column.ground == 0 and column.base_resistance == math.inf and not column.has_blanket
    distance = math.inf if sealed else 0.0
    for i in range(column.ground, column.settled):
        if i > column.ground and elements[i].soil != elements[i - 1].soil:
            distance = 0.0
        trials[i].clearance = distance
        distance += elements[i].solids
    distance = 0.0
    for i in range(column.settled - 1, column.ground - 1, -1):
        if i + 1 < column.count and elements[i].soil != elements[i + 1].soil:
            distance = 0.0
        trials[i].clearance = min(trials[i].clearance, distance)
        distance += elements[i].solids


@kernel
def coarsen(state: State, mid_lift: bool) -> None:
    """Merge older fill into elements that grow with depth, so that cost barely grows with lifts.

    Soil with much water still to lose stays finely divided. The trials hold the final state.
    """
    column, elements = state.column[0], state.elements
    if column.count == column.ground:
        return
    most_to_move = _MOST_TO_MOVE * column.growth**2 * column.scale
    to_move = water_to_move(state.trials[column.ground])
    _mark_clearances(state)
    surface, bottom = solids(state, 0, column.count), solids(state, 0, column.ground)
    kept, clearance = column.ground, state.trials[column.ground].clearance
    for i in range(column.ground + 1, column.count):
        low, high = elements[kept], elements[i]
        top = bottom + low.solids + high.solids
        depth, clearance = surface - top, min(clearance, state.trials[i].clearance)
        to_move += water_to_move(state.trials[i])
        if (
            i < column.settled
            and to_move <= most_to_move
            and top - bottom <= column.growth * min(depth, 3.0 * clearance + 0.25 * depth)
            and _alike(low, high)
            and not _rests_between(state, bottom, top)
        ):
            _merge(state, low, high)
        else:
            bottom += low.solids
            kept += 1
            elements[kept] = high
            clearance, to_move = state.trials[i].clearance, water_to_move(state.trials[i])
    unfinished = column.count - column.settled if mid_lift else 0
    column.count = column.wet = column.saturated = kept + 1
    column.settled = column.count - unfinished
