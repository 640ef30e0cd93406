"""Paint each point of the ground from the columns whose floors lie nearest its own. In metres."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np
import shapely

from mudline.core.arrays import Floats
from mudline.studies.site_map.documents import MappedColumn, SiteMap, SiteMapRequest
from mudline.studies.site_map.ground import Ground, grounds_of, in_metres
from mudline.terrain.outline import Outline
from mudline.terrain.sampling import sampled
from mudline.terrain.surface import Grid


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
        columns = sorted(columns, key=lambda column: column.floor_elevation)
        floors = np.array([column.floor_elevation for column in columns])

        above = np.array([column.above_level for column in columns]).T
        is_wet = (above != 0) | (floors == floors[0])
        edges = cell.highest_level

        def between_columns(name: str, at_edges: Floats) -> Floats:
            """On a sloping floor, each day's values run out to the one at the fill's edge."""
            rows, painted = np.array([getattr(column, name) for column in columns]).T, []
            for row, wet, edge, last in zip(rows, is_wet, edges, at_edges, strict=True):
                ends = np.append(floors[wet], max(edge, floors[wet][-1]) + 1e-6)
                values = np.append(row[wet], row[0] if len(floors) == 1 else last)
                painted.append(np.interp(floor, ends, values))
            return np.array(painted)

        nothing = np.zeros_like(edges)
        sunk = between_columns("foundation_settlement", nothing)
        dish = between_columns("above_level", edges - cell.level)
        bottom = floor - subsided - sunk + (0 if cell.holds_fill else sunk[0])
        # What was surveyed sinks with the cell's level, and shows until new fill buries it.
        old = np.maximum(surveyed + (cell.lowest_level - cell.level[0])[:, None], bottom)
        old[0] = surveyed
        is_filled = days > (np.inf if cell.next_filling is None else cell.next_filling)
        surface = np.where(is_filled, np.maximum(old, cell.level[:, None] + dish), old)
        thickness = np.maximum(surface - bottom, 0)
        allowable = (
            np.nan if cell.allowable_elevation is None else cell.allowable_elevation[:, None]
        )
        settlement = np.where(thickness > 1e-6, between_columns("settlement", nothing), 0.0)
        return [surface, thickness, settlement, allowable - surface]


def holding(grid: Grid, values: Floats) -> Grid:
    return replace(grid, elevations=values.reshape(grid.elevations.shape).astype(np.float32))
