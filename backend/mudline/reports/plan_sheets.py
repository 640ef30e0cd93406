"""Plans side by side: a comparison of scenarios, and the best plan beside the usual ones."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from mudline.planning.comparison import Comparison, ComparisonResult
from mudline.planning.differences import differences
from mudline.planning.searches.best_plan import BestPlan, BestPlanResult
from mudline.planning.summary import PlanSummary
from mudline.reports import plotting, wording
from mudline.reports.dike_traces import full_marks
from mudline.reports.plotting import TimeAxis, axis, plot
from mudline.reports.service_life import CAPACITY_NOTE, cost_fact, without_empty_columns
from mudline.reports.sheet import Cell, Column, Fact, Figure, Sheet, Table
from mudline.reports.uncertainty.plans import with_bands
from mudline.scenario import Scenario
from mudline.units import LENGTH, VOLUME, UnitSystem

_SAME_LIFE = 1.0
"""Days."""


def comparison_sheet(comparison: Comparison, result: ComparisonResult, units: UnitSystem) -> Sheet:
    plans, scenarios = result.in_units(units).plans, comparison.scenarios
    rows: list[list[Cell]] = [[d.input, *d.values] for d in differences(scenarios, units)]
    columns = [Column(title="Input"), *(Column(title=plan.name) for plan in plans)]
    changes = [Table(title="Which inputs differ", columns=columns, rows=rows)] if rows else []
    warnings = [f"{plan.name}: {text}" for plan in plans for text in plan.warnings]
    if any(s.schedule.lifts for s in scenarios) and any(s.schedule.dredging for s in scenarios):
        warnings.append(
            "Lifts given by thickness count at their volume in the cell, and dredging at its "
            "volume in the channel, so the volumes may not be comparable."
        )
    sentences = [_life_verdict(plans), _cost_verdict(plans, units)]
    sentences.append("" if rows else "Their inputs are the same.")
    sheet = Sheet(
        title=f"Comparison of {len(plans)} plans",
        verdict=" ".join(filter(None, sentences)),
        facts=[_life_fact(plan, units) for plan in plans],
        warnings=warnings,
        figures=_figures(plans, units),
        tables=[_plans_table(plans, units), *changes],
        notes=[CAPACITY_NOTE],
    )
    return with_bands(sheet, comparison, result, units)


def _names(plans: Sequence[PlanSummary]) -> str:
    return wording.listed([f"“{plan.name}”" for plan in plans])


def _life_verdict(plans: Sequence[PlanSummary]) -> str:
    """A plan that outlasts its horizon has no known life, so it is never ranked by one."""
    lives = [(plan.full_at, plan) for plan in plans if plan.full_at is not None]
    lasting = [plan for plan in plans if plan.has_dike and plan.full_at is None]
    undiked = [plan for plan in plans if not plan.has_dike]
    sentences, longest = [], max((life for life, _ in lives), default=0.0)
    if lasting:
        spans = wording.listed(list(dict.fromkeys(wording.duration(p.horizon) for p in lasting)))
        verb = "is" if len(lasting) == 1 else "are"
        sentence = f"{_names(lasting)} {verb} still not full at the horizon, after {spans}"
        if len(lasting) > 1 or lasting[0].horizon < longest:
            sentence += ", so only a longer horizon can tell which plan lasts longest"
        sentences.append(sentence + ".")
    if lives:
        best = [plan for life, plan in lives if life > longest - _SAME_LIFE]
        shortest, worst = min(lives, key=lambda pair: pair[0])
        span = wording.duration(longest)
        if len(best) == len(lives):
            sentences.append(
                f"{_names(best)} {'is' if len(best) == 1 else 'are'} full after {span}."
            )
        else:
            sentences.append(
                f"{'Of the rest, ' if lasting else ''}{_names(best)} "
                f"{'lasts' if len(best) == 1 else 'last'} longest, {span}: "
                f"{wording.duration(longest - shortest)} more than {_names([worst])}."
            )
    if undiked:
        sentences.append(f"There is no dike in {_names(undiked)}, and so no service life.")
    return " ".join(sentences)


def _cost_verdict(plans: Sequence[PlanSummary], units: UnitSystem) -> str:
    priced = [
        (p.cost.per_volume, p.cost.currency, p) for p in plans if p.cost and p.cost.per_volume
    ]
    if len(priced) < 2 or len({currency for _, currency, _ in priced}) > 1:
        return ""
    price, unit = wording.money(*min(entry[:2] for entry in priced)), VOLUME.unit(units)
    cheapest = [plan for value, currency, plan in priced if wording.money(value, currency) == price]
    if len(cheapest) == len(plans):
        return f"Each costs {price} per {unit}."
    among = "Of those with costs, " if len(priced) < len(plans) else ""
    verb = "costs" if len(cheapest) == 1 else "cost"
    return f"{among}{_names(cheapest)} {verb} least per {unit}: {price}."


def _life(plan: PlanSummary) -> str:
    return wording.life(plan.full_at, plan.horizon) if plan.has_dike else "no dike"


def _life_fact(plan: PlanSummary, units: UnitSystem) -> Fact:
    parts = [wording.volume(plan.volume_placed, units)] if plan.volume_placed else []
    if plan.cost:
        parts.append(f"{wording.money(plan.cost.present_value, plan.cost.currency)} present value")
    return Fact(label=plan.name, value=_life(plan), note=", ".join(parts))


def _plans_table(plans: Sequence[PlanSummary], units: UnitSystem) -> Table:
    currencies = {plan.cost.currency for plan in plans if plan.cost}
    currency, volume = "".join(currencies) if len(currencies) == 1 else "", VOLUME.unit(units)
    rows: list[list[Cell]] = [
        [
            plan.name,
            _life(plan),
            None if plan.full_at is None else wording.whole_day(plan.full_at, plan.start_date),
            plan.volume_placed,
            plan.raises if plan.has_dike else None,
            plan.raised_height or None,
            plan.cost.present_value if plan.cost else None,
            plan.cost.per_volume if plan.cost else None,
            plan.cost.currency if plan.cost and not currency else None,
        ]
        for plan in plans
    ]
    columns = [
        Column(title="Plan"),
        Column(title="Service life"),
        Column(title="Full on"),
        Column(title="Volume placed", unit=volume, decimals=0),
        Column(title="Dike raises", decimals=0),
        Column(title="Most raised", unit=LENGTH.unit(units), decimals=1),
        Column(title="Present value", unit=currency, decimals=0),
        Column(title=f"Cost per {volume}", unit=currency, decimals=2),
        Column(title="Currency"),
    ]
    note = "Volume, raises and cost count until the site is full, or else until the horizon."
    note += f" Cost per {volume} is undiscounted." if currencies else ""
    return without_empty_columns(Table(title="The plans", columns=columns, rows=rows, note=note))


def _figures(plans: Sequence[PlanSummary], units: UnitSystem) -> list[Figure]:
    figures = [_overlay(plans, "highest_surface", units)]
    if all(plan.curve.air_space is not None for plan in plans):
        figures.insert(0, _overlay(plans, "air_space", units))
    return figures


def _overlay(
    plans: Sequence[PlanSummary], field: Literal["highest_surface", "air_space"], units: UnitSystem
) -> Figure:
    starts = {plan.start_date for plan in plans}
    time = TimeAxis(starts.pop() if len(starts) == 1 else None, max(p.horizon for p in plans))
    traces, ends = [], []
    for index, plan in enumerate(plans):
        days, values = plan.curve.time, getattr(plan.curve, field)
        if plan.full_at is not None:
            last, kept = float(np.interp(plan.full_at, days, values)), days <= plan.full_at
            days, values = np.append(days[kept], plan.full_at), np.append(values[kept], last)
            ends.append((plan.full_at, last, f"{plan.name}: {wording.duration(plan.full_at)}"))
        # Plans often start alike, so each line is thinner than the one that it may cover.
        style = plotting.nth_style(index) | {"width": max(4.5 - 1.6 * index, 1.3)}
        traces.append(plotting.curve(plan.name, time, days, values, **style))
    if ends:
        full_at, levels, texts = zip(*ends, strict=True)
        traces.append(full_marks(time.values(full_at), levels, texts))
    key, title, yaxis = "elevation", "Highest surface", axis("Elevation", LENGTH.unit(units))
    if field == "air_space":
        key, title = "room", "Room left"
        yaxis = plotting.volume_axis("Air space", VOLUME.unit(units))
    return Figure(
        key=key,
        title=title,
        caption="Each line ends when its first cell is full, or else at its horizon.",
        plotly=plot(traces, xaxis=time.layout(), yaxis=yaxis, hovermode="closest"),
    )


def best_plan_sheet(search: BestPlan, result: BestPlanResult, units: UnitSystem) -> Sheet:
    result = result.in_units(units)
    plans = [result.best, result.current, result.round_robin]
    facts = [_life_fact(plan, units) for plan in plans]
    if search.objective == "cost":
        unit = VOLUME.unit(units)
        facts = [cost_fact(p.cost, unit).but(label=p.name) for p in plans if p.cost]
    tables = [_plans_table(plans, units)]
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
    broken = [f"{plan.name} breaks {wording.listed(plan.breaks)}." for plan in plans if plan.breaks]
    return Sheet(
        title=f"Best plan found: {search.scenario.name}",
        verdict=_best_verdict(search, result),
        facts=facts,
        warnings=broken + result.warnings,
        figures=_figures(plans, units),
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
    if _same_outcome(best, current) and not result.limit:
        return (
            f"No plan was found that outlasts the current one: {_life(current)}, against "
            f"{_life(turns)} for round-robin."
        )
    verdict = (
        f"The best plan found lasts {_life(best)}, against {_life(current)} for the current plan "
        f"and {_life(turns)} for round-robin."
    )
    if best.full_at is None:
        verdict += " Plans that outlast the horizon were judged by their least headroom."
    return f"{result.limit} {verdict}" if result.limit else verdict


def _same_outcome(one: PlanSummary, other: PlanSummary) -> bool:
    return np.array_equal(one.curve.highest_surface, other.curve.highest_surface)


def _price(plan: PlanSummary) -> str:
    assert plan.cost, "the search checks that there are costs"
    return wording.money(plan.cost.present_value, plan.cost.currency, digits=4)


def _against(plan: PlanSummary, price: str) -> str:
    return f"costs {price}" if plan.full_at is None else f"is full after {_life(plan)}"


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
