"""Who is asking, and what their role in a project lets them do."""

from dataclasses import dataclass
from typing import get_args
from uuid import UUID

from sqlalchemy import Select, select, union_all
from sqlalchemy.orm import Session

from mudline.service.store.errors import Forbidden, NotFound
from mudline.service.store.tables import Batch, Job, Member, Project, Record, Role

LAPTOP_USER = "laptop"
_RANK = {role: rank for rank, role in enumerate(get_args(Role))}


@dataclass(frozen=True)
class Caller:
    """A user, or whoever holds the token of a server that has no accounts."""

    name: str = LAPTOP_USER
    user_id: UUID | None = None
    is_admin: bool = True
    credential_id: UUID | None = None
    in_browser: bool = False


@dataclass(frozen=True)
class Access:
    """A caller at work in one project."""

    caller: Caller
    project_id: UUID


def role_in(session: Session, caller: Caller, project_id: UUID) -> Role | None:
    if caller.is_admin:
        return "owner"
    return session.scalar(
        select(Member.role).filter_by(project_id=project_id, user_id=caller.user_id)
    )


def require(
    session: Session, caller: Caller, needed: Role, id: UUID, *, even_deleted: bool = False
) -> Access:
    """Access to the project that is, or holds, `id`. To an outsider it does not exist."""
    holders = union_all(
        select(Project.id).where(Project.id == id),
        *(select(table.project_id).where(table.id == id) for table in (Record, Job, Batch)),
    )
    project = session.scalar(select(Project).where(Project.id.in_(holders)))
    role = role_in(session, caller, project.id) if project else None
    if project is None or role is None or (project.deleted_at and not even_deleted):
        raise NotFound(f"Nothing in your projects has the id {id}.")
    if _RANK[role] < _RANK[needed]:
        raise Forbidden(
            f"This needs the role of {needed} in '{project.name}', and yours is {role}. "
            "Ask one of its owners."
        )
    return Access(caller, project.id)


def visible_projects(caller: Caller, *, deleted: bool = False) -> Select[UUID]:
    """A query for the ids of the projects that the caller may read."""
    query = select(Project.id).where(Project.deleted_at.is_not(None) == deleted)
    return query if caller.is_admin else query.join(Member).where(Member.user_id == caller.user_id)
