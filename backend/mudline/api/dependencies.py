"""What routes ask for.

A route opens its own transaction, so that it has committed before the response is sent, and holds
no connection while it waits for a thread.
"""

from typing import Annotated, cast

from fastapi import Depends, Query, Request

from mudline.core.limits import MAX_PAGE_SIZE
from mudline.core.units import UnitSystem
from mudline.service.jobs.dispatcher import Dispatcher
from mudline.service.store.database import Database
from mudline.service.store.paging import Paging


async def _database(request: Request) -> Database:
    return cast(Database, request.app.state.database)


async def _dispatcher(request: Request) -> Dispatcher:
    return cast(Dispatcher, request.app.state.dispatcher)


async def _paging(
    limit: Annotated[int, Query(ge=1, le=MAX_PAGE_SIZE, description="Most items to return.")] = 50,
    offset: Annotated[int, Query(ge=0, le=10**9, description="Items to skip.")] = 0,
) -> Paging:
    return Paging(limit, offset)


Db = Annotated[Database, Depends(_database)]
Dispatch = Annotated[Dispatcher, Depends(_dispatcher)]
PageQuery = Annotated[Paging, Depends(_paging)]
DeletedQuery = Annotated[bool, Query(description="List the deleted ones instead.")]
UnitsQuery = Annotated[
    UnitSystem | None, Query(description="Convert to this system. The input's own, unless set.")
]
