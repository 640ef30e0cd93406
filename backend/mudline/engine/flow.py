"""Gibson's equation in conservative form on the wet cells, solved by Newton's method.

For each cell: its water = the water it had + days × its net inflow. The unknown is the excess
pore pressure, which is continuous across layers and stays precise in sand.
"""

import math

from mudline.core.compiled import inner_kernel, kernel
from mudline.engine.constitutive import ROUNDING, respond
from mudline.engine.records import Record, State

_FREE_DRAINING = 1e8
"""Drain intensity [1/m²] of a layer with its own outlet."""

_STRESS_ERROR = 0.02
_NEGLIGIBLE_STRAIN = 1e-9
_FREE_ITERATIONS = 6
_LEAST_PULL = 0.05
"""Floor on how an outflow answers to pressure, over its conductance. It keeps the Jacobian
diagonally dominant, and never singular, where a tight skin forms."""

IN_SERIES = -1.0


@kernel
def respond_all(state: State, first: int, end: int) -> None:
    cracked = state.column[0].cracked != 0
    for i in range(first, end):
        cell = state.cells[i]
        respond(cell, state.trials[i], state.segments, state.soils[cell.soil], cracked)


@kernel
def _respond_with_fixed_resistivity(state: State) -> None:
    """The way out when Newton's method circles, as it can in rigid crust at almost no stress."""
    for i in range(state.column[0].wet):
        trial = state.trials[i]
        resistivity = trial.resistivity
        respond_all(state, i, i + 1)
        trial.resistivity, trial.resistivity_slope = resistivity, 0.0


@kernel
def choose_face_means(state: State) -> None:
    """Decide, for the coming step, how each face averages the resistivities on its two sides.

    Where both lie on one curve, a geometric mean follows the steep fall of permeability through a
    drained skin. It leans toward the cell below where settling outweighs diffusion: by second
    order in the cell Péclet number, and just enough to keep a front in fresh slurry from ringing.
    Any other face is two layers in series.
    """
    cracked = state.column[0].cracked
    for i in range(state.column[0].wet - 1):
        cell, over = state.cells[i], state.cells[i + 1]
        low, high = state.trials[i], state.trials[i + 1]
        low.upstream = IN_SERIES
        if cell.soil == over.soil and (cracked or cell.crust_share + over.crust_share == 0.0):
            weight = state.soils[cell.soil].buoyant_weight
            drive = min(max(low.excess - high.excess, 0.0), weight * (low.solids + high.solids) / 2)
            peclet = drive * high.resistivity_slope / high.resistivity
            low.upstream = peclet * peclet / (peclet * peclet + 16.0)


@inner_kernel
def _drain(trial: Record, path: float, beyond: float, outlet: float, days: float) -> float:
    """Let a cell drain through `path` of its own soil and a resistance `beyond` it."""
    conductance = 1.0 / (path * trial.resistivity + beyond)
    outflow = (trial.excess - outlet) * conductance
    trial.inflow -= outflow
    pull = max(1.0 + outflow * path * trial.resistivity_slope, _LEAST_PULL)
    trial.centre += days * conductance * pull
    return float(outflow)


@inner_kernel
def _exchange(low: Record, high: Record, days: float) -> None:
    below, above = 0.5 * low.solids, 0.5 * high.solids
    if low.upstream != IN_SERIES:
        path, ratio = below + above, math.sqrt(high.resistivity / low.resistivity)
        below = path * (low.upstream + 0.5 * (1.0 - low.upstream) * ratio)
        above = path * 0.5 * (1.0 - low.upstream) / ratio
    conductance = 1.0 / (below * low.resistivity + above * high.resistivity)
    upflow = (low.excess - high.excess) * conductance
    by_low = days * conductance * max(1.0 + upflow * below * low.resistivity_slope, _LEAST_PULL)
    by_high = days * conductance * max(1.0 - upflow * above * high.resistivity_slope, _LEAST_PULL)
    low.inflow -= upflow
    high.inflow += upflow
    low.centre += by_low
    high.centre += by_high
    low.upper, high.lower = -by_high, -by_low


