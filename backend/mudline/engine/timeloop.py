"""The compiled time loop: step with error control from one event to the next."""

import math

from mudline.core.arrays import Floats
from mudline.core.compiled import entry_point, kernel
from mudline.engine import records as r
from mudline.engine.constitutive import creep_slope
from mudline.engine.drying import consolidation_settlement, dry_one_month
from mudline.engine.equilibrium import (
    find_final_state,
    has_passed_final_state,
    press_under_settled_loads,
    settle_dried_elements,
)
from mudline.engine.loading import height, load_trials
from mudline.engine.mesh import MOST_HALVINGS, coarsen, lay_strata, refine_drained_face
from mudline.engine.operations import apply_event
from mudline.engine.recording import record, record_profile, record_step, spread_over_month
from mudline.engine.records import Event, Log, State, StratumRow, Table
from mudline.engine.stepping import accept_step, try_step

SPARE_ELEMENTS = MOST_HALVINGS + 8
SPARE_ROWS = 8
_MOST_STEPS_BETWEEN_EVENTS = 20_000
_MANY_STEPS = 100
_MANY_FAILURES = 1000
_SHORTEST_STEP = 1e-14
_INSTANT = 1e-9
"""Days. What is over sooner than this, as in sand, is stepped over and not followed."""


@kernel
def _come_to_rest(state: State) -> float:
    """After a sudden change: dried elements follow at once. Gives the water yet to move."""
    load_trials(state, 0.0, 0.0)
    settle_dried_elements(state)
    return find_final_state(state, 0.0)


@kernel
def _is_loading(state: State) -> bool:
    column = state.column[0]
    rising = column.water_level_rise != 0.0 or column.water_level_curve != 0.0
    rising |= column.base_head_rise != 0.0
    loading = column.fill_rate > 0.0 or (column.seeps != 0 and rising)
    for load in state.loads:
        loading |= load.rate != 0.0
    return loading


@kernel
def _set_error_scale(state: State, log: Log, to_move: float, span: float) -> None:
    """Measure errors against the settlement in play, which suits slurry and stiff clay alike."""
    column = state.column[0]
    if _is_loading(state):
        to_move = find_final_state(state, span)
    coming = column.fill_rate * span * column.fill_void
    column.voids = coming
    for i in range(column.count):
        element = state.elements[i]
        column.voids += element.solids * element.void_ratio
        if column.creeps:
            to_move += element.solids * creep_slope(
                element, state.segments, state.soils[element.soil]
            )
    ground = log.history[0, r.GROUND] - height(state, 0, column.ground)
    in_play = to_move + abs(consolidation_settlement(state)) + abs(ground)
    # Water that seeps through blurs the smallest movements.
    least = 1e-4 if column.drive > 0.0 else 1e-9
    column.scale = max(min(in_play, column.voids), least * column.voids)


@kernel
def _record_profiles(state: State, log: Log, step: float) -> None:
    """Record the profiles that fall inside the step now in the trials, or now if it is zero."""
    column = state.column[0]
    now = column.event_time + column.elapsed
    while column.next_profile < len(log.profiles):
        ahead = log.profiles[column.next_profile].time - now
        if ahead > step * (1.0 - 1e-9):
            break
        record_profile(state, log, max(ahead, 0.0) / step if step > 0.0 else 0.0)


@kernel
def _note_overburden(state: State) -> None:
    load_trials(state, 0.0, 0.0)
    for i in range(state.column[0].count):
        state.trials[i].starting_overburden = state.trials[i].overburden


@kernel
def _reach_events(state: State, log: Log, events: Table[Event], stage_volume: Floats) -> None:
    """Apply all that happens at the next event's time. The history holds before and after."""
    column = state.column[0]
    now = events[column.next_event].time
    column.event_time, column.elapsed, column.steps_since_event = now, 0.0, 0
    log.history[column.rows - 1, r.TIME] = now
    column.damped = column.failures_since_event = 0
    if now >= column.fill_end:
        column.fill_rate = 0.0
    to_move = -1.0
    if events[column.next_event].kind == r.END_MONTH:
        dry_one_month(state, events[column.next_event].amount)
        column.next_event += 1
        before = consolidation_settlement(state)
        to_move = _come_to_rest(state)
        column.carry_over += consolidation_settlement(state) - before
        spread_over_month(state, log)
    _note_overburden(state)
    _record_profiles(state, log, 0.0)

    changed = False
    while events[column.next_event].time == now and events[column.next_event].kind != r.HORIZON:
        event = events[column.next_event]
        if event.kind == r.COARSEN:
            _set_error_scale(state, log, find_final_state(state, 0.0), 0.0)
            coarsen(state, event.amount == r.MID_LIFT)
        else:
            apply_event(state, event, stage_volume)
        column.next_event += 1
        changed |= event.kind != r.START_MONTH
        if event.kind >= r.CUT and event.duration == 0.0:
            column.step = min(column.step, column.restart_step)
    if changed or to_move < 0.0:
        to_move = _come_to_rest(state)
    if changed:
        record(state, log)
    _set_error_scale(state, log, to_move, events[column.next_event].time - now)
    refine_drained_face(state)


