"""Forecast each mapped cell, and keep its columns on the map's days. All in SI."""

import math

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.progress import Progress, portion, silent
from mudline.core.units import DAYS_PER_YEAR, LENGTH
from mudline.forecasting.accuracy import REFINEMENT
from mudline.forecasting.capacity import cell_capacity
from mudline.forecasting.dike import settle_dike
from mudline.forecasting.estimates import with_complete_materials
from mudline.forecasting.results import Series
from mudline.scenario import Scenario
from mudline.scenario.recurrence import day_of_repeat
from mudline.scenario.site import Cell
from mudline.studies.site_map.documents import MappedCell, MappedColumn, SiteMap, SiteMapRequest

_MOST_STEPS = 20


def site_map(request: SiteMapRequest, progress: Progress = silent) -> SiteMap:
    from mudline.forecasting.forecast import with_overflow  # loads numba, which is slow
    from mudline.studies.site_map.ground import check_outlines  # loads shapely

    check_outlines(request)
    si = with_complete_materials(request.scenario.in_units("si"))
    refinement = REFINEMENT[si.accuracy]
    turned_away: dict[str, float] = {}
    if si.overflows:
        placement = with_overflow(si, refinement, portion(progress, 0, 0.7))
        si, turned_away = placement.scenario, placement.turned_away
        progress = portion(progress, 0.7, 1)
    days, surveyed = _days(request.first_day, si), {c.name for c in request.cells}
    cells = [c for c in si.site.cells if (c.name in surveyed if surveyed else c.has_area)]
    shares = (portion(progress, n / len(cells), (n + 1) / len(cells)) for n in range(len(cells)))
    mapped = [_mapped(si, c, refinement, days, s) for c, s in zip(cells, shares, strict=True)]
    return SiteMap(
        units="si",
        name=si.name,
        start_date=si.start_date,
        days=days,
        coordinate_unit=request.coordinate_unit or LENGTH.factor(request.units, "si"),
        cells=[_full_by(cell, turned_away.get(cell.name)) for cell in mapped],
    ).in_units(request.units)


def _full_by(cell: MappedCell, day: float | None) -> MappedCell:
    """With overflow, a cell is full once it turns a filling away, as the forecast has it."""
    return cell.but(full_at=min((d for d in (cell.full_at, day) if d is not None), default=None))


def _days(first: float, si: Scenario) -> Floats:
    """Whole years apart, or tenths of a short forecast."""
    horizon = si.day(si.horizon)
    if (years := (horizon - first) / DAYS_PER_YEAR) < 4:
        return np.linspace(first, horizon, 11)
    step = math.ceil(years / _MOST_STEPS - 0.01) * (DAYS_PER_YEAR if si.start_date else 365.0)
    repeats = range(math.ceil((horizon - first) / step - 0.25))
    return np.array([*(day_of_repeat(n, first, step, si.start_date) for n in repeats), horizon])


def _mapped(
    si: Scenario, cell: Cell, refinement: float, days: Floats, progress: Progress
) -> MappedCell:
    from mudline.forecasting.cell_run import CellRun
    from mudline.forecasting.readout import read_cell
    from mudline.forecasting.whole_cell import WholeCell

    run = CellRun(si, cell, refinement, portion(progress, 0, 0.3))
    solution = run.finish(progress=portion(progress, 0.3, 1))
    solved, subsidence = run.read(solution), si.site.daily_subsidence
    mud = read_cell(cell.name, run.column, solution, subsidence).series.at(days)
    columns = [_column(None, run.cell.floor_elevation, mud, mud)]
    if isinstance(solution, WholeCell):
        columns = []
        for each in solution.patches:
            own = read_cell(cell.name, each.column, each.solution, subsidence).series
            column = _column(each.patch.zone, each.patch.floor, own.at(days), mud)
            if (rank := solution.layout.rank_of(each.patch)) is not None:
                lowest, filled = _lowest(own, days), _next_filling(own, days[0])
                column = column.but(rank=rank, lowered=lowest[0] - lowest, next_filling=filled)
            columns.append(column)
    series, room = solved.series, None
    if cell.dike:
        dike = settle_dike(si, run.cell, solved.since_first_filling(), run.column)
        room = cell_capacity(si, run.cell, series, dike)
    level = series.at(days).surface_elevation
    peaks = np.maximum.accumulate(series.surface_elevation)
    return MappedCell(
        name=cell.name,
        floor_elevation=run.cell.floor_elevation,
        holds_fill=bool(mud.fill_height[0] > 0),
        next_filling=_next_filling(series, days[0]),
        level=level,
        highest_level=np.maximum(peaks[np.searchsorted(series.time[1:], days)], level),
        lowest_level=_lowest(series, days),
        allowable_elevation=np.interp(days, room.time, room.allowable_elevation) if room else None,
        full_at=room.full_at if room else None,
        columns=columns,
    )


def _lowest(series: Series, days: Floats) -> Floats:
    """The lowest surface from the first of the days to each."""
    level, later = series.at(days).surface_elevation, series.time > days[0]
    passed = (series.surface_elevation[later & (series.time < day)] for day in days)
    return np.minimum([each.min(initial=level[0]) for each in passed], level)


def _next_filling(series: Series, day: float) -> float | None:
    rising = (series.time >= day) & (series.placed_height > series.at(day).placed_height + 1e-6)
    return float(series.time[rising.argmax() - 1]) if rising.any() else None


def _column(zone: str | None, floor: float, own: Series, cell: Series) -> MappedColumn:
    settled = own.settlement + own.foundation_settlement
    return MappedColumn(
        zone=zone,
        floor_elevation=floor,
        above_level=np.where(
            own.fill_height > 0, own.surface_elevation - cell.surface_elevation, 0
        ),
        foundation_settlement=own.foundation_settlement,
        settlement=settled - settled[0],
    )
