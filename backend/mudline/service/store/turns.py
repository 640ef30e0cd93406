"""Whose turn it is.

Users take turns, and each user's lanes take turns within the user's. A lane is a batch, the parts
of one run, or a user's single runs of one kind from their pages or from their scripts. Whoever was
served longest ago is next, which the jobs' own start times tell, so workers share no counter.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple
from uuid import UUID

from sqlalchemy import ScalarSelect, Select, func, select
from sqlalchemy.orm import Session, aliased

from mudline.service.store import presence
from mudline.service.store.access import Caller
from mudline.service.store.tables import Job, now

HEAD_START = timedelta(seconds=1.2)
"""For so long a job is left to an idle worker, which gives it a whole core."""
_RESTED = timedelta(seconds=1)
_NEVER = datetime.min.replace(tzinfo=UTC)
_SINGLE = "runs "


def lane_of_single(caller: Caller, kind: str) -> str:
    return f"{_SINGLE}{caller.name} {'page' if caller.in_browser else 'script'} {kind}"


class Line(NamedTuple):
    """Those of a lane's waiting jobs that are known to be long, or those that are not."""

    user: str
    lane: str
    kind: str
    is_long: bool
    length: int
    since: datetime
    user_served: datetime | None
    lane_served: datetime | None

    @property
    def is_lone(self) -> bool:
        """One run by itself, which somebody is probably watching. It passes every backlog."""
        rested = (self.lane_served or _NEVER) < now() - _RESTED
        return self.lane.startswith(_SINGLE) and self.length == 1 and rested and not self.is_long

    def first(self, *, newest: bool = False) -> Select[UUID]:
        query = select(Job.id).filter_by(status="queued", lane=self.lane, is_long=self.is_long)
        return query.order_by(Job.turn.desc() if newest else Job.turn, Job.created_at).limit(1)


def _last_start(column: str) -> ScalarSelect[Any]:
    served = aliased(Job)
    same = getattr(served, column) == getattr(Job, column)
    return select(func.max(served.started_at)).where(same).scalar_subquery()


_LINE = (Job.created_by, Job.lane, Job.kind, Job.is_long)
_LINES = (
    select(*_LINE, func.count(), func.min(Job.created_at))
    .add_columns(_last_start("created_by"), _last_start("lane"))
    .where(Job.status == "queued")
    .group_by(*_LINE)
)
_IN_HAND = select(Job.id, Job.worker_id, *_LINE).where(
    Job.status == "running", Job.lease_expires_at.is_not(None)
)


def lines(session: Session) -> list[Line]:
    """All that wait, in the order in which they are to be served."""

    def order(line: Line) -> tuple[object, ...]:
        rank = 2 if not line.is_lone else 0 if line.kind == "forecast" else 1
        return rank, line.user_served or _NEVER, line.lane_served or _NEVER, line.since

    return sorted((Line(*row) for row in session.connection().execute(_LINES)), key=order)


@dataclass(frozen=True)
class Load:
    """What the workers have in hand."""

    workers: int
    idle: int
    held_by_long: int
    """Workers with a long job."""
    lanes: set[str]
    running: set[tuple[str, str]]
    """The user and kind of each job."""
    long: set[tuple[str, str]]
    """The same of each long job."""

    def owes_a_seat(self, user: str, kind: str) -> bool:
        """Whether a long job should share a busy worker: each user may have one of a kind going."""
        return not self.idle and (user, kind) not in self.long


def load(session: Session) -> Load:
    workers = {worker.id for worker in presence.present(session)}
    running = session.connection().execute(_IN_HAND).all()
    long = [job for job in running if job.is_long]
    return Load(
        workers=len(workers),
        idle=len(workers - {job.worker_id for job in running}),
        held_by_long=len(workers & {job.worker_id for job in long}),
        lanes={job.lane for job in running},
        running={(job.created_by, job.kind) for job in running},
        long={(job.created_by, job.kind) for job in long},
    )


def for_idle_worker(session: Session) -> list[Select[UUID]]:
    """Queries for the job to take next, best first."""
    return [line.first() for line in lines(session)]


def for_busy_worker(session: Session, *, has_seat: bool) -> list[Select[UUID]]:
    """The same for a worker that is held up: jobs that may be short, or are owed a seat."""
    if not (waiting := lines(session)):
        return []
    busy = load(session)
    set_aside = {line.lane for line in waiting if line.is_long}

    def is_wanted(line: Line) -> bool:
        if line.is_long:
            return has_seat and not busy.idle and (line.user, line.kind) not in busy.running
        # The jobs of a batch, or the parts of a run, are alike, so trying one is enough.
        return line.lane.startswith(_SINGLE) or line.lane not in busy.lanes | set_aside

    old_enough = [Job.created_at < now() - HEAD_START] if busy.idle else []
    # Where a lane's earlier runs proved long, its newest is the likeliest to be a short one.
    return [
        line.first(newest=not line.is_long and line.lane in set_aside).where(*old_enough)
        for line in filter(is_wanted, waiting)
    ]


def places(session: Session, queued: Sequence[Job]) -> dict[UUID, int]:
    """Where each job stands if nothing more is queued, from 1."""
    waiting = lines(session)
    lone = [line.lane for line in waiting if line.is_lone]
    users: Counter[str] = Counter()
    lanes: dict[str, Counter[str]] = {}
    for line in waiting:
        if line.lane not in lone:
            users[line.user] += line.length
            lanes.setdefault(line.user, Counter())[line.lane] += line.length
    last = {job.lane: job.turn for job in sorted(queued, key=lambda job: job.turn)}
    in_order = select(Job.turn).filter_by(status="queued").order_by(Job.turn)
    earlier = {
        lane: session.scalars(in_order.where(Job.lane == lane, Job.turn < turn)).all()
        for lane, turn in last.items()
    }

    def ahead_of(job: Job) -> int:
        if job.lane in lone:
            return lone.index(job.lane)
        own_lanes = lanes.get(job.created_by, Counter())
        own = _served_before(own_lanes, job.lane, bisect_left(earlier[job.lane], job.turn))
        return len(lone) + _served_before(users, job.created_by, own)

    return {job.id: 1 + ahead_of(job) for job in queued}


def _served_before(lengths: Counter[str], ours: str, rounds: int) -> int:
    """Of queues that take turns in this order, the jobs served before ours has had so many."""
    count, extra = 0, 1
    for name, length in lengths.items():
        extra = 0 if name == ours else extra
        count += min(length, rounds + extra)
    return count
