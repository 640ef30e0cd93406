"""Whatever the mud and the schedule, the solver finishes and keeps its invariants."""

import numpy as np
import pytest

from mudline.examples import load_example
from mudline.forecasting.forecast import forecast as solve_scenario
from mudline.presentation.forecast_sheet import solver_notes
from tests.engine.random_sites import busy_site, plain_site, random_scenario, wet_site


def forecast(scenario):
    """On the first mesh alone, as finer ones would take several times as long."""
    return solve_scenario(scenario, refines=False)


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
    assert_sound(forecast(random_scenario(site, seed)).cell())


@pytest.mark.parametrize("seed", [2057, 6054])
def test_a_site_that_stalls_on_one_mesh_is_solved_on_a_finer(seed):
    assert_sound(forecast(random_scenario(wet_site, seed)).cell())


# Without refining itself `standard` is 0.9 to 2.5% off on the last four. A step that pressed one
# element to the end of its curve once sealed the drained base of 37 and 164, by 4 and 5%.
@pytest.mark.parametrize("seed", [*range(12), 37, 164, 72, 82, 99, 301])
def test_standard_accuracy_is_within_half_a_percent(seed):
    scenario = random_scenario(plain_site, seed)
    standard = solve_scenario(scenario, profiles=False, refines=True).table().fill_height
    finest = solve_scenario(scenario, profiles=False, refinement=6).table().fill_height
    assert standard == pytest.approx(finest, rel=0.005)


@pytest.mark.parametrize("seed", [37, 164])
def test_a_drained_base_is_not_sealed_by_a_step_that_overshoots(seed):
    """Fill on it loses water with the root of time, on top of the steady loss of a sealed one."""
    scenario = random_scenario(plain_site, seed).but(climate=None)
    sealed = scenario.but(site={"cells": [{}]})
    day = scenario.schedule.lifts[1].time / 20
    drained_height, sealed_height = (
        solve_scenario(each, profiles=False).cell().series.at(day).fill_height[0]
        for each in (scenario, sealed)
    )
    assert drained_height < 0.995 * sealed_height


def test_only_a_hard_mud_is_refined_and_the_sheet_says_so():
    hard, real = random_scenario(plain_site, 301), load_example("craney-island")
    refined = solve_scenario(hard)
    assert (refined.refinement, solve_scenario(real).refinement) == (4, 1)
    assert "4 times finer" in solver_notes(hard, refined)[0]
    assert solve_scenario(hard.but(accuracy="draft")).refinement == 0.5
