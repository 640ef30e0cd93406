"""A cell as several columns."""

from pathlib import Path

import numpy as np
import pytest

import mudline
from mudline.core.errors import InputError
from mudline.forecasting.assumptions import assumed_in
from mudline.forecasting.cell_run import CellRun
from mudline.forecasting.forecast import forecast
from mudline.forecasting.heaping import heights_today
from mudline.forecasting.patches import top_in_plan
from mudline.forecasting.relief import bands_of
from mudline.forecasting.standing import as_it_stands
from mudline.verification.bowls import (
    SHAPES,
    SURFACES,
    bowl,
    in_use,
    life_by_forecast,
    life_by_rings,
    life_by_strips,
)

CASES = Path(__file__).parents[1] / "cases" / "ground"
PARABOLOID = SHAPES["Paraboloid"][0]
MOUND = SURFACES["Mound of 8 ft and low of 4 ft"]
MUD = bowl(PARABOLOID, 1).materials[0].model_dump()
CLAY = {"name": "Clay", "liquid_limit": 90, "plastic_limit": 35}
SAND = MUD | {
    "name": "Sand",
    "void_ratio": 0.8,
    "drying": None,
    "compressibility": {
        "law": "exponential",
        "void_ratio": 0.8,
        "final_void_ratio": 0.7,
        "rate": 1e-4,
    },
    "permeability": {"law": "constant", "permeability": 1},
}
SOFT = {"foundation": [{"material": "Clay", "thickness": 30}], "base": {"drainage": "drained"}}
YEARLY = {"time": 0, "every": 365, "volume": 45_000, "void_ratio": 5.5}


def short(cell, **fields):
    return bowl(cell, 45_000, **{"horizon": 2000, "materials": [MUD, CLAY, SAND], **fields})


def solved(scenario):
    si = scenario.in_units("si")
    return CellRun(si, si.site.cells[0], 1.0).finish()


@pytest.mark.parametrize(
    ("case", "year", "life"), [("bowl-parabolic", 21, 20.40), ("bowl-slopes-10ac", 22, 21.14)]
)
def test_a_bowl_fills_when_its_rings_do(case, year, life):
    """The lives are those of rings run one by one, as in `life_by_rings`."""
    scenario = mudline.load(CASES / f"{case}.json")
    result = forecast(scenario)
    assert result.capacity.full_at == 365 * year
    assert result.cell().balance.solids < 1e-9
    for accuracy in ("draft", "standard"):
        assert life_by_forecast(scenario.but(accuracy=accuracy)) == pytest.approx(life, rel=0.02)


def test_a_bowl_on_soft_ground_agrees_with_rings():
    scenario = bowl(PARABOLOID | SOFT, 110_000, materials=[MUD, CLAY])
    assert life_by_forecast(scenario) == pytest.approx(life_by_rings(scenario), rel=0.02)


def test_a_wide_cell_stays_one_column_and_a_bowl_has_more_when_finer():
    for cell in ({"area": 100}, {"area": 100, "side_slope": 3}):
        si = bowl(cell, 1e5).in_units("si")
        assert top_in_plan(si, si.site.cells[0]) is None
    si = bowl(PARABOLOID, 2e6, horizon=1).in_units("si")
    counts = [len(CellRun(si, si.site.cells[0], r).finish().patches) for r in (0.5, 1, 2)]
    assert counts[0] < counts[1] < counts[2]


@pytest.mark.parametrize(
    "event",
    [{}, {"duration": 200}, {"every": 20, "volume": 2500}, {"every": None, "duration": 1900}],
)
def test_the_columns_hold_the_solids_that_were_dredged(event):
    scenario = short(PARABOLOID | SOFT, schedule={"dredging": [YEARLY | event]}, horizon=2110)
    si, cell = scenario.in_units("si"), solved(scenario)
    dredged = sum(each.volume for each in si.dredging_into("Main")) / 6.5
    assert sum(each.solids_received for each in cell.patches) == pytest.approx(dredged, rel=1e-9)


