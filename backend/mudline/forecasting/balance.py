"""The solids that a whole cell holds, sand included, against those delivered to it. All in SI."""

from collections.abc import Sequence

import numpy as np

from mudline.core.arrays import Floats
from mudline.engine import records as r
from mudline.engine.column import Column
from mudline.engine.solver import Snapshot, Solution
from mudline.forecasting.basin import Basin, basin_of
from mudline.forecasting.deliveries import Delivery, dredged_into, share_placed
from mudline.forecasting.results import Balance, CellForecast, Series
from mudline.forecasting.whole_cell import WholeCell, share_by
from mudline.scenario import Scenario
from mudline.scenario.site import Cell


def whole_balance(
    scenario: Scenario,
    cell: Cell,
    column: Column,
    solution: Solution,
    past: Sequence[Delivery],
    mud: CellForecast,
    whole: Series,
) -> Balance | None:
    """The sand stands between the surfaces of `mud` and `whole`.

    A column between upright sides is the whole cell, and keeps its own balance. So does one between
    slopes that has no profiles to tell where its solids lie.
    """
    if isinstance(solution, WholeCell):
        basin, fines, lost = solution.layout.basin, solution.solids_delivered, 0.0
    elif solution.snapshots and (own := basin_of(cell)) and not own.is_prism:
        basin, fines = own, _given(own, column, solution)
        lost = abs(fines - _dug(own, column, solution) - _held(own, column, solution.snapshots[-1]))
    else:
        return mud.balance
    day, deliveries = whole.time[-1], (*past, *dredged_into(scenario, cell))
    sandy = [(d, float(share_placed(d, day, after=True)) / d.area_share) for d in deliveries]
    sand = sum(d.sand_solids * share for d, share in sandy)
    gap = solution.solids_balance * fines + lost
    if sand:
        levels = np.array([mud.series.surface_elevation[-1], whole.surface_elevation[-1]])
        room = float(np.ptp(basin.volume(levels + scenario.site.daily_subsidence * day)))
        gap += sand * abs(room / sum(d.sand * share for d, share in sandy) - 1)
    if not fines + sand:
        return mud.balance
    return Balance(
        solids=gap / (fines + sand), water=solution.water_balance, on_slopes=lost / (fines + sand)
    )


def _held(basin: Basin, column: Column, snapshot: Snapshot, up_to: float = np.inf) -> float:
    """[m³] Each element of the fill, `up_to` a height of solids, spread from slope to slope."""
    edges = column.base_elevation + snapshot.edges[snapshot.ground :]
    solids = snapshot.elements["solids"][snapshot.ground :]
    volumes = solids * _mean_area(basin, edges[:-1], edges[1:])
    return float(np.interp(up_to, np.cumsum([0, *solids]), np.cumsum([0, *volumes])))


def _given(basin: Basin, column: Column, solution: Solution) -> float:
    """[m³] The old fill, and what was placed before the last snapshot."""
    history, day = solution.history, solution.snapshots[-1].time
    time, level = history[:, r.TIME], _level(column, history)
    given = _held(basin, column, solution.snapshots[0], history[0, r.SOLIDS])
    for filling in (each for each in column.fillings if each.start < day):
        amount = filling.amount * share_by(filling, day)
        if not filling.by_volume:  # a lift covers the area that it rises through
            under = level[np.searchsorted(time[:-1], filling.start)]
            over = level[np.searchsorted(time, min(filling.end, day), "right") - 1]
            amount *= float(_mean_area(basin, under, over))
        given += amount / (1 + filling.void_ratio)
    return given


def _dug(basin: Basin, column: Column, solution: Solution) -> float:
    rows = solution.history[solution.history[:, r.TIME] < solution.snapshots[-1].time]
    level, lost = _level(column, rows), -np.diff(rows[:, r.SOLIDS])
    return float(
        (lost * (np.diff(rows[:, r.EXCAVATED]) > 0)) @ _mean_area(basin, level[1:], level[:-1])
    )


def _level(column: Column, history: Floats) -> Floats:
    return np.asarray(column.base_elevation + history[:, r.GROUND] + history[:, r.FILL])


def _mean_area(basin: Basin, one: Floats, other: Floats) -> Floats:
    low, high = np.minimum(one, other), np.maximum(one, other) + 1e-6
    return np.asarray((basin.volume(high) - basin.volume(low)) / (high - low))
