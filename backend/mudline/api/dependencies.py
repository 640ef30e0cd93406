"""What routes ask for.

A route opens its own transaction, so that it has committed before the response is sent, and holds
no connection while it waits for a thread.
"""

from typing import Annotated, cast

from fastapi import Depends, Query, Request

from mudline.jobs.dispatcher import Dispatcher
from mudline.store.database import Database
from mudline.store.paging import Paging
from mudline.units import UnitSystem


async def _database(request: Request) -> Database:
    return cast(Database, request.app.state.database)


async def _dispatcher(request: Request) -> Dispatcher:
    return cast(Dispatcher, request.app.state.dispatcher)


Db = Annotated[Database, Depends(_database)]
Dispatch = Annotated[Dispatcher, Depends(_dispatcher)]
PageQuery = Annotated[Paging, Query()]
UnitsQuery = Annotated[
    UnitSystem | None, Query(description="Convert to this system. The input's own, unless set.")
]
