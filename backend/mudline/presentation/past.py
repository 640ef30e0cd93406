"""The past of the cells that have a history: its plot, and what it took to match the survey."""

from mudline.core.units import LENGTH, VOLUME
from mudline.forecasting.results import CellForecast, Forecast, Past
from mudline.forecasting.summary import history_of
from mudline.presentation import plotting, wording
from mudline.presentation.band_traces import marks
from mudline.presentation.dike_traces import dike_traces, in_panels
from mudline.presentation.history_figures import floor_elevation
from mudline.presentation.plotting import Json, axis
from mudline.presentation.service_life import without_empty_columns
from mudline.presentation.sheet import Cell, Column, Fact, Figure, Sheet, Table
from mudline.presentation.time_plot import TimePlot

_NOTE = (
    "The past was forecast too, with its fillings scaled together to match the survey. The fill's "
    "settlement counts from the survey, and the foundation's from the first filling."
)


def with_past(sheet: Sheet, forecast: Forecast) -> Sheet:
    """The plot of the past follows that of the surface."""
    pasts = [(cell, cell.past) for cell in forecast.cells if cell.past]
    if not pasts:
        return sheet
    surface, *others = sheet.figures
    return sheet.but(
        facts=sheet.facts + [_fact(forecast, cell, past) for cell, past in pasts],
        figures=[surface, _figure(forecast), *others],
        tables=[_table(forecast, pasts), *sheet.tables],
        notes=[*sheet.notes, _NOTE],
    )


def _fact(forecast: Forecast, cell: CellForecast, past: Past) -> Fact:
    of = f", {cell.name}" if len(forecast.cells) > 1 else ""
    fillings = wording.counted(len(past.lifts), "filling")
    if past.scale is not None:
        note = f"times the {fillings} on record matches the survey"
        return Fact(label=f"Scale of the records{of}", value=f"{past.scale:.2f}", note=note)
    if past.channel_volume is None:
        each = wording.length(past.lifts[0].thickness, forecast.units)
    else:
        each = wording.volume(past.channel_volume / len(past.lifts), forecast.units)
    return Fact(label=f"Each past filling{of}", value=each, note=f"{fillings} to match the survey")


def _table(forecast: Forecast, pasts: list[tuple[CellForecast, Past]]) -> Table:
    def row(cell: CellForecast, past: Past) -> list[Cell]:
        series, soft = past.series, past.foundation_thickness > 0
        return [
            cell.name,
            wording.whole_day(series.time[0], forecast.start_date),
            len(past.lifts),
            past.scale,
            past.channel_volume,
            past.floor_elevation,
            past.foundation_thickness if soft else None,
            float(series.foundation_settlement[-1]) if soft else None,
            float(series.fill_height[-1]),
            float(series.surface_elevation[-1]),
        ]

    lengths = ("Original floor", "Original foundation", "Foundation settlement", "Fill", "Surface")
    columns = [
        Column(title="Cell"),
        Column(title="In use since"),
        Column(title="Fillings", decimals=0),
        Column(title="Scale", decimals=3),
        Column(title="Channel volume", unit=VOLUME.unit(forecast.units), decimals=0),
        *(Column(title=title, unit=LENGTH.unit(forecast.units), decimals=2) for title in lengths),
    ]
    note = (
        "The original floor and foundation are from when filling began; the rest is at the survey. "
        "Check the volume against the dredging records, and the fill against any borings."
    )
    rows = [row(cell, past) for cell, past in pasts]
    title = "Past filling, matched to the survey"
    return without_empty_columns(Table(title=title, columns=columns, rows=rows, note=note))


def _figure(forecast: Forecast) -> Figure:
    time, several = TimePlot.since_first_filling(forecast), len(forecast.cells) > 1
    today = time.values([0])
    for index, cell in enumerate(forecast.cells):
        series, color = cell.since_first_filling(), plotting.nth_style(index)["color"]
        name = cell.name if several else "Surface"
        group: Json = {"legendgroup": str(index)}
        aside: Json = {**group, "showlegend": not several}
        floor = f"Floor, {cell.name}" if several else "Floor"
        time.add(name, series.time, series.surface_elevation, color, **group)
        time.add(floor, series.time, floor_elevation(series), color, dash="dot", width=1.2, **aside)
        if cell.past:
            surveyed = cell.series.surface_elevation[:1]
            time.traces.append(marks("Survey", today, surveyed, plotting.INK, "square") | aside)
    histories = [history_of(forecast, cell.name) for cell in forecast.cells]
    time.traces += dike_traces(histories, time)
    past = {"x0": time.values([forecast.first_day])[0], "x1": today[0], "y0": 0, "y1": 1}
    shade = {"type": "rect", "yref": "paper", "layer": "below", "line": {"width": 0}}
    figure = time.figure(
        "past",
        "Since the first filling",
        axis("Elevation", LENGTH.unit(forecast.units)),
        "The shaded years are not measurements. They are forecast so as to match the survey, "
        "which a square marks. Dotted lines are floors.",
        shapes=[past | shade | {"fillcolor": plotting.tint(plotting.GREY, 0.12)}],
        hovermode="closest",
    )
    return in_panels(figure, histories)
