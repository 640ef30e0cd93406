"""Freezes a run's input into a job, and reads it and its result back.

A job is made outside any transaction, since checking an input takes time. `store.jobs` queues it.
"""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Any

from mudline.core.document import Document
from mudline.core.errors import InputError
from mudline.core.fingerprint import fingerprint
from mudline.presentation.report.record import scenarios_in
from mudline.scenario import Scenario
from mudline.service.store import scenarios
from mudline.service.store.errors import Conflict
from mudline.service.store.tables import Job, Record
from mudline.studies.kinds import kind_named
from mudline.studies.study_input import study_input

_NO_MATCH = "0" * 64
"""In place of a scenario's digest, it makes a run out of date."""


def job_for(kind_name: str, data: Mapping[str, Any], changes: dict[str, Any] | None = None) -> Job:
    """A run of a self-contained input, with `changes` made to it by path."""
    job = _freeze(kind_name, study_input(kind_named(kind_name), data, changes or {}))
    job.changes = changes
    return job


def job_on_scenarios(kind_name: str, stored: Sequence[Record], options: Mapping[str, Any]) -> Job:
    """A run of stored scenarios as they stand now. `options` are the input's other fields."""
    kind = kind_named(kind_name)
    if not (kind.takes_scenario or kind.takes_scenarios):
        raise InputError.at("kind", f"'{kind.name}' takes no scenario; post its input to /runs")
    if any(kind.input is Scenario or name.startswith("scenario") for name in options):
        raise InputError.at("options", "these cannot change the scenario; edit it, or use a batch")
    job = _freeze(kind.name, study_input(kind, list(map(scenarios.assemble, stored)), options))
    job.sources = {str(record.id): record.digest for record in stored}
    if kind.takes_scenario:
        job.scenario_id = stored[0].id
    return job


def repeat_of(earlier: Job) -> Job:
    """A run of another's frozen input, whatever has become of its scenario."""
    job = job_beside(earlier, earlier.kind, input_of(earlier))
    job.changes = earlier.changes
    return job


def job_beside(earlier: Job, kind_name: str, given: Document) -> Job:
    """A run of `given`, which holds the same scenarios as the `earlier` run's input."""
    job = _freeze(kind_name, given)
    job.scenario_id, job.sources = earlier.scenario_id, earlier.sources
    if earlier.input_digest is None:
        # It was imported, and its file may pass off any input as that of a stored scenario.
        held = {fingerprint(scenario) for scenario in scenarios_in(given)}
        job.sources = {
            id: each if each in held else _NO_MATCH for id, each in earlier.sources.items()
        }
    return job


def input_of(job: Job) -> Document:
    model: type[Document] = kind_named(job.kind).input
    return model.model_validate_json(job.input)


def result_of(job: Job) -> Document:
    if job.result is None:
        raise Conflict(
            f"The run has no result: its status is {job.status}. {job.error or ''}".strip()
        )
    model: type[Document] = kind_named(job.kind).result
    return model.model_validate_json(job.result)


def _freeze(kind_name: str, document: Document) -> Job:
    snapshot = document.model_dump_json()
    digest = hashlib.sha256(snapshot.encode()).hexdigest()
    return Job(kind=kind_name, input=snapshot, input_digest=digest, sources={})
