"""Paint each point of the ground from the columns that are most like it. In metres."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from itertools import accumulate
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from mudline.core.arrays import Floats
from mudline.studies.site_map.documents import MappedCell, MappedColumn, SiteMap, SiteMapRequest
from mudline.studies.site_map.ground import Ground, grounds_of, in_metres
from mudline.terrain.outline import Outline
from mudline.terrain.sampling import sampled
from mudline.terrain.surface import Grid

_RANKS = (np.arange(200) + 0.5) / 200
_SHIFTS = np.linspace(-3, 3, 301)


@dataclass(frozen=True, eq=False)
class Painted:
    """A row for each day and a column for each point. NaN where nothing is known."""

    surface: Floats
    thickness: Floats
    settlement: Floats
    room: Floats


class Painter:
    def __init__(self, request: SiteMapRequest, result: SiteMap) -> None:
        request, self.result = request.in_units("si"), result.in_units("si")
        self.grounds = grounds_of(request, self.result)
        self.is_sketch = not request.cells
        self._subsidence = request.scenario.in_units("si").site.daily_subsidence
        self.zones = {
            (ground.cell.name, zone.name): Outline.through(
                in_metres(zone.outline, result.coordinate_unit), zone.name
            )
            for ground in (self.grounds if request.cells else ())
            for zone in ground.cell.zones
            if zone.outline
        }

    def blank(self, across: int) -> Grid:
        """A grid over all the cells."""
        bounds = shapely.total_bounds([ground.outline.shape for ground in self.grounds])
        return sampled(self.grounds[0].survey, across, tuple(bounds))

    def surface(self, row: int, across: int) -> Grid:
        """On that one of the map's days."""
        grid = self.blank(across)
        return holding(grid, self.at(grid.centres()).surface[row])

    def at(self, plan: Floats) -> Painted:
        values = np.full((len(fields(Painted)), len(self.result.days), len(plan)), np.nan)
        for ground in self.grounds:
            surveyed, columns = ground.survey.at(plan), ground.mapped.columns
            inside = shapely.contains_xy(ground.outline.shape, *plan.T) & ~np.isnan(surveyed)
            parts = [(inside, [column for column in columns if column.zone is None])]
            for (cell, zone), outline in self.zones.items():
                if cell == ground.cell.name:
                    within = inside & shapely.contains_xy(outline.shape, *plan.T)
                    parts.append((within, [column for column in columns if column.zone == zone]))
            for points, own in parts:
                if points.any():
                    values[:, :, points] = self._paint(ground, own, plan[points], surveyed[points])
        return Painted(*values)

    def _paint(
        self, ground: Ground, columns: Sequence[MappedColumn], plan: Floats, surveyed: Floats
    ) -> list[Floats]:
        cell, days = ground.mapped, self.result.days[:, None]
        subsided = self._subsidence * days
        floor = ground.floor_at(plan, surveyed + subsided[0])
        if ranked := [column for column in columns if column.rank is not None]:
            change = _by_height(ranked, self.result.days, ground, surveyed)
        else:
            change = _by_floor(cell, columns, self.result.days, floor)
        bottom = floor - subsided - change.sunk + (0 if cell.holds_fill else change.sunk[0])
        # What was surveyed sinks, and shows until new fill buries it.
        old = np.maximum(surveyed - change.lowered, bottom)
        old[0] = surveyed
        surface = np.maximum(old, change.new_surface)
        thickness = np.maximum(surface - bottom, 0)
        allowable = (
            np.nan if cell.allowable_elevation is None else cell.allowable_elevation[:, None]
        )
        settlement = np.where(thickness > 1e-6, change.settlement, 0.0)
        return [surface, thickness, settlement, allowable - surface]


class _Change(NamedTuple):
    """A row for each day, and a column for each point or one for all."""

    sunk: Floats
    settlement: Floats
    lowered: Floats
    """The surveyed surface."""
    new_surface: Floats
    """Of new fill, or minus infinity before there is any."""


def _by_floor(
    cell: MappedCell, columns: Sequence[MappedColumn], days: Floats, floor: Floats
) -> _Change:
    columns = sorted(columns, key=lambda column: column.floor_elevation)
    floors = np.array([column.floor_elevation for column in columns])
    is_wet = (_rows(columns, "above_level") != 0) | (floors == floors[0])
    edges = cell.highest_level

    def between_columns(name: str, at_edges: Floats) -> Floats:
        """On a sloping floor, each day's values run out to the one at the fill's edge."""
        painted = []
        for row, wet, edge, last in zip(_rows(columns, name), is_wet, edges, at_edges, strict=True):
            ends = np.append(floors[wet], max(edge, floors[wet][-1]) + 1e-6)
            values = np.append(row[wet], row[0] if len(floors) == 1 else last)
            painted.append(np.interp(floor, ends, values))
        return np.array(painted)

    nothing = np.zeros_like(edges)
    new = cell.level[:, None] + between_columns("above_level", edges - cell.level)
    return _Change(
        between_columns("foundation_settlement", nothing),
        between_columns("settlement", nothing),
        (cell.level[0] - cell.lowest_level)[:, None],
        np.where(_is_filled(cell, days)[:, None], new, -np.inf),
    )


def _by_height(
    columns: Sequence[MappedColumn], days: Floats, ground: Ground, surveyed: Floats
) -> _Change:
    """Among mounds and lows. New fill is shaped like the columns that it has reached.

    Its edge crosses a column's band of heights, so it is set where it holds the columns' volume.
    """
    cell, columns = ground.mapped, sorted(columns, key=lambda column: column.rank or 0)
    ranks, rank = np.array([column.rank for column in columns], float), ground.rank_of(surveyed)
    sunk, settlement, lowered = (
        np.array([np.interp(rank, ranks, row) for row in _rows(columns, name)])
        for name in ("foundation_settlement", "settlement", "lowered")
    )
    shares = np.diff(list(accumulate(ranks, lambda edge, middle: 2 * middle - edge, initial=0.0)))
    tops, first = cell.level[:, None] + _rows(columns, "above_level"), ground.at_ranks(_RANKS)
    reached = np.array([_is_filled(column, days) for column in columns]).T
    new = np.full_like(sunk, -np.inf)
    for row, (top, wet, fall) in enumerate(
        zip(tops, reached, _rows(columns, "lowered"), strict=True)
    ):
        if wet.any():
            old = first - np.interp(_RANKS, ranks, fall)
            tried = np.interp(_RANKS, ranks[wet], top[wet]) + _SHIFTS[:, None]
            gains = np.maximum(old, tried).mean(axis=1) - first.mean()
            shift = np.interp(shares @ (top - tops[0]), gains, _SHIFTS)
            new[row] = np.interp(rank, ranks[wet], top[wet]) + shift
    return _Change(sunk, settlement, lowered, new)


def _rows(columns: Sequence[MappedColumn], name: str) -> Floats:
    return np.array([getattr(column, name) for column in columns]).T


def _is_filled(part: MappedCell | MappedColumn, days: Floats) -> NDArray[np.bool_]:
    return days > (np.inf if part.next_filling is None else part.next_filling)


def holding(grid: Grid, values: Floats) -> Grid:
    return replace(grid, elevations=values.reshape(grid.elevations.shape).astype(np.float32))