def test_a_busy_bowl_balances_and_its_series_adds_up():
    schedule = {
        "dredging": [YEARLY | {"sand_fraction": 0.2, "duration": 30}],
        "lifts": [{"time": 10, "thickness": 1}],
        "excavations": [{"time": 730}, {"time": 1400, "thickness": 0.5}],
        "surcharges": [{"time": 900, "load": 200}],
        "vertical_drains": [{"time": 500, "spacing": 6, "diameter": 0.2}],
    }
    old = {"existing_fill": [{"material": "Harbor mud", "thickness": 5}]}
    cell = forecast(short(PARABOLOID | SOFT | old, schedule=schedule, estimate_error=True)).cell()
    series = cell.series
    assert max(cell.balance.solids, cell.balance.water) < 1e-6
    assert series.surface_elevation[0] == pytest.approx(5)
    assert series.excavated_height[-1] > 0.4
    left = series.placed_height - series.excavated_height - series.settlement
    assert left - series.foundation_settlement == pytest.approx(series.surface_elevation)
    assert cell.numerical_error < 0.3


def test_a_nearly_flat_cell_prints_what_its_one_column_leaves_on_the_slopes():
    """What is left out lengthens the life by about as much, as the rings show."""
    scenario = bowl({"area": 100, "side_slope": 3}, 225_000, horizon=23 * 365)
    balance, life = forecast(scenario).cell().balance, life_by_rings(scenario)
    assert balance.solids == pytest.approx(balance.on_slopes)
    assert balance.solids == pytest.approx(life_by_forecast(scenario) / life - 1, abs=0.001)
    fine = scenario.but(accuracy="fine")
    assert forecast(fine).cell().balance.solids < 1e-9
    assert life_by_forecast(fine) == pytest.approx(life, rel=0.001)


def test_fill_that_does_not_settle_leaves_nothing_on_the_slopes():
    rigid = SAND["compressibility"] | {"rate": 1e-12}
    schedule = {
        "dredging": [YEARLY | {"sand_fraction": 0.2, "duration": 30, "material": "Rock"}],
        "lifts": [{"time": 100, "thickness": 2, "material": "Rock"}],
        "excavations": [{"time": 500, "thickness": 0.5}],
    }
    cell = {"area": 60, "side_slope": 3, "existing_fill": [{"material": "Rock", "thickness": 3}]}
    rock = SAND | {"name": "Rock", "compressibility": rigid}
    assert forecast(short(cell, schedule=schedule, materials=[rock])).cell().balance.solids < 1e-5


def test_zones_and_relief_are_ranked_among_the_assumptions():
    zones = [{"name": "Outfall", "share": 0.1, "material": "Sand"}]
    scenario = in_use(MOUND, {"zones": zones}, materials=[MUD, SAND], accuracy="draft")
    tried = {each.subject: each.instead[1] for each in assumed_in(scenario) if each.instead}
    life = life_by_forecast(scenario)
    assert life_by_forecast(tried["Material of a zone"](scenario)) < life
    assert life_by_forecast(tried["Mounds and lows"](scenario)) > life


def test_a_lift_raises_the_level_by_its_thickness():
    lifts = [{"time": 0, "thickness": 6}, {"time": 400, "thickness": 2}]
    series = forecast(short(PARABOLOID, schedule={"lifts": lifts})).cell().series
    before, after = series.at([0, 400]), series.at([0, 400], after=True)
    assert after.surface_elevation - before.surface_elevation == pytest.approx([6, 2], rel=0.01)


def test_a_bowl_overflows_at_its_brim():
    cells = [PARABOLOID | {"name": name, "dike": {"crest_elevation": 14}} for name in "AB"]
    schedule = {"dredging": [YEARLY | {"cell": "A", "duration": 60}], "overflow": True}
    result = forecast(short(PARABOLOID, site={"cells": cells}, schedule=schedule))
    first, second = result.capacity.cells
    assert -0.03 < first.headroom.min() < 0.05
    assert second.air_space[-1] < second.air_space[0]
    assert all(cell.balance.solids < 1e-9 for cell in result.cells)


