"""Tells whoever waits for a run where it stands, and why."""

from collections.abc import Sequence
from typing import Literal
from uuid import UUID

from sqlalchemy.orm import Session

from mudline.api.schemas import Schema
from mudline.service.store import turns
from mudline.service.store.tables import Job

Cause = Literal["no_worker", "long_runs", "runs_ahead", "starting"]


class Waiting(Schema):
    place: int
    """Its place in line, from 1. Users take turns, so another's later run may pass it."""
    cause: Cause
    message: str
    """The same in words."""


def explain_waits(session: Session, found: Sequence[Job]) -> dict[UUID, Waiting]:
    """For the queued runs, and for those that have begun if no worker is left to go on."""
    if not (unfinished := [job for job in found if job.finished_at is None]):
        return {}
    load = turns.load(session)
    queued = [job for job in unfinished if job.status == "queued"]
    places = turns.places(session, queued) if queued else {}
    return {
        job.id: _waiting(job, places.get(job.id, 1), load)
        for job in (queued if load.workers else unfinished)
    }


def _waiting(job: Job, place: int, load: turns.Load) -> Waiting:
    ahead = "1 run is" if place == 2 else f"{place - 1:,} runs are"
    line = "It is next in line." if place == 1 else f"{ahead} ahead of it."
    cause: Cause
    if not load.workers:
        cause = "no_worker"
        why = "No worker is running. Unless the server has just started, tell its administrator."
    elif (job.is_long or job.batch_id) and load.held_by_long == load.workers:
        cause = "long_runs"
        own = (job.created_by, job.kind) in load.long
        why = f"Long runs{', its owner’s among them,' if own else ''} hold every worker."
    elif place > 1:
        cause, why = "runs_ahead", "Users and batches take turns."
    else:
        cause, why = "starting", "It starts as soon as a worker is free."
    return Waiting(place=place, cause=cause, message=f"{line} {why}")
