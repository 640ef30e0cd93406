"""The forecast as a map, on a paraboloid whose volumes are known."""

import numpy as np
import pytest
import shapely

import mudline
from mudline.core.errors import InputError
from mudline.core.units import FOOT
from mudline.studies.site_map.calculation import site_map
from mudline.studies.site_map.documents import SiteMapRequest
from mudline.studies.site_map.ground import surveyed_cell
from mudline.studies.site_map.painting import Painter
from mudline.studies.site_map.sheet import map_sheet
from mudline.terrain.outline import Outline
from mudline.terrain.surface import Frame, Grid
from mudline.verification.bowls import SHAPES, bowl, in_use

EAST, NORTH, SPREAD = 300_000.0, 100_000.0, 2 * 43_560 * FOOT
"""The bowl's middle [m], and the m² that it gains with each metre."""
RADIUS = (SPREAD * 24 * FOOT / np.pi) ** 0.5
PARABOLOID, VOLUME = SHAPES["Paraboloid"]


def request(cell=PARABOLOID, filled_to=0.0, **fields):
    x = np.arange(-260, 260, 2.0) + 1
    z = np.maximum(np.pi * np.add.outer(x**2, x**2) / SPREAD, filled_to * FOOT)
    survey = Grid.north_up(z, EAST - 260, NORTH + 260, 2, Frame(unit=FOOT))
    outline = Outline("Main", shapely.Point(EAST, NORTH).buffer(RADIUS))
    scenario = bowl(cell, VOLUME, horizon=3650, **fields)
    return SiteMapRequest(
        units="us", scenario=scenario, cells=[surveyed_cell(survey, outline, "us")]
    )


def painted(asked):
    painter = Painter(asked, site_map(asked))
    grid = painter.blank(100)
    return grid, painter.at(grid.centres())


@pytest.mark.parametrize("old", [0, 8])
def test_the_map_holds_the_volume_of_the_forecast(old):
    layers = {"existing_fill": [{"material": "Harbor mud", "thickness": old}]} if old else {}
    asked = request(PARABOLOID | layers, old)
    grid, maps = painted(asked)
    series = mudline.forecast(asked.scenario).in_units("si").cell().series
    levels = series.at(np.arange(11) * 365.0).surface_elevation
    held = np.nansum(maps.thickness, axis=1) * grid.pixel_area
    assert held[[0, 5, 10]] == pytest.approx(SPREAD * levels[[0, 5, 10]] ** 2 / 2, rel=0.03)
    assert np.nanmin(maps.room[0]) == pytest.approx(-4 * FOOT, abs=0.1)
    middle = np.hypot(*(grid.centres() - (EAST, NORTH)).T).argmin()
    assert maps.settlement[-1, middle] == pytest.approx(np.nanmax(maps.settlement), rel=0.02)
    assert np.nanmin(maps.settlement) == 0


def test_a_mound_sinks_until_the_lows_have_filled_up_to_it():
    """A beach rises eastward from 6 ft to 18 ft, across a square of 20 acres."""
    size = (20 * 43_560) ** 0.5 * FOOT / 60
    heights = np.linspace(-6, 6, 60)
    survey = Grid.north_up(np.tile((12 + heights) * FOOT, (60, 1)), 0, 60 * size, size, Frame())
    outline = Outline("Main", shapely.box(*survey.bounds))
    cells = [surveyed_cell(survey, outline, "us", 60)]
    scenario = in_use(heights, horizon=3650)
    _, maps = painted(SiteMapRequest(units="us", scenario=scenario, cells=cells, coordinate_unit=1))
    levels = mudline.forecast(scenario).cell().series.at(np.arange(11) * 365.0).surface_elevation
    surface = maps.surface / FOOT
    assert np.nanmean(surface, axis=1) == pytest.approx(levels, abs=0.03)
    low, high = np.nanmin(surface, axis=1), np.nanmax(surface, axis=1)
    assert (low[0], high[0]) == pytest.approx((6, 18), abs=0.1)
    assert low[2] > 9 and high[2] < high[0]
    assert high[10] - low[10] < 1


def test_a_zone_is_drawn_inside_its_outline():
    corners = [(0, -900), (900, -900), (900, 900), (0, 900)]
    outline = [{"easting": EAST / FOOT + x, "northing": NORTH / FOOT + y} for x, y in corners]
    soft = [{"material": "Harbor mud", "thickness": 20}]
    zone = {"name": "Marsh", "share": 0.5, "foundation": soft, "outline": outline}
    grid, maps = painted(request(PARABOLOID | {"zones": [zone]}))
    is_east = grid.centres()[:, 0] > EAST
    assert np.nanmax(maps.thickness[-1, is_east]) > np.nanmax(maps.thickness[-1, ~is_east]) + 0.3


def test_the_sheet_has_four_maps_and_a_section_through_the_years():
    asked = request()
    sheet = map_sheet(asked, site_map(asked), "si")
    titles = [figure.title for figure in sheet.figures]
    assert titles == ["Room left", "Surface", "Thickness", "Settlement", "Section"]
    assert {len(figure.plotly["frames"]) for figure in sheet.figures} == {11}
    assert sheet.figures[-1].plotly["data"][0]["x"][-1] == pytest.approx(2 * RADIUS, rel=0.02)
    opening = [figure.plotly["layout"]["sliders"][0]["active"] for figure in sheet.figures]
    assert opening == [0, 0, 10, 10, 10]
    assert not sheet.warnings
    other = request({"area": 10})
    assert "the forecast is for 10" in map_sheet(other, site_map(other), "us").warnings[0]


def test_with_overflow_the_map_has_the_forecasts_full_dates_and_keeps_its_anniversaries():
    cells = [{"name": name, "area": 5, "dike": {"crest_elevation": 16}} for name in "AB"]
    yearly = {"time": 0, "every": "1 yr", "volume": VOLUME, "void_ratio": 5.5, "duration": 60}
    plan = {"dredging": [yearly | {"cell": "A"}], "overflow": True}
    dated = {"start_date": "2027-01-01", "horizon": "6 yr", "accuracy": "draft"}
    scenario = bowl({}, VOLUME, site={"cells": cells}, schedule=plan, **dated)
    mapped = site_map(SiteMapRequest(units="us", scenario=scenario))
    full = [cell.full_at for cell in mudline.forecast(scenario).capacity.cells]
    assert [cell.full_at for cell in mapped.cells] == pytest.approx(full)
    assert mapped.days[:4].tolist() == [0, 365, 731, 1096]


def test_an_outline_off_its_grid_is_refused():
    asked = request()
    with pytest.raises(InputError, match="holds no surveyed ground"):
        site_map(asked.but(cells=[asked.cells[0].but(west=0)]))