def test_a_mound_on_soft_ground_agrees_with_strips_and_adds_no_room():
    heights = np.array([-3.0, 0, 0, 3])
    uneven, level = (in_use(h, SOFT, materials=[MUD, CLAY]) for h in (heights, 0 * heights))
    assert life_by_forecast(uneven) == pytest.approx(life_by_strips(uneven), rel=0.02)
    assert life_by_forecast(uneven) < life_by_forecast(level)


@pytest.mark.parametrize(
    "cell",
    [
        {},
        PARABOLOID | {"area": None},
        {"zones": [{"name": "Marsh", "share": 0.3, "foundation": SOFT["foundation"]}]},
    ],
)
def test_an_uneven_cell_meets_its_survey_and_holds_its_solids(cell):
    scenario = in_use(MOUND, cell, materials=[MUD, CLAY], horizon=700)
    solution, result = solved(scenario), forecast(scenario).cell()
    surveyed = [band.height for band in solution.layout.bands]
    assert heights_today(solution) == pytest.approx(surveyed, abs=0.02)
    assert result.series.surface_elevation[0] == pytest.approx(12)
    held = sum(each.solids_received for each in solution.patches) / 0.9144**3
    assert held == pytest.approx((result.past.channel_volume + 2 * 45_000) / 6.5, rel=1e-9)


def test_the_bands_follow_the_accuracy_and_keep_the_mean():
    beach = in_use(np.linspace(-2, 6, 20)).in_units("si").site.cells[0]
    for refinement, count in ((0.5, 2), (1, 3), (2, 5)):
        bands = bands_of(beach, refinement)
        assert [band.share for band in bands] == pytest.approx([1 / count] * count, abs=0.04)
        assert sum(band.share * band.height for band in bands) == pytest.approx(0, abs=1e-12)
    si = in_use(np.linspace(-0.5, 0.5, 20)).in_units("si")
    assert top_in_plan(si, si.site.cells[0]) is None


def test_a_low_under_the_floor_is_warned_of_and_analyses_take_the_mean():
    scenario = in_use(np.array([2.0] * 7 + [-14]), horizon=10)
    assert any("check the floor's elevation" in text for text in forecast(scenario).warnings)
    si = scenario.in_units("si")
    fill = as_it_stands(si, si.site.cells[0]).existing_fill
    assert sum(layer.thickness for layer in fill) == pytest.approx(12 * 0.3048, abs=0.002)


def test_zones_like_the_rest_change_nothing():
    plain = {"area": 20} | SOFT
    zoned = plain | {"zones": [{"name": "East", "area": 5, "foundation": SOFT["foundation"]}]}
    one, two = (forecast(short(cell)).cell().series.at([900, 2000]) for cell in (plain, zoned))
    for name, values in one:
        assert getattr(two, name) == pytest.approx(values, abs=0.01), name


def test_a_firm_zone_lies_between_firm_and_soft_cells():
    half = {"zones": [{"name": "Ridge", "share": 0.5, "firm": True}]}
    firm, mixed, soft = (
        forecast(short({"area": 10} | cell)).cell().series.foundation_settlement[-1]
        for cell in ({}, SOFT | half, SOFT)
    )
    assert (firm, mixed) == pytest.approx((0, soft / 2), rel=0.1)


def test_a_zone_of_sand_keeps_the_solids_and_says_what_it_takes():
    zones = [{"name": "Outfall", "share": 0.1, "material": "Sand"}]
    result = forecast(short({"area": 10, "zones": zones}, horizon=1))
    solids = 45_000 * 27 / 6.5 / (10 * 43_560)
    depth = solids / (0.1 / 1.8 + 0.9 / 10)
    assert result.cell().series.placed_height[-1] == pytest.approx(depth)
    assert any("takes 38% of the solids" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("zone", "place"),
    [
        ({}, "zones[0].share"),
        ({"area": 10}, "zones"),
        ({"share": 0.2, "material": "Gravel"}, "zones[0].material"),
        ({"share": 0.2, "firm": True, "foundation": SOFT["foundation"]}, "zones[0].firm"),
    ],
)
def test_a_bad_zone_is_refused(zone, place):
    with pytest.raises(InputError) as error:
        short({"area": 10, "zones": [{"name": "East"} | zone]})
    assert [problem.place for problem in error.value.problems] == [f"site.cells[0].{place}"]
