"""The answers of the searches that size a filling or raise a dike, laid out for reading."""

from collections.abc import Sequence
from datetime import date

from mudline.core.units import DAYS_PER_YEAR, LENGTH, VOLUME, UnitSystem
from mudline.forecasting.summary import CellHistory
from mudline.presentation import plotting, wording
from mudline.presentation.dike_traces import dike_traces
from mudline.presentation.plotting import Json, TimeAxis, axis, line, plot
from mudline.presentation.service_life import CAPACITY_NOTE, cost_fact, cost_table
from mudline.presentation.sheet import Cell, Column, Fact, Figure, Sheet, Table
from mudline.studies.common.search.base import Answer, Search
from mudline.studies.common.search.sizing import Size
from mudline.studies.dike_raises.documents import DikeRaises, DikeRaisesResult
from mudline.studies.largest_lift.documents import LargestLift, LargestLiftResult
from mudline.studies.sustainable_volume.documents import SustainableVolume, SustainableVolumeResult
from mudline.studies.target_elevation.documents import (
    TargetElevation,
    TargetElevationResult,
    TimeInBand,
)

_CHECKED = "Amounts are found by forecasts, and rounded down so that they still fit."


def largest_lift_sheet(search: LargestLift, result: LargestLiftResult, units: UnitSystem) -> Sheet:
    result = result.in_units(units)
    when = wording.whole_day(result.time, search.scenario.start_date)
    where = result.cell if len(search.scenario.site.cells) > 1 else "the site"
    verdict = f"No lift fits in {where} on {when}."
    if result.size:
        verdict = f"On {when}, {where} can take {_size_in_words(result.size, units)}."
    headroom = Fact(
        label="Headroom without it",
        value=wording.length(result.headroom, units),
        note="the least under the allowable level, from that day on",
    )
    later = "are kept, and must fit too" if search.keep_later else "are left out"
    return _sheet("Largest lift", search, result, verdict, [result.history]).but(
        facts=[*_size_facts(result.size, units), headroom],
        notes=[
            f"The cell's scheduled fillings from that day on {later}. {_CHECKED}",
            CAPACITY_NOTE,
        ],
    )


def sustainable_volume_sheet(
    search: SustainableVolume, result: SustainableVolumeResult, units: UnitSystem
) -> Sheet:
    result = result.in_units(units)
    yearly, span = _volume_that_fits(result.yearly_volume, units), f"{search.years:g}-year span"
    measured = "as placed in the cell" if result.as_placed else "as it lies in the channel"
    start = wording.whole_day(search.scenario.day(search.time), search.scenario.start_date)
    verdict = f"No yearly volume can be kept up from {start}."
    if result.proposal:
        where = search.cell or "The site"
        verdict = f"{where} can take {yearly} a year, {measured}, over the {span} from {start}."
    total = result.fillings * sum(cell.volume for cell in result.cells)
    every = "a year" if abs(search.every - DAYS_PER_YEAR) < 1 else wording.duration(search.every)
    table = Table(
        title="Volume of each filling",
        columns=[Column(title="Cell"), Column(title="Volume", unit=VOLUME.unit(units))],
        rows=[[cell.cell, cell.volume] for cell in result.cells],
    )
    notes = [f"These fillings replace the schedule's from that day on. {_CHECKED}", CAPACITY_NOTE]
    if result.as_placed:
        notes.insert(0, "Set the channel's void ratio to get the answer as a channel volume.")
    histories = [cell.history for cell in result.cells]
    return _sheet("Sustainable volume", search, result, verdict, histories).but(
        facts=[
            Fact(label="Yearly volume", value=yearly, note=measured),
            Fact(
                label="Total volume",
                value=wording.volume(total, units),
                note=f"in {wording.counted(result.fillings, 'filling')}, {every} apart",
            ),
        ],
        tables=[table],
        notes=notes,
    )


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
    if result.crest_needed is not None:
        verdict = f"The schedule needs a crest at {wording.length(result.crest_needed, units)}."
        if result.full_at is not None:
            done = f"With {count}" if result.raises else "Without that"
            verdict += f" {done} the site is full on {wording.whole_day(result.full_at, start)}."
    length = LENGTH.unit(units)
    rows: list[list[Cell]] = [
        [wording.whole_day(step.time, start), step.cell, step.height, step.crest_elevation]
        for step in result.raises
    ]
    columns = [
        Column(title="Finish by"),
        Column(title="Cell"),
        Column(title="Raise", unit=length, decimals=2),
        Column(title="New crest", unit=length, decimals=2),
    ]
    tables = [Table(title="Raises", columns=columns, rows=rows)] if rows else []
    if result.cost:
        facts.append(cost_fact(result.cost, VOLUME.unit(units)))
        tables.append(cost_table(result.cost))
    note = "Heights are after the dike's own settlement. Its stability is not checked."
    return _sheet("Dike raises", search, result, verdict, result.histories).but(
        facts=facts, tables=tables, notes=[note, CAPACITY_NOTE]
    )


