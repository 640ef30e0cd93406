"""The best plan found, beside the current one and round-robin."""

import numpy as np

from mudline.core.units import VOLUME, UnitSystem
from mudline.forecasting.summary import PlanSummary
from mudline.presentation import wording
from mudline.presentation.service_life import CAPACITY_NOTE, cost_fact
from mudline.presentation.sheet import Column, Fact, Sheet, Table
from mudline.scenario import Scenario
from mudline.studies.best_plan.documents import BestPlan, BestPlanResult, Candidate
from mudline.studies.common.side_by_side import life_fact, life_of, plan_figures, plans_table


def best_plan_sheet(search: BestPlan, result: BestPlanResult, units: UnitSystem) -> Sheet:
    result = result.in_units(units)
    plans = [result.best, result.current, result.round_robin]
    facts = [life_fact(plan, units) for plan in plans]
    if search.objective == "cost":
        unit = VOLUME.unit(units)
        facts = [cost_fact(p.cost, unit).but(label=p.name) for p in plans if p.cost]
    if search.objective == "life" and result.best.assured_life is not None:
        facts = [
            Fact(
                label=plan.name,
                value=_assured(plan),
                note=f"or {life_of(plan)} with the inputs as given",
            )
            for plan in plans
        ]
    tables = [plans_table(plans, units)]
    tables += [_dredging_table(result.proposal)] if result.proposal else []
    reach = f"The search tried {wording.counted(result.plans_tried, 'plan')}"
    reach += (
        ", which covers every way to give each dredging to one cell or to share it by area."
        if result.tried_all and search.sharing
        else ", which covers every way to give each dredging to one cell."
        if result.tried_all
        else ". A better one may exist; more effort may find it."
    )
    if len(search.scenario.site.cells) == 1 and result.plans_tried <= 3:
        reach = "One cell leaves no rotation to choose. Allow other intervals to try other lifts."
    verdict, stopped = _best_verdict(search, result), []
    if result.stopped_early:
        verdict = f"The search was stopped early. {verdict}"
        stopped = [
            "The search was stopped early, and this is the best plan that it had confirmed by "
            "then. Run it to the end to look for a better one."
        ]
    broken = [f"{plan.name} breaks {wording.listed(plan.breaks)}." for plan in plans if plan.breaks]
    return Sheet(
        title=f"Best plan found: {search.scenario.name}",
        verdict=verdict,
        facts=facts,
        warnings=stopped + broken + result.warnings,
        figures=plan_figures(plans, units),
        tables=tables,
        notes=[reach, CAPACITY_NOTE],
    )


def _best_verdict(search: BestPlan, result: BestPlanResult) -> str:
    best, current, turns = result.best, result.current, result.round_robin
    if best.breaks:
        return f"{result.limit} The table shows the plan that came closest."
    if search.objective == "cost" and not result.limit:
        best_cost, current_cost, turns_cost = (_price(plan) for plan in (best, current, turns))
        return (
            f"With the raises that it needs, the cheapest plan found has a present value of "
            f"{best_cost}. The current plan {_against(current, current_cost)}, and round-robin "
            f"{_against(turns, turns_cost)}."
        )
    if best.assured_life is not None and not result.limit:
        return (
            f"The best plan found can be counted on for {_assured(best)}, against "
            f"{_assured(current)} for the current plan and {_assured(turns)} for round-robin."
        )
    if _same_outcome(best, current) and not result.limit:
        return (
            f"No plan was found that outlasts the current one: {life_of(current)}, against "
            f"{life_of(turns)} for round-robin."
        )
    if all(plan.full_at is None for plan in (best, current, turns)) and not result.limit:
        return (
            f"The best plan found, the current plan and round-robin all last {life_of(best)}, so "
            "they were judged by their least headroom. A longer horizon would compare their lives."
        )
    verdict = (
        f"The best plan found lasts {life_of(best)}, against {life_of(current)} for the current "
        f"plan and {life_of(turns)} for round-robin."
    )
    if best.full_at is None:
        verdict += " Plans that outlast the horizon were judged by their least headroom."
    return f"{result.limit} {verdict}" if result.limit else verdict


def _assured(plan: Candidate) -> str:
    days = plan.assured_life or 0.0
    return wording.life(days if days < plan.horizon else None, plan.horizon)


def _same_outcome(one: PlanSummary, other: PlanSummary) -> bool:
    return np.array_equal(one.curve.highest_surface, other.curve.highest_surface)


def _price(plan: PlanSummary) -> str:
    assert plan.cost, "the search checks that there are costs"
    return wording.money(plan.cost.present_value, plan.cost.currency, digits=4)


def _against(plan: PlanSummary, price: str) -> str:
    return f"costs {price}" if plan.full_at is None else f"is full after {life_of(plan)}"


def _dredging_table(plan: Scenario) -> Table:
    cells = [cell.name for cell in plan.site.cells]
    volumes: dict[float, dict[str, float]] = {}
    for event in plan.schedule.dredging:
        shares, cell = volumes.setdefault(plan.day(event.time), {}), plan.cell_of(event).name
        shares[cell] = shares.get(cell, 0.0) + event.volume
    unit = VOLUME.unit(plan.units)
    return Table(
        title="Where each dredging goes in the best plan found",
        columns=[Column(title="Start"), *(Column(title=c, unit=unit, decimals=0) for c in cells)],
        rows=[
            [wording.whole_day(day, plan.start_date), *(shares.get(cell) for cell in cells)]
            for day, shares in volumes.items()
        ],
    )
