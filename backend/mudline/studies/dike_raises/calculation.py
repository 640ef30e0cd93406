"""The dike raises that a schedule needs."""

from itertools import zip_longest

import numpy as np

from mudline.core.progress import Progress, silent
from mudline.forecasting.results import Forecast
from mudline.forecasting.summary import history_of
from mudline.presentation import wording
from mudline.scenario import Scenario
from mudline.scenario.dike import DikeRaise
from mudline.scenario.site import Cell
from mudline.studies.common.search import editing
from mudline.studies.common.search.evaluator import Evaluator
from mudline.studies.dike_raises.documents import (
    DikeRaises,
    DikeRaisesResult,
    NeededRaise,
    UnstableRaise,
)
from mudline.studies.dike_raises.planning import Planned, gives_way, plan_raises, raised
from mudline.studies.dike_raises.standing import WAITS_IN_YEARS, plan_standing_raises

_AMPLE_RAISE = 30.0
"""[m] It stands for a dike that has no highest crest."""


def dike_raises(
    search: DikeRaises, progress: Progress = silent, evaluator: Evaluator | None = None
) -> DikeRaisesResult:
    si, judge = search.in_si(), evaluator or Evaluator()
    given, cells = si.scenario, si.scenario.site.cells
    diked = [
        cell if si.keep_planned else cell.but(dike=cell.dike.but(raises=[]))
        for cell in cells
        if cell.dike
    ]
    found: dict[str, Planned] = {}
    for index, cell in enumerate(diked):
        progress(index / (len(diked) + 1), f"Raising {cell.name}")
        found[cell.name] = plan_standing_raises(si, given, cell, judge)
    progress(len(diked) / (len(diked) + 1), "Checking the plan")
    if given.overflows:
        found |= _for_the_overflow(si, diked, found, judge)
    plan = _with_raises(given, diked, found)
    forecast = judge.forecast(plan, search.units)
    assert forecast.capacity
    if given.overflows and forecast.capacity.full_at is None:
        found = {
            name: Planned(planned.raises, factors=planned.factors)
            for name, planned in found.items()
        }
    needed = [
        _crest_that_would_do(si, cell, judge) if gives_way(cell) else low
        for cell in diked
        if (low := found[cell.name].too_low) is not None
    ]
    raises = [
        _described(plan, forecast, cell, step).but(factor_of_safety=factor)
        for cell in plan.site.cells
        if cell.dike
        for step, factor in zip_longest(found[cell.name].raises, found[cell.name].factors)
    ]
    return DikeRaisesResult(
        units="si",
        proposal=editing.renamed(plan, "with raises") if raises or not si.keep_planned else None,
        limit=_limit(si, found, forecast),
        warnings=forecast.warnings,
        raises=sorted(raises, key=lambda step: step.time),
        full_at=forecast.capacity.full_at,
        crest_needed=max(needed) if needed and max(needed) < np.inf else None,
        cost=forecast.cost,
        histories=[history_of(forecast, cell.name) for cell in cells if cell.dike],
        unstable=[planned.unstable for planned in found.values() if planned.unstable],
    ).in_units(search.units)


def _with_raises(scenario: Scenario, cells: list[Cell], found: dict[str, Planned]) -> Scenario:
    for cell in cells:
        scenario = editing.with_cell(scenario, raised(scenario, cell, found[cell.name].raises))
    return scenario


def _for_the_overflow(
    search: DikeRaises, cells: list[Cell], found: dict[str, Planned], judge: Evaluator
) -> dict[str, Planned]:
    """New plans for the dikes that can go higher, whose cells take what the others cannot hold."""
    roomy = [cell for cell in cells if not found[cell.name].is_limited]
    if len(roomy) in (0, len(cells)):
        return {}
    plan = _with_raises(search.scenario, cells, found)
    for cell in roomy:
        assert cell.dike
        highest = search.highest_crest_of(cell.dike)
        top = cell.dike.crest_elevation + _AMPLE_RAISE if highest is None else highest
        dike = cell.dike.but(crest_elevation=max(top, cell.dike.crest_elevation), raises=[])
        plan = editing.with_cell(plan, cell.but(dike=dike))
    placed = editing.as_placed(plan, np.inf)
    return {cell.name: plan_standing_raises(search, placed, cell, judge) for cell in roomy}


def _limit(search: DikeRaises, found: dict[str, Planned], forecast: Forecast) -> str | None:
    limits = []
    if low := [name for name, planned in found.items() if planned.too_low is not None]:
        limits.append(f"The highest crest binds: it is too low for {', '.join(low)}.")
    if covered := [name for name, planned in found.items() if planned.out_of_area]:
        limits.append(
            f"The area binds: more raises would step in over all of {', '.join(covered)}. "
            "Step in less, or raise the dike in place."
        )
    limits += [_why_unstable(search, each.unstable) for each in found.values() if each.unstable]
    if not limits and forecast.capacity and forecast.capacity.full_at is not None:
        limits.append("The raises sink about as fast as they are built, so none were found to do.")
    return " ".join(limits) or None


def _why_unstable(search: DikeRaises, step: UnstableRaise) -> str:
    required, when = (
        search.required_factor or 0,
        wording.whole_day(step.time, search.scenario.start_date),
    )
    needed = f"The factor of safety binds: the raise that {step.cell} needs on {when} would have "
    if step.factor_of_safety >= required:
        return f"{needed}under {required:g} once it is filled. Smaller fillings may help."
    needed += f"{step.factor_of_safety:.2f}, under {required:g}."
    if step.wait is not None:
        return (
            f"{needed} It would stand after {wording.duration(round(step.wait))} without filling."
        )
    return (
        f"{needed} Waiting would not help: {WAITS_IN_YEARS[-1]} years without filling give only "
        f"{step.best_factor:.2f}. Try a flatter slope, or stepping in."
    )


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
