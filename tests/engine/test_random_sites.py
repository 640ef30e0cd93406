"""Whatever the mud and the schedule, the solver finishes and keeps its invariants."""

import numpy as np
import pytest

from mudline import forecast
from mudline.forecasting.forecast import forecast as solve_scenario
from tests.engine.random_sites import busy_site, plain_site, random_scenario, wet_site


def assert_sound(cell):
    assert all(np.isfinite(values).all() for _, values in cell.series)
    assert cell.balance.solids < 1e-10
    assert cell.balance.water < 1e-6
    assert (cell.series.fill_height >= cell.series.solids_height).all()
    assert all((profile.void_ratio > 0).all() for profile in cell.profiles)


@pytest.mark.parametrize("first_seed", range(0, 200, 50))
def test_plain_sites_finish_and_only_ever_settle(first_seed):
    for seed in range(first_seed, first_seed + 50):
        scenario = random_scenario(plain_site, seed)
        cell = forecast(scenario).cell()
        assert_sound(cell)
        rounding = 1e-12 * cell.series.placed_height[-1]
        assert np.diff(cell.series.settlement).min() >= -rounding, seed
        # A step may overshoot by the error that it is allowed, a small share of the settlement.
        assert cell.series.degree_of_consolidation.max() < 1.001, seed


def test_no_void_ratio_rises():
    compared = 0
    for seed in range(60):
        scenario = random_scenario(plain_site, seed).but(climate=None)
        last_lift = scenario.schedule.lifts[-1].time
        profiles = [p for p in forecast(scenario).cell().profiles if p.time > last_lift]
        # Between lifts, and without drying, the elements stay the same ones.
        void_ratios = np.array([profile.void_ratio for profile in profiles])
        assert (np.diff(void_ratios, axis=0) <= 1e-12).all(), seed
        compared += len(profiles) - 1
    assert compared > 500


@pytest.mark.parametrize("first_seed", range(0, 200, 50))
def test_every_feature_works_with_every_other(first_seed):
    for seed in range(first_seed, first_seed + 50):
        assert_sound(forecast(random_scenario(busy_site, seed)).cell())


def test_every_feature_works_with_water_outside():
    for seed in range(40):
        assert_sound(forecast(random_scenario(wet_site, seed)).cell())


@pytest.mark.parametrize(("site", "seed"), [(busy_site, 2755), (wet_site, 5129)])
def test_creep_in_soil_that_cannot_swell_does_not_stall_newtons_method(site, seed):
    assert_sound(solve_scenario(random_scenario(site, seed)).cell())


def test_refining_fourfold_seldom_moves_a_random_site():
    changes = []
    for seed in range(40):
        scenario = random_scenario(plain_site, seed)
        standard, refined = (
            solve_scenario(scenario, profiles=False, refinement=refinement).table().fill_height
            for refinement in (1, 4)
        )
        changes.append(abs(standard / refined - 1).max())
    # The generator reaches well past real muds; those of the reports are held to 0.5% in verify.
    assert np.quantile(changes, 0.85) < 0.005
    assert max(changes) < 0.02
