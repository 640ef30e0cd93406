"""A site's surveys. Each gives the site a reading for every outlined cell, until it is deleted."""

import math
from collections.abc import Sequence
from uuid import UUID

from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from mudline.core.units import UnitSystem
from mudline.scenario import Site
from mudline.scenario.readings import Reading
from mudline.service.store import records, scenarios
from mudline.service.store.access import Access
from mudline.service.store.errors import NotFound
from mudline.service.store.parts import SiteDocument
from mudline.service.store.survey_document import KIND, SurveyDocument
from mudline.service.store.tables import Record, StoredSurface


def document_of(record: Record) -> SurveyDocument:
    return SurveyDocument.parse(record.document, record.name)


def of_site(session: Session, site: Record) -> list[Record]:
    """Oldest first. `site` may also be one of its surveys."""
    query = select(Record).filter_by(
        project_id=site.project_id, kind=KIND, site_id=site.site_id or site.id, deleted_at=None
    )
    return sorted(session.scalars(query), key=lambda r: (r.document["surveyed_on"], r.created_at))


def one_of_site(session: Session, site: Record, survey_id: UUID) -> Record:
    for record in of_site(session, site):
        if record.id == survey_id:
            return record
    raise NotFound(f"This site has no survey {survey_id}.")


def sites_of(session: Session, survey: Record) -> Sequence[Record]:
    """The site that it was added to, and the copies of that."""
    query = select(Record).filter_by(project_id=survey.project_id, kind="site", deleted_at=None)
    family = or_(Record.id == survey.site_id, Record.site_id == survey.site_id)
    return session.scalars(query.where(family)).all()


def packed_surface(session: Session, project_id: UUID, digest: str) -> bytes:
    return session.get_one(StoredSurface, (project_id, digest)).packed


def create(
    session: Session, access: Access, site: Record, survey: SurveyDocument, packed: bytes
) -> Record:
    key = {"project_id": access.project_id, "digest": survey.surface}
    if not session.scalar(select(StoredSurface.digest).filter_by(**key)):
        session.add(StoredSurface(packed=packed, **key))
    record = records.new(access, KIND)
    record.site_id = site.site_id or site.id
    scenarios.fill(record, survey)
    records.add_version(session, access, record, survey)
    _replace_readings(session, access, record, None, survey)
    return record


def update(
    session: Session, access: Access, record: Record, survey: SurveyDocument, note: str
) -> None:
    if (before := document_of(record)) != survey:
        scenarios.fill(record, survey)
        records.add_version(session, access, record, survey, note=note)
        _replace_readings(session, access, record, before, survey)


def delete(session: Session, access: Access, record: Record) -> None:
    scenarios.delete(session, access, record)
    _replace_readings(session, access, record, document_of(record), None)


def restore(session: Session, access: Access, record: Record) -> None:
    if record.deleted_at:
        scenarios.restore(session, access, record)
        _replace_readings(session, access, record, None, document_of(record))


def readings_of(survey: SurveyDocument | None, site: Site, units: UnitSystem) -> list[Reading]:
    if survey is None:
        return []
    cells = {cell.name for cell in site.cells}
    return [
        Reading(time=survey.surveyed_on, cell=each.cell, surface_elevation=round(each.reading, 3))
        for each in survey.in_units(units).outlines
        if each.reading is not None and each.cell in cells
    ]


def is_among(reading: Reading, others: Sequence[Reading]) -> bool:
    """Allowing for the rounding that a change of units brings."""
    level = reading.surface_elevation
    return level is not None and any(
        other.but(surface_elevation=level) == reading
        and math.isclose(other.surface_elevation or 0, level, abs_tol=0.003)
        for other in others
    )


def _replace_readings(
    session: Session,
    access: Access,
    record: Record,
    before: SurveyDocument | None,
    after: SurveyDocument | None,
) -> None:
    """A reading that a user has edited or removed is left as they have it."""
    for stored in sites_of(session, record):
        site = SiteDocument.parse(stored.document)
        old, new = (readings_of(each, site, site.units) for each in (before, after))
        declined = {each.cell for each in old if not is_among(each, site.readings)}
        kept = [each for each in site.readings if is_among(each, new) or not is_among(each, old)]
        added = [each for each in new if each.cell not in declined and not is_among(each, kept)]
        changed = SiteDocument.parse(site.but(readings=kept + added).model_dump())
        scenarios.update_part(session, access, stored, changed)
