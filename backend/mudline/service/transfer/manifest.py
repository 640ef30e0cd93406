"""The project file's layout: a ZIP archive of JSON documents, listed in `project.json`.

Accounts and members belong to a server, so the file holds only the names of authors.
"""

from datetime import UTC, datetime
from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import AfterValidator, AwareDatetime, ConfigDict, Field, JsonValue, model_validator

from mudline.core import limits
from mudline.core.document import Model, Name, Text
from mudline.service.store.survey_document import Digest
from mudline.service.store.tables import Action

MANIFEST = "project.json"
FORMAT_VERSION = 3
"""Version 2 adds surveys, and 3 decisions. A file has the lowest version that holds its project."""
SUFFIX = "mudline"


def _in_utc(time: datetime) -> datetime:
    if not 2000 <= time.year <= 9000:
        raise ValueError("this is not a time at which Mudline was used")
    return time.astimezone(UTC)


Time = Annotated[AwareDatetime, AfterValidator(_in_utc)]
Count = Annotated[int, Field(ge=0, le=10**9)]
Label = Annotated[Name, Field(max_length=40)]
SignedName = Text
"""A full name with its account may be longer than a `Name`."""


class Entry(Model):
    """Its fields are named as the table's columns are."""

    model_config = ConfigDict(from_attributes=True)


class RevisionEntry(Entry):
    action: Action
    author: Name
    made_at: Time
    note: Text


class RecordEntry(Entry):
    id: UUID
    kind: Label
    links: list[UUID]
    revisions: list[RevisionEntry] = Field(min_length=1)
    """From version 1 on."""
    site_id: UUID | None = None


class BatchEntry(Entry):
    id: UUID
    kind: Label
    scenario_id: UUID | None
    created_at: Time
    created_by: Name


class RunEntry(BatchEntry):
    batch_id: UUID | None
    position: Count
    status: Literal["succeeded", "failed", "cancelled"]
    error: str | None = Field(pattern=r"^[^\x00]*$")
    attempt: Count
    engine_version: Label | None
    started_at: Time | None
    finished_at: Time
    sources: dict[UUID, Name]
    changes: dict[str, JsonValue] | None


class AdoptionEntry(Entry):
    scenario_id: UUID
    run_id: UUID | None
    digest: Digest
    is_example: bool
    adopted_by: Name
    adopted_at: Time


class SignOffEntry(Entry):
    run_id: UUID
    parts: dict[Label, list[UUID]]
    runner_name: SignedName
    checked_by: Name
    checker_name: SignedName
    checked_at: Time
    approved_by: Name | None
    approver_name: SignedName | None
    approved_at: Time | None
    withdrawn_by: Name | None
    withdrawer_name: SignedName | None
    withdrawn_at: Time | None
    reason: Text


class Manifest(Model):
    format_version: int
    written_by: str
    """The version of Mudline."""
    name: Name
    description: Text
    records: list[RecordEntry]
    batches: list[BatchEntry]
    runs: list[RunEntry]
    surfaces: list[Digest] = []
    adoptions: list[AdoptionEntry] = []
    sign_offs: list[SignOffEntry] = []

    @model_validator(mode="after")
    def _check_references(self) -> Self:
        ids = [entry.id for entries in (self.records, self.batches, self.runs) for entry in entries]
        scenarios = {record.id for record in self.records if record.kind == "scenario"}
        parts = {record.id for record in self.records if record.kind not in ("scenario", "survey")}
        surveys = {record.id for record in self.records if record.kind == "survey"}
        sites = {record.id for record in self.records if record.kind == "site"}
        live = {r.id for r in self.records if r.revisions[-1].action != "deleted"}
        adopted = {adoption.scenario_id for adoption in self.adoptions}
        runs = {(run.scenario_id, run.id) for run in self.runs}
        if not (
            len(ids) == len(set(ids))
            and all(parts.issuperset(r.links) for r in self.records)
            and all(r.site_id in sites for r in self.records if r.site_id or r.kind == "survey")
            and len(self.surfaces) == len(set(self.surfaces))
            and all(r.id in scenarios for r in self.records if r.links)
            and len(adopted & scenarios & live) == len(self.adoptions)
            and all((a.scenario_id, a.run_id) in runs for a in self.adoptions if a.run_id)
            and {each.run_id for each in self.sign_offs} <= {run.id for run in self.runs}
            and all((scenarios | surveys).issuperset(run.sources) for run in self.runs)
            and {e.scenario_id for e in (*self.batches, *self.runs)} <= {None, *scenarios}
            and {run.batch_id for run in self.runs} <= {None, *(b.id for b in self.batches)}
        ):
            raise ValueError("an id is repeated, or refers to nothing in the file")
        return self


def may_unzip(part: int, in_all: int, file_size: int) -> bool:
    """Whether a compressed part this large, in a file that unzips to so much, is no ZIP bomb."""
    allowed = limits.MAX_PROJECT_UNZIPPED_BYTES + limits.MAX_PROJECT_UNZIPPED_RATIO * file_size
    return part <= limits.MAX_PROJECT_ENTRY_BYTES and in_all <= allowed


def revision_path(record_id: UUID, version: int) -> str:
    return f"records/{record_id}/{version}.json"


def surface_path(digest: str) -> str:
    return f"surfaces/{digest}.zip"


def run_path(run_id: UUID, what: Literal["input", "result"]) -> str:
    return f"runs/{run_id}/{what}.json"
