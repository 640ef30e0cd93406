"""The dike raises that a schedule needs."""

from collections.abc import Iterator
from itertools import zip_longest

import numpy as np

from mudline.core.progress import Progress, silent
from mudline.core.units import LENGTH, UnitSystem
from mudline.forecasting.dike_section import gives_way
from mudline.forecasting.results import Forecast
from mudline.forecasting.summary import history_of
from mudline.presentation import wording
from mudline.scenario import Scenario
from mudline.scenario.dike import DikeRaise
from mudline.scenario.site import Cell
from mudline.studies.common.search import editing
from mudline.studies.common.search.evaluator import Evaluator
from mudline.studies.common.uncertainty.confidence import judge_for, with_confidence
from mudline.studies.dike_raises.documents import (
    DikeRaises,
    DikeRaisesResult,
    NeededRaise,
    UnstableRaise,
)
from mudline.studies.dike_raises.planning import SLIVER, Planned
from mudline.studies.dike_raises.site_raises import judge_of_raises, plan_raises, with_raises
from mudline.studies.dike_raises.standing import WAITS_IN_YEARS, plan_standing_raises


def dike_raises(search: DikeRaises, progress: Progress = silent) -> DikeRaisesResult:
    si = search.in_si()
    given, names = si.scenario, [cell.name for cell in si.scenario.site.cells if cell.dike]
    for cell in given.site.cells:
        if cell.dike and not si.keep_planned:
            given = editing.with_cell(given, cell.but(dike=cell.dike.but(raises=[])))
    judge = judge_of_raises(si, given, names, judge_for(si, given, progress))
    groups = [names] if given.overflows else [[name] for name in names]
    found: dict[str, Planned] = {}
    for index, group in enumerate(groups):
        judge.report(index / (len(groups) + 1), f"Raising {wording.listed(group)}")
        found |= plan_standing_raises(si, given, group, judge)
    judge.report(len(groups) / (len(groups) + 1), "Checking the plan")
    plan = with_raises(given, found)
    forecast = judge.forecast(plan, search.units)
    assert forecast.capacity
    needed = _crest_needed(si, given, found, judge)
    raises = [
        _described(plan, forecast, cell, step).but(factor_of_safety=factor)
        for cell in plan.site.cells
        if cell.dike
        for step, factor in zip_longest(found[cell.name].raises, found[cell.name].factors)
    ]
    result = DikeRaisesResult(
        units="si",
        proposal=editing.renamed(plan, "with raises") if raises or not si.keep_planned else None,
        limit=_limit(si, found, forecast),
        warnings=[*_top_ups(si, raises, search.units), *forecast.warnings],
        raises=sorted(raises, key=lambda step: step.time),
        full_at=forecast.capacity.full_at,
        crest_needed=needed if np.isfinite(needed) else None,
        cost=forecast.cost,
        histories=[history_of(forecast, name) for name in names],
        unstable=[planned.unstable for planned in found.values() if planned.unstable],
    )
    return with_confidence(search, result.in_units(search.units))


def _top_ups(si: DikeRaises, raises: list[NeededRaise], units: UnitSystem) -> Iterator[str]:
    """Slivers that could not be built with an earlier raise."""
    dikes = {cell.name: cell.dike for cell in si.scenario.site.cells if cell.dike}
    for step in raises if si.required_factor is None else []:
        if step.height < SLIVER * si.step_of(dikes[step.cell]):
            height = wording.length(step.height * LENGTH.factor("si", units), units)
            when = wording.whole_day(step.time, si.scenario.start_date)
            yield (
                f"The raise of {step.cell} on {when} is only {height}, which is all that the "
                "highest crest leaves. A higher limit, or a little less fill, may be cheaper than "
                "mobilizing for it."
            )


def _limit(search: DikeRaises, found: dict[str, Planned], forecast: Forecast) -> str | None:
    limits = []
    if low := [name for name, planned in found.items() if planned.too_low is not None]:
        limits.append(f"The highest crest allowed is too low for {', '.join(low)}.")
    if covered := [name for name, planned in found.items() if planned.out_of_area]:
        limits.append(
            f"There is no room to step in: more raises would cover all of {', '.join(covered)}. "
            "Step in less, or raise the dike in place."
        )
    limits += [_why_unstable(search, each.unstable) for each in found.values() if each.unstable]
    if not limits and forecast.capacity and forecast.capacity.full_at is not None:
        limits.append("The raises sink about as fast as they are built, so no raise is enough.")
    return " ".join(limits) or None


def _why_unstable(search: DikeRaises, step: UnstableRaise) -> str:
    required, when = (
        search.required_factor or 0,
        wording.whole_day(step.time, search.scenario.start_date),
    )
    needed = f"Stability governs: the raise that {step.cell} needs on {when} would have "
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


def _crest_needed(
    search: DikeRaises, given: Scenario, found: dict[str, Planned], judge: Evaluator
) -> float:
    """Not finite if the highest crest does not bind, or if no crest would do.

    Higher raises sink further and move the overflow, so it is then read from a plan with no limit.
    """
    low = {name: each.too_low for name, each in found.items() if each.too_low is not None}
    names = [cell.name for cell in given.site.cells if cell.name in low and gives_way(cell)]
    if low and given.overflows:
        names = list(found)
    crests = [crest for name, crest in low.items() if name not in names]
    if names:
        free = with_raises(given, plan_raises(search, given, names, judge, capped=False))
        capacity = judge.forecast(free).capacity
        assert capacity
        for room in (room for room in capacity.cells if room.name in names):
            crest = room.crest_elevation + given.site.daily_subsidence * room.time
            full_at = capacity.full_at if given.overflows else room.full_at
            crests.append(float(crest.max()) if full_at is None else np.inf)
    return max(crests, default=-np.inf)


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
