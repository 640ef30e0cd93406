from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import linregress, t

import mudline
from mudline import Scenario
from mudline.core.errors import Cancelled
from mudline.scenario.readings import Reading
from mudline.studies.calibration import fitting
from mudline.studies.calibration.calculation import calibrate
from mudline.studies.calibration.documents import CalibrationRequest
from tests.support.uncertain import diked, drum, ranges, surveyed

DAYS = np.linspace(10, 440, 20)


def fitted(scenario, **options):
    return mudline.study("calibration", scenario, **options)


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def line_problem(x, y):
    """A straight line, with a prior too wide to matter."""
    return fitting.Problem(
        residuals=lambda p: y - p[0] - p[1] * x,
        groups=np.zeros(len(x), dtype=int),
        prior_mean=np.zeros(2),
        prior_deviation=np.full(2, 100.0),
        highest=np.full(2, np.inf),
        steps=np.full(2, 0.01),
        least_error=1e-9,
    )


def test_a_straight_line_gets_the_textbook_interval():
    x = np.arange(9.0)
    y = 1 + 0.5 * x + np.random.default_rng(0).normal(0, 0.2, 9)
    fit, line = fitting.best_fit(line_problem(x, y)), linregress(x, y)
    half = t.ppf(0.95, 7) * line.stderr
    assert fitting.interval(fit, 1) == pytest.approx(
        (line.slope - half, line.slope + half), abs=1e-4
    )


def test_an_interval_spans_two_valleys_that_fit_alike():
    """A slope of (p - 10)² is 6400 at both -70 and 90."""
    x = np.arange(9.0)
    y = 6400 * x + np.random.default_rng(0).normal(0, 200, 9)
    problem = replace(line_problem(x, y), residuals=lambda p: y - p[0] - (p[1] - 10) ** 2 * x)
    low, high = fitting.interval(fitting.best_fit(problem), 1)
    assert -71 < low < -70 and 90 < high < 91


def test_sound_readings_are_seldom_taken_for_outliers():
    x, random = np.arange(12.0), np.random.default_rng(0)
    fits = (fitting.best_fit(line_problem(x, x + random.normal(0, 1, 12))) for _ in range(100))
    assert sum(not fit.kept.all() for fit in fits) <= 6


@pytest.mark.parametrize("truth", [0.1, 0.6, 2.5, 8])
def test_permeability_is_recovered_within_five_percent(truth):
    result = fitted(surveyed(drum(), {"permeability": truth}, DAYS))
    found = result.parameters["permeability"]
    assert found.value == pytest.approx(truth, rel=0.05)
    assert found.low < found.value < found.high < 1.2 * found.low
    assert result.misfit < 0.025 < result.misfit_before
    assert result.warnings == []


def test_a_joint_fit_is_not_caught_in_the_wrong_valley():
    """A softer fill of low permeability seals its base, and stands as high as a stiffer one."""
    truth = {"permeability": 0.24, "compressibility": 1.15}
    result = fitted(surveyed(drum(), truth, DAYS, noise=0.01), fit=",".join(truth))
    for name, factor in truth.items():
        assert result.parameters[name].value == pytest.approx(factor, rel=0.1)


def test_two_values_that_fit_alike_are_both_named():
    scenario = surveyed(drum(), {"permeability": 0.33, "compressibility": 1.25}, DAYS, noise=0)
    result = fitted(scenario, fit="permeability,compressibility", reading_error=0.06)
    assert warned(result, "fits the readings about as well as")
    assert result.parameters["compressibility"].low < 0.5
    assert result.parameters["compressibility"].high > 1.25


def test_outliers_are_named_and_do_not_pull_the_fit():
    clean = fitted(surveyed(drum(), {"permeability": 2}, DAYS))
    result = fitted(surveyed(drum(), {"permeability": 2}, DAYS, errors={0: 30, 7: -0.5}))
    assert [n for n, row in enumerate(result.residuals) if row.stray] == [0, 7]
    assert warned(result, "2 of the 20 measurements lie far")
    value = clean.parameters["permeability"].value
    assert result.parameters["permeability"].value == pytest.approx(value, rel=0.02)


@pytest.mark.parametrize(("truth", "errors"), [(10, {0: 0.5}), (10, {1: 1}), (0.1, {3: -1})])
def test_one_outlier_among_four_readings_is_found(truth, errors):
    days = [8, 30, 110, 400]
    result = fitted(surveyed(drum(), {"permeability": truth}, days, 0.002, errors=errors))
    assert [n for n, row in enumerate(result.residuals) if row.stray] == [*errors]
    assert result.parameters["permeability"].value == pytest.approx(truth, rel=0.05)


def test_flawless_readings_leave_room_for_the_solver_s_own_error():
    days = np.linspace(9, 450, 60)
    exact = surveyed(drum().but(accuracy="fine"), {"permeability": 0.4}, days, noise=0)
    found = fitted(exact.but(accuracy="standard")).parameters["permeability"]
    assert 0.39 < found.low < 0.4 < found.high < 0.41


def test_a_wrong_datum_is_suspected_from_three_readings():
    readings = [Reading(time=day, surface_elevation=4) for day in (10, 30, 60)]
    assert warned(fitted(drum().but(site=drum().site.but(readings=readings))), "Check the datum")


def test_plates_alone_point_to_the_foundation_s_inputs():
    truth, days = {"foundation_permeability": 0.2}, np.arange(100, 700, 120)
    scenario = surveyed(diked(), truth, days, 0, "foundation_settlement")
    assert warned(fitted(scenario), "none of its own inputs")
    result = fitted(scenario, fit="foundation_permeability")
    assert result.parameters["foundation_permeability"].value == pytest.approx(0.2, rel=0.02)
    assert len(result.warnings) == 1 and warned(result, "no date built")


