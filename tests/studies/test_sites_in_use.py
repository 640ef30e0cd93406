"""Every study of a site with a history meets its survey."""

import numpy as np
import pytest

import mudline
from tests.support.old_sites import SOFT, plan
from tests.support.uncertain import ranges, times

HISTORY = {"since": "-10 yr", "surface_elevation": 16}
CELL = SOFT | {"history": HISTORY, "dike": {"crest_elevation": 26}}


def old_site(**fields):
    return plan(CELL, horizon="6 yr", accuracy="draft", **fields)


def test_the_bands_are_closed_at_the_survey():
    scenario = old_site(uncertainty=ranges(permeability=2, compressibility=1.5, evaporation=1.2))
    band = mudline.study("ensemble", scenario, samples=16).cells[0]
    assert (band.time[0], band.p10[0], band.p90[0]) == pytest.approx((0, 16, 16), abs=1e-5)
    assert band.p90[-1] - band.p10[-1] > 0.3


def test_a_calibration_finds_the_foundation_from_plates_read_before_the_start():
    scenario, days = old_site(), np.linspace(-3300, -100, 8)
    truth = mudline.forecast(times(scenario, foundation_permeability=2)).cell().past.series
    rows = zip(days, truth.at(days).foundation_settlement, strict=True)
    readings = [{"time": day, "foundation_settlement": value} for day, value in rows]
    scenario = scenario.but(site=scenario.site.but(readings=readings))
    fit = [{"parameter": "foundation_permeability"}]
    found = mudline.study("calibration", scenario, fit=fit, reading_error=0.01)
    assert found.parameters["foundation_permeability"].value == pytest.approx(2, rel=0.03)
    assert found.proposal.site.cells == scenario.site.cells


def test_the_largest_lift_fills_the_room_over_the_survey():
    found = mudline.study("largest_lift", old_site(), duration=0)
    assert found.size.thickness == pytest.approx(26 - 4 - 16, abs=0.01)
    assert found.proposal.site.cells[0].history.model_dump(exclude_defaults=True) == {
        "since": -3652.5,
        "surface_elevation": 16,
    }
    assert mudline.forecast(found.proposal).capacity.full_at is None
