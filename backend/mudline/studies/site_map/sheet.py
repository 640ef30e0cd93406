"""The maps and the section, each with a slider through the years."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.units import AREA, LENGTH, UnitSystem
from mudline.forecasting.basin import basin_of
from mudline.presentation import plotting, wording
from mudline.presentation.map_figure import map_figure
from mudline.presentation.sheet import Column, Figure, Sheet, Table
from mudline.studies.site_map.documents import MappedCell, SiteMap, SiteMapRequest
from mudline.studies.site_map.ground import in_metres
from mudline.studies.site_map.painting import Painter, holding
from mudline.terrain.sampling import section
from mudline.terrain.surface import Frame

_ACROSS, _STATIONS = 72, 200
_LIKE_AREAS = 0.15
_MAPS = (
    ("room", "Room left", "The allowable level less the surface. Red stands above that level."),
    ("surface", "Surface", "The elevation of the fill, or of the ground that it has not reached."),
    ("thickness", "Thickness", "Of all the fill, old and new."),
    ("settlement", "Settlement", "What fill and foundation have lost since the first map."),
)
_NOTES = [
    "Each point is drawn from the columns whose floors, or else whose surveyed surfaces, lie "
    "nearest its own. Each date is taken just before any filling of that day, so the peaks that "
    "decide the service life fall between.",
    "Surveyed mounds sink, and show until new fill buries them. New fill forms no beach slope, and "
    "the dredging's sand is spread over the whole cell.",
    "Where the survey is of fill, the floor is taken to deepen away from the outline.",
]


def map_sheet(request: SiteMapRequest, result: SiteMap, units: UnitSystem) -> Sheet:
    painter, shown = Painter(request, result), result.in_units(units)
    labels = [wording.moment(day, result.start_date) for day in result.days]
    line = _line(request, painter)
    return Sheet(
        title=f"Map: {result.name}",
        verdict=_verdict(shown),
        warnings=list(_warnings(request, painter, units)),
        figures=[*_maps(painter, line, labels, units), _section(painter, line, labels, units)],
        tables=[_levels(shown, labels)],
        notes=_NOTES,
    )


def _verdict(result: SiteMap) -> str:
    def outlook(cell: MappedCell) -> str:
        if cell.allowable_elevation is None:
            level = wording.length(cell.level[-1], result.units)
            return f"{cell.name} has no dike, and ends at an elevation of {level}."
        first, last = (cell.allowable_elevation - cell.level)[[0, -1]]
        if first <= 0:
            return f"{cell.name} has no room left."
        has = f"{cell.name} has {wording.length(first, result.units)} of room"
        if cell.full_at is None:
            return f"{has}, and {wording.length(last, result.units)} at the horizon."
        return f"{has}, and is full on {wording.whole_day(cell.full_at, result.start_date)}."

    day = wording.moment(result.days[0], result.start_date)
    return f"On {day}, {' '.join(map(outlook, result.cells))}"


def _warnings(request: SiteMapRequest, painter: Painter, units: UnitSystem) -> Iterator[str]:
    if not request.cells:
        yield "No survey was given, so each cell is sketched as a square of its area."
    for ground in painter.grounds:
        cell, basin = ground.cell, basin_of(ground.cell)
        for zone in cell.zones:
            if (cell.name, zone.name) not in painter.zones:
                yield f"{zone.name} is forecast, but drawn only with a survey and an outline."
        if basin is None or not request.cells:
            continue
        outlined, levels = ground.outline.shape.area, ground.mapped.level
        least, most = basin.area(
            [levels[0], max(levels.max(), np.nanmax(ground.survey.elevations))]
        )
        if not least * (1 - _LIKE_AREAS) <= outlined <= most * (1 + _LIKE_AREAS):
            drawn, given = (
                f"{wording.large(area * AREA.factor('si', units))} {AREA.unit(units)}"
                for area in (outlined, float(np.clip(outlined, least, most)))
            )
            yield (
                f"The outline of {cell.name} holds {drawn}, but the forecast is for {given}. "
                "Put the survey's areas into the scenario."
            )


def _line(request: SiteMapRequest, painter: Painter) -> Floats:
    if request.section:
        return in_metres(request.section, painter.result.coordinate_unit)
    west, _, east, _ = painter.blank(_ACROSS).bounds
    y = max((g.outline.shape for g in painter.grounds), key=lambda shape: shape.area).centroid.y
    return np.array([(west, y), (east, y)])


def _last_with_room(result: SiteMap, which: Callable[[list[float]], float] = min) -> int:
    """The row of the last day before the first cell is full, or with `max` the last cell."""
    full = which([math.inf if cell.full_at is None else cell.full_at for cell in result.cells])
    return max(int(np.searchsorted(result.days, full, "right")) - 1, 1)


def _slider(labels: list[str], row: int) -> plotting.Json:
    """Sliders of one name move together."""
    return plotting.slider(labels) | {"active": row, "name": f"{labels[0]} to {labels[-1]}"}


def _plain(metres: Floats, units: UnitSystem) -> list[Any]:
    values = (metres * LENGTH.factor("si", units)).round(2)
    return list(np.where(np.isnan(values), None, values).tolist())  # type: ignore[call-overload]


def _maps(painter: Painter, line: Floats, labels: list[str], units: UnitSystem) -> Iterator[Figure]:
    grid = painter.blank(_ACROSS)
    painted, factor = painter.at(grid.centres()), LENGTH.factor("si", units)
    if painter.is_sketch:  # it has no coordinates of its own
        grid = replace(grid, frame=Frame(unit=LENGTH.factor(units, "si")))
    outlines = [*(ground.outline for ground in painter.grounds), *painter.zones.values()]
    x, y = (line / grid.frame.unit).round(2).T.tolist()
    for key, title, caption in _MAPS:
        values = getattr(painted, key)
        if np.isnan(values).all():
            continue
        row = 0 if key in ("room", "surface") else _last_with_room(painter.result)
        shown = holding(grid, values[row])
        figure = map_figure(shown, title, units, outlines, signed=key == "room")
        scaled = values[: _last_with_room(painter.result, max) + 2] * factor
        low, high = float(np.nanmin(scaled)), float(np.nanmax(scaled))
        reach = max(high, -low)
        # One scale serves all years, so that they compare. Those long past full would flatten it.
        limits = (-reach, reach) if key == "room" else (low, high)
        figure["data"][0] |= {"zmin": math.floor(limits[0]), "zmax": math.ceil(limits[1])}
        figure["data"].append(plotting.line("Section", x, y, plotting.VERMILION, dash="dash"))
        figure["layout"]["sliders"] = [_slider(labels, row)]
        figure["frames"] = [
            {"name": str(row), "traces": [0], "data": [{"z": _plain(z, units)}]}
            for row, z in enumerate(values.reshape(-1, *grid.elevations.shape))
        ]
        yield Figure(key=f"map-{key}", title=title, caption=caption, plotly=figure)


def _section(painter: Painter, line: Floats, labels: list[str], units: UnitSystem) -> Figure:
    stations = section(painter.grounds[0].survey, line, _STATIONS)
    painted, unit = painter.at(stations.plan), LENGTH.unit(units)
    curves = {
        "Floor": (painted.surface - painted.thickness, plotting.INK, "solid"),
        "Surface": (painted.surface, plotting.ORANGE, "solid"),
        "Initial surface": (painted.surface[[0] * len(labels)], plotting.GREY, "dot"),
        "Allowable level": (painted.surface + painted.room, plotting.VERMILION, "dash"),
    }
    x, opening = _plain(stations.distances, units), _last_with_room(painter.result)
    traces = [
        plotting.line(name, x, _plain(values[opening], units), colour, dash=dash)
        for name, (values, colour, dash) in curves.items()
    ]
    every = np.array([values for values, _, _ in curves.values()]) * LENGTH.factor("si", units)
    is_missed = np.isnan(every).all()
    limits = (
        None if is_missed else [np.floor(np.nanmin(every) - 0.5), np.ceil(np.nanmax(every) + 0.5)]
    )
    figure = plotting.plot(
        traces,
        xaxis=plotting.axis("Distance along the line", unit, tickformat=","),
        yaxis=plotting.axis("Elevation", unit, range=limits and list(map(float, limits))),
        sliders=[_slider(labels, opening)],
    )
    figure["frames"] = [
        {"name": str(row), "data": [{"y": _plain(v[row], units)} for v, _, _ in curves.values()]}
        for row in range(len(labels))
    ]
    caption = "The line crosses no cell." if is_missed else "Along the dashed line on the maps."
    return Figure(key="map-section", title="Section", caption=caption, plotly=figure)


def _levels(result: SiteMap, labels: list[str]) -> Table:
    unit = LENGTH.unit(result.units)
    return Table(
        title="Level of each cell",
        columns=[
            Column(title="When"),
            *(Column(title=cell.name, unit=unit, decimals=2) for cell in result.cells),
        ],
        rows=[
            [label, *(float(cell.level[row]) for cell in result.cells)]
            for row, label in enumerate(labels)
        ],
    )
