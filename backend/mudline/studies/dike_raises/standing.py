"""Raises that keep a required factor of safety, by the stability screening. All in SI.

A raise that would not stand is cut down, and the rest planned again. One that is then too low for
its filling ends the plan.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mudline.core.units import DAYS_PER_YEAR
from mudline.scenario import Scenario
from mudline.scenario.dike import DikeRaise
from mudline.studies.common.search import editing
from mudline.studies.common.search.evaluator import Evaluator
from mudline.studies.common.search.overflow import as_placed
from mudline.studies.common.search.sizing import Filling
from mudline.studies.dike_raises.documents import DikeRaises, UnstableRaise
from mudline.studies.dike_raises.planning import Planned
from mudline.studies.dike_raises.site_raises import plan_raises, with_raises
from mudline.studies.stability.site_forecast import CellOutlook
from mudline.studies.stability.site_screen import DikeScreen, factor_of, highest_crest
from mudline.studies.stability.site_section import DikeOnDay

WAITS_IN_YEARS = (0.25, 0.5, 1, 2, 3, 5, 10, 20)
_LEAST_CUT = 0.03
_MOST_CUTS = 4
"""Of one raise, before it is given up."""


def plan_standing_raises(
    search: DikeRaises, scenario: Scenario, names: Sequence[str], judge: Evaluator
) -> dict[str, Planned]:
    required = search.required_factor
    if required is None:
        return plan_raises(search, scenario, names, judge)
    tallest: dict[str, dict[float, float]] = {name: {} for name in names}
    cuts: Counter[tuple[str, float]] = Counter()
    while True:
        found = plan_raises(search, scenario, names, judge, tallest=tallest)
        placed, standing = as_placed(with_raises(scenario, found)), {}
        for name, planned in found.items():
            plan = editing.only_cell(placed, name)
            weakest = _at_their_weakest(search, plan, planned.raises)
            factors = [factor for factor, _ in weakest]
            if min(factors, default=required) >= required:
                unstable = _refused(search, plan, planned.refused) if planned.refused else None
                standing[name] = replace(planned, factors=factors, unstable=unstable)
                continue
            step, dike = planned.raises[len(weakest) - 1], weakest[-1][1]
            cuts[name, (day := plan.day(step.time))] += 1
            allowed = highest_crest(dike, required) if cuts[name, day] <= _MOST_CUTS else None
            cut = step.height if allowed is None else max(dike.crest - allowed, _LEAST_CUT)
            tallest[name][day] = max(step.height - cut, 0.0)
        if len(standing) == len(found):
            return standing


def _at_their_weakest(
    search: DikeRaises, plan: Scenario, raises: list[DikeRaise]
) -> list[tuple[float, DikeOnDay]]:
    """Each raise when it is finished, after its first filling, and under its highest fill.

    The list ends with the first that falls short.
    """
    if not raises:
        return []
    outlook = CellOutlook.of(plan, None)
    time, surface = outlook.series.time, outlook.series.surface_elevation
    fillings: list[Filling] = [*plan.occurrences(plan.schedule.dredging), *plan.schedule.lifts]
    ends = sorted(plan.day(each.time) + each.duration for each in fillings)
    starts, days = [plan.day(step.time) for step in raises], []
    for start, until in zip(starts, [*starts[1:], np.inf], strict=True):
        served = (time >= start) & (time < until)
        highest = time[served][np.argsort(surface[served])[-1:]].tolist()
        first = [end for end in ends if start <= end < min(until, time[-1])][:1]
        days.append({start, *first, *highest})
    screen = DikeScreen(outlook, set().union(*days), search.site_strengths)
    weakest = []
    for own in days:
        screened = [(factor_of(dike), dike) for dike in map(screen.on, own)]
        weakest.append(min(screened, key=lambda pair: pair[0]))
        if weakest[-1][0] < (search.required_factor or 0.0):
            break
    return weakest


def _refused(search: DikeRaises, plan: Scenario, step: DikeRaise) -> UnstableRaise:
    """Whether the same crest would stand later, if the cell took no fill meanwhile."""
    name, day = plan.site.cells[0].name, plan.day(step.time)
    waits = [years * DAYS_PER_YEAR for years in WAITS_IN_YEARS]
    resting = editing.lasting_until(editing.stopped(plan, name, day), day + waits[-1] + 1)
    days = [day, *(day + wait for wait in waits)]
    screen = DikeScreen(CellOutlook.of(resting, name), days, search.site_strengths)
    crest = screen.on(day).crest + step.height
    at_once, *later = (factor_of(screen.on(each).raised_to(crest)) for each in days)
    required = search.required_factor or 0.0
    enough = (wait for wait, factor in zip(waits, later, strict=True) if factor >= required)
    return UnstableRaise(
        cell=name,
        time=day,
        height=step.height,
        factor_of_safety=at_once,
        wait=next(enough, None) if at_once < required else None,
        best_factor=max(later),
    )
