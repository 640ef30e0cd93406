"""Access rules. A route states its rule by asking for one of the types at the end of this file.

    def get_thing(id: UUID, _access: Viewer, database: Db) -> Thing: ...

`Viewer`, `Engineer` and `Owner` check the caller's role in the project that holds the route's `id`.
Ids that arrive in a body are the route's own to check.
"""

from dataclasses import dataclass
from typing import Annotated
from uuid import UUID

from fastapi import Depends, Query
from sqlalchemy import Select

from mudline.api.dependencies import Db
from mudline.api.identity import identify
from mudline.service.store import projects
from mudline.service.store.access import Access, Caller, require, visible_projects
from mudline.service.store.errors import Forbidden
from mudline.service.store.tables import Project, Role

SignedIn = Annotated[Caller, Depends(identify)]


async def open_to_all() -> None:
    """Marks a route as needing no credentials."""


async def administrator(caller: SignedIn) -> Caller:
    if not caller.is_admin:
        raise Forbidden("Only an administrator may do this.")
    return caller


@dataclass(frozen=True)
class InProject:
    role: Role
    even_deleted: bool = False

    def __call__(self, id: UUID, caller: SignedIn, database: Db) -> Access:
        with database.reading() as session:
            return require(session, caller, self.role, id, even_deleted=self.even_deleted)


def readable_projects(
    caller: SignedIn,
    database: Db,
    project: Annotated[
        UUID | None, Query(description="Only this project. All of yours, unless set.")
    ] = None,
) -> Select[UUID]:
    if project is None:
        return visible_projects(caller)
    with database.reading() as session:
        access = require(session, caller, "viewer", project)
    return visible_projects(caller).where(Project.id == access.project_id)


def destination(
    caller: SignedIn,
    database: Db,
    project: Annotated[
        UUID | None,
        Query(description="The project to put it in. Your own or only one, unless set."),
    ] = None,
) -> Access:
    with database.reading() as session:
        if project := project or projects.default_for(session, caller):
            return require(session, caller, "engineer", project)
    with database.writing() as session:
        return require(session, caller, "engineer", projects.ensure_default(session, caller))


OPEN_TO_ALL = Depends(open_to_all)
Administrator = Annotated[Caller, Depends(administrator)]
Viewer = Annotated[Access, Depends(InProject("viewer"))]
Engineer = Annotated[Access, Depends(InProject("engineer"))]
Owner = Annotated[Access, Depends(InProject("owner"))]
OwnerOfDeleted = Annotated[Access, Depends(InProject("owner", even_deleted=True))]
Readable = Annotated[Select[UUID], Depends(readable_projects)]
"""For a list: a query for the projects that it may draw on."""
Destination = Annotated[Access, Depends(destination)]
"""For something new: the project to put it in, where the caller is at least an engineer."""
