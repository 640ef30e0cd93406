"""Puts the service together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import APIRouter, Depends, FastAPI

from mudline.api import pages
from mudline.api.admission import Admit, Gate
from mudline.api.guards import LaptopHostsOnly, MarkAndLog
from mudline.api.identity import identify
from mudline.api.newest_only import NewestOnly
from mudline.api.problems import PROBLEM_RESPONSES, answer_errors_with_problems
from mudline.api.request_checks import check_request
from mudline.api.routes import (
    admin,
    adoptions,
    analyses,
    batches,
    district,
    examples,
    health,
    history,
    imports,
    library,
    overview,
    preview,
    project_files,
    projects,
    reports,
    results,
    run_kinds,
    runs,
    scenario_surveys,
    scenarios,
    session,
    shared_records,
    sign_offs,
    single_sign_on,
    survey_files,
    survey_outlines,
    surveys,
    tables,
    tokens,
    users,
)
from mudline.core.limits import MAX_FILE_BYTES
from mudline.core.version import __version__
from mudline.service.jobs.dispatcher import Dispatcher, Queue, open_queue
from mudline.service.jobs.helpers import Helpers, InThisProcess
from mudline.service.settings import Settings
from mudline.service.store.database import Database

PREFIX = "/api/v1"

ROUTERS: list[APIRouter] = [
    examples.router,
    imports.router,
    scenarios.router,
    shared_records.router,
    survey_files.router,
    surveys.router,
    survey_outlines.router,
    scenario_surveys.router,
    history.router,
    preview.router,
    run_kinds.router,
    runs.router,
    results.router,
    reports.router,
    sign_offs.router,
    batches.router,
    overview.router,
    adoptions.router,
    district.router,
    projects.router,
    project_files.router,
    tokens.router,
    users.router,
    admin.router,
    tables.router,
    library.router,
    analyses.router,
]
"""Each of these needs a known caller. A route that uses the database adds a rule from access.py."""

_DESCRIPTION = """
Send `Authorization: Bearer TOKEN`. Errors are RFC 9457 problem documents whose `errors` name each
faulty field. A quantity is a number in its document's `units`, or text such as `"4.8 ft"`; `x-unit`
in a field's schema gives its unit in both systems. Times are days from a scenario's start.
"""


def create_app(settings: Settings, queue: Queue | None = None) -> FastAPI:
    """Nothing is opened until the app starts. The database must have been migrated by then.

    Given a `queue`, the app starts no process of its own.
    """

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        settings, app.state.has_accounts = app.state.settings, False
        database = app.state.database = Database(settings)
        helpers, app.state.gate = Helpers(settings), Gate()
        app.state.helpers = InThisProcess(database) if queue else helpers
        background = Helpers(settings, in_background=True)  # starts when it is first needed
        app.state.background = NewestOnly(InThisProcess(database) if queue else background)
        dispatcher = Dispatcher(settings, database, queue or open_queue(settings))
        app.state.dispatcher = dispatcher
        dispatcher.start()
        if queue is None:
            helpers.warm_up()
        try:
            yield
        finally:
            helpers.close()
            background.close()
            dispatcher.stop()
            database.close()

    app = FastAPI(
        title="Mudline",
        summary="Capacity planning for diked sites that hold dredged mud",
        description=_DESCRIPTION,
        version=__version__,
        lifespan=lifespan,
        root_path=settings.base_path,
        docs_url=None,  # FastAPI's viewers load their scripts from other hosts
        redoc_url=None,
        form_limits={"max_part_size": MAX_FILE_BYTES},  # a pasted table may be as long as a file
        separate_input_output_schemas=False,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.settings = settings
    answer_errors_with_problems(app)
    for middleware in (Admit, LaptopHostsOnly, MarkAndLog):
        app.add_middleware(middleware)

    app.include_router(health.router, prefix=PREFIX)
    app.include_router(health.router, include_in_schema=False)
    checks = [Depends(identify), Depends(check_request)]
    for router in (session.router, single_sign_on.router):
        app.include_router(
            router,
            prefix=PREFIX,
            dependencies=[Depends(check_request)],
            responses=PROBLEM_RESPONSES,
        )
    for router in ROUTERS:
        app.include_router(router, prefix=PREFIX, dependencies=checks, responses=PROBLEM_RESPONSES)
    pages.serve_pages(app)
    return app