@kernel
def _finish_step(state: State, log: Log, step: float, drained: float) -> None:
    column = state.column[0]
    fill_at_rate = ground_at_rate = 0.0
    for i in range(column.wet):
        if i < column.ground:
            ground_at_rate += step * state.trials[i].inflow
        else:
            fill_at_rate += step * state.trials[i].inflow
    _record_profiles(state, log, step)
    accept_step(state, step, drained)
    column.elapsed += step
    if column.creeps or _is_loading(state) or (column.seeps and has_passed_final_state(state)):
        find_final_state(state, 0.0)
    record_step(state, log, fill_at_rate, ground_at_rate)


@kernel
def _has_stalled(state: State, remaining: float) -> bool:
    """Failures are slow, so after many the run stops if its pace cannot reach the next event."""
    column = state.column[0]
    steps_left = _MOST_STEPS_BETWEEN_EVENTS - column.steps_since_event
    too_slow = remaining * column.steps_since_event > column.elapsed * steps_left
    return steps_left <= 0 or (too_slow and column.failures_since_event >= _MANY_FAILURES)


@kernel
def _step_toward(state: State, log: Log, remaining: float) -> bool:
    """Take one accepted step of at most `remaining` days. Gives False if none can be found."""
    column = state.column[0]
    if column.next_profile < len(log.profiles):
        _note_overburden(state)
    failed = column.steps_since_event > _MANY_STEPS
    while True:
        # Two even steps cost less accuracy than a long one and a scrap.
        step = remaining if remaining <= 1.1 * column.step else min(column.step, 0.5 * remaining)
        error, drained = try_step(state, step)
        column.steps += 1
        if error <= 1.0 or (step <= _INSTANT and error < math.inf):
            break
        column.damped |= error == math.inf and failed
        failed |= error == math.inf
        column.failures_since_event += error == math.inf
        # At a fresh face the error goes with the square root of the step, not with its square.
        shrink = (0.9 / error) ** 2 if column.steps_since_event == 0 else 0.8 / error
        column.step = step * (max(shrink, 0.02) if error < math.inf else 0.25)
        if column.step < _SHORTEST_STEP:
            return False
    _finish_step(state, log, step, drained)
    grown = step * min(0.85 / math.sqrt(max(error, 1e-12)), 4.0)
    if column.steps_since_event == 0 and column.step <= column.restart_step:
        column.restart_step = grown
    column.step = max(grown, column.step) if step == remaining and error < 0.5 else grown
    column.step = max(column.step, min(2.0 * step, _INSTANT))
    column.steps_since_event += 1
    if step == remaining:
        column.elapsed = math.inf
    return not _has_stalled(state, remaining - step)


@kernel
def _has_room(state: State, log: Log, events: Table[Event]) -> bool:
    column = state.column[0]
    coming = column.next_event
    while coming < len(events) and events[coming].time == events[column.next_event].time:
        coming += 1
    elements = column.count + coming - column.next_event + SPARE_ELEMENTS
    due = column.next_profile
    while due < len(log.profiles) and log.profiles[due].time <= events[column.next_event].time:
        due += 1
    return bool(
        elements <= len(state.elements)
        and column.rows + SPARE_ROWS <= len(log.history)
        and column.profile_rows + (due - column.next_profile) * elements <= len(log.profile_rows)
    )


@entry_point
def advance(
    state: State,
    log: Log,
    strata: Table[StratumRow],
    events: Table[Event],
    stage_volume: Floats,
    until: float,
    steps: int,
) -> int:
    """Run to the horizon, or up to the first event from `until` on, which is left to come.

    Pauses after `steps` steps, or sooner if an array needs to grow.
    """
    column = state.column[0]
    if column.rows == 0:
        lay_strata(state, strata)
        press_under_settled_loads(state)
        to_move = _come_to_rest(state)
        record(state, log)
        _set_error_scale(state, log, to_move, 0.0)
    for _ in range(steps):
        if not _has_room(state, log, events):
            break
        event = events[column.next_event]
        remaining = event.time - column.event_time - column.elapsed
        if remaining > 0.0:
            if not _step_toward(state, log, remaining):
                return r.STALLED
        elif event.time >= until:
            return r.FINISHED
        else:
            _reach_events(state, log, events, stage_volume)
            if events[column.next_event].time == column.event_time:
                return r.FINISHED
    return r.PAUSED
