"""What one forecast says will go into a site and be spent on it. In SI, and days from its start."""

from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import NamedTuple, Self

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.units import UnitSystem
from mudline.forecasting.capacity import on_common_times
from mudline.forecasting.cost import priced_raises
from mudline.forecasting.deliveries import deliveries_to
from mudline.forecasting.estimates import with_complete_materials
from mudline.forecasting.results import CellCapacity, Cost, Forecast
from mudline.scenario import Scenario

_INSTANT = 1e-6


class Raise(NamedTuple):
    """All the dikes that are raised on one day."""

    day: float
    cells: list[str]
    height: float
    """The greatest."""
    cost: float


class Curve(NamedTuple):
    time: Floats
    values: Floats

    def before(self, days: Floats | float) -> Floats:
        """Just before anything that happens on those days. Past either end it stays level."""
        return np.asarray(np.interp(np.subtract(days, _INSTANT), self.time, self.values))


@dataclass(frozen=True)
class Course:
    units: UnitSystem
    """The scenario's own."""
    can_be_sampled: bool
    start_date: date | None
    horizon: float
    full_at: float | None
    has_dike: bool
    undiked: list[str]
    air_space: Curve | None
    fits: Curve | None
    """The air space as channel volume."""
    fillings: Floats | None
    """Rows of start, end and channel volume. None if a lift's cell has no area."""
    filling_days: Floats
    raises: list[Raise]
    """Until the site is full."""
    cost: Cost | None

    @classmethod
    def of(cls, given: Scenario, result: Forecast) -> Self:
        scenario, forecast = with_complete_materials(given.in_units("si")), result.in_units("si")
        capacity, horizon = forecast.capacity, scenario.day(scenario.horizon)
        rooms, full_at = (capacity.cells, capacity.full_at) if capacity else ([], None)
        fillings, is_measured = [], True
        for cell, solved in zip(scenario.site.cells, forecast.cells, strict=True):
            deliveries = deliveries_to(scenario, cell, solved.series)
            fillings += [(d.start, d.end, d.channel) for d in deliveries if d.start <= horizon]
            is_measured &= cell.has_area or not deliveries
        table, air_space = np.reshape(fillings, (-1, 3)), _total(rooms, "air_space")
        return cls(
            units=given.units,
            can_be_sampled=given.method == "converged" and bool(fillings),
            start_date=scenario.start_date,
            horizon=horizon,
            full_at=full_at,
            has_dike=capacity is not None,
            undiked=[cell.name for cell in scenario.site.cells if not cell.dike],
            air_space=air_space,
            fits=_total(rooms, "placeable_volume") or air_space,
            fillings=table if is_measured else None,
            filling_days=np.unique(table[:, 0]),
            raises=_raises(scenario, rooms, horizon if full_at is None else full_at),
            cost=forecast.cost,
        )

    @property
    def end(self) -> float:
        return self.horizon if self.full_at is None else self.full_at

    @property
    def keeps_filling(self) -> bool:
        """Whether its fillings go on until the horizon cuts them off."""
        days = self.filling_days
        return len(days) > 1 and bool(self.horizon - days[-1] <= 1.02 * np.diff(days).max())

    def demand(self, days: Floats) -> Floats:
        """The volume scheduled before each day, whether or not it fits.

        A plan that keeps filling is carried on past its horizon at its mean rate.
        """
        assert self.fillings is not None
        start, end, volume = self.fillings.T
        elapsed = np.minimum(days, self.horizon)[:, None] - start
        share = np.divide(elapsed, end - start, out=(elapsed > _INSTANT) * 1.0, where=end > start)
        total: Floats = share.clip(0, 1) @ volume
        if self.keeps_filling:
            first, last = self.filling_days[[0, -1]]
            total += (
                volume[start < last].sum() / (last - first) * np.maximum(days - self.horizon, 0)
            )
        return total

    def capacity(self, days: Floats) -> Floats:
        """What it has taken before each day, and what would still fit.

        Room that the plan never comes to use, because one cell is full first, is no capacity.
        """
        if self.fits is None:
            return np.zeros_like(days)
        room = self.demand(np.minimum(days, self.end)) + self.fits.before(days)
        if self.full_at is None:
            return room
        in_all = self.demand(np.array([self.full_at]))
        return np.where(days < self.full_at, np.minimum(room, in_all), in_all)


def _total(rooms: list[CellCapacity], field: str) -> Curve | None:
    curves = [(room.time, getattr(room, field)) for room in rooms]
    if not curves or any(values is None for _, values in curves):
        return None
    time, rows = on_common_times(curves)
    return Curve(time, rows.sum(axis=0))


def _raises(scenario: Scenario, rooms: list[CellCapacity], until: float) -> list[Raise]:
    cells = {cell.name: cell for cell in scenario.site.cells}
    each = sorted(
        Raise(day, [room.name], height, cost)
        for room in rooms
        for day, height, cost in priced_raises(scenario, cells[room.name], room)
        if day <= until
    )
    days = (list(steps) for _, steps in groupby(each, key=lambda step: int(round(step.day, 6))))
    return [
        Raise(
            steps[0].day,
            list(dict.fromkeys(step.cells[0] for step in steps)),
            max(step.height for step in steps),
            sum(step.cost for step in steps),
        )
        for steps in days
    ]
