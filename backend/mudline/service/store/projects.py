"""Projects and their members."""

from collections.abc import Sequence
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from mudline.service.store import jobs
from mudline.service.store.access import Caller, visible_projects
from mudline.service.store.database import lock
from mudline.service.store.errors import Conflict, NotFound, Stale
from mudline.service.store.paging import Paging, page_of
from mudline.service.store.tables import Job, Member, Project, Role, User, now


def get(session: Session, project_id: UUID) -> Project:
    project = session.get(Project, project_id)
    if project is None:
        raise NotFound(f"There is no project {project_id}.")
    return project


def for_change(session: Session, project_id: UUID, version: int | None = None) -> Project:
    lock(session, project_id)
    project = get(session, project_id)
    if version not in (None, project.version):
        raise Stale(f"Somebody has changed '{project.name}' since you read it. Reload it.")
    return project


def page(
    session: Session, caller: Caller, paging: Paging, *, deleted: bool = False
) -> tuple[Sequence[Project], int]:
    query = select(Project).where(Project.id.in_(visible_projects(caller, deleted=deleted)))
    return page_of(session, query.order_by(Project.name, Project.id), paging)


def add(session: Session, caller: Caller, name: str, description: str = "") -> Project:
    project = Project(name=name, description=description)
    session.add(project)
    session.flush()
    if caller.user_id:
        session.add(Member(project_id=project.id, user_id=caller.user_id, role="owner"))
    return project


def describe(project: Project, name: str, description: str) -> None:
    project.name, project.description, project.version = name, description, project.version + 1


def set_deleted(session: Session, project: Project, deleted: bool) -> None:
    if deleted != bool(project.deleted_at):
        project.deleted_at, project.home_of = now() if deleted else None, None
        project.version += 1
    if deleted:
        session.flush()
        jobs.cancel_all(session, Job.project_id == project.id, "Its project was deleted.")


def default_for(session: Session, caller: Caller) -> UUID | None:
    """Where work goes that names no project: the caller's own project, or their only one."""
    if home := session.scalar(select(Project.id).filter_by(home_of=caller.name)):
        return home
    joined = select(Project.id).filter_by(deleted_at=None).join(Member)
    found = session.scalars(joined.where(Member.user_id == caller.user_id).limit(2)).all()
    return found[0] if len(found) == 1 else None


def ensure_default(session: Session, caller: Caller) -> UUID:
    lock(session, f"home of {caller.name}")
    if found := default_for(session, caller):
        return found
    project = add(session, caller, f"Work of {caller.name}" if caller.user_id else "My work")
    project.home_of = caller.name
    return project.id


def members(session: Session, project: Project) -> Sequence[Member]:
    query = select(Member).filter_by(project_id=project.id).join(User).order_by(User.name)
    return session.scalars(query).all()


def set_role(session: Session, project: Project, user: User, role: Role | None) -> None:
    """Add a member, change their role, or with None remove them."""
    member = session.get(Member, (project.id, user.id))
    owners = [other for other in members(session, project) if other.role == "owner"]
    if owners == [member] and role != "owner":
        raise Conflict(f"'{user.name}' is the last owner. Make somebody else an owner first.")
    if role is not None:
        session.merge(Member(project_id=project.id, user_id=user.id, role=role))
    elif member is not None:
        session.delete(member)
    if project.home_of == user.name and role in (None, "viewer"):
        project.home_of = None
