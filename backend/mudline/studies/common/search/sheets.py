"""What the sheets of the searches share."""

from collections.abc import Sequence

from mudline.core.units import LENGTH, UnitSystem
from mudline.forecasting.summary import CellHistory
from mudline.presentation import plotting, wording
from mudline.presentation.dike_traces import dike_traces, in_panels
from mudline.presentation.plotting import Json, axis
from mudline.presentation.sheet import Fact, Sheet
from mudline.presentation.time_plot import TimePlot
from mudline.studies.common.search.base import Answer, Search
from mudline.studies.common.search.sizing import Size

ROUNDED_DOWN = "Amounts are found by forecasts, and rounded down so that they still fit."


def volume_that_fits(volume: float, units: UnitSystem) -> str:
    return wording.volume(wording.rounded_down(volume), units, digits=4)


def _thickness_that_fits(size: Size, units: UnitSystem) -> str:
    return f"{wording.number(wording.rounded_down(size.thickness))} {LENGTH.unit(units)}"


def size_in_words(size: Size, units: UnitSystem) -> str:
    lift = f"a lift of {_thickness_that_fits(size, units)}"
    if size.channel_volume is None:
        return lift
    return f"{volume_that_fits(size.channel_volume, units)} from the channel, {lift}"


def size_facts(size: Size | None, units: UnitSystem) -> list[Fact]:
    if size is None:
        return []
    facts = [Fact(label="Lift", value=_thickness_that_fits(size, units), note="before it settles")]
    for label, volume in (("Channel", size.channel_volume), ("Placed", size.placed_volume)):
        if volume is not None:
            facts.append(Fact(label=f"{label} volume", value=volume_that_fits(volume, units)))
    return facts


def empty_plot(search: Search, histories: Sequence[CellHistory]) -> TimePlot:
    return TimePlot(search.scenario.start_date, float(histories[0].time[-1]))


def search_sheet(
    title: str,
    search: Search,
    answer: Answer,
    verdict: str,
    histories: Sequence[CellHistory],
    marks: Sequence[Json] = (),
) -> Sheet:
    time = empty_plot(search, histories)
    time.traces += marks
    for index, cell in enumerate(histories):
        name = cell.name if len(histories) > 1 else "Surface"
        style = plotting.nth_style(index) | {"legendgroup": str(index)}
        time.add(name, cell.time, cell.surface_elevation, **style)
    time.traces += dike_traces(histories, time)
    figure = time.figure(
        "elevation",
        "Surface elevation",
        axis("Elevation", LENGTH.unit(answer.units)),
        "A forecast of the plan with this answer in it." if answer.proposal else "",
        hovermode="closest",
    )
    return Sheet(
        title=f"{title}: {search.scenario.name}",
        verdict=f"{verdict} {answer.limit}" if answer.limit else verdict,
        warnings=answer.warnings,
        figures=[in_panels(figure, histories)],
    )
