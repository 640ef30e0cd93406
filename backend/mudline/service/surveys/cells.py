"""What a survey measures in each of a scenario's cells."""

from collections.abc import Iterator

import numpy as np

from mudline.core.document import Area, Document, Length, Model, Volume
from mudline.core.units import AREA, LENGTH, VOLUME, UnitSystem
from mudline.presentation import plotting, wording
from mudline.presentation.map_figure import map_figure
from mudline.presentation.sheet import Column, Figure, Sheet, Table
from mudline.presentation.survey_sheet import StageRoom, stage_table
from mudline.scenario import Scenario
from mudline.scenario.dike import Dike
from mudline.scenario.site import Cell
from mudline.service.surveys.opened import Opened
from mudline.service.surveys.outlining import ENOUGH_FOR_A_READING
from mudline.studies.site_map.ground import in_metres
from mudline.terrain.cell_ground import CellGround
from mudline.terrain.outline import Outline
from mudline.terrain.sampling import Profile, sampled

_COVERED = 0.995
_MOST_STATIONS = 600
_METHOD = (
    "The mean surface is that of the ground inside the dike's toe. The allowable level is the "
    "lowest surveyed crest, or else the scenario's, less ponding depth and freeboard. Room is air "
    "space on the day of the survey: it allows for neither bulking nor settlement."
)


class SurveyedCell(Model):
    name: str
    area: Area
    """Surveyed, inside the outline."""
    mean_surface: Length
    """Inside the dike's toe."""
    lowest_crest: Length | None
    """None unless the outline follows a crest."""
    allowable_elevation: Length | None
    room: Volume | None
    """Under the allowable elevation."""
    stages: list[StageRoom]


class SurveyedCells(Document):
    cells: list[SurveyedCell]
    sheet: Sheet
    """Its first figure is the map."""


def surveyed_cells(opened: Opened, scenario: Scenario, units: UnitSystem) -> SurveyedCells:
    grounds = opened.grounds(scenario.in_units("si"))
    blank = Sheet(title="", verdict="")
    cells = [_measured(*pair) for pair in grounds]
    found = SurveyedCells(units="si", cells=cells, sheet=blank).in_units(units)
    crests = [(cell.name, ground.crest) for cell, ground in grounds if ground.crest]
    lowest = np.array([crest.plan[crest.lowest] for _, crest in crests])
    picture, outlines = sampled(opened.surface, 300), opened.outlines(scenario)
    zones = [
        Outline.through(in_metres(zone.outline, opened.surface.frame.unit), zone.name)
        for cell, _ in grounds
        for zone in cell.zones
        if zone.outline
    ]
    plot = map_figure(picture, "Elevation", units, outlines + zones, {"Lowest crest": lowest})
    figures = [Figure(key="surface", title="The surveyed surface", plotly=plot)]
    stages = [stage_table(f"Stages of {c.name}", c.stages, units) for c in found.cells]
    missed = {outline.name for outline in outlines} - {cell.name for cell in cells}
    sheet = Sheet(
        title=opened.document.name,
        verdict=_verdict(opened, found),
        warnings=[
            *opened.document.warnings,
            *(f"The survey does not reach {name}." for name in sorted(missed)),
            *(text for pair in grounds for text in cautions(*pair)),
        ],
        figures=figures + ([_crest_figure(crests, units)] if crests else []),
        tables=[_summary(found), *stages] if cells else [],
        notes=[_METHOD, *opened.document.notes],
    )
    return found.but(sheet=sheet)


def cautions(cell: Cell, ground: CellGround) -> Iterator[str]:
    if ground.covered < _COVERED:
        reading = "" if ground.covered >= ENOUGH_FOR_A_READING else ", and it gives no reading"
        yield (
            f"The survey covers only {ground.covered:.1%} of {cell.name}. The rest is not "
            f"counted{reading}."
        )
    if ground.crest is None:
        yield (
            f"No crest was found around {cell.name}, so the scenario's is used. To measure it, "
            "draw the outline along the top of the dike."
        )
    elif ground.crest.unsurveyed > 1 - _COVERED:
        yield (
            f"{ground.crest.unsurveyed:.0%} of the crest of {cell.name} was not surveyed. It may "
            "be lower there."
        )


def crest_of(cell: Cell, ground: CellGround) -> float | None:
    """The cell is in SI."""
    if ground.lowest_crest is None and cell.dike:
        return cell.dike.crest_elevation
    return ground.lowest_crest


def _measured(cell: Cell, ground: CellGround) -> SurveyedCell:
    crest = crest_of(cell, ground)
    allowance = (cell.dike or Dike(crest_elevation=0)).allowance("si")
    allowable = None if crest is None else crest - allowance
    return SurveyedCell(
        name=cell.name,
        area=ground.whole.area,
        mean_surface=ground.fill.mean,
        lowest_crest=ground.lowest_crest,
        allowable_elevation=allowable,
        room=None if allowable is None else ground.whole.room_under(allowable).volume,
        stages=[StageRoom(**vars(row)) for row in ground.whole.stage_table(crest)],
    )


def _verdict(opened: Opened, found: SurveyedCells) -> str:
    if not found.cells:
        return "Give each cell an outline, along the crest of its dike, to measure it."
    day = wording.moment(0, opened.document.surveyed_on)
    diked = [cell for cell in found.cells if cell.room is not None]
    if not diked:
        return f"No crest is known, so the room on {day} is given only by the stage tables."
    room = wording.volume(sum(cell.room or 0 for cell in diked), found.units)
    names = wording.listed([cell.name for cell in diked])
    return f"On {day}, {names} had {room} of room under the allowable level."


def _summary(found: SurveyedCells) -> Table:
    levels = ("Mean surface", "Lowest crest", "Allowable level")
    return Table(
        title="Cells",
        columns=[
            Column(title="Cell"),
            Column(title="Area", unit=AREA.unit(found.units)),
            *(Column(title=title, unit=LENGTH.unit(found.units), decimals=2) for title in levels),
            Column(title="Room", unit=VOLUME.unit(found.units)),
        ],
        rows=[
            [c.name, c.area, c.mean_surface, c.lowest_crest, c.allowable_elevation, c.room]
            for c in found.cells
        ],
    )


def _crest_figure(crests: list[tuple[str, Profile]], units: UnitSystem) -> Figure:
    scale, unit = LENGTH.factor("si", units), LENGTH.unit(units)
    traces, lows = [], []
    for index, (name, crest) in enumerate(crests):
        x, z = crest.distances * scale, crest.elevations * scale
        shown = np.union1d(np.arange(0, len(x), len(x) // _MOST_STATIONS + 1), [crest.lowest or 0])
        line = plotting.line(name, x[shown].round(1).tolist(), [], **plotting.nth_style(index))
        traces.append(
            line | {"y": [None if np.isnan(v) else round(v, 3) for v in z[shown].tolist()]}
        )
        low, along = float(z[crest.lowest]), float(x[crest.lowest])
        lows.append({"x": along, "y": low, "text": wording.length(low, units), "ax": 45, "ay": -18})
    plot = plotting.plot(
        traces,
        xaxis=plotting.axis("Distance along the outline", unit, tickformat=","),
        yaxis=plotting.axis("Crest elevation", unit),
        annotations=lows,
    )
    caption = "Each lowest point is ringed on the map."
    return Figure(key="crest", title="Along the crest", caption=caption, plotly=plot)
