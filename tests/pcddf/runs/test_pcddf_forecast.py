"""The printed run itself is checked in `mudline.verification.old_programs`."""

import random

import numpy as np
import pytest

from mudline import ConvergenceError, InputError, Scenario
from mudline.core.errors import Cancelled
from mudline.examples import load_example, load_example_deck
from mudline.pcddf.files.write_deck import write_deck
from mudline.pcddf.runs.plan import plan_pcddf
from mudline.pcddf.runs.stages import stages_of
from mudline.studies.common.methods import forecast
from tests.decks import FOUNDATION, drum_changed, drum_in_other_units, drum_with, read_deck

PRINTED = [3.5013, 3.3275, 2.8161, 2.2006, 2.0416, 5.6173]


def old(changes):
    return read_deck(drum_with(changes), method="pcddf")


def heights(scenario):
    return forecast(scenario.but(method="pcddf")).table().fill_height


@pytest.mark.parametrize(
    ("length", "stress", "time"), [(0.3048, 0.04788025898, 1), (12, 1 / 144, 1 / 30)]
)
def test_units_do_not_change_the_old_number(length, stress, time):
    scenario = read_deck(drum_in_other_units(length, stress, time))
    assert heights(scenario.in_units("us")) == pytest.approx(PRINTED, abs=1e-4)
    assert heights(scenario.in_units("si")) / 0.3048 == pytest.approx(PRINTED, abs=1e-4)


def test_the_automatic_grid_set_by_hand_gives_the_same():
    assert heights(old({350: "2", 400: "9 1 0.2573852 6"})) == pytest.approx(PRINTED, abs=1e-4)


def test_the_history_shows_the_rounded_lift_and_its_profiles_end_at_the_surface():
    cell = forecast(old(FOUNDATION)).cell()
    assert np.all(np.diff(cell.series.time) >= 0)
    jump = cell.series.at(420, after=True).placed_height - cell.series.at(420).placed_height
    assert jump[0] == pytest.approx(7 * 4.8 / 9) == cell.lifts[1].thickness
    for profile in cell.profiles[1:]:
        surface = cell.series.at(profile.time).surface_elevation[0]
        assert profile.elevation[-1] == pytest.approx(surface) == profile.lift_tops[-1]


def test_a_permeable_foundation_gets_fewer_nodes_and_then_the_fill_gets_more():
    def grid(permeability):
        plan = plan_pcddf(old({**FOUNDATION, 111: f"3.0 0 {permeability}"}))
        alpha = permeability / 4 * 4000 / 1.5
        assert plan.mesh.grid.time_step <= plan.mesh.foundation_spacing**2 * 62.4 / (2 * alpha)
        return plan.mesh.grid.fill_intervals, plan.mesh.grid.foundation_intervals

    assert grid(1e-3) == (9, 9)
    assert grid(0.2)[0] == 9 > grid(0.2)[1] > 3
    assert grid(5)[0] > 9 and grid(5)[1] == 3


def test_a_drying_start_in_the_past_dries_its_months_again():
    again = old({403: "180 0 90 4 1"})
    assert heights(again)[3] < PRINTED[3] - 0.01
    converged = [forecast(s.but(method="converged")).table().fill_height for s in (again, old({}))]
    assert converged[0] == pytest.approx(converged[1])


def test_a_changed_schedule_replaces_the_decks_clocks():
    wet = forecast(drum_changed("schedule.drying.enabled", False))
    assert not wet.table().desiccation_settlement.any()
    later = forecast(drum_changed("schedule.drying.periods.0.time", 180))
    assert (later.table().desiccation_settlement > 0).tolist() == [False] * 3 + [True] * 3
    assert any("worked out anew" in warning for warning in later.warnings)


def test_a_report_time_inside_a_month_loses_no_drying():
    stages = stages_of(drum_changed("report_times", [100, 135, 420, 450]))
    assert [(s.drying_start, s.drying_month) for s in stages[:3]] == [(90, 4), (90, 4), (120, 5)]


def test_a_season_ends_its_spells_with_print_lines():
    stages = stages_of(drum_changed("schedule.drying.season", [6, 7, 8]))
    clocks = [(s.time, s.drying_start, s.drying_month) for s in stages if s.drying_start < 450]
    assert clocks == [(120, 150, 6), (180, 180, 7)]
    assert 240 in [stage.time for stage in stages]


def test_a_scenario_on_the_calendar_is_near_its_deck():
    """Its months are 1.5% longer."""
    assert heights(load_example("drum-island")) == pytest.approx(PRINTED, rel=0.015)


