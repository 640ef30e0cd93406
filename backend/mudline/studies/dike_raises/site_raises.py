"""The new raises of a site's dikes. All in SI.

Without overflow, each dike is raised for its own fillings. With it, a dike is raised only when a
filling would find no cell with room.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from mudline.core.arrays import Floats
from mudline.forecasting.results import CellCapacity
from mudline.scenario import Scenario
from mudline.studies.common.search import editing
from mudline.studies.common.search.evaluator import Evaluator, days_until, least_headroom
from mudline.studies.common.search.overflow import fillings_of, placement
from mudline.studies.dike_raises.documents import RaisingSearch
from mudline.studies.dike_raises.planning import MOST_PASSES, DikePlanner, Planned, raised

Tallest = Mapping[str, Mapping[float, float]]
"""By cell, the most that a raise may be on some days."""

_ADDED_AT_ONCE = 3
"""Samples that a plan turned out to miss. Each trial of them all is slow, so a few are added."""


def plan_raises(
    rules: RaisingSearch,
    scenario: Scenario,
    names: Sequence[str],
    judge: Evaluator,
    *,
    capped: bool = True,
    tallest: Tallest | None = None,
) -> dict[str, Planned]:
    """For the cells of those names. Unless `capped`, the highest crest is ignored."""

    def planners(for_own_fillings: bool) -> list[DikePlanner]:
        each = [DikePlanner(rules, scenario, n, capped, (tallest or {}).get(n, {})) for n in names]
        for planner in each if for_own_fillings else []:
            planner.hold_own_fillings(judge.among([]) if scenario.overflows else judge)
        return each

    chosen = planners(not scenario.overflows)
    if scenario.overflows:
        life = _hold_the_site(scenario, chosen, judge)
        # Late raises have less time to sink, and overflow cuts drying short; early ones may do.
        if (
            life < math.inf
            and (longer := _hold_the_site(scenario, early := planners(True), judge)) > life + 1
        ):
            chosen, life = early, longer
        if life == math.inf:
            return {planner.name: Planned(planner.planned.raises) for planner in chosen}
    return {planner.name: planner.planned for planner in chosen}


def with_raises(scenario: Scenario, found: Mapping[str, Planned]) -> Scenario:
    for cell in scenario.site.cells:
        if cell.name in found:
            scenario = editing.with_cell(scenario, raised(scenario, cell, found[cell.name].raises))
    return scenario


def judge_of_raises(
    rules: RaisingSearch, scenario: Scenario, names: Sequence[str], judge: Evaluator
) -> Evaluator:
    """One by which the dikes, planned one at a time, hold all at once if that is asked."""
    if rules.held_for != "whole_site" or scenario.overflows or not judge.may_miss:
        return judge
    likely = with_raises(scenario, plan_raises(rules, scenario, names, judge.among([])))
    return judge.for_the_site(
        likely, lambda plan: [least_headroom(judge.solve(plan, name).room()) for name in names]
    )


def _hold_the_site(scenario: Scenario, planners: Sequence[DikePlanner], judge: Evaluator) -> float:
    """Plan for a few samples, try them all, and add those that bind. Gives the assured life."""
    binding: list[int] = []
    while True:
        reached = _raise_when_full(scenario, planners, judge.among(binding))
        if not judge.samples:
            return reached
        lives = judge.outcomes(_as_planned(scenario, planners), _life)
        worst = judge.kept(lives)[:_ADDED_AT_ONCE]
        missed = [number for number in worst if lives[number] < reached and number not in binding]
        if not missed:
            return float(lives[worst[0]])
        binding += missed


def _raise_when_full(scenario: Scenario, planners: Sequence[DikePlanner], few: Evaluator) -> float:
    fillings = fillings_of(scenario)
    starts = np.array([scenario.day(filling.time) for filling in fillings])
    ends = starts + [filling.duration for filling in fillings]
    tries: dict[float, int] = {}
    while (life := float(few.assured(plan := _as_planned(scenario, planners), _life))) < math.inf:
        running = np.flatnonzero((starts <= life) & (ends >= life))
        since = float(starts[running].min(initial=life))
        own = {fillings[row].cell for row in running}
        tries[since] = tries.get(since, 0) + 1
        order = sorted(planners, key=lambda each: each.turn(each.name in own))
        if tries[since] > MOST_PASSES or not any(
            _hold_from(since, starts, ends, plan, planner, few) for planner in order
        ):
            break
    return life


def _hold_from(
    since: float, starts: Floats, ends: Floats, plan: Scenario, planner: DikePlanner, few: Evaluator
) -> bool:
    """Plan this dike to take what the site cannot, until its next raise is allowed."""
    served = (starts == since) | ((starts > since) & (starts < since + planner.interval))
    until = float(ends[served].max(initial=since)) + 1e-3

    def room(sample: Scenario) -> CellCapacity:
        placed = placement(sample, until, (planner.name, since)).scenario
        return few.solve(placed, planner.name).room()

    before = planner.planned.raises
    planner.learn(plan, room, few, since, until)
    return planner.planned.raises != before


def _as_planned(scenario: Scenario, planners: Sequence[DikePlanner]) -> Scenario:
    return with_raises(scenario, {planner.name: planner.planned for planner in planners})


def _life(plan: Scenario) -> float:
    return days_until(placement(plan).full_at)
