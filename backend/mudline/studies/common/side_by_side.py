"""Several plans in one row of facts, one table and one plot."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from mudline.core.units import LENGTH, VOLUME, UnitSystem
from mudline.forecasting.summary import PlanSummary
from mudline.presentation import plotting, wording
from mudline.presentation.dike_traces import full_marks
from mudline.presentation.plotting import Json, axis
from mudline.presentation.service_life import without_empty_columns
from mudline.presentation.sheet import Cell, Column, Fact, Figure, Table
from mudline.presentation.time_plot import TimePlot


def life_of(plan: PlanSummary) -> str:
    return wording.life(plan.full_at, plan.horizon) if plan.has_dike else "no dike"


def head_starts(plans: Sequence[PlanSummary]) -> list[float]:
    """Days from the earliest start to each plan's. All 0 if any plan has no calendar."""
    dates = [plan.start_date for plan in plans if plan.start_date]
    if len(dates) < len(plans):
        return [0.0] * len(plans)
    return [float((date - min(dates)).days) for date in dates]


def time_plot(plans: Sequence[PlanSummary]) -> TimePlot:
    """Its days count from the earliest start."""
    dates = [plan.start_date for plan in plans if plan.start_date]
    return TimePlot(min(dates) if len(dates) == len(plans) else None, max(p.horizon for p in plans))


def life_fact(plan: PlanSummary, units: UnitSystem) -> Fact:
    parts = [wording.volume(plan.volume_placed, units)] if plan.volume_placed else []
    if plan.cost:
        parts.append(f"{wording.money(plan.cost.present_value, plan.cost.currency)} present value")
    return Fact(label=plan.name, value=life_of(plan), note=", ".join(parts))


def plans_table(plans: Sequence[PlanSummary], units: UnitSystem) -> Table:
    currencies = {plan.cost.currency for plan in plans if plan.cost}
    currency, volume = "".join(currencies) if len(currencies) == 1 else "", VOLUME.unit(units)
    rows: list[list[Cell]] = [
        [
            plan.name,
            wording.moment(0, plan.start_date) if any(head_starts(plans)) else None,
            life_of(plan),
            None if plan.full_at is None else wording.whole_day(plan.full_at, plan.start_date),
            plan.volume_placed,
            plan.raises if plan.has_dike else None,
            plan.raised_height or None,
            plan.cost.present_value if plan.cost else None,
            plan.cost.per_discounted_volume if plan.cost else None,
            plan.cost.currency if plan.cost and not currency else None,
        ]
        for plan in plans
    ]
    columns = [
        Column(title="Plan"),
        Column(title="Start"),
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
    if any(plan.cost and plan.cost.discount_rate for plan in plans):
        note += f" Cost per {volume} discounts both the cost and the volume."
    return without_empty_columns(Table(title="The plans", columns=columns, rows=rows, note=note))


def plan_figures(plans: Sequence[PlanSummary], units: UnitSystem) -> list[Figure]:
    figures = [_overlay(plans, "highest_surface", units)]
    if all(plan.curve.air_space is not None for plan in plans):
        figures.insert(0, _overlay(plans, "air_space", units))
    return figures


def _overlay(
    plans: Sequence[PlanSummary], field: Literal["highest_surface", "air_space"], units: UnitSystem
) -> Figure:
    time, ends = time_plot(plans), []
    for index, (plan, start) in enumerate(zip(plans, head_starts(plans), strict=True)):
        days, values = plan.curve.time, getattr(plan.curve, field)
        if plan.full_at is not None:
            last, kept = float(np.interp(plan.full_at, days, values)), days <= plan.full_at
            days, values = np.append(days[kept], plan.full_at), np.append(values[kept], last)
            text = f"{plan.name}: {wording.duration(plan.full_at)}"
            ends.append((start + plan.full_at, last, text))
        # Plans often start alike, so each line is thinner than the one that it may cover.
        style: Json = plotting.nth_style(index) | {"width": max(4.5 - 1.6 * index, 1.3)}
        time.add(plan.name, start + days, values, **style)
    if ends:
        full_at, levels, texts = zip(*ends, strict=True)
        time.traces.append(full_marks(time.values(full_at), levels, texts))
    key, title, yaxis = "elevation", "Highest surface", axis("Elevation", LENGTH.unit(units))
    if field == "air_space":
        key, title = "room", "Room left"
        yaxis = plotting.volume_axis("Air space", VOLUME.unit(units))
    return time.figure(
        key,
        title,
        yaxis,
        "Each line ends when its site is full, or else at its horizon.",
        hovermode="closest",
    )
