"""A comparison of scenarios: which lasts longest, and which costs least for what it takes."""

import re
from collections.abc import Iterator, Sequence

from mudline.core.units import VOLUME, UnitSystem
from mudline.forecasting.summary import PlanSummary
from mudline.presentation import wording
from mudline.presentation.service_life import CAPACITY_NOTE
from mudline.presentation.sheet import Cell, Column, Sheet, Table
from mudline.studies.common.side_by_side import life_fact, plan_figures, plans_table
from mudline.studies.comparison.bands import with_bands
from mudline.studies.comparison.differences import differences
from mudline.studies.comparison.documents import Comparison, ComparisonResult
from mudline.studies.comparison.lives import TIE_NOTE, life_sentence, longest, odds_table
from mudline.studies.comparison.money import Money
from mudline.studies.comparison.naming import capitalized, names
from mudline.studies.comparison.ranking import Ranking

_FIGURE = re.compile(r"(?<![\w.])(?<!ell )-?\d[\d,]*(?:\.\d+)?(?![\w:])")
"""A number in a warning, other than one in the name of a cell."""


def comparison_sheet(comparison: Comparison, result: ComparisonResult, units: UnitSystem) -> Sheet:
    plans, scenarios = result.in_units(units).plans, comparison.scenarios
    ranking = Ranking(scenarios, plans, result.spreads)
    money = Money(ranking, units, comparison.baseline)
    rows: list[list[Cell]] = [[d.input, *d.values] for d in differences(scenarios, units)]
    columns = [Column(title="Input"), *(Column(title=plan.name) for plan in plans)]
    changes = Table(title="Which inputs differ", columns=columns, rows=rows) if rows else None
    second = money.sentence(longest(ranking)) if rows else "Their inputs are the same."
    tables = [_plans_table(plans, money), money.added_table(), odds_table(ranking), changes]
    sheet = Sheet(
        title=f"Comparison of {len(plans)} plans",
        verdict=f"{life_sentence(ranking)} {second}".strip(),
        facts=[life_fact(plan, units) for plan in plans],
        warnings=[*_unlike(ranking), *money.warnings(), *_said_once(plans)],
        figures=plan_figures(plans, units),
        tables=[table for table in tables if table],
        notes=[note for note in (CAPACITY_NOTE, TIE_NOTE, money.note()) if note],
    )
    return with_bands(sheet, comparison, result, units)


def _plans_table(plans: Sequence[PlanSummary], money: Money) -> Table:
    table = plans_table(plans, money.units)
    rivals = [money.beaten_by(n) for n in range(len(plans))]
    if not any(rivals):
        return table
    return table.but(
        columns=[*table.columns, Column(title="Beaten by")],
        rows=[[*row, rival] for row, rival in zip(table.rows, rivals, strict=True)],
        note=f"{table.note} “Beaten by” goes by life and by cost per {VOLUME.unit(money.units)}.",
    )


def _unlike(ranking: Ranking) -> Iterator[str]:
    """Where the plans are not measured alike."""
    schedules = [scenario.schedule for scenario in ranking.scenarios]
    if any(ranking.starts):
        yield (
            "The plans start on different dates, and each service life counts from its own start. "
            "They are ranked by the date on which they are full."
        )
    if any(s.lifts for s in schedules) and any(s.dredging for s in schedules):
        yield (
            "Lifts given by thickness count at their volume in the cell, and dredging at its "
            "volume in the channel, so the volumes may not be comparable."
        )
    best, volumes = longest(ranking), [plan.volume_placed or 0 for plan in ranking.plans]
    held = max((volumes[n] for n in best), default=0)
    if held and any(
        volume >= held * (1 - 1e-6) for n, volume in enumerate(volumes) if n not in best
    ):
        yield "The longest life comes from dredging less each year, and not from holding more."


def _said_once(plans: Sequence[PlanSummary]) -> Iterator[str]:
    """The plans' own warnings. Those that differ only in their figures are one warning."""
    alike: dict[tuple[str, int], list[tuple[PlanSummary, str]]] = {}
    for plan in plans:
        seen: list[str] = []
        for text in dict.fromkeys(plan.warnings):
            seen.append(pattern := _FIGURE.sub("#", text))
            alike.setdefault((pattern, seen.count(pattern)), []).append((plan, text))
    for found in alike.values():
        (first, text), warned = found[0], [plan for plan, _ in found]
        who = wording.listed([f"“{plan.name}”" for plan in warned])
        whose = f" (The figures are those of “{first.name}”.)" * any(t != text for _, t in found)
        who = capitalized(names(plans, plans)) if len(warned) == len(plans) else who
        yield f"{who}: {text}{whose}"
