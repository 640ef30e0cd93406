"""The dike raises that a schedule needs."""

import math

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.progress import Progress, silent
from mudline.core.units import FOOT
from mudline.forecasting.capacity import BRIM
from mudline.forecasting.results import Forecast
from mudline.forecasting.summary import history_of
from mudline.scenario import Scenario
from mudline.scenario.dike import DikeRaise
from mudline.scenario.site import Cell
from mudline.studies.common.search import editing
from mudline.studies.common.search.evaluator import Evaluator
from mudline.studies.dike_raises.documents import (
    DikeRaises,
    DikeRaisesResult,
    NeededRaise,
    RaisingSearch,
)


def dike_raises(
    search: DikeRaises, progress: Progress = silent, evaluator: Evaluator | None = None
) -> DikeRaisesResult:
    si, judge = search.in_si(), evaluator or Evaluator()
    plan, cells = si.scenario, si.scenario.site.cells
    added, too_low = [], {}
    for index, cell in enumerate(cells):
        progress(index / (len(cells) + 1), f"Raising {cell.name}")
        if cell.dike is None:
            continue
        bare = cell if si.keep_planned else cell.but(dike=cell.dike.but(raises=[]))
        raises, needed = raises_needed(si, editing.with_cell(plan, bare), bare, judge)
        plan = editing.with_cell(plan, raised(plan, bare, raises))
        added += [(plan.day(step.time), index, step.height) for step in raises]
        if needed is not None:
            too_low[cell.name] = needed
    progress(len(cells) / (len(cells) + 1), "Checking the plan")
    forecast = judge.forecast(plan, search.units)
    limit = f"The highest crest binds: it is too low for {', '.join(too_low)}." if too_low else None
    return DikeRaisesResult(
        units="si",
        proposal=editing.renamed(plan, "with raises") if added or not si.keep_planned else None,
        limit=limit,
        warnings=forecast.warnings,
        raises=[_described(plan, plan.site.cells[c], day, rise) for day, c, rise in sorted(added)],
        full_at=forecast.capacity.full_at if forecast.capacity else None,
        crest_needed=max(too_low.values(), default=None),
        cost=forecast.cost,
        histories=[history_of(forecast, cell.name) for cell in cells if cell.dike],
    ).in_units(search.units)


def raises_needed(
    rules: RaisingSearch, scenario: Scenario, cell: Cell, judge: Evaluator
) -> tuple[list[DikeRaise], float | None]:
    """A cell's new raises, and the crest that it would need if the highest allowed is too low.

    The fill does not feel the dike, so one look at how far each filling overfills is enough.
    """
    assert cell.dike, "the search checks this"
    alone = editing.only_cell(scenario, cell.name)
    fillings = [*alone.occurrences(alone.schedule.dredging), *alone.schedule.lifts]
    starts = np.unique([0.0, *(alone.day(filling.time) for filling in fillings)])
    starts = starts[starts <= alone.day(alone.horizon)]
    short = -judge.assured(alone, lambda forecast: _headroom_from_each(starts, forecast))
    days = np.maximum(np.floor(starts - rules.lead_time), 0)

    planned = cell.dike.crest_elevation + sum(step.height for step in cell.dike.raises)
    most = math.inf if rules.highest_crest is None else max(rules.highest_crest - planned, 0)
    step, total, raises = rules.raise_step or 2 * FOOT, 0.0, []
    for day, lacking in zip(days.tolist(), short.tolist(), strict=True):
        if lacking > total + BRIM and total < most - BRIM:
            served = short[(days == day) | (days < day + rules.raise_interval)].max()
            height = min(step * math.ceil((served - total - BRIM / 2) / step), most - total)
            raises.append(DikeRaise(time=editing.as_moment(scenario, day), height=height))
            total += height
    return raises, planned + float(short.max()) if short.max() > total + BRIM else None


def raised(scenario: Scenario, cell: Cell, raises: list[DikeRaise]) -> Cell:
    assert cell.dike
    every = sorted(cell.dike.raises + raises, key=lambda step: scenario.day(step.time))
    return cell.but(dike=cell.dike.but(raises=every)) if raises else cell


def _headroom_from_each(starts: Floats, forecast: Forecast) -> Floats:
    """The least from each start to the next. A day's first row is the state before its events."""
    assert forecast.capacity
    cell = forecast.capacity.cells[0]
    rows = np.minimum(np.searchsorted(cell.time, starts) + (starts > 0), len(cell.time) - 1)
    return np.minimum.reduceat(cell.headroom, rows)


def _described(plan: Scenario, cell: Cell, day: float, height: float) -> NeededRaise:
    assert cell.dike
    so_far = sum(step.height for step in cell.dike.raises if plan.day(step.time) <= day)
    crest = cell.dike.crest_elevation + so_far - plan.site.daily_subsidence * day
    return NeededRaise(cell=cell.name, time=day, height=height, crest_elevation=crest)