@kernel
def assemble(state: State, days: float, blanket_resistance: float) -> None:
    """Set each wet trial's inflow, its row of the Jacobian, and the column's outflow."""
    column, trials = state.column[0], state.trials
    wet, outflow = column.wet, 0.0
    blanket = column.ground if column.has_blanket else -1
    for i in range(wet):
        cell, trial = state.cells[i], trials[i]
        trial.inflow = trial.lower = trial.upper = 0.0
        trial.centre = -trial.solids * trial.void_slope
        if i > 0 and i != blanket:
            _exchange(trials[i - 1], trial, days)
        intensity = _FREE_DRAINING if state.soils[cell.soil].free_draining else cell.drain
        if intensity > 0.0:
            swell = 1.0 + trial.void_ratio
            drained = _drain(trial, 1.0 / (intensity * trial.solids * swell**2), 0.0, 0.0, days)
            trial.centre -= days * max(drained, 0.0) * 2.0 * trial.void_slope / swell
            outflow += drained
    for i in range(max(blanket - 1, 0), min(blanket + 1, wet)):
        path = 0.5 * trials[i].solids
        outflow += _drain(trials[i], path, blanket_resistance, column.blanket_excess, days)
    if wet != blanket:
        outflow += _drain(trials[wet - 1], 0.5 * trials[wet - 1].solids, 0.0, 0.0, days)
    if blanket != 0:
        outflow += _drain(trials[0], 0.5 * trials[0].solids, column.base_resistance, 0.0, days)
    column.outflow = outflow


@kernel
def solve_tridiagonal(state: State) -> None:
    """Replace each residual by the fall in excess pressure that cancels it."""
    trials, wet = state.trials, state.column[0].wet
    upper = solved = 0.0
    for i in range(wet):
        trial = trials[i]
        pivot = 1.0 / (trial.centre - trial.lower * upper + 1e-300)
        upper = trial.upper = trial.upper * pivot
        solved = trial.residual = (trial.residual - trial.lower * solved) * pivot
    for i in range(wet - 2, -1, -1):
        solved = trials[i].residual = trials[i].residual - trials[i].upper * solved


@inner_kernel
def _stop_at(kink: float, blurred: float, wanted: float) -> float:
    return kink if blurred < kink < wanted else wanted


@kernel
def _update(state: State, damped: bool) -> None:
    """Take the Newton step, but stop each cell where its soil turns from stiff to soft.

    When `damped`, a cell that turns back goes at most half of the way, which ends most cycles.
    """
    for i in range(state.column[0].wet):
        cell, trial = state.cells[i], state.trials[i]
        if damped and trial.residual * trial.last_change < 0.0:
            reach = 0.5 * abs(trial.last_change)
            trial.residual = min(max(trial.residual, -reach), reach)
        stress = trial.overburden - trial.excess
        blurred = stress + ROUNDING * abs(trial.overburden)
        wanted = stress + trial.residual
        allowed = _stop_at(state.segments[state.soils[cell.soil].first].stress, blurred, wanted)
        allowed = _stop_at(trial.yield_stress, blurred, allowed)
        if cell.crust_share > 0.0:
            allowed = _stop_at(cell.crust_stress, blurred, allowed)
        trial.last_change = allowed - stress
        if allowed == wanted:
            trial.excess -= trial.residual
        else:
            trial.excess = trial.overburden - allowed


@kernel
def solve_stage(state: State, days: float, misplaced: float, lost: float) -> bool:
    """Iterate until at most `misplaced` water is in the wrong cell and `lost` is in none.

    The trials must already have responded to their first guess.
    """
    column = state.column[0]
    # A trace of resistance, or rounding in a sand's pressure would pass for water lost to it.
    trace = -1e-4 * days * column.blanket_excess / column.voids
    for iteration in range(25 + column.wet):
        column.iterations += 1
        if column.lenient and iteration >= _FREE_ITERATIONS:
            _respond_with_fixed_resistivity(state)
        elif iteration > 0:
            respond_all(state, 0, column.wet)
        assemble(state, days, trace)
        total = net = noise = 0.0
        settled = True
        for i in range(column.wet):
            trial = state.trials[i]
            trial.residual = trial.solids * trial.void_ratio - trial.water - days * trial.inflow
            total += abs(trial.residual)
            net += trial.residual
            blur = ROUNDING * (trial.centre * abs(trial.excess) + trial.solids + trial.water)
            noise += blur
            # A thin or rigid cell holds too little water to be judged by that alone.
            stress = abs(trial.overburden - trial.excess) + 0.01 * trial.overburden
            negligible = 8.0 * blur + _NEGLIGIBLE_STRAIN * trial.solids
            settled &= abs(trial.residual) <= _STRESS_ERROR * stress * trial.centre + negligible
        if settled and total <= misplaced + noise and abs(net) <= lost:
            return True
        if not total < 1e300:
            break
        solve_tridiagonal(state)
        _update(state, column.lenient != 0 and iteration >= _FREE_ITERATIONS)
    return False
