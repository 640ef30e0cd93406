"""A site's readings, drawn over the figures of its forecast."""

from collections.abc import Iterator
from dataclasses import replace

from mudline.core import fields
from mudline.core.arrays import Floats
from mudline.forecasting.observations import Observations, observations_of
from mudline.forecasting.results import Forecast
from mudline.presentation import plotting
from mudline.presentation.band_traces import reading_marks
from mudline.presentation.dike_traces import in_its_panel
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
    by_key = {figure.key: figure for figure in sheet.figures}
    added: dict[str, list[Json]] = {key: [] for key in by_key}
    for observed in observations:
        for key, trace in _marks(observed, forecast):
            if key in by_key:
                added[key].append(in_its_panel(trace, by_key[key]))
    figures = [
        figure.but(plotly=figure.plotly | {"data": figure.plotly["data"] + added[figure.key]})
        for figure in sheet.figures
    ]
    facts = [_agreement(observations, forecast)] if observations else []
    return sheet.but(figures=figures, facts=sheet.facts + facts, warnings=sheet.warnings + left_out)


def _marks(observed: Observations, forecast: Forecast) -> Iterator[tuple[str, Json]]:
    """Each with its figure's key. The plot of the past shows a plate at its elevation."""
    position = [cell.name for cell in forecast.cells].index(observed.cell)
    state = forecast.cells[position].since_first_filling().at(observed.time)
    level, is_plate = observed.value, observed.quantity == "foundation_settlement"
    if observed.quantity == "fill_height":
        level = floor_elevation(state) + observed.value
    elif is_plate:
        level = floor_elevation(state) + state.foundation_settlement - observed.value

    def on_levels(rows: Observations, y: Floats, time: TimePlot) -> Json:
        if len(forecast.cells) == 1:
            return reading_marks(rows, y, time)
        trace = reading_marks(rows, y, time, plotting.nth_style(position)["color"])
        return trace | {"legendgroup": str(position), "showlegend": False}

    if forecast.first_day < 0:
        yield "past", on_levels(observed, level, TimePlot.since_first_filling(forecast))
    if (ahead := observed.time >= 0).any():
        later = replace(observed, time=observed.time[ahead], value=observed.value[ahead])
        time = TimePlot.of_forecast(forecast)
        if is_plate:
            key = f"settlement-{position + 1}" if position else "settlement"
            yield key, reading_marks(later, later.value, time)
        else:
            yield "elevation", on_levels(later, level[ahead], time)


def _agreement(observations: list[Observations], forecast: Forecast) -> Fact:
    gaps = [
        (abs(gap), observed.quantity)
        for observed in observations
        for gap in observed.value - observed.predicted(forecast)
    ]
    widest, quantity = max(gaps)
    return Fact(
        label="Mean difference from readings",
        value=length(sum(gap for gap, _ in gaps) / len(gaps), forecast.units),
        note=f"{len(gaps)} measured; at most {length(widest, forecast.units)}, "
        f"in {fields.phrase(Reading, quantity)}",
    )
