"""A comparison of scenarios: which lasts longest, and which costs least."""

from collections.abc import Sequence

from mudline.core.units import DAYS_PER_YEAR, VOLUME, UnitSystem
from mudline.forecasting.summary import PlanSummary
from mudline.presentation import wording
from mudline.presentation.service_life import CAPACITY_NOTE
from mudline.presentation.sheet import Cell, Column, Sheet, Table
from mudline.studies.common.side_by_side import life_fact, plan_figures, plans_table
from mudline.studies.comparison.bands import with_bands
from mudline.studies.comparison.differences import differences
from mudline.studies.comparison.documents import Comparison, ComparisonResult

_SAME_LIFE = 1.0
"""Days."""
_MOST_NAMED = 2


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
    clauses = [_life_clause(plans), _undiked_clause(plans), _cost_clause(plans, units)]
    verdict = "; ".join(filter(None, [*clauses, "" if rows else "their inputs are the same"]))
    sheet = Sheet(
        title=f"Comparison of {len(plans)} plans",
        verdict=f"{verdict[0].upper()}{verdict[1:]}.",
        facts=[life_fact(plan, units) for plan in plans],
        warnings=warnings,
        figures=plan_figures(plans, units),
        tables=[plans_table(plans, units), *changes],
        notes=[CAPACITY_NOTE],
    )
    return with_bands(sheet, comparison, result, units)


def _names(plans: Sequence[PlanSummary], among: Sequence[PlanSummary] = ()) -> str:
    if len(plans) == len(among):
        return "both plans" if len(plans) == 2 else f"all {len(plans)} plans"
    if len(plans) > _MOST_NAMED:
        return f"“{plans[0].name}” and {len(plans) - 1} other plans"
    return wording.listed([f"“{plan.name}”" for plan in plans])


def _subject(plans: Sequence[PlanSummary], among: Sequence[PlanSummary], verb: str) -> str:
    """The plans with their verb, which is given in the plural."""
    singular = "is" if verb == "are" else f"{verb}s"
    return f"{_names(plans, among)} {singular if len(plans) == 1 else verb}"


def _longest(plans: Sequence[PlanSummary]) -> tuple[float, list[PlanSummary]]:
    """The longest life among plans that fill, and the plans that have it."""
    lives = [(plan.full_at, plan) for plan in plans if plan.full_at is not None]
    longest = max((life for life, _ in lives), default=0.0)
    return longest, [plan for life, plan in lives if life > longest - _SAME_LIFE]


def _spans(one: float, other: float) -> tuple[str, str]:
    """Two times in one unit, and precise enough to tell apart."""
    if wording.duration(max(one, other)).endswith("years"):
        for decimals in (1, 2):
            first, second = (wording.number(t / DAYS_PER_YEAR, decimals) for t in (one, other))
            if first != second or abs(one - other) < _SAME_LIFE:
                return f"{first.removesuffix('.0')} years", f"{second.removesuffix('.0')} years"
    return wording.counted(round(one), "day"), wording.counted(round(other), "day")


def _life_clause(plans: Sequence[PlanSummary]) -> str:
    """A plan that outlasts its horizon has no known life, so it is never ranked by one."""
    longest, best = _longest(plans)
    if lasting := [plan for plan in plans if plan.has_dike and plan.full_at is None]:
        horizon = min(plan.horizon for plan in lasting)
        span, life = _spans(horizon, longest)
        clause = f"{_subject(lasting, plans, 'are')} still not full after {span}"
        if len(lasting) > 1 or horizon < longest:
            return f"{clause}, so only a longer horizon can tell which lasts longest"
        if not best:
            return clause
        return f"{_names(lasting)} lasts longest, over {span} against {life} for {_names(best)}"
    shorter, next_best = _longest([plan for plan in plans if not any(plan is b for b in best)])
    span, life = _spans(longest, shorter)
    if not next_best:
        return f"{_subject(best, plans, 'are')} full after {span}" if best else ""
    rank = "the next best, " if len(best) + len(next_best) < len(plans) else ""
    return (
        f"{_subject(best, plans, 'last')} longest, {span} against {life} "
        f"for {rank}{_names(next_best)}"
    )


def _undiked_clause(plans: Sequence[PlanSummary]) -> str:
    undiked = [plan for plan in plans if not plan.has_dike]
    if len(undiked) == len(plans):
        return "no plan has a dike, so none has a service life"
    return f"there is no dike in {_names(undiked)}" if undiked else ""


def _cost_clause(plans: Sequence[PlanSummary], units: UnitSystem) -> str:
    priced = [
        (p.cost.per_volume, p.cost.currency, p) for p in plans if p.cost and p.cost.per_volume
    ]
    if len(priced) < 2 or len({currency for _, currency, _ in priced}) > 1:
        return ""
    price, unit = wording.money(*min(entry[:2] for entry in priced)), VOLUME.unit(units)
    cheapest = [plan for value, currency, plan in priced if wording.money(value, currency) == price]
    if len(cheapest) == len(plans):
        return f"each costs {price} per {unit}"
    among = "of those with costs, " if len(priced) < len(plans) else ""
    return f"{among}{_subject(cheapest, plans, 'cost')} least, at {price} per {unit}"
