"""A site's readings, drawn over the figures of its forecast."""

from mudline.core import fields
from mudline.forecasting.observations import Observations, observations_of
from mudline.forecasting.results import Forecast
from mudline.presentation import plotting
from mudline.presentation.band_traces import reading_marks
from mudline.presentation.history_figures import floor_elevation
from mudline.presentation.plotting import Json
from mudline.presentation.sheet import Fact, Sheet
from mudline.presentation.time_plot import TimePlot
from mudline.presentation.wording import length
from mudline.scenario import Scenario
from mudline.scenario.readings import Reading


def with_readings(sheet: Sheet, scenario: Scenario, forecast: Forecast) -> Sheet:
    """The forecast's sheet, which is in the forecast's units, with the readings marked on it."""
    if not scenario.site.readings:
        return sheet
    observations, left_out = observations_of(scenario.in_units(forecast.units))
    names, time = [cell.name for cell in forecast.cells], TimePlot.of_forecast(forecast)
    added: dict[str, list[Json]] = {figure.key: [] for figure in sheet.figures}
    for observed in observations:
        position, y, key = names.index(observed.cell), observed.value, "elevation"
        if observed.quantity == "fill_height":
            y = y + floor_elevation(forecast.cell(observed.cell).series.at(observed.time))
        elif observed.quantity == "foundation_settlement":
            key = f"settlement-{position + 1}" if position else "settlement"
        trace = reading_marks(observed, y, time)
        if len(names) > 1 and key == "elevation":
            trace = reading_marks(observed, y, time, plotting.nth_style(position)["color"])
            trace |= {"legendgroup": str(position), "showlegend": False}
        added[key].append(trace)
    figures = [
        figure.but(plotly=figure.plotly | {"data": figure.plotly["data"] + added[figure.key]})
        for figure in sheet.figures
    ]
    facts = [_agreement(observations, forecast)] if observations else []
    return sheet.but(figures=figures, facts=sheet.facts + facts, warnings=sheet.warnings + left_out)


def _agreement(observations: list[Observations], forecast: Forecast) -> Fact:
    gaps = [
        (abs(gap), observed.quantity)
        for observed in observations
        for gap in observed.value - observed.predicted(forecast)
    ]
    widest, quantity = max(gaps)
    return Fact(
        label="Average gap to the readings",
        value=length(sum(gap for gap, _ in gaps) / len(gaps), forecast.units),
        note=f"{len(gaps)} measured; at most {length(widest, forecast.units)}, "
        f"in {fields.phrase(Reading, quantity)}",
    )
