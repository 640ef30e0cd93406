"""Freezes a run's input into a job, and reads it and its result back."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy.orm import Session

from mudline.document import Document
from mudline.errors import InputError
from mudline.jobs.kinds import kind_named
from mudline.scenario import Scenario
from mudline.store import jobs, scenarios
from mudline.store.errors import Conflict
from mudline.store.tables import Job, Record


def submit(session: Session, kind_name: str, data: Mapping[str, Any]) -> Job:
    """Queue a run of a self-contained input."""
    kind = kind_named(kind_name)
    return jobs.add(session, kind.name, kind.input.parse(data).model_dump_json())


def submit_scenario(
    session: Session, kind_name: str, record: Record, options: Mapping[str, Any]
) -> Job:
    """Queue a run of a stored scenario as it stands now. `options` are the input's other fields."""
    kind = kind_named(kind_name)
    if not kind.takes_scenario:
        raise InputError.at("kind", f"'{kind.name}' takes no scenario; post its input to /runs")
    scenario = scenarios.assemble(record)
    document: Document = scenario
    if kind.input is not Scenario:
        plain = scenario.model_dump(mode="json")
        document = kind.input.parse({"units": scenario.units, **options, "scenario": plain})
    elif options:
        raise InputError.at("options", f"'{kind.name}' has none; change the scenario instead")
    snapshot = document.model_dump_json()
    return jobs.add(session, kind.name, snapshot, record.id, scenarios.digest(scenario))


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
