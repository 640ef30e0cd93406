"""Takes a scenario apart into shared records, and puts it together again.

Every stored scenario is valid: a change to a shared record that would break one is refused.
"""

import hashlib
import json
from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy.orm import Session

from mudline.document import Document
from mudline.errors import InputError
from mudline.scenario import Scenario
from mudline.store import records
from mudline.store.errors import Conflict
from mudline.store.parts import PARTS, Part
from mudline.store.tables import Record
from mudline.units import UnitSystem

KIND = "scenario"
_PART_FIELDS = {part.field for part in PARTS.values()}


def linked_records(record: Record) -> list[Record]:
    return [link.record for link in record.links]


def assemble(record: Record) -> Scenario:
    """The stored scenario as one self-contained document."""
    return _assemble(record.document, linked_records(record))


def read_part(record: Record, units: UnitSystem | None = None) -> Document:
    document = PARTS[record.kind].model.parse(record.document, record.name)
    return document.in_units(units or document.units)


def create(session: Session, scenario: Scenario) -> Record:
    """Store a scenario with a new record for each of its parts."""
    linked = [
        records.add(session, part.kind, document)
        for part in PARTS.values()
        for document in _documents(scenario, part)
    ]
    return records.add(session, KIND, _own_fields(scenario), linked)


def compose(session: Session, fields: Mapping[str, Any], linked: Sequence[Record]) -> Record:
    """Store a scenario made of its own `fields` and existing records."""
    if misplaced := sorted(_PART_FIELDS & fields.keys()):
        raise InputError.at(misplaced[0], "this comes from the links; leave it out of the fields")
    return records.add(session, KIND, _own_fields(_assemble(fields, linked)), linked)


def relink(session: Session, record: Record, linked: Sequence[Record]) -> None:
    _assemble(record.document, linked)
    records.revise(session, record, record.document, linked)


def update(session: Session, record: Record, scenario: Scenario) -> None:
    """Make the stored scenario equal `scenario`, writing only the records that differ."""
    before = linked_records(record)
    linked, revised = [], []
    for part in PARTS.values():
        old = [shared for shared in before if shared.kind == part.kind]
        documents = _documents(scenario, part)
        for document, shared in zip(documents, _match(session, part, documents, old), strict=True):
            if shared is None:
                shared = records.add(session, part.kind, document)
            elif _rounded(_plain(read_part(shared, scenario.units))) != _rounded(document):
                records.revise(session, shared, document)
                revised.append(shared)
            linked.append(shared)
    fields = _own_fields(scenario)
    if revised or linked != before or fields != record.document:
        records.revise(session, record, fields, linked)
    _check_users(session, revised)


def update_part(session: Session, record: Record, document: Document) -> None:
    """Change a shared record, and so every scenario that uses it."""
    if _plain(document) != record.document:
        records.revise(session, record, _plain(document))
        _check_users(session, [record])


def digest(scenario: Scenario) -> str:
    """A fingerprint of what the results depend on. It ignores the title and the unit system."""
    plain = scenario.in_units("si").model_dump(
        mode="json", exclude={"name", "description"}, exclude_defaults=True
    )
    return hashlib.sha256(json.dumps(_rounded(plain), sort_keys=True).encode()).hexdigest()


def _rounded(plain: dict[str, Any]) -> Any:
    """Without the last digits, which a trip through the other unit system may change."""
    return json.loads(json.dumps(plain), parse_float=lambda text: float(f"{float(text):.11g}"))


def _plain(document: Document) -> dict[str, Any]:
    return document.model_dump(mode="json")


def _own_fields(scenario: Scenario) -> dict[str, Any]:
    return scenario.model_dump(mode="json", exclude=_PART_FIELDS)


def _documents(scenario: Scenario, part: Part) -> list[dict[str, Any]]:
    value = getattr(scenario, part.field)
    items = value if part.many else [value]
    return [{"units": scenario.units, **_plain(item)} for item in items if item is not None]


def _assemble(fields: Mapping[str, Any], linked: Sequence[Record]) -> Scenario:
    data = dict(fields)
    units: UnitSystem = "us" if fields.get("units") == "us" else "si"
    for record in linked:
        part = PARTS[record.kind]
        value = read_part(record, units).model_dump(mode="json", exclude={"units"})
        data[part.field] = [*data.get(part.field, []), value] if part.many else value
    return Scenario.parse(data)


def _match(
    session: Session, part: Part, documents: list[dict[str, Any]], old: list[Record]
) -> list[Record | None]:
    """The record that each document is a version of, or None for a new one."""
    if not part.many:
        return [old[0] if old else None for _ in documents]
    by_name = {record.name: record for record in old}
    names = {document["name"] for document in documents}
    # A new name in an old one's place is a renaming, unless other scenarios rely on the old one.
    renamed = {
        position: record
        for position, record in enumerate(old)
        if record.name not in names and len(records.users_of(session, record)) == 1
    }
    return [by_name.get(d["name"]) or renamed.get(position) for position, d in enumerate(documents)]


def _check_users(session: Session, revised: Sequence[Record]) -> None:
    for user in {user for shared in revised for user in records.users_of(session, shared)}:
        try:
            assemble(user)
        except InputError as error:
            raise Conflict(
                f"This change would break the scenario '{user.name}', which shares the record "
                f"({error}). Change that scenario first, or edit a copy."
            ) from None
