"""The history and profiles. Neither steers the steps, so asking for more changes no result."""

from mudline.core.compiled import kernel
from mudline.engine import records as r
from mudline.engine.loading import height, solids
from mudline.engine.records import Log, State

_STRAIGHT_ENOUGH = 0.05
"""A middle this near the chord, over a step's allowed error, is left out."""


@kernel
def record(state: State, log: Log) -> None:
    column = state.column[0]
    row = log.history[column.rows]
    column.rows += 1
    row[r.TIME] = column.event_time + column.elapsed
    row[r.FILL] = height(state, column.ground, column.count)
    row[r.GROUND] = height(state, 0, column.ground)
    row[r.SOLIDS] = solids(state, column.ground, column.count)
    row[r.CRUST] = height(state, column.saturated, column.count)
    row[r.PLACED], row[r.EXCAVATED] = column.placed, column.excavated
    row[r.DESICCATION], row[r.RELEASED] = column.desiccation, column.released
    row[r.FINAL_FILL], row[r.FINAL_GROUND] = column.final_fill, column.final_ground


@kernel
def _bulge(change: float, at_final_rate: float) -> float:
    """How far a parabola's middle lies from its chord, held so that it cannot turn back."""
    return min(max(0.25 * (change - at_final_rate), -0.25 * abs(change)), 0.25 * abs(change))


@kernel
def record_step(state: State, log: Log, fill_at_rate: float, ground_at_rate: float) -> None:
    """Record a step's middle and end, given what its final rates would change in a whole step."""
    column = state.column[0]
    before, middle = log.history[column.rows - 1], log.history[column.rows]
    column.rows += 1
    record(state, log)
    after = log.history[column.rows - 1]
    for j in range(r.HISTORY_COLUMNS):
        middle[j] = 0.5 * (before[j] + after[j])
    placed = after[r.PLACED] - before[r.PLACED]
    fill = _bulge(after[r.FILL] - before[r.FILL] - placed, fill_at_rate)
    ground = _bulge(after[r.GROUND] - before[r.GROUND], ground_at_rate)
    if abs(fill) + abs(ground) <= _STRAIGHT_ENOUGH * column.tolerance * column.scale:
        column.rows -= 1
        for j in range(r.HISTORY_COLUMNS):
            middle[j] = after[j]
        return
    middle[r.FILL] += fill
    middle[r.GROUND] += ground
    middle[r.RELEASED] -= fill + ground


@kernel
def spread_over_month(state: State, log: Log) -> None:
    """Drying is worked out at a month's end, but happened all through it: amend the history."""
    column = state.column[0]
    record(state, log)
    column.rows -= 1
    change, last = log.history[column.rows], log.history[column.rows - 1]
    now = last[r.TIME]
    for j in range(r.HISTORY_COLUMNS):
        change[j] -= last[j]
    for i in range(column.rows - 1, -1, -1):
        row = log.history[i]
        if row[r.TIME] <= column.month_start:
            break
        share = (row[r.TIME] - column.month_start) / (now - column.month_start)
        for j in range(r.TIME + 1, r.HISTORY_COLUMNS):
            row[j] += share * change[j]


@kernel
def record_profile(state: State, log: Log, share: float) -> None:
    """Record the next profile, `share` of the way from the elements to their trials."""
    column = state.column[0]
    profile = log.profiles[column.next_profile]
    column.next_profile += 1
    profile.first_row, profile.count = column.profile_rows, column.count
    profile.ground, profile.saturated = column.ground, column.saturated
    for i in range(column.count):
        element, trial = state.elements[i], state.trials[i]
        row = log.profile_rows[column.profile_rows + i]
        row.solids, row.void_ratio, row.stress = element.solids, element.void_ratio, element.stress
        row.soil, row.excess = element.soil, 0.0
        if i < column.wet:
            row.excess = trial.starting_overburden - element.stress
        if i < column.wet and share > 0.0:
            row.solids += share * (trial.solids - element.solids)
            row.void_ratio += share * (trial.void_ratio - element.void_ratio)
            row.stress += share * (trial.overburden - trial.excess - element.stress)
            row.excess += share * (trial.excess - row.excess)
        crust_stress = element.crust_stress if element.crust_share == 1.0 else 0.0
        row.preconsolidation_stress = max(row.stress, element.yield_stress, crust_stress)
    column.profile_rows += column.count
