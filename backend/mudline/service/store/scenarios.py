"""Takes a scenario apart into shared records, and puts it together again.

Every stored scenario is valid: a change to a shared record that would break one is refused. Any
other change to a shared record is also a new version of each scenario that uses it.
"""

from collections.abc import Mapping, Sequence
from typing import Any, cast

from sqlalchemy.orm import Session

from mudline.core.document import Document
from mudline.core.errors import InputError
from mudline.core.fields import phrase
from mudline.core.fingerprint import fingerprint, rounded
from mudline.core.units import UnitSystem
from mudline.scenario import Scenario
from mudline.service.store import records, sign_offs
from mudline.service.store.access import Access
from mudline.service.store.errors import Conflict
from mudline.service.store.parts import PARTS, Part
from mudline.service.store.survey_document import SurveyDocument
from mudline.service.store.tables import Action, Adoption, Link, Record

KIND = "scenario"
MODELS: dict[str, type[Document]] = {
    KIND: Scenario,
    **{kind: part.model for kind, part in PARTS.items()},
    "survey": SurveyDocument,
}
_PART_FIELDS = {part.field for part in PARTS.values()}


def linked_records(record: Record) -> list[Record]:
    return [link.record for link in record.links]


def assemble(record: Record) -> Scenario:
    """The stored scenario as one self-contained document."""
    return _assemble(record.document, linked_records(record))


def read_part(record: Record, units: UnitSystem | None = None) -> Document:
    document = PARTS[record.kind].model.parse(record.document, record.name)
    return document.in_units(units or document.units)


def create(
    session: Session,
    access: Access,
    scenario: Scenario,
    note: str = "",
    shareable: Sequence[Record] = (),
) -> Record:
    """Store a scenario. Each part becomes a new record, unless one of `shareable` equals it."""
    linked = _records_for(session, access, scenario, shareable)
    return _save(session, access, records.new(access, KIND), _own_fields(scenario), linked, note)


def compose(
    session: Session, access: Access, fields: Mapping[str, Any], linked: Sequence[Record]
) -> Record:
    """Store a scenario made of its own `fields` and existing records."""
    if misplaced := sorted(_PART_FIELDS & fields.keys()):
        raise InputError.at(misplaced[0], "this comes from the links; leave it out of the fields")
    return _save(session, access, records.new(access, KIND), fields, linked)


def relink(session: Session, access: Access, record: Record, linked: Sequence[Record]) -> None:
    _save(session, access, record, record.document, linked, "Linked to other records")


def update(
    session: Session, access: Access, record: Record, scenario: Scenario, *, detach: bool = False
) -> None:
    """Make the stored scenario equal `scenario`, writing only the records that differ.

    With `detach`, a differing record that other scenarios use is copied instead of changed.
    """
    before = linked_records(record)
    linked, revised = [], []
    for part in PARTS.values():
        old = [shared for shared in before if shared.kind == part.kind]
        documents = _documents(scenario, part)
        for document, shared in zip(documents, _match(session, part, documents, old), strict=True):
            if shared is not None and _holds(shared, document):
                linked.append(shared)
            elif shared is None or (detach and len(records.users_of(session, shared)) > 1):
                linked.append(_copy_part(session, access, part, document, old))
            else:
                linked.append(_save_part(session, access, shared, document))
                revised.append(shared)
    fields = _own_fields(scenario)
    if revised or linked != before or fields != _own_fields(assemble(record)):
        note = _difference(_plain(_last_saved(session, record).in_units(scenario.units)), scenario)
        _save(session, access, record, fields, linked, note)
    _pass_on(session, access, revised, except_to=record)


def create_part(session: Session, access: Access, kind: str, document: Document) -> Record:
    return _save_part(session, access, records.new(access, kind), document)


def update_part(session: Session, access: Access, record: Record, document: Document) -> None:
    """Change a shared record, and so every scenario that uses it."""
    if _plain(document) != _plain(read_part(record)):
        _pass_on(session, access, [_save_part(session, access, record, document)])


def delete(session: Session, access: Access, record: Record) -> None:
    """Hide a record of any kind. Its history, and a scenario's runs and parts, stay."""
    records.check_unused(session, record)
    if session.get(Adoption, record.id):
        raise Conflict(
            f"'{record.name}' is its site's adopted plan. Adopt another first, or withdraw it."
        )
    sign_offs.check_deletable(session, record)
    records.add_version(session, access, record, _last_saved(session, record), "deleted")


def restore(session: Session, access: Access, record: Record) -> None:
    """Bring a record back as it was. A scenario gets copies of the parts changed since."""
    if not record.deleted_at:
        return
    saved = _last_saved(session, record)
    if not isinstance(saved, Scenario):
        records.add_version(session, access, record, saved, "restored")
        return
    linked = _records_for(session, access, saved, linked_records(record))
    for shared in linked:
        restore(session, access, shared)
    _save(session, access, record, record.document, linked, action="restored")


def fill(record: Record, whole: Document) -> None:
    """Set the columns that hold the record's document."""
    if isinstance(whole, Scenario):
        record.document, record.digest = _own_fields(whole), fingerprint(whole)
        _note_readings(record, whole)
    else:
        record.document = _plain(whole)


