"""A forecast cut down to what a search or a comparison shows."""

from datetime import date

from mudline.core.document import (
    Duration,
    DurationArray,
    Length,
    LengthArray,
    Model,
    Volume,
    VolumeArray,
)
from mudline.forecasting.capacity import on_common_times
from mudline.forecasting.results import Cost, Forecast
from mudline.scenario import Scenario


class CellHistory(Model):
    """A cell's surface and dike through time. A time stands twice where a value jumps."""

    name: str
    full_at: Duration | None
    time: DurationArray
    surface_elevation: LengthArray
    crest_elevation: LengthArray | None
    allowable_elevation: LengthArray | None


def history_of(forecast: Forecast, name: str | None = None) -> CellHistory:
    cell = forecast.cell(name)
    for room in forecast.capacity.cells if forecast.capacity else []:
        if room.name == cell.name:
            return CellHistory(
                name=cell.name,
                full_at=room.full_at,
                time=room.time,
                surface_elevation=room.allowable_elevation - room.headroom,
                crest_elevation=room.crest_elevation,
                allowable_elevation=room.allowable_elevation,
            )
    return CellHistory(
        name=cell.name,
        full_at=None,
        time=cell.series.time,
        surface_elevation=cell.series.surface_elevation,
        crest_elevation=None,
        allowable_elevation=None,
    )


class SiteCurve(Model):
    """All the cells together through time."""

    time: DurationArray
    highest_surface: LengthArray
    air_space: VolumeArray | None
    """None unless there are dikes, and each diked cell has an area."""


class PlanSummary(Model):
    """One plan's life, and what is placed, raised and spent in that life."""

    name: str
    start_date: date | None
    horizon: Duration
    has_dike: bool
    full_at: Duration | None
    """None for a plan that outlasts its horizon, or has no dike."""
    first_full: str | None
    volume_placed: Volume | None
    raises: int
    raised_height: Length
    """Of the dike that is raised most."""
    cost: Cost | None
    curve: SiteCurve
    warnings: list[str]


def summarise(scenario: Scenario, forecast: Forecast) -> PlanSummary:
    """Both must be in the same units."""
    capacity, horizon = forecast.capacity, scenario.day(scenario.horizon)
    full_at = capacity.full_at if capacity else None
    end = horizon if full_at is None else full_at
    raises = [
        [step.height for step in cell.dike.raises if scenario.day(step.time) <= end]
        for cell in scenario.site.cells
        if cell.dike
    ]
    return PlanSummary(
        name=scenario.name,
        start_date=scenario.start_date,
        horizon=horizon,
        has_dike=capacity is not None,
        full_at=full_at,
        first_full=capacity.first_full if capacity else None,
        volume_placed=capacity.volume_placed if capacity else None,
        raises=sum(map(len, raises)),
        raised_height=max(map(sum, raises), default=0.0),
        cost=forecast.cost,
        curve=_site_curve(forecast),
        warnings=forecast.warnings,
    )


def _site_curve(forecast: Forecast) -> SiteCurve:
    surfaces = [(cell.series.time, cell.series.surface_elevation) for cell in forecast.cells]
    diked = forecast.capacity.cells if forecast.capacity else []
    rooms = [(cell.time, cell.air_space) for cell in diked if cell.air_space is not None]
    time, rows = on_common_times(surfaces + rooms)
    known = rooms and len(rooms) == len(diked)
    return SiteCurve(
        time=time,
        highest_surface=rows[: len(surfaces)].max(axis=0),
        air_space=rows[len(surfaces) :].sum(axis=0) if known else None,
    )