def test_laws_are_sampled_into_a_table():
    mud = {
        "name": "Mud",
        "specific_gravity": 2.7,
        "void_ratio": 9,
        "compressibility": {"law": "power", "coefficient": 5, "exponent": -0.2, "stress": 1},
        "permeability": {"law": "power", "coefficient": 2e-6, "exponent": 4},
    }
    scenario = Scenario.parse(
        {
            "units": "si",
            "horizon": 500,
            "materials": [mud],
            "schedule": {"lifts": [{"time": 0, "thickness": 2}]},
            "pcddf": {"grid": {"fill_intervals": 240, "time_step": 0.001}},
        }
    )
    assert heights(scenario) == pytest.approx(forecast(scenario).table().fill_height, rel=0.005)
    assert heights(read_deck(write_deck(scenario))) == pytest.approx(heights(scenario), rel=1e-9)


def test_an_unstable_step_is_refused_with_one_that_works():
    with pytest.raises(InputError, match=r"stability condition in the fill.* use 0\.257 or less"):
        forecast(old({350: "2", 400: "9 1 5 6"}))
    with pytest.raises(InputError, match="stability condition in the foundation"):
        forecast(old({**FOUNDATION, 350: "2", 400: "9 200 0.2 6"}))


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({}, "3.16 times as coarse as the consistency condition"),
        ({}, "spurious water"),
        ({350: "2", 400: "9 1 0.5 6"}, "Possible stability problem"),
        ({300: "1 0.1 1 100"}, "base leaks too freely"),
        ({200: "2.6 4.8 36 13 62.4"}, "above the highest in its table"),
        ({405: "420 0.2 510 6 1"}, "PCDDF drops them"),
        ({405: "420 900 510 6 1"}, "table of the fill ends at"),
        ({200: "2.6 1 36 12.15 62.4"}, "REFORMULATE"),
    ],
)
def test_warnings(changes, warning):
    assert any(warning in text for text in forecast(old(changes)).warnings)


def test_a_fine_grid_without_drying_has_no_warnings():
    scenario = old({350: "2", 400: "36 1 0.02 6"})
    assert (
        forecast(scenario.but(climate=None, pcddf=scenario.pcddf.but(print_lines=[]))).warnings
        == []
    )


def test_a_long_run_says_so_first_and_can_be_cancelled():
    phrases = []

    def stop(_done, phrase):
        phrases.append(phrase)
        raise Cancelled

    with pytest.raises(Cancelled):
        forecast(old({350: "2", 400: "900 1 1e-5 6"}), progress=stop)
    assert "45,000,000 steps on up to 1,576 nodes, about" in phrases[0]
    assert plan_pcddf(load_example_deck("craney-island")).notice is None


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({350: "2", 400: "9 1 1e-11 6"}, "too long"),
        ({200: "2.6 1e-5 36 12.15 62.4"}, "nodes, and the limit"),
        ({402: "120 0 -1e7 5 1"}, "far in the past"),
    ],
)
def test_an_endless_run_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        forecast(old(changes))


def random_deck(chance):
    time, lines = 0, {}
    for number in range(401, 407):
        time += chance.choice([0.01, 17, 30, 90, 200])
        lift, wait = chance.choice([0, 0, 0.1, 1, 5]), chance.choice([-70, 0, 0, 45, 9999])
        lines[number] = f"{time:g} {lift} {time + wait:g} {chance.randint(1, 12)} 1"
    lines[200] = f"2.6 {chance.choice([1.5, 4.8, 12])} 36 {chance.choice([9, 12.15, 12.5])} 62.4"
    lines[300] = f"1 {chance.choice(['0 10', '1e-6 10', '1e-3 5', '1 0', '10 1'])} 100"
    lines[500] = f"{chance.choice(['3.1 6.7', '5 5', '1 14'])} 30 {chance.random():.2f} 40 4 1"
    lines[700] = f"{chance.choice([0, 0.5, 1])} 0.75 {chance.choice([0, 0.1, 0.83, 9])}"
    if chance.random() < 0.3:
        lines |= {350: "2", 400: f"{chance.choice([3, 4, 12])} {chance.choice([1, 2, 6])} 0.02 6"}
    return drum_with(lines | chance.choice([{}, FOUNDATION]))


def test_random_decks_give_sound_numbers_and_survive_being_written(decks=40):
    chance, solved = random.Random(8), 0
    for _ in range(decks):
        scenario = read_deck(random_deck(chance))
        assert read_deck(write_deck(scenario)) == scenario
        try:
            series = forecast(scenario.but(method="pcddf")).cell().series
        except (ConvergenceError, InputError) as error:
            assert "unstable" in str(error)
            continue
        solved += 1
        assert all(np.isfinite(values).all() for _, values in series)
        assert np.all(np.diff(series.time) >= 0)
        assert np.all(series.fill_height >= series.solids_height)
    assert solved > 0.8 * decks