def test_surveys_and_plates_together_fit_both_fill_and_foundation():
    truth, days = {"permeability": 3, "foundation_compressibility": 1.4}, np.arange(90, 1000, 60)
    scenario = surveyed(diked(), truth, days, 0.02, "surface_elevation")
    result = fitted(surveyed(scenario, truth, days, 0.002, "foundation_settlement"), fit=[*truth])
    assert {k: e.value for k, e in result.parameters.items()} == pytest.approx(truth, rel=0.05)
    assert not warned(result, "cannot tell")
    assert not any(row.stray for row in result.residuals)


def test_inputs_that_the_readings_cannot_separate_are_flagged_and_stay_tied():
    """Long after filling only the solids count, and both inputs scale those."""
    scenario = surveyed(drum(), {}, np.linspace(330, 415, 10))
    result = fitted(scenario, fit="volume,void_ratio")
    assert warned(result, "cannot tell dredged volume and placed void ratio apart")
    tied = result.proposal.but(horizon=400.0, report_times=[])
    untied = tied.but(uncertainty=tied.uncertainty.but(correlations=[]))
    narrow, wide = (mudline.study("ensemble", s, samples=32).cells[0] for s in (tied, untied))
    assert narrow.p90[-1] - narrow.p10[-1] < 0.3 * (wide.p90[-1] - wide.p10[-1])


def test_readings_from_before_any_drying_say_nothing_of_the_crust():
    result = fitted(surveyed(drum(), {}, np.linspace(5, 80, 8)), fit="crust_depth")
    found = result.parameters["crust_depth"]
    assert found.low < 0.3 and found.high > 3
    assert warned(result, "say little about how low or how high")


def test_a_layer_that_has_finished_settling_bounds_permeability_from_below_only():
    scenario = drum().but(climate=None)
    result = fitted(surveyed(scenario, {"permeability": 30}, np.linspace(200, 410, 12)))
    assert warned(result, "say little about how high it")


def test_a_wrong_model_is_not_passed_off_as_a_good_fit():
    assert warned(fitted(surveyed(drum(), {"volume": 1.2}, DAYS)), "run in a pattern")


def test_a_stated_error_allows_one_reading_and_is_checked_against_many():
    one = fitted(surveyed(drum(), {"permeability": 2}, [30], noise=0), reading_error="0.5 in")
    assert one.parameters["permeability"].value == pytest.approx(2, rel=0.01)
    many = fitted(surveyed(drum(), {}, DAYS, noise=0.02), reading_error=0.008)
    assert warned(many, "scatter more than the stated")


def test_a_share_is_never_fitted_above_one():
    scenario = surveyed(diked(), {"evaporation_efficiency": 2}, np.arange(90, 700, 60))
    found = fitted(scenario, fit="drainage_efficiency").parameters["drainage_efficiency"]
    assert 1.2 < found.value <= found.high <= 1 / 0.6 + 1e-5


def test_a_reading_on_the_day_of_a_lift_may_be_from_either_side_of_it():
    scenario = surveyed(drum(), {}, DAYS)
    extra = [Reading(time=0, fill_height=4.8), Reading(time=420, fill_height=2.04)]
    result = fitted(scenario.but(site=scenario.site.but(readings=scenario.site.readings + extra)))
    assert max(abs(row.residual) for row in result.residuals) < 0.1


def test_columns_worked_out_from_others_do_not_narrow_the_interval():
    scenario = surveyed(drum(), {"permeability": 2}, DAYS)
    padded = [
        r.but(surface_elevation=100 + r.fill_height, foundation_settlement=0.0)
        for r in scenario.site.readings
    ]
    result = fitted(scenario.but(site=scenario.site.but(readings=padded)))
    assert result.parameters == fitted(scenario).parameters


def test_the_proposal_is_a_valid_scenario_that_needs_no_more_calibrating():
    given = ranges(permeability=4, volume=1.1)
    scenario = surveyed(diked(uncertainty=given), {"permeability": 3}, np.arange(90, 700, 40))
    result = fitted(scenario)
    saved = Scenario.model_validate_json(result.proposal.model_dump_json())
    assert saved.materials[0].permeability_factor == result.parameters["permeability"].value
    learned, untouched = saved.uncertainty.ranges
    assert (learned.basis, untouched) == ("calibrated", scenario.uncertainty.ranges[1])
    assert 0.9 < learned.low < 1 < learned.high < 1.1
    again = fitted(saved)
    assert again.parameters["permeability"].value == pytest.approx(1, abs=0.01)
    # The same readings must not count twice.
    assert again.proposal.uncertainty.ranges[0].high == pytest.approx(learned.high, abs=0.005)


def test_units_do_not_change_the_fit():
    scenario = surveyed(drum(), {"permeability": 2}, DAYS)
    feet, metres = fitted(scenario), fitted(scenario.in_units("si"))
    values = [result.parameters["permeability"].value for result in (feet, metres)]
    assert values[0] == pytest.approx(values[1], rel=1e-3)
    assert metres.misfit == pytest.approx(0.3048 * feet.misfit, rel=1e-3)


def test_a_calibration_can_be_cancelled():
    def progress(done, _phrase):
        if done > 0.1:
            raise Cancelled

    with pytest.raises(Cancelled):
        calibrate(CalibrationRequest(units="us", scenario=surveyed(drum(), {}, DAYS)), progress)
