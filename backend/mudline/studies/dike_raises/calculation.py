"""The dike raises that a schedule needs."""

import numpy as np

from mudline.core.progress import Progress, silent
from mudline.forecasting.results import Forecast
from mudline.forecasting.summary import history_of
from mudline.scenario import Scenario
from mudline.scenario.dike import DikeRaise
from mudline.scenario.site import Cell
from mudline.studies.common.search import editing
from mudline.studies.common.search.evaluator import Evaluator
from mudline.studies.dike_raises.documents import DikeRaises, DikeRaisesResult, NeededRaise
from mudline.studies.dike_raises.planning import Planned, gives_way, plan_raises, raised


def dike_raises(
    search: DikeRaises, progress: Progress = silent, evaluator: Evaluator | None = None
) -> DikeRaisesResult:
    si, judge = search.in_si(), evaluator or Evaluator()
    plan, cells = si.scenario, si.scenario.site.cells
    found: dict[str, Planned] = {}
    needed = []
    for index, cell in enumerate(cells):
        progress(index / (len(cells) + 1), f"Raising {cell.name}")
        if cell.dike is None:
            continue
        bare = cell if si.keep_planned else cell.but(dike=cell.dike.but(raises=[]))
        planned = found[cell.name] = plan_raises(si, plan, bare, judge)
        if planned.too_low is not None:
            needed.append(
                _crest_that_would_do(si, bare, judge) if gives_way(bare) else planned.too_low
            )
        plan = editing.with_cell(plan, raised(plan, bare, planned.raises))
    progress(len(cells) / (len(cells) + 1), "Checking the plan")
    forecast = judge.forecast(plan, search.units)
    raises = [
        _described(plan, forecast, cell, step)
        for cell in plan.site.cells
        if cell.dike
        for step in found[cell.name].raises
    ]
    return DikeRaisesResult(
        units="si",
        proposal=editing.renamed(plan, "with raises") if raises or not si.keep_planned else None,
        limit=_limit(found, forecast),
        warnings=forecast.warnings,
        raises=sorted(raises, key=lambda step: step.time),
        full_at=forecast.capacity.full_at if forecast.capacity else None,
        crest_needed=max(needed) if needed and max(needed) < np.inf else None,
        cost=forecast.cost,
        histories=[history_of(forecast, cell.name) for cell in cells if cell.dike],
    ).in_units(search.units)


def _limit(found: dict[str, Planned], forecast: Forecast) -> str | None:
    limits = []
    if low := [name for name, planned in found.items() if planned.too_low is not None]:
        limits.append(f"The highest crest binds: it is too low for {', '.join(low)}.")
    if covered := [name for name, planned in found.items() if planned.out_of_area]:
        limits.append(
            f"The area binds: more raises would step in over all of {', '.join(covered)}. "
            "Step in less, or raise the dike in place."
        )
    if not limits and forecast.capacity and forecast.capacity.full_at is not None:
        limits.append("The raises sink about as fast as they are built, so none were found to do.")
    return " ".join(limits) or None


def _crest_that_would_do(search: DikeRaises, cell: Cell, judge: Evaluator) -> float:
    """Higher raises sink further, so it is read from a plan that has no highest crest.

    It is infinite if even that plan does not fit.
    """
    alone = editing.only_cell(search.scenario, cell.name)
    free = plan_raises(search, alone, cell, judge, capped=False)
    capacity = judge.forecast(editing.with_cell(alone, raised(alone, cell, free.raises))).capacity
    assert capacity
    room = capacity.cells[0]
    crest = room.crest_elevation + alone.site.daily_subsidence * room.time
    return float(crest.max()) if capacity.full_at is None else np.inf


def _described(plan: Scenario, forecast: Forecast, cell: Cell, step: DikeRaise) -> NeededRaise:
    assert cell.dike and forecast.capacity
    room = next(each for each in forecast.capacity.cells if each.name == cell.name)
    day, days = plan.day(step.time), [plan.day(each.time) for each in cell.dike.raises]
    until = min((later for later in days if later > day), default=np.inf)
    first = np.searchsorted(room.time, day, "right") - 1
    crest = room.crest_elevation[first : np.searchsorted(room.time, until) + 1]
    place = next(row for row, each in enumerate(cell.dike.raises) if each is step)
    return NeededRaise(
        cell=cell.name,
        time=day,
        height=step.height,
        crest_elevation=crest[0],
        overbuild=crest[0] - crest.min(),
        design_crest=crest.min(),
        volume=None if room.raise_volumes is None else room.raise_volumes[place],
    )
