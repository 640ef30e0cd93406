"""From channel volume to volume in the cell, with the solids conserved. All in SI.

The sand settles by the outfall and keeps its volume. The fines swell to their placed void ratio
and spread over the cell (Cargill 1985, paragraphs 95-96).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.arrays import Floats
from mudline.forecasting.basin import basin_of
from mudline.forecasting.dike_section import area_left
from mudline.forecasting.results import CellForecast, Profile, Series
from mudline.scenario import Scenario
from mudline.scenario.schedule import Dredging
from mudline.scenario.site import Cell

_INSTANT = 1e-6


class Remainder(Dredging):
    """What was left of a filling when its cell was full. It is never stored."""


class Delivery(NamedTuple):
    """One filling of a cell. `channel` is its volume before dredging; the others are as placed."""

    start: float
    end: float
    material: str
    channel: float
    fines: float
    sand: float
    area_share: float = 1.0
    """The share of the cell that it spreads over, inside any raises that have stepped in."""
    mobilizes: bool = True
    """False where the dredge was already at work in another cell."""
    sand_solids: float = 0.0

    @property
    def placed(self) -> float:
        return self.fines + self.sand


def delivery_of(scenario: Scenario, event: Dredging) -> Delivery:
    """One occurrence, in m³ and days. The sediment is taken as saturated, and none is lost."""
    material, start = scenario.material(event.material), scenario.day(event.time)
    assert material.placed_void_ratio is not None, "the scenario checks this"
    solids = event.volume / (1 + event.channel_void_ratio(material.gravity))
    return Delivery(
        start=start,
        end=start + event.duration,
        material=material.name,
        channel=event.volume,
        fines=solids * (1 - event.sand_fraction) * (1 + material.placed_void_ratio),
        sand=solids * event.sand_fraction * (1 + event.sand_void_ratio),
        sand_solids=solids * event.sand_fraction,
        mobilizes=not isinstance(event, Remainder),
    )


def dredged_into(scenario: Scenario, cell: Cell) -> list[Delivery]:
    """Every occurrence of the cell's dredging, in order of time."""
    timed = []
    for event in scenario.schedule.dredging:
        if event.may_be_in(cell.name):
            each = delivery_of(scenario, event)
            for repeat, day in enumerate(scenario.days(event)):
                if event.cell_in_turn(repeat) in (None, cell.name):
                    timed.append((day, day + event.duration, each))
    timed.sort(key=lambda row: row[0])
    shares = area_left(scenario, cell, [max(start, end - _INSTANT) for start, end, _ in timed])
    return [
        each._replace(start=start, end=end, area_share=share)
        for (start, end, each), share in zip(timed, shares.tolist(), strict=True)
    ]


def deliveries_to(scenario: Scenario, cell: Cell, series: Series) -> list[Delivery]:
    """The cell's dredging and its lifts. A lift has no channel, so it counts as placed."""
    deliveries, basin = dredged_into(scenario, cell), basin_of(cell)
    lifts = [lift for lift in scenario.schedule.lifts if lift.cell in (None, cell.name)]
    if not lifts:
        return deliveries
    starts = np.array([scenario.day(lift.time) for lift in lifts])
    volumes = np.zeros(len(lifts))
    if basin:
        under = before_subsidence(scenario, starts, series.at(starts).surface_elevation)
        volumes = basin.volume(under + [lift.thickness for lift in lifts]) - basin.volume(under)
    shares = area_left(scenario, cell, starts)
    rows = np.column_stack([starts, volumes * shares, shares]).tolist()
    for lift, (start, volume, share) in zip(lifts, rows, strict=True):
        material = scenario.material(lift.material).name
        end = start + lift.duration
        deliveries.append(Delivery(start, end, material, volume, volume, 0.0, share))
    return sorted(deliveries, key=lambda delivery: delivery.start)


def before_subsidence(scenario: Scenario, time: ArrayLike, elevation: ArrayLike) -> Floats:
    """An elevation as it would be without regional subsidence, which carries the cell along."""
    return np.asarray(np.add(elevation, np.multiply(scenario.site.daily_subsidence, time)))


def share_placed(delivery: Delivery, time: ArrayLike, after: ArrayLike = False) -> Floats:
    """How much is in by `time`. What is placed at once at that very time counts only `after`."""
    days = np.asarray(time, dtype=float)
    if delivery.end > delivery.start:
        share = (days - delivery.start) / (delivery.end - delivery.start)
        return np.asarray(np.minimum(np.maximum(share, 0.0), 1.0))
    return np.asarray((days > delivery.start) | ((days == delivery.start) & after), dtype=float)


def placed_by(time: Floats, volumes: Sequence[tuple[Delivery, float]]) -> Floats:
    """The running total of a volume of each delivery, on the rows of a series."""
    total, whole = np.zeros_like(time), np.zeros(len(time) + 1)
    firsts = np.searchsorted(time, [delivery.start for delivery, _ in volumes]).tolist()
    ends = np.searchsorted(time, [delivery.end for delivery, _ in volumes], "right").tolist()
    for (delivery, volume), first, end in zip(volumes, firsts, ends, strict=True):
        if delivery.end > delivery.start:
            total[first:end] += volume * share_placed(delivery, time[first:end])
        else:  # of its day's rows, only the last has it
            end = max(end - 1, first)
        whole[end] += volume
    return total + np.cumsum(whole[:-1])


def with_sand(
    scenario: Scenario, cell: Cell, forecast: CellForecast, past: Sequence[Delivery] = ()
) -> CellForecast:
    """The forecast of the mud, raised by the room that the sand mounds take."""
    sandy = [delivery for delivery in (*past, *dredged_into(scenario, cell)) if delivery.sand > 0]
    basin = basin_of(cell)
    if not sandy or basin is None:
        return forecast
    series = _with_rows_at(forecast.series, sandy)
    volume = placed_by(series.time, [(d, d.sand / d.area_share) for d in sandy])
    sand = basin.rise(before_subsidence(scenario, series.time, series.surface_elevation), volume)
    raised = ("fill_height", "surface_elevation", "placed_height")
    return forecast.but(
        series=series.but(**{name: getattr(series, name) + sand for name in raised}),
        profiles=[
            _raised(profile, float(sand[np.searchsorted(series.time[:-1], profile.time)]))
            for profile in forecast.profiles
        ],
    )


def _with_rows_at(series: Series, deliveries: Sequence[Delivery]) -> Series:
    """Pure sand never reaches the solver, so its start and end may lack rows of their own."""
    edges = {day for d in deliveries if d.fines == 0 for day in (d.start, d.end)}
    if not (inside := sorted(day for day in edges if day <= series.time[-1])):
        return series
    days = np.repeat(inside, 2)
    places, rows = np.searchsorted(series.time, days), series.at(days)
    return series.but(**{name: np.insert(v, places, getattr(rows, name)) for name, v in series})


def _raised(profile: Profile, sand: float) -> Profile:
    in_fill = profile.elevation > profile.floor_elevation
    return profile.but(
        elevation=profile.elevation + sand * in_fill, lift_tops=profile.lift_tops + sand
    )