def target_elevation_sheet(
    search: TargetElevation, result: TargetElevationResult, units: UnitSystem
) -> Sheet:
    search, result = search.in_si().in_units(units), result.in_units(units)
    start = search.scenario.start_date
    target, by = wording.length(search.elevation, units), wording.whole_day(result.by, start)
    verdict, facts = f"No filling settles to {target} by {by}.", []
    if result.fill_elevation is not None:
        level = wording.length(result.fill_elevation, units)
        verdict = f"Fill to elevation {level}, and the surface settles to {target} by {by}."
        when = f"at the end of filling, on {wording.whole_day(result.filled_at, start)}"
        facts = [Fact(label="Fill to", value=level, note=when), *_size_facts(result.size, units)]
    reached = wording.length(result.elevation_reached, units)
    facts.append(Fact(label="Elevation reached", value=reached, note=f"on {by}"))
    facts += [_band_fact(result.band, start)] if result.band else []
    marks = _target_traces(search, result, _time_axis(search, [result.history]))
    return _sheet("Target elevation", search, result, verdict, [result.history], marks).but(
        facts=facts,
        notes=[
            "This filling replaces the cell's scheduled ones from its day on. The forecast has no "
            "accretion, root growth or erosion."
        ],
    )


def _band_fact(band: TimeInBand, start: date | None) -> Fact:
    note = "the surface never enters it"
    if band.enters_at is not None:
        end = "the horizon" if band.leaves_at is None else wording.whole_day(band.leaves_at, start)
        note = f"between {wording.whole_day(band.enters_at, start)} and {end}"
    return Fact(label="Time in the tidal band", value=wording.duration(band.days), note=note)


def _target_traces(
    search: TargetElevation, result: TargetElevationResult, time: TimeAxis
) -> list[Json]:
    traces = []
    if search.band_low is not None and search.band_high is not None:
        rise = search.scenario.site.sea_level_rise * time.span / DAYS_PER_YEAR
        corners = [
            search.band_low,
            search.band_low + rise,
            search.band_high + rise,
            search.band_high,
        ]
        shade: Json = {"fill": "toself", "fillcolor": plotting.tint(plotting.SKY, 0.25)}
        x, y = time.values([0, time.span, time.span, 0]), plotting.rounded(corners)
        traces.append(line("Tidal band", x, y, plotting.SKY, width=0, hoverinfo="skip", **shade))
    mark: Json = {
        "mode": "markers",
        "marker": {"size": 11, "symbol": "diamond"},
        "cliponaxis": False,
    }
    target = line("Target", time.values([result.by]), [search.elevation], plotting.VERMILION)
    return [*traces, target | mark]


def _volume_that_fits(volume: float, units: UnitSystem) -> str:
    return wording.volume(wording.rounded_down(volume), units, digits=4)


def _thickness_that_fits(size: Size, units: UnitSystem) -> str:
    return f"{wording.number(wording.rounded_down(size.thickness))} {LENGTH.unit(units)}"


def _size_in_words(size: Size, units: UnitSystem) -> str:
    lift = f"a lift of {_thickness_that_fits(size, units)}"
    if size.channel_volume is None:
        return lift
    return f"{_volume_that_fits(size.channel_volume, units)} from the channel, {lift}"


def _size_facts(size: Size | None, units: UnitSystem) -> list[Fact]:
    if size is None:
        return []
    facts = [Fact(label="Lift", value=_thickness_that_fits(size, units), note="before it settles")]
    for label, volume in (("Channel", size.channel_volume), ("Placed", size.placed_volume)):
        if volume is not None:
            facts.append(Fact(label=f"{label} volume", value=_volume_that_fits(volume, units)))
    return facts


def _time_axis(search: Search, histories: Sequence[CellHistory]) -> TimeAxis:
    return TimeAxis(search.scenario.start_date, float(histories[0].time[-1]))


def _sheet(
    title: str,
    search: Search,
    answer: Answer,
    verdict: str,
    histories: Sequence[CellHistory],
    marks: Sequence[Json] = (),
) -> Sheet:
    time = _time_axis(search, histories)
    surfaces = [
        plotting.curve(
            cell.name if len(histories) > 1 else "Surface",
            time,
            cell.time,
            cell.surface_elevation,
            **plotting.nth_style(index),
        )
        for index, cell in enumerate(histories)
    ]
    figure = Figure(
        key="elevation",
        title="Surface elevation",
        caption="A forecast of the plan with this answer in it." if answer.proposal else "",
        plotly=plot(
            [*marks, *surfaces, *dike_traces(histories, time)],
            xaxis=time.layout(),
            yaxis=axis("Elevation", LENGTH.unit(answer.units)),
            legend={"traceorder": "normal"},
            hovermode="closest",
        ),
    )
    return Sheet(
        title=f"{title}: {search.scenario.name}",
        verdict=f"{verdict} {answer.limit}" if answer.limit else verdict,
        warnings=answer.warnings,
        figures=[figure],
    )
