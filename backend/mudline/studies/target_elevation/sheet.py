"""The fill level for a target, laid out for reading."""

from datetime import date

from mudline.core.units import UnitSystem
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import Json, line
from mudline.presentation.sheet import Fact, Sheet
from mudline.presentation.time_plot import TimePlot
from mudline.studies.common.search.sheets import empty_plot, search_sheet, size_facts
from mudline.studies.target_elevation.documents import (
    TargetElevation,
    TargetElevationResult,
    TimeInBand,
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
        facts = [Fact(label="Fill to", value=level, note=when), *size_facts(result.size, units)]
    reached = wording.length(result.elevation_reached, units)
    facts.append(Fact(label="Elevation reached", value=reached, note=f"on {by}"))
    facts += [_band_fact(result.band, start)] if result.band else []
    marks = _target_traces(search, result, empty_plot(search, [result.history]))
    return search_sheet("Target elevation", search, result, verdict, [result.history], marks).but(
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
    search: TargetElevation, result: TargetElevationResult, time: TimePlot
) -> list[Json]:
    traces = []
    if search.band_low is not None and search.band_high is not None:
        sea = search.scenario.sea_rise
        days = sea.outline(time.span)
        edge = [*(search.band_low + sea.by(days)), *(search.band_high + sea.by(days[::-1]))]
        shade: Json = {"fill": "toself", "fillcolor": plotting.tint(plotting.SKY, 0.25)}
        x, y = time.values([*days, *days[::-1]]), plotting.rounded(edge)
        traces.append(line("Tidal band", x, y, plotting.SKY, width=0, hoverinfo="skip", **shade))
    mark: Json = {
        "mode": "markers",
        "marker": {"size": 11, "symbol": "diamond"},
        "cliponaxis": False,
    }
    target = line("Target", time.values([result.by]), [search.elevation], plotting.VERMILION)
    return [*traces, target | mark]
