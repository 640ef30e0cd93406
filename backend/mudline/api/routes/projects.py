"""Projects and their members."""

from datetime import datetime
from uuid import UUID

from fastapi import APIRouter, Response
from pydantic import Field
from sqlalchemy.orm import Session

from mudline.api.access import Owner, OwnerOfDeleted, SignedIn, Viewer
from mudline.api.dependencies import Db, DeletedQuery, PageQuery
from mudline.api.schemas import Page, Reference, Schema
from mudline.api.versions import IfMatch, OptionalIfMatch, tag
from mudline.core.document import Model, Name, Text
from mudline.service.store import audit, projects, tables, users
from mudline.service.store.access import Access, Caller, role_in
from mudline.service.store.tables import Role

router = APIRouter(prefix="/projects", tags=["projects"])


class ProjectFields(Model):
    name: Name = Field(examples=["Norfolk Harbor"])
    description: Text = ""


class Project(Reference):
    description: str
    version: int
    created_at: datetime
    deleted_at: datetime | None
    role: Role
    """Yours. Viewers read and compare, engineers also edit and run, owners also manage members."""


class ProjectPage(Page[Project]):
    """Projects, by name."""


class Membership(Model):
    role: Role


class Member(Schema):
    name: str
    full_name: str
    role: Role


@router.get("")
def list_projects(
    caller: SignedIn, paging: PageQuery, database: Db, deleted: DeletedQuery = False
) -> ProjectPage:
    """The projects that you belong to; for an administrator, all."""
    with database.reading() as session:
        found, total = projects.page(session, caller, paging, deleted=deleted)
        return ProjectPage.of([present(session, caller, project) for project in found], total)


@router.post("", status_code=201)
def create_project(body: ProjectFields, caller: SignedIn, database: Db) -> Project:
    """Start a project, with you as its owner."""
    with database.writing() as session:
        project = projects.add(session, caller, body.name, body.description)
        audit.note_in(session, Access(caller, project.id), "edit", "created", "the project")
        return present(session, caller, project)


@router.get("/{id}")
def get_project(id: UUID, access: Viewer, database: Db, response: Response) -> Project:
    """The project, and your role in it."""
    with database.reading() as session:
        project = projects.get(session, id)
        tag(response, project.version)
        return present(session, access.caller, project)


@router.put("/{id}")
def update_project(
    id: UUID, body: ProjectFields, access: Owner, version: IfMatch, database: Db, response: Response
) -> Project:
    """Rename or describe it."""
    with database.writing() as session:
        project = projects.for_change(session, id, version)
        detail = "" if body.name == project.name else f"Renamed '{body.name}'"
        audit.note_in(session, access, "edit", "changed", "the project", detail)
        projects.describe(project, body.name, body.description)
        tag(response, project.version)
        return present(session, access.caller, project)


@router.delete("/{id}", status_code=204)
def delete_project(id: UUID, access: Owner, version: OptionalIfMatch, database: Db) -> None:
    """Hide the project and all that is in it, until an owner restores it. Its runs are stopped."""
    with database.writing() as session:
        projects.set_deleted(session, projects.for_change(session, id, version), True)
        audit.note_in(session, access, "edit", "deleted", "the project", "Any runs were ended")


@router.post("/{id}/restore")
def restore_project(id: UUID, access: OwnerOfDeleted, database: Db) -> Project:
    """Undo its deletion."""
    with database.writing() as session:
        project = projects.for_change(session, id)
        if project.deleted_at:
            audit.note_in(session, access, "edit", "restored", "the project")
        projects.set_deleted(session, project, False)
        return present(session, access.caller, project)


@router.get("/{id}/members")
def list_members(id: UUID, _access: Viewer, database: Db) -> list[Member]:
    """Its members, by name."""
    with database.reading() as session:
        found = projects.members(session, projects.get(session, id))
        return [Member(name=m.user.name, full_name=m.user.full_name, role=m.role) for m in found]


@router.put("/{id}/members/{name}")
def set_member(id: UUID, name: str, body: Membership, access: Owner, database: Db) -> Member:
    """Add a user to the project, or change their role."""
    with database.writing() as session:
        user = users.get(session, name)
        projects.set_role(session, projects.for_change(session, id), user, body.role)
        audit.note_in(session, access, "role", "appointed", f"the {body.role} {user.name}")
        return Member(name=user.name, full_name=user.full_name, role=body.role)


@router.delete("/{id}/members/{name}", status_code=204)
def remove_member(id: UUID, name: str, access: Owner, database: Db) -> None:
    """Take a user out of the project. Its last owner must stay."""
    with database.writing() as session:
        user = users.get(session, name)
        projects.set_role(session, projects.for_change(session, id), user, None)
        audit.note_in(session, access, "role", "removed", f"the member {user.name}")


def present(session: Session, caller: Caller, project: tables.Project) -> Project:
    stored = {name: getattr(project, name) for name in Project.model_fields if name != "role"}
    return Project.model_validate({**stored, "role": role_in(session, caller, project.id)})
