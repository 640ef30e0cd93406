"""The ground that a map is painted on: a survey's, or else a sketch. In metres."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.core.units import LENGTH, UnitSystem
from mudline.forecasting.basin import basin_of
from mudline.scenario.corner import Corner
from mudline.scenario.site import Cell
from mudline.studies.site_map.documents import (
    GridRow,
    MappedCell,
    SiteMap,
    SiteMapRequest,
    SurveyedCell,
)
from mudline.terrain.outline import Outline
from mudline.terrain.sampling import sampled
from mudline.terrain.surface import Frame, Grid, Surface

_SKETCHED_ACROSS = 120
_MOST_CORNERS = 200
_STANDS_CLEAR = 0.1
"""[m] Ground this far above the level, and outside the area that is filled, is bare."""
_MOUNDS_REACH = 1.1
"""Of that area, in an uneven cell: its mound stands clear too, and lies against the dike."""


@dataclass(frozen=True, eq=False)
class Ground:
    cell: Cell
    mapped: MappedCell
    outline: Outline
    survey: Grid

    def floor_at(self, plan: Floats, surveyed: Floats) -> Floats:
        """A survey of fill hides the floor, which is then taken to deepen away from the outline."""
        if not self.mapped.holds_fill:
            return surveyed
        edge, shape = self.outline.shape.boundary, self.outline.shape
        centres = self.survey.centres()
        inside = centres[shapely.contains_xy(shape, *centres.T)]
        known = np.sort(shapely.distance(edge, shapely.points(inside)))
        nearer = np.searchsorted(known, shapely.distance(edge, shapely.points(plan)))
        flooded = shape.area * (1 - nearer / max(len(known), 1))
        level, basin = float(self.mapped.level[0]), basin_of(self.cell)
        floor = np.minimum(_floor_under(self.cell, self.mapped, flooded, level), surveyed)
        filled = float(basin.area(level)) if basin else shape.area
        if any(column.rank is not None for column in self.mapped.columns):
            filled *= _MOUNDS_REACH
        return np.where((flooded > filled) & (surveyed > level + _STANDS_CLEAR), surveyed, floor)

    def at_ranks(self, ranks: Floats) -> Floats:
        return np.asarray(np.nanquantile(self.survey.elevations.astype(float), ranks))

    def rank_of(self, surveyed: Floats) -> Floats:
        """The share of the cell's surveyed ground that lies lower."""
        known = np.sort(self.survey.elevations[~np.isnan(self.survey.elevations)])
        ends = np.searchsorted(known, surveyed) + np.searchsorted(known, surveyed, "right")
        return np.asarray(ends / 2 / len(known))


def surveyed_cell(
    surface: Surface, outline: Outline, units: UnitSystem, across: int = 80
) -> SurveyedCell:
    """The cell that `outline` names. The request needs the same `frame.unit` and `frame.crs`."""
    grid, unit = sampled(surface, across, outline=outline), surface.frame.unit
    (size, _, west), (_, _, north) = (grid.placement / unit).tolist()
    edge = max(shapely.get_parts(outline.shape), key=lambda part: part.area).exterior
    tolerance = grid.spacing / 20
    while len(edge.coords) > _MOST_CORNERS:
        edge, tolerance = edge.simplify(tolerance), 2 * tolerance
    elevations = (grid.elevations.astype(float) * LENGTH.factor("si", units)).round(3)
    return SurveyedCell(
        name=outline.name,
        outline=[Corner(easting=x / unit, northing=y / unit) for x, y in edge.coords[:-1]],
        west=west,
        north=north,
        spacing=size,
        rows=[
            GridRow(elevations=[None if math.isnan(z) else z for z in row])
            for row in elevations.tolist()
        ],
    )


def in_metres(corners: Sequence[Corner], unit: float) -> Floats:
    return np.array([(unit * corner.easting, unit * corner.northing) for corner in corners])


def grounds_of(request: SiteMapRequest, result: SiteMap) -> list[Ground]:
    """Both are in SI."""
    frame = Frame(request.crs, result.coordinate_unit)
    cells = {cell.name: cell for cell in request.scenario.in_units("si").site.cells}
    if not request.cells:
        return list(_sketches([(cells[own.name], own) for own in result.cells], frame))
    mapped, grounds = {own.name: own for own in result.cells}, []
    for given in request.cells:
        outline = Outline.through(in_metres(given.outline, frame.unit), given.name)
        grid = survey_grid(given, frame)
        grounds.append(Ground(cells[given.name], mapped[given.name], outline, grid))
    return grounds


def survey_grid(given: SurveyedCell, frame: Frame) -> Grid:
    elevations = np.array([row.elevations for row in given.rows], float)
    west, north, size = (frame.unit * each for each in (given.west, given.north, given.spacing))
    return Grid.north_up(elevations, west, north, size, frame)


def check_outlines(request: SiteMapRequest) -> None:
    for index, given in enumerate(request.cells):
        grid, outline = survey_grid(given, Frame()), Outline.through(in_metres(given.outline, 1))
        surveyed = grid.centres()[~np.isnan(grid.elevations.ravel())]
        if not shapely.contains_xy(outline.shape, *surveyed.T).any():
            raise InputError.at(
                f"cells[{index}].outline", "this holds no surveyed ground; check its coordinates"
            )


def _sketches(cells: Sequence[tuple[Cell, MappedCell]], frame: Frame) -> Iterator[Ground]:
    """Squares in a row from west to east, each with the cell's area at every level."""
    west = 0.0
    for cell, mapped in cells:
        basin, allowable = basin_of(cell), mapped.allowable_elevation
        assert basin, "only cells with an area are mapped without a survey"
        top = float((mapped.level if allowable is None else allowable).max())
        side = math.sqrt(float(basin.area(np.linspace(mapped.floor_elevation, top)).max()))
        offsets = np.abs(np.arange(_SKETCHED_ACROSS) + 0.5 - _SKETCHED_ACROSS / 2)
        size = side / _SKETCHED_ACROSS
        floor = _floor_under(
            cell, mapped, (2 * size * np.maximum.outer(offsets, offsets)) ** 2, top
        )
        ranked = sorted((c.rank, c.above_level[0]) for c in mapped.columns if c.rank is not None)
        eastward = np.linspace(0, 1, _SKETCHED_ACROSS)
        heights = np.interp(eastward, *np.array(ranked).T) if ranked else 0.0
        ground = np.maximum(floor, mapped.level[0] + heights)
        outline = Outline(cell.name, shapely.box(west, -side / 2, west + side, side / 2))
        yield Ground(cell, mapped, outline, Grid.north_up(ground, west, side / 2, size, frame))
        west += 1.08 * side


def _floor_under(cell: Cell, mapped: MappedCell, flooded: Floats, top: float) -> Floats:
    """The level, up to `top`, at which the cell has each area."""
    basin, floor = basin_of(cell), mapped.floor_elevation
    if basin is None or basin.is_prism:
        return np.full_like(flooded, floor)
    levels = np.linspace(floor, max(top, floor), 200)
    return np.asarray(np.interp(flooded, np.maximum.accumulate(basin.area(levels)), levels))
