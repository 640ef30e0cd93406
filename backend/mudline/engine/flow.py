"""Gibson's equation in conservative form on the wet elements, solved by Newton's method.

For each element: its water = the water it had + days × its net inflow. The unknown is the excess
pore pressure, which is continuous across layers and stays precise in sand.

The equation is that of Gibson, England and Hussey (1967), eq. 1 in Cargill (1985): vertical Darcy
flow in saturated soil, at any strain. Pressures are in kPa, water in m and flows in m/day.
"""

import math

from mudline.core.compiled import inner_kernel, kernel
from mudline.engine.constitutive import ROUNDOFF, respond
from mudline.engine.records import State, Trial

_FREE_DRAINING = 1e8
"""Barron's drain intensity, 2/(re² ν) [1/m²], given to a layer with its own outlet."""

_STRESS_ERROR = 0.02
_NEGLIGIBLE_STRAIN = 1e-9
_FREE_ITERATIONS = 6
_TRUSTED = 20.0
"""Times the water allowed. Newton's method leaves about a thousandth of a residual this small."""
_HELD_BACK = 3
_LEAST_SENSITIVITY = 0.05
"""Floor on how an outflow answers to pressure, over its conductance. It keeps the Jacobian
diagonally dominant, and never singular, where a tight skin forms."""

IN_SERIES = -1.0


@kernel
def respond_all(state: State, first: int, end: int) -> None:
    cracked = state.column[0].cracked != 0
    for i in range(first, end):
        element = state.elements[i]
        respond(element, state.trials[i], state.segments, state.soils[element.soil], cracked)


@kernel
def _respond_with_fixed_resistivity(state: State) -> None:
    """The way out when Newton's method circles, as it can in rigid crust at almost no stress."""
    for i in range(state.column[0].wet):
        trial = state.trials[i]
        resistivity = trial.resistivity
        respond_all(state, i, i + 1)
        trial.resistivity, trial.tightening = resistivity, 0.0


@kernel
def choose_face_means(state: State) -> None:
    """Decide, for the coming step, how each face averages the resistivities on its two sides.

    Where both lie on one curve, a geometric mean follows the steep fall of permeability through a
    drained skin. It leans toward the element below where settling outweighs diffusion: by second
    order in the mesh Péclet number, and just enough to keep a front in fresh slurry from ringing.
    Any other face is two layers in series.
    """
    cracked = state.column[0].cracked
    for i in range(state.column[0].wet - 1):
        element, over = state.elements[i], state.elements[i + 1]
        low, high = state.trials[i], state.trials[i + 1]
        low.upstream = IN_SERIES
        if element.soil == over.soil and (cracked or element.crust_share + over.crust_share == 0.0):
            weight = state.soils[element.soil].buoyant_weight
            drive = min(max(low.excess - high.excess, 0.0), weight * (low.solids + high.solids) / 2)
            peclet = drive * high.tightening
            low.upstream = peclet * peclet / (peclet * peclet + 16.0)


@inner_kernel
def _drain(trial: Trial, path: float, beyond: float, outlet: float, days: float) -> float:
    """Let an element drain through `path` of its solids [m] and `beyond` [kPa·day/m]."""
    within = path * trial.resistivity
    conductance = 1.0 / (within + beyond)
    outflow = (trial.excess - outlet) * conductance
    trial.inflow -= outflow
    sensitivity = max(1.0 + outflow * within * trial.tightening, _LEAST_SENSITIVITY)
    trial.centre += days * conductance * sensitivity
    return outflow


@inner_kernel
def _exchange(low: Trial, high: Trial, days: float) -> None:
    """Darcy flow across the face between two elements."""
    below, above = 0.5 * low.solids, 0.5 * high.solids
    if low.upstream == IN_SERIES:
        below, above = below * low.resistivity, above * high.resistivity
    else:
        path, mean = below + above, math.sqrt(high.resistivity * low.resistivity)
        above = path * 0.5 * (1.0 - low.upstream) * mean
        below = path * low.upstream * low.resistivity + above
    conductance = 1.0 / (below + above)
    upflow = (low.excess - high.excess) * conductance
    by_low = days * conductance * max(1.0 + upflow * below * low.tightening, _LEAST_SENSITIVITY)
    by_high = days * conductance * max(1.0 - upflow * above * high.tightening, _LEAST_SENSITIVITY)
    low.inflow -= upflow
    high.inflow += upflow
    low.centre += by_low
    high.centre += by_high
    low.upper, high.lower = -by_high, -by_low


@inner_kernel
def _is_outlet(state: State, index: int) -> bool:
    """Sand that follows the outside water is an outlet for its neighbours, and passes none on."""
    free_draining = state.soils[state.elements[index].soil].free_draining
    return state.column[0].drains_outside != 0 and free_draining != 0