def _note_readings(record: Record, scenario: Scenario) -> None:
    """`scenario` is the one that has the record's digest."""
    known = record.without_readings or {}
    if scenario.site.readings and record.digest and record.digest not in known:
        bare = scenario.but_unchecked(site=scenario.site.but(readings=[]))
        record.without_readings = known | {record.digest: fingerprint(bare)}


def is_sound(record: Record) -> bool:
    """Whether a scenario's links make it whole. Only one that came from outside can fail this."""
    linked = linked_records(record)
    try:
        assemble(record)
    except InputError:
        return False
    kinds = [shared.kind for shared in linked if not shared.deleted_at]
    return len(kinds) == len(linked) and kinds.count("site") == kinds.count("schedule") == 1


def _save(
    session: Session,
    access: Access,
    record: Record,
    fields: Mapping[str, Any],
    linked: Sequence[Record],
    note: str = "",
    action: Action | None = None,
) -> Record:
    whole = _assemble(fields, linked)
    if record.version and record.without_readings is None:  # it may be from release 0.1.0
        record.without_readings = {}
        _note_readings(record, cast(Scenario, _last_saved(session, record)))
    if linked != linked_records(record):
        record.links = [Link(position=at, record=shared) for at, shared in enumerate(linked)]
    fill(record, whole)
    records.add_version(session, access, record, whole, action, note)
    return record


def _save_part(session: Session, access: Access, record: Record, document: Document) -> Record:
    note = (
        _difference(_plain(read_part(record, document.units)), document) if record.version else ""
    )
    fill(record, document)
    records.add_version(session, access, record, document, note=note)
    return record


def _pass_on(
    session: Session, access: Access, revised: Sequence[Record], except_to: Record | None = None
) -> None:
    causes = {user: shared for shared in revised for user in records.users_of(session, shared)}
    for user, shared in causes.items():
        if user is except_to:
            continue
        note = f"Through the shared {shared.kind} '{shared.name}'"
        try:
            _save(session, access, user, user.document, linked_records(user), note)
        except InputError as error:
            raise Conflict(
                f"This change would break the scenario '{user.name}', which shares the record "
                f"({error}). Change that scenario first, or edit a copy."
            ) from None


def _last_saved(session: Session, record: Record) -> Document:
    return MODELS[record.kind].model_validate_json(
        records.snapshot(session, record, record.version)
    )


def _difference(before: dict[str, Any], document: Document) -> str:
    before, after = rounded(before), rounded(_plain(document))
    changed = [phrase(type(document), name) for name in after if after[name] != before[name]]
    return f"Changed {', '.join(changed or ['units'])}"


def _records_for(
    session: Session, access: Access, scenario: Scenario, shareable: Sequence[Record]
) -> list[Record]:
    return [
        next((old for old in shareable if old.kind == part.kind and _holds(old, document)), None)
        or _copy_part(session, access, part, document, shareable)
        for part in PARTS.values()
        for document in _documents(scenario, part)
    ]


def _copy_part(
    session: Session, access: Access, part: Part, document: Document, sources: Sequence[Record]
) -> Record:
    """A changed copy of a site is still the same ground, so it keeps the surveys."""
    record = records.new(access, part.kind)
    if part.kind == "site":
        record.site_id = next((s.site_id or s.id for s in sources if s.kind == "site"), None)
    return _save_part(session, access, record, document)


def _holds(record: Record, document: Document) -> bool:
    return bool(rounded(_plain(read_part(record, document.units))) == rounded(_plain(document)))


def _plain(document: Document) -> dict[str, Any]:
    return document.model_dump(mode="json")


def _own_fields(scenario: Scenario) -> dict[str, Any]:
    return scenario.model_dump(mode="json", exclude=_PART_FIELDS)


def _documents(scenario: Scenario, part: Part) -> list[Document]:
    value = getattr(scenario, part.field)
    items = filter(None, value if part.many else [value])
    return [part.model.parse({"units": scenario.units, **_plain(item)}) for item in items]


def _assemble(fields: Mapping[str, Any], linked: Sequence[Record]) -> Scenario:
    data = dict(fields)
    units: UnitSystem = "us" if fields.get("units") == "us" else "si"
    for record in linked:
        part = PARTS[record.kind]
        value = read_part(record, units).model_dump(mode="json", exclude={"units"})
        data[part.field] = [*data.get(part.field, []), value] if part.many else value
    return Scenario.parse(data)


def _match(
    session: Session, part: Part, documents: list[Document], old: list[Record]
) -> list[Record | None]:
    """The record that each document is a version of, or None for a new one."""
    if not part.many:
        return [old[0] if old else None for _ in documents]
    by_name = {record.name: record for record in old}
    names = [dict(document)["name"] for document in documents]
    # A new name in an old one's place is a renaming, unless other scenarios rely on the old one.
    renamed = {
        position: record
        for position, record in enumerate(old)
        if record.name not in names and len(records.users_of(session, record)) == 1
    }
    return [by_name.get(name) or renamed.get(position) for position, name in enumerate(names)]
