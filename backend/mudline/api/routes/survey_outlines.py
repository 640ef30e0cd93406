"""The outlines of the cells on a stored survey."""

from typing import Annotated, Any
from uuid import UUID

import numpy as np
import shapely
from fastapi import APIRouter, Form, UploadFile
from pydantic import Field

from mudline.api.access import Engineer
from mudline.api.admission import takes_up_to
from mudline.api.dependencies import Db
from mudline.api.heavy import heavy
from mudline.api.survey_steps import (
    FORM,
    ProgressQuery,
    StoredSurvey,
    SurveyStep,
    contents,
    in_steps,
)
from mudline.core.document import Model, Name
from mudline.core.errors import InputError
from mudline.core.limits import MAX_CELLS, MAX_FILE_BYTES
from mudline.core.progress import Progress, silent
from mudline.formats.surveys.outlines import read_outlines
from mudline.service.store import records, surveys
from mudline.service.store.access import Access
from mudline.service.store.database import Database
from mudline.service.store.survey_document import KIND, Corner
from mudline.service.surveys import outlining
from mudline.service.surveys.opened import Opened
from mudline.terrain.outline import Outline

router = APIRouter(tags=["surveys"])


class OutlineFiles(Model):
    file: list[UploadFile] = Field(min_length=1, max_length=10)
    """GeoJSON, KML or a shapefile."""
    cell: Name | None = None
    """The cell to outline. Unless set, each outline goes to the cell of its name."""
    feature: str | None = None
    """Which of several outlines is that cell's, or `all`."""
    member: str | None = Field(None, max_length=500)
    """Which file in a zip archive."""
    only_this_survey: bool = False
    """Unless set, the site's other surveys take the outline too."""


class DrawnOutline(Model):
    cell: Name
    corners: list[Corner] = Field(max_length=2_000)
    """Eastings and northings, as the survey has them. None at all removes the outline."""
    only_this_survey: bool = False


@router.post("/surveys/{id}/outlines", response_model=StoredSurvey | SurveyStep)
@takes_up_to(MAX_FILE_BYTES)
@heavy()
def outline_cells_from_file(
    id: UUID,
    upload: Annotated[OutlineFiles, Form(media_type=FORM)],
    access: Engineer,
    database: Db,
    progress: ProgressQuery = False,
) -> Any:
    """Give cells their outlines. Draw them along the crest, so that it is measured too."""
    opened, cells = _with_cells(database, id, upload.cell)

    def work(_report: Progress) -> StoredSurvey:
        found = read_outlines(contents(upload.file), opened.surface, upload.member)
        chosen = outlining.for_cells(found, cells, upload.cell, upload.feature)
        return _keep_outlines(database, access, id, opened, chosen, upload.only_this_survey)

    return in_steps(work) if progress else work(silent)


@router.put("/surveys/{id}/outline")
@heavy()
def draw_outline(id: UUID, drawn: DrawnOutline, access: Engineer, database: Db) -> StoredSurvey:
    """Give one cell the outline through these corners."""
    opened, _ = _with_cells(database, id, drawn.cell if drawn.corners else None)
    outline = Outline(drawn.cell, shapely.Polygon())
    if len(drawn.corners) > 2:
        outline = Outline.through(np.array(drawn.corners) * opened.surface.frame.unit, drawn.cell)
    if drawn.corners and not outline.shape.intersection(shapely.box(*opened.surface.bounds)).area:
        raise InputError.at("corners", "these enclose no part of the survey; give three or more")
    return _keep_outlines(database, access, id, opened, [outline], drawn.only_this_survey)


def _with_cells(database: Database, id: UUID, cell: str | None) -> tuple[Opened, list[str]]:
    with database.reading() as session:
        record = records.get(session, KIND, id)
        sites = surveys.sites_of(session, record)
        cells = sorted({each["name"] for site in sites for each in site.document["cells"]})
        if cell is not None and cell not in cells:
            raise InputError.at("cell", f"name one of the site's cells: {cells[:MAX_CELLS]}")
        return Opened.of(session, record), cells


def _keep_outlines(
    database: Database,
    access: Access,
    id: UUID,
    source: Opened,
    outlines: list[Outline],
    only_this: bool,
) -> StoredSurvey:
    """Measures each survey outside the write, which would hold up every other on SQLite."""
    with database.reading() as session:
        record = records.get(session, KIND, id)
        ids = [id] if only_this else [each.id for each in surveys.of_site(session, record)]
    changed = {}
    for each in ids:
        with database.reading() as session:
            record = records.get(session, KIND, each)
            version, opened = record.version, Opened.of(session, record)
        placed = [outlining.moved(one, source.document, opened.document) for one in outlines]
        changed[each] = version, outlining.outlined(opened.document, opened.surface, placed)
    note = f"Changed the outline of {', '.join(outline.name for outline in outlines)}"
    with database.writing() as session:
        for each, (version, document) in changed.items():
            record = records.for_change(session, access, KIND, each, version)
            surveys.update(session, access, record, document, note)
        return StoredSurvey.model_validate(records.get(session, KIND, id))