@kernel
def assemble(state: State, days: float, trace: float) -> None:
    """Set each wet trial's inflow, its row of the Jacobian, and the column's outflow.

    `trace` is a resistance added to each outlet whose excess pressure need not be zero.
    """
    column, trials = state.column[0], state.trials
    wet, outflow = column.wet, 0.0
    blanket = column.ground if column.has_blanket else -1
    beyond = trace if column.drains_outside else 0.0
    for i in range(wet):
        element, trial = state.elements[i], trials[i]
        trial.inflow = trial.lower = trial.upper = 0.0
        trial.centre = -trial.solids * trial.void_slope
        if i > 0 and i != blanket:
            low = trials[i - 1]
            if not (_is_outlet(state, i) or _is_outlet(state, i - 1)):
                _exchange(low, trial, days)
            elif not _is_outlet(state, i):
                outflow += _drain(trial, 0.5 * trial.solids, beyond, low.outlet_above, days)
            elif not _is_outlet(state, i - 1):
                outflow += _drain(low, 0.5 * low.solids, beyond, trial.outlet_below, days)
        intensity = _FREE_DRAINING if state.soils[element.soil].free_draining else element.drain
        if intensity > 0.0:
            specific_volume = 1.0 + trial.void_ratio
            path = 1.0 / (intensity * trial.solids * specific_volume**2)
            drained = _drain(trial, path, beyond, trial.outlet, days)
            trial.centre -= days * max(drained, 0.0) * 2.0 * trial.void_slope / specific_volume
            outflow += drained
    for i in range(max(blanket - 1, 0), min(blanket + 1, wet)):
        if not _is_outlet(state, i):
            outflow += _drain(trials[i], 0.5 * trials[i].solids, trace, column.blanket_excess, days)
    if wet != blanket and not _is_outlet(state, wet - 1):
        outflow += _drain(trials[wet - 1], 0.5 * trials[wet - 1].solids, 0.0, 0.0, days)
    if blanket != 0 and not _is_outlet(state, 0):
        beyond += column.base_resistance
        outflow += _drain(trials[0], 0.5 * trials[0].solids, beyond, column.base_excess, days)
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
def _stop_at(kink: float, stress_bound: float, wanted: float) -> float:
    return kink if stress_bound < kink < wanted else wanted


@inner_kernel
def _hold_back(trial: Trial) -> None:
    """Halve an element's reach each time that it turns round, as bisection would.

    That ends the cycles around an S-shaped law, as the rate of creep is in stress. The reach
    follows the whole swing, since the last step alone may be a mere nudge off a kink. It grows
    again if the element keeps pulling one way, for its neighbours may have moved its root.
    """
    if trial.residual * trial.swing < 0.0:
        trial.reach = 0.5 * min(abs(trial.swing), trial.reach)
        trial.swing, trial.held = 0.0, 0
    if abs(trial.residual) > trial.reach:
        trial.held += 1
        if trial.held > _HELD_BACK:
            trial.reach = max(4.0 * trial.reach, 0.1 * abs(trial.residual))
        trial.residual = min(max(trial.residual, -trial.reach), trial.reach)


@kernel
def _update(state: State, damped: bool) -> bool:
    """Take the Newton step, but stop each element where its soil turns from stiff to soft.

    Gives whether none was stopped.
    """
    is_whole = True
    for i in range(state.column[0].wet):
        element, trial = state.elements[i], state.trials[i]
        if damped:
            _hold_back(trial)
        else:
            trial.swing, trial.reach, trial.held = 0.0, math.inf, 0
        stress = trial.overburden - trial.excess
        stress_bound = stress + ROUNDOFF * abs(trial.overburden)
        wanted = stress + trial.residual
        allowed = _stop_at(
            state.segments[state.soils[element.soil].first].stress, stress_bound, wanted
        )
        allowed = _stop_at(trial.yield_stress, stress_bound, allowed)
        if element.crust_share > 0.0:
            allowed = _stop_at(element.crust_stress, stress_bound, allowed)
        trial.swing += allowed - stress
        if allowed == wanted:
            trial.excess -= trial.residual
        else:
            trial.excess, is_whole = trial.overburden - allowed, False
    return is_whole


@kernel
def _follow_tangents(state: State, days: float) -> None:
    """Set the flows that the Newton step just taken predicts, without asking the soil again."""
    column = state.column[0]
    column.outflow = 0.0
    for i in range(column.wet):
        trial = state.trials[i]
        trial.void_ratio += trial.void_slope * trial.residual
        trial.inflow = (trial.solids * trial.void_ratio - trial.water) / days
        column.outflow -= trial.inflow


@kernel
def solve_stage(state: State, days: float, misplaced: float, lost: float) -> bool:
    """Iterate until at most `misplaced` water is in the wrong element and `lost` is in none.

    The trials must already have responded to their first guess. Where any amount may be `lost`,
    only the flows and pressures are wanted, and a last small step is taken on trust.
    """
    column = state.column[0]
    # A trace of resistance, or rounding in a sand's pressure would pass for water lost to it.
    trace = 1e-5 * days * column.drive / column.voids
    trusting = lost == math.inf and not (column.seeps or column.creeps or column.damped)
    for iteration in range(25 + column.wet):
        column.iterations += 1
        if column.damped and iteration >= _FREE_ITERATIONS:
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
            roundoff = ROUNDOFF * (trial.centre * abs(trial.excess) + trial.solids + trial.water)
            noise += roundoff
            # A thin or rigid element holds too little water to be judged by that alone.
            stress = abs(trial.overburden - trial.excess) + 0.01 * trial.overburden
            negligible = 8.0 * roundoff + _NEGLIGIBLE_STRAIN * trial.solids
            settled &= abs(trial.residual) <= _STRESS_ERROR * stress * trial.centre + negligible
        if settled and total <= misplaced + noise and abs(net) <= lost:
            return True
        if not total < 1e300:
            break
        solve_tridiagonal(state)
        is_whole = _update(state, column.damped != 0 and iteration >= _FREE_ITERATIONS)
        if trusting and is_whole and settled and total <= _TRUSTED * misplaced:
            _follow_tangents(state, days)
            return True
    return False
