"""Puts the service together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import APIRouter, Depends, FastAPI

from mudline.api import pages
from mudline.api.access import require_token
from mudline.api.guards import LimitBodySize, RequireLoopbackHost
from mudline.api.problems import PROBLEM_RESPONSES, answer_errors_with_problems
from mudline.api.routes import (
    examples,
    health,
    imports,
    library,
    runs,
    scenarios,
    shared_records,
    tables,
)
from mudline.jobs.dispatcher import Dispatcher, Queue, open_queue
from mudline.settings import Settings
from mudline.store.database import Database
from mudline.version import __version__

PREFIX = "/api/v1"

ROUTERS: list[APIRouter] = [
    examples.router,
    imports.router,
    scenarios.router,
    shared_records.router,
    runs.router,
    tables.router,
    library.router,
]
"""Each of these needs the token."""


def create_app(settings: Settings, queue: Queue | None = None) -> FastAPI:
    """Nothing is opened until the app starts. The database must have been migrated by then."""

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        database = app.state.database = Database(settings)
        dispatcher = Dispatcher(settings, database, queue or open_queue(settings))
        app.state.dispatcher = dispatcher
        dispatcher.start()
        try:
            yield
        finally:
            dispatcher.stop()
            database.close()

    app = FastAPI(
        title="Mudline",
        summary="Capacity planning for diked sites that hold dredged mud",
        version=__version__,
        lifespan=lifespan,
        docs_url=None,  # FastAPI's viewers load their scripts from other hosts
        redoc_url=None,
        separate_input_output_schemas=False,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.settings = settings
    answer_errors_with_problems(app)
    app.add_middleware(LimitBodySize)
    app.add_middleware(RequireLoopbackHost)

    app.include_router(health.router, prefix=PREFIX)
    app.include_router(health.router, include_in_schema=False)
    for router in ROUTERS:
        app.include_router(
            router,
            prefix=PREFIX,
            dependencies=[Depends(require_token)],
            responses=PROBLEM_RESPONSES,
        )
    pages.serve_pages(app)
    return app
