"""Whether an imported run gives the same result when it is repeated here."""

import math
from dataclasses import dataclass
from typing import Any, Literal
from uuid import UUID

from sqlalchemy.orm import Session

from mudline.core.units import UnitSystem
from mudline.service.jobs.submit import input_of, result_of
from mudline.service.store.tables import ImportedRun, Job
from mudline.studies.kinds import kind_named

_SAME = 1e-6


@dataclass(frozen=True)
class Repetition:
    run_id: UUID
    """The repeat."""
    outcome: Literal["same", "same_answer", "different"]
    """`same_answer`: the verdict and the main figures agree, but not every number behind them."""
    message: str


def repetition(session: Session, imported: Job, units: UnitSystem | None) -> Repetition | None:
    """None unless the run was imported with a result, and its newest repeat has succeeded."""
    mark = session.get(ImportedRun, imported.id)
    repeat = session.get(Job, mark.repeated_as) if mark and mark.repeated_as else None
    if repeat is None or not imported.status == repeat.status == "succeeded":
        return None
    claimed, found = result_of(imported), result_of(repeat)
    if _agree(*(each.model_dump(exclude={"engine_version"}) for each in (claimed, found))):
        return Repetition(repeat.id, "same", "Repeated here, it gives the same result.")
    given, lay_out = input_of(repeat), kind_named(repeat.kind).sheet
    then, now = (lay_out(given, each, units or given.units) for each in (claimed, found))
    versions = ""
    if imported.engine_version != repeat.engine_version:
        versions = (
            f" The file names Mudline {imported.engine_version}, "
            f"and this is {repeat.engine_version}."
        )
    values = {fact.label: fact.value for fact in now.facts}
    changes = [
        f"{fact.label}: {values[fact.label]} here, and {fact.value} in the file."
        for fact in then.facts
        if values.get(fact.label, fact.value) != fact.value
    ]
    if not changes and then.verdict != now.verdict:
        changes = [f"The file says “{then.verdict}” Here the answer is “{now.verdict}”"]
    if not changes:
        message = "Repeated here, it gives the same answer, but other figures differ."
        return Repetition(repeat.id, "same_answer", message + versions)
    message = f"Repeated here, it gives a different result. {' '.join(changes)}"
    return Repetition(repeat.id, "different", message + versions)


def _agree(first: Any, second: Any) -> bool:
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(_agree(first[k], second[k]) for k in first)
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(_agree, first, second))
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=_SAME, abs_tol=_SAME**2)
    return bool(first == second)
