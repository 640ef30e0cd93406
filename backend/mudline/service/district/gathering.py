"""Reads from the store what the district's view needs of each site."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, TypeVar, cast
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from mudline.core.recent import Recent
from mudline.forecasting.results import Forecast
from mudline.presentation import wording
from mudline.scenario import Scenario
from mudline.scenario.readings import Reading
from mudline.service.district.course import Course
from mudline.service.jobs.submit import input_of, result_of
from mudline.service.store import adoptions, imported_runs
from mudline.service.store.sites import Plan, PlannedSite
from mudline.service.store.survey_document import KIND as SURVEY
from mudline.service.store.tables import Job, Record
from mudline.studies.ensemble.documents import Ensemble, ServiceLife

T = TypeVar("T")

_kept: Recent[Any] = Recent(1000)
"""What was read from each run. A result is megabytes long, and never changes."""
_reading = threading.Lock()


@dataclass(frozen=True)
class Gathered:
    course: Course | None
    """None without an adopted plan that has a forecast."""
    spread: ServiceLife | None
    last_survey: date | None


def gather(session: Session, found: Sequence[PlannedSite], today: date) -> list[Gathered]:
    plans = [site.adopted for site in found if site.adopted]
    forecasts = adoptions.standing_runs(session, plans)
    ensembles = adoptions.standing_runs(session, plans, "ensemble")
    imported = imported_runs.among(session, [run.id for run in ensembles.values()])
    ensembles = {
        id: run
        for id, run in ensembles.items()
        if id in forecasts
        and run.engine_version == forecasts[id].engine_version
        and run.id not in imported
    }
    surveyed = _survey_dates(session, {site.record.project_id for site in found})
    gathered = []
    for site in found:
        id = site.adopted.scenario.id if site.adopted else site.record.id
        dates = [day for plan in site.plans for day in surveyed.get(plan.original_site, [])]
        dates += [day for plan in site.plans for day in _reading_dates(plan)]
        gathered.append(
            Gathered(
                _once(session, forecasts[id], _course) if id in forecasts else None,
                _once(session, ensembles[id], _spread) if id in ensembles else None,
                max((day for day in dates if day <= today), default=None),
            )
        )
    return gathered


def _once(session: Session, run: Job, read: Callable[[Job], T]) -> T:
    def parsed() -> T:
        found = read(run)
        session.expire(run, ["input", "result"])
        return found

    with _reading:  # so that readers who come together do not each parse it
        return cast(T, _kept.get(run.id, parsed))


def _course(run: Job) -> Course:
    return Course.of(cast(Scenario, input_of(run)), cast(Forecast, result_of(run)))


def _spread(run: Job) -> ServiceLife | None:
    return cast(Ensemble, result_of(run)).service_life


def _survey_dates(session: Session, projects: set[UUID]) -> dict[UUID | None, list[date]]:
    """By original site. A survey's outlines are long, so only its date is read."""
    query = select(Record.site_id, Record.document["surveyed_on"].as_string())
    query = query.filter_by(kind=SURVEY, deleted_at=None).where(Record.project_id.in_(projects))
    dates: dict[UUID | None, list[date]] = {}
    for site_id, day in session.execute(query):
        dates.setdefault(site_id, []).append(date.fromisoformat(day))
    return dates


def _reading_dates(plan: Plan) -> list[date]:
    """Of the surface's levels that were typed in or imported."""
    start = plan.scenario.document.get("start_date")
    levels = (
        row
        for row in plan.site.document.get("readings", [])
        if row["surface_elevation"] is not None
    )
    times = [Reading.model_validate(row).time for row in levels]
    dates = [time for time in times if isinstance(time, date)]
    if start:
        start = date.fromisoformat(start)
        span = (date.min - start).days, (date.max - start).days
        days = (t for t in times if not isinstance(t, date) and span[0] < t < span[1])
        dates += [wording.calendar_day(day, start) for day in days]
    return dates
