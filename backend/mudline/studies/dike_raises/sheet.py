"""The raises that a schedule needs, laid out for reading."""

from datetime import date

from mudline.core.units import LENGTH, VOLUME, UnitSystem
from mudline.presentation import wording
from mudline.presentation.service_life import (
    CAPACITY_NOTE,
    cost_fact,
    cost_table,
    without_empty_columns,
)
from mudline.presentation.sheet import Cell, Column, Fact, Sheet, Table
from mudline.studies.common.search.sheets import search_sheet
from mudline.studies.dike_raises.documents import DikeRaises, DikeRaisesResult


def dike_raises_sheet(search: DikeRaises, result: DikeRaisesResult, units: UnitSystem) -> Sheet:
    result, start = result.in_units(units), search.scenario.start_date
    more = search.keep_planned and any(c.dike and c.dike.raises for c in search.scenario.site.cells)
    count = wording.counted(len(result.raises), "more raise" if more else "raise")
    span = wording.duration(search.scenario.day(search.scenario.horizon))
    verdict = f"The schedule fits for all {span} with no {'more ' * more}raises."
    facts = [Fact(label="Raises to add", value=str(len(result.raises)))]
    if result.raises:
        first = wording.whole_day(result.raises[0].time, start)
        verdict = f"To last {span}, the schedule needs {count}, starting on {first}."
        highest = max(
            float(h.crest_elevation.max())
            for h in result.histories
            if h.crest_elevation is not None
        )
        facts.append(Fact(label="First raise", value=first, note=result.raises[0].cell))
        facts.append(Fact(label="Highest crest", value=wording.length(highest, units)))
    if result.full_at is not None:
        done = f"With {count}" if result.raises else "Without a raise"
        verdict = f"{done} the site is full on {wording.whole_day(result.full_at, start)}."
    if result.crest_needed is not None:
        needs = f"The schedule needs a crest at {wording.length(result.crest_needed, units)}."
        verdict = needs if result.full_at is None else f"{needs} {verdict}"
    tables = [_raises_table(result, start)] if result.raises else []
    if result.cost:
        facts.append(cost_fact(result.cost, VOLUME.unit(units)))
        tables.append(cost_table(result.cost))
    note = "The dike's stability is not checked. Give a required factor of safety to screen it."
    if search.required_factor is not None:
        note = (
            "Each new raise is screened when it is finished, after its first filling, and under "
            "its highest fill. This is not a design, and the present dike is not screened here."
        )
    return search_sheet("Dike raises", search, result, verdict, result.histories).but(
        facts=facts, tables=tables, notes=[note, CAPACITY_NOTE]
    )


def _raises_table(result: DikeRaisesResult, start: date | None) -> Table:
    length, sinks = LENGTH.unit(result.units), any(r.overbuild > 0.005 for r in result.raises)
    rows: list[list[Cell]] = [
        [
            wording.whole_day(step.time, start),
            step.cell,
            step.height,
            step.crest_elevation,
            step.overbuild if sinks else None,
            step.design_crest if sinks else None,
            step.volume,
            step.factor_of_safety,
        ]
        for step in result.raises
    ]
    columns = [
        Column(title="Finish by"),
        Column(title="Cell"),
        Column(title="Raise", unit=length, decimals=2),
        Column(title="New crest", unit=length, decimals=2),
        Column(title="Overbuild", unit=length, decimals=2),
        Column(title="Design crest", unit=length, decimals=2),
        Column(title="Earthwork", unit=VOLUME.unit(result.units), decimals=0),
        Column(title="Factor of safety", decimals=2),
    ]
    note = (
        "Build to the new crest. It sinks by the overbuild, and so keeps the design crest until "
        "the next raise, or the horizon."
    )
    return without_empty_columns(
        Table(title="Raises", columns=columns, rows=rows, note=note * sinks)
    )
