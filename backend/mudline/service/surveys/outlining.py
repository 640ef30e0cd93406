"""A survey's document from its file, and its cells' outlines in and out of that document."""

import hashlib
import math
from collections.abc import Sequence
from datetime import date

import shapely

from mudline.core.errors import InputError
from mudline.core.units import LENGTH
from mudline.formats.surveys.outlines import one_outline
from mudline.formats.surveys.questions import question
from mudline.formats.surveys.reading import Survey
from mudline.formats.surveys.writing import pack_surface
from mudline.service.store.survey_document import CellOutline, SurveyDocument
from mudline.terrain.cell_ground import inside_the_toe
from mudline.terrain.outline import Outline, enclosed
from mudline.terrain.projection import transformed
from mudline.terrain.surface import Surface
from mudline.terrain.volumes import relief

ENOUGH_FOR_A_READING = 0.9
"""The share of a cell's fill that a survey must cover."""


def new_document(
    survey: Survey, name: str, day: date, others: Sequence[SurveyDocument]
) -> tuple[SurveyDocument, bytes]:
    """With its packed surface. Each cell's outline comes from the survey nearest in time."""
    packed, frame = pack_surface(survey.surface), survey.surface.frame
    document = SurveyDocument.parse(
        {
            "units": survey.units,
            "name": name,
            "surveyed_on": day,
            "file_kind": survey.kind,
            "surface": hashlib.sha256(packed).hexdigest(),
            "crs": frame.crs,
            "coordinate_unit": frame.unit,
            "warnings": survey.warnings,
            "notes": survey.notes,
        }
    )
    inherited = {
        outline.name: moved(outline, other, document)
        for other in sorted(others, key=lambda other: -abs(other.surveyed_on - day))
        for outline in outlines_of(other)
    }
    return outlined(document, survey.surface, list(inherited.values())), packed


def outlines_of(survey: SurveyDocument) -> list[Outline]:
    """Named after their cells, and in metres."""
    shapes = (
        (each.cell, shapely.MultiPolygon([(rings[0], rings[1:]) for rings in each.polygons]))
        for each in survey.outlines
    )
    unit = survey.coordinate_unit
    return [Outline(n, enclosed(shapely.transform(s, lambda xy: xy * unit))) for n, s in shapes]


def moved(outline: Outline, source: SurveyDocument, target: SurveyDocument) -> Outline:
    """As `projection.in_frame` moves a surface."""
    if source.crs and target.crs and source.crs != target.crs:
        shape = shapely.transform(outline.shape, lambda xy: transformed(xy, source.crs, target.crs))
        return Outline(outline.name, enclosed(shape))
    ratio = target.coordinate_unit / source.coordinate_unit
    scale = ratio if math.isclose(ratio, 1, rel_tol=1e-5) else 1.0
    return Outline(outline.name, shapely.transform(outline.shape, lambda xy: xy * scale))


def outlined(survey: SurveyDocument, surface: Surface, new: Sequence[Outline]) -> SurveyDocument:
    """With these in place of the same cells' outlines. An empty one only removes."""
    by_cell = {each.cell: each for each in survey.outlines}
    for outline in new:
        if outline.shape.is_empty:
            by_cell.pop(outline.name, None)
        else:
            by_cell[outline.name] = _kept(outline, survey, surface)
    return SurveyDocument.parse(survey.but(outlines=list(by_cell.values())).model_dump())


def _kept(outline: Outline, survey: SurveyDocument, surface: Surface) -> CellOutline:
    inside = inside_the_toe(surface, outline)
    fill = relief(surface, inside)
    is_enough = fill.area >= ENOUGH_FOR_A_READING * inside.shape.area
    polygons = [
        [
            (shapely.get_coordinates(ring) / survey.coordinate_unit).round(4).tolist()
            for ring in shapely.get_rings(part)
        ]
        for part in shapely.get_parts(outline.shape)
    ]
    reading = fill.mean * LENGTH.factor("si", survey.units) if is_enough else None
    return CellOutline(cell=outline.name, polygons=polygons, reading=reading)


def for_cells(
    found: list[Outline], cells: list[str], cell: str | None, feature: str | None
) -> list[Outline]:
    """Each outline goes to the cell of its name, unless one `cell` is to be outlined."""
    by_name = {outline.name.casefold(): outline.shape for outline in found}
    wanted = [cell] if cell else cells
    named = [
        Outline(name, by_name[name.casefold()]) for name in wanted if name.casefold() in by_name
    ]
    if named and feature is None:
        return named
    if len(wanted) != 1:
        choices = dict.fromkeys(cells, "")
        raise InputError([question("cell", "Which cell is to be outlined?", choices)])
    return [Outline(wanted[0], one_outline(found, feature).shape)]
