"""Read the engine's solution of a column as a cell's forecast, in SI."""

import numpy as np

from mudline.core.arrays import Floats
from mudline.engine import records as r
from mudline.engine.column import Column, Filling
from mudline.engine.records import ProfileRow, Table
from mudline.engine.solver import Snapshot, Solution
from mudline.forecasting.results import Balance, CellForecast, PlacedLift, Profile, Series
from mudline.forecasting.whole_cell import WholeCell


def read_cell(name: str, column: Column, solution: Solution, subsidence: float) -> CellForecast:
    """`subsidence` is in m/day."""
    series = _series(column, solution.history, subsidence)
    lifts = _lifts(column, series)
    profiled = series
    if isinstance(solution, WholeCell) and solution.snapshots:
        profiled = _series(column, solution.patches[0].solution.history, subsidence)
    lift_solids = _solids_under_lift_tops(lifts, profiled)
    return CellForecast(
        name=name,
        series=series,
        lifts=lifts,
        profiles=[
            _profile(column, snapshot, profiled, lifts, lift_solids, subsidence)
            for snapshot in solution.snapshots
        ],
        balance=Balance(solids=solution.solids_balance, water=solution.water_balance),
    )


def _series(column: Column, history: Floats, subsidence: float) -> Series:
    h = history.T.copy()
    remaining = h[r.PLACED] - h[r.EXCAVATED]
    settlement, ultimate = remaining - h[r.FILL], remaining - h[r.FINAL_FILL]
    foundation = h[r.GROUND, 0] - h[r.GROUND]
    settles = np.abs(ultimate) > 1e-10 * h[r.PLACED]
    degree = np.divide(settlement, ultimate, out=(h[r.PLACED] > 0) * 1.0, where=settles)
    return Series(
        time=np.maximum.accumulate(h[r.TIME]),
        fill_height=h[r.FILL],
        surface_elevation=column.floor_elevation - subsidence * h[r.TIME] - foundation + h[r.FILL],
        settlement=settlement,
        consolidation_settlement=settlement - h[r.DESICCATION],
        desiccation_settlement=h[r.DESICCATION],
        foundation_settlement=foundation,
        placed_height=h[r.PLACED],
        excavated_height=h[r.EXCAVATED],
        solids_height=h[r.SOLIDS],
        ultimate_settlement=ultimate,
        ultimate_foundation_settlement=h[r.GROUND, 0] - h[r.FINAL_GROUND],
        degree_of_consolidation=degree,
        crust_depth=h[r.CRUST],
        water_released=h[r.RELEASED],
    )


def _lifts(column: Column, series: Series) -> list[PlacedLift]:
    fillings = sorted(
        (f for f in column.fillings if f.start <= column.horizon), key=lambda f: f.start
    )
    thickness = [filling.amount for filling in fillings]
    if any(filling.by_volume for filling in fillings):
        thickness = _thickness_as_placed(column, fillings, series)
    return [
        PlacedLift(
            start=f.start, end=f.end, material=column.materials[f.material].name, thickness=t
        )
        for f, t in zip(fillings, thickness, strict=True)
    ]


def _thickness_as_placed(column: Column, fillings: list[Filling], series: Series) -> list[float]:
    """A lift on its own is as thick as what the engine placed meanwhile.

    One that shares its time, or outlasts the horizon, is spread over the area at its mean level.
    """
    assert column.stage_volume is not None
    levels, volumes = column.stage_volume.T
    middles, areas = (levels[1:] + levels[:-1]) / 2, np.diff(volumes) / np.diff(levels)
    starts, ends, amounts = np.array([(f.start, f.end, f.amount) for f in fillings]).T
    before, after = series.at(starts), series.at(ends, after=True)
    level = column.floor_elevation - before.foundation_settlement
    level += (before.fill_height + after.fill_height) / 2
    meeting = np.searchsorted(starts, ends, "right") - np.searchsorted(np.sort(ends), starts)
    thickness = np.where(
        (meeting == 1) & (ends <= column.horizon),
        after.placed_height - before.placed_height,
        amounts / np.interp(level, middles, areas),
    )
    return [float(t) if f.by_volume else f.amount for f, t in zip(fillings, thickness, strict=True)]


def _solids_under_lift_tops(lifts: list[PlacedLift], series: Series) -> Floats:
    if not lifts:
        return np.empty(0)
    return series.at([lift.end for lift in lifts], after=True).solids_height


def _profile(
    column: Column,
    snapshot: Snapshot,
    series: Series,
    lifts: list[PlacedLift],
    lift_solids: Floats,
    subsidence: float,
) -> Profile:
    elements, time = snapshot.elements, snapshot.time
    edges = column.base_elevation - subsidence * time + snapshot.edges
    levels, void_ratio, stress, excess = _with_faces(edges, elements)
    hydrostatic = column.water_unit_weight * np.maximum(edges[snapshot.saturated] - levels, 0)

    old_solids = series.solids_height[0]
    placed = [(lift.start, top) for lift, top in zip(lifts, lift_solids, strict=True)]
    starts, tops = np.array([(-np.inf, old_solids), *(p for p in placed if p[0] < time)]).T
    for cut in (cut for cut in column.cuts if cut.time < time):
        dug = np.flatnonzero(series.time == cut.time)
        left = series.solids_height[dug].min() if len(dug) else np.inf
        tops = np.where(starts < cut.time, np.minimum(tops, left), tops)
    fill_solids = np.append(0.0, np.cumsum(elements["solids"][snapshot.ground :]))
    top_levels = np.interp(np.asarray(tops), fill_solids, edges[snapshot.ground :])
    return Profile(
        time=time,
        elevation=levels,
        void_ratio=void_ratio,
        effective_stress=stress,
        total_stress=stress + hydrostatic + excess,
        pore_pressure=hydrostatic + excess,
        excess_pore_pressure=excess,
        floor_elevation=float(edges[snapshot.ground]),
        existing_fill_top=float(top_levels[0]) if old_solids > 0 else None,
        lift_tops=top_levels[1:],
    )


def _with_faces(
    edges: Floats, elements: Table[ProfileRow]
) -> tuple[Floats, Floats, Floats, Floats]:
    """Elevation, void ratio, stress and excess pressure of each element, and of the two faces."""
    middles = (edges[1:] + edges[:-1]) / 2
    overburden, excess = elements["stress"] + elements["excess"], elements["excess"]
    if len(elements) < 2:
        return middles, elements["void_ratio"].copy(), elements["stress"].copy(), excess.copy()

    def extended(values: Floats) -> Floats:
        low = values[0] + (values[0] - values[1]) * _reach(edges[0], middles[0], middles[1])
        high = values[-1] + (values[-1] - values[-2]) * _reach(edges[-1], middles[-1], middles[-2])
        return np.concatenate([[low], values, [high]])

    overburden, excess = np.maximum(extended(overburden), 0), extended(excess)
    excess[-1] = 0.0
    # Soil takes no tension: what the solver shows below zero is pore pressure at the overburden.
    excess = np.minimum(excess, overburden)
    levels = np.concatenate([edges[:1], middles, edges[-1:]])
    void_ratio = elements["void_ratio"][np.r_[0, : len(elements), -1]]
    return levels, void_ratio, overburden - excess, excess


def _reach(face: float, nearest: float, next_nearest: float) -> float:
    return (face - nearest) / (nearest - next_nearest) if nearest != next_nearest else 0.0
