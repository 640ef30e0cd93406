"""What a survey was understood to be, and what it measures."""

from collections.abc import Sequence
from dataclasses import dataclass

from mudline.core.document import Area, Document, Length, Model, Volume
from mudline.core.errors import InputError
from mudline.core.units import AREA, LENGTH, VOLUME, UnitSystem
from mudline.formats.surveys.conventions import unit_name
from mudline.formats.surveys.reading import Survey
from mudline.presentation import wording
from mudline.presentation.map_figure import map_figure
from mudline.presentation.sheet import Column, Fact, Figure, Sheet, Table
from mudline.terrain.change import Change
from mudline.terrain.outline import Outline
from mudline.terrain.projection import system_name
from mudline.terrain.sampling import sampled
from mudline.terrain.surface import Grid
from mudline.terrain.volumes import relief

_COVERED = 0.995


class StageRoom(Model):
    elevation: Length
    area: Area
    volume: Volume


class Measures(Document):
    """In `units`: feet, acres and cubic yards, or metres."""

    area: float
    """Where the survey has data, inside the outline."""
    lowest: float
    highest: float
    mean: float
    stages: list[StageRoom]
    fill: float | None = None
    cut: float | None = None
    compared_area: float | None = None
    """Where both surveys have data."""
    warnings: list[str] = []


@dataclass(frozen=True)
class Measurement:
    """A survey with what is asked of it. Without levels, it gives its stage table."""

    survey: Survey
    units: UnitSystem
    outline: Outline | None = None
    levels: Sequence[float] = ()
    change: Change | None = None


def measure(asked: Measurement) -> Measures:
    ground, change = relief(asked.survey.surface, asked.outline), asked.change
    if not ground.area:
        raise InputError.at("", "the survey has no data inside the outline; check both")
    length, area, volume = (each.factor("si", asked.units) for each in (LENGTH, AREA, VOLUME))
    rooms = [ground.room_under(level / length) for level in asked.levels] or ground.stage_table()
    levels = asked.levels or [room.elevation * length for room in rooms]
    warnings = list(asked.survey.warnings)
    if asked.outline and (share := ground.area / asked.outline.shape.area) < _COVERED:
        warnings.append(
            f"The survey covers only {share:.1%} of the outline. The rest is not counted."
        )
    if change and (share := change.area / ground.area) < _COVERED:
        warnings.append(
            f"Cut and fill are for the {share:.1%} of this area that both surveys cover."
        )
    return Measures(
        units=asked.units,
        area=ground.area * area,
        lowest=ground.lowest * length,
        highest=ground.highest * length,
        mean=ground.mean * length,
        stages=[
            StageRoom(elevation=level, area=room.area * area, volume=room.volume * volume)
            for level, room in zip(levels, rooms, strict=True)
        ],
        fill=change.fill * volume if change else None,
        cut=change.cut * volume if change else None,
        compared_area=change.area * area if change else None,
        warnings=warnings,
    )


def survey_sheet(asked: Measurement, found: Measures) -> Sheet:
    units, survey = asked.units, asked.survey
    where = f" inside '{asked.outline.name}'" if asked.outline else ""
    verdict = (
        f"This {survey.kind} covers {_area(found.area, units)}{where}, at elevations from "
        f"{wording.length(found.lowest, units)} to {wording.length(found.highest, units)}."
    )
    if found.fill is not None and found.cut is not None:
        fill, cut = (wording.volume(each, units, 4) for each in (found.fill, found.cut))
        verdict += f" Since the earlier survey there is {fill} of fill and {cut} of cut."
    stages = stage_table("Room under each level", found.stages, units).but(
        note="" if asked.outline else "With no outline, low ground outside the dikes counts too.",
    )
    return Sheet(
        title=survey.name,
        verdict=verdict,
        facts=[Fact(label="Mean surface", value=wording.length(found.mean, units)), *_facts(asked)],
        warnings=found.warnings,
        figures=_figures(asked),
        tables=[stages],
        notes=survey.notes,
    )


def stage_table(title: str, stages: Sequence[StageRoom], units: UnitSystem) -> Table:
    return Table(
        title=title,
        columns=[
            Column(title="Elevation", unit=LENGTH.unit(units), decimals=2),
            Column(title="Area", unit=AREA.unit(units)),
            Column(title="Volume", unit=VOLUME.unit(units)),
        ],
        rows=[[row.elevation, row.area, row.volume] for row in stages],
    )


def change_figure(change: Change, units: UnitSystem, outlines: Sequence[Outline]) -> Figure:
    plot = map_figure(change.rise, "Rise", units, outlines, signed=True)
    caption = "Blue is fill, and red is cut."
    return Figure(key="change", title="Cut and fill", caption=caption, plotly=plot)


def _area(value: float, units: UnitSystem) -> str:
    return f"{wording.number(value)} {AREA.unit(units)}{'s' * (units == 'us')}"


def _facts(asked: Measurement) -> list[Fact]:
    survey, surface = asked.survey, asked.survey.surface
    frame = surface.frame
    west, south, east, north = (wording.number(side / frame.unit, 0) for side in surface.bounds)
    if isinstance(surface, Grid):
        made_of = "{1:,} × {0:,} pixels".format(*surface.elevations.shape)
    else:
        made_of = wording.counted(len(surface.points), "point")
    spacing = wording.length(surface.spacing * LENGTH.factor("si", asked.units), asked.units)
    gaps = _area(survey.gaps * AREA.factor("si", asked.units), asked.units)
    return [
        Fact(label="Made of", value=made_of, note=f"about {spacing} apart"),
        Fact(label="Eastings", value=f"{west} to {east}", note=unit_name(frame.unit)),
        Fact(label="Northings", value=f"{south} to {north}", note=unit_name(frame.unit)),
        Fact(
            label="Coordinate system", value=system_name(frame.crs) if frame.crs else "Not stated"
        ),
        Fact(label="Elevations read in", value=unit_name(frame.vertical_unit)),
        Fact(label="Vertical datum", value=frame.datum or "Not stated"),
        Fact(label="Gaps", value=gaps if survey.gaps else "None"),
        Fact(label="Spikes", value=f"{len(survey.spikes):,}" if len(survey.spikes) else "None"),
    ]


def _figures(asked: Measurement) -> list[Figure]:
    outlines = [asked.outline] if asked.outline else []
    picture, marks = sampled(asked.survey.surface), {"Spikes": asked.survey.spikes}
    plot = map_figure(picture, "Elevation", asked.units, outlines, marks)
    figures = [Figure(key="surface", title="The surveyed surface", plotly=plot)]
    if asked.change:
        figures.append(change_figure(asked.change, asked.units, outlines))
    return figures
