import json
from datetime import date, timedelta

import numpy as np
import pytest

import mudline
from tests.decks import drum_in_other_units
from tests.support import inputs
from tests.support.uncertain import drum, surveyed


@pytest.fixture(scope="module")
def readings():
    scenario = surveyed(drum(), {"permeability": 2.5}, np.arange(10, 440, 20))
    return [(reading.time, reading.fill_height) for reading in scenario.site.readings]


@pytest.fixture
def calibrate(cli, tmp_path):
    def call(heading, rows, *options, deck=inputs.DRUM_ISLAND_DECK):
        (tmp_path / "site.dat").write_bytes(deck)
        table = tmp_path / "plates.csv"
        table.write_text("\n".join([heading, *(",".join(map(str, row)) for row in rows)]))
        return cli("calibrate", str(tmp_path / "site.dat"), "--readings", str(table), *options)

    return call


def permeability(outcome):
    status, output, errors = outcome
    assert status == 0, errors
    found = json.loads(output)["parameters"]["permeability"]
    assert found["low"] < found["value"] < found["high"]
    return found["value"]


def test_a_deck_is_calibrated_and_saved(calibrate, readings, tmp_path):
    saved = tmp_path / "calibrated.toml"
    outcome = calibrate("time,fill_height", readings, "--format", "json", "--proposal", str(saved))
    assert permeability(outcome) == pytest.approx(2.5, rel=0.05)
    assert mudline.load(saved).materials[0].permeability_factor == permeability(outcome)
    status, _, errors = calibrate("time,fill_height", readings, "--proposal", str(saved))
    assert (status, "--proposal" in errors) == (2, True)


def test_the_table_gives_each_factor_and_the_residuals(calibrate, readings):
    status, output, _ = calibrate("Day,Height (ft)", readings, "--fit", "permeability, volume")
    assert status == 0
    assert all(words in output for words in ("Dredged volume", "90% interval", "Residual"))


def test_dated_readings_of_a_deck_need_its_start_date(calibrate, readings):
    rows = [(date(1980, 12, 1) + timedelta(day), 0.3048 * height) for day, height in readings]
    status, _, errors = calibrate("date,fill height (m)", rows)
    assert (status, "--start-date" in errors) == (2, True)
    dated = calibrate(
        "date,fill height (m)", rows, "--start-date", "1980-12-01", "--format", "json"
    )
    assert permeability(dated) == pytest.approx(2.5, rel=0.05)


def test_a_reading_of_the_first_lift_as_placed_dates_a_deck(calibrate, readings):
    rows = [(date(1980, 12, 1) + timedelta(day), 100 + h) for day, h in [(0, 4.8), *readings]]
    outcome = calibrate("date,surface_elevation", rows, "--format", "json")
    assert permeability(outcome) == pytest.approx(2.5, rel=0.05)
    assert "day 0 is taken to be 1980-12-01" in outcome[2]


@pytest.mark.parametrize("spelling", ["%Y-%m-%d", "%d/%m/%Y"])
def test_an_elapsed_time_beside_the_date_serves_a_deck(calibrate, readings, spelling):
    start = date(1980, 12, 1)
    rows = [(f"{start + timedelta(day):{spelling}}", day, h) for day, h in readings[::3]]
    outcome = calibrate("date,time,fill_height", rows, "--format", "json")
    assert permeability(outcome) == pytest.approx(2.5, rel=0.05)
    assert "columns left out: 'date'" in outcome[2]


@pytest.mark.parametrize("times", [("9:30", "10:15", "11:00"), (930, 1415, 1100), (9, 9, 9)])
def test_a_time_of_day_is_not_taken_for_an_elapsed_time(calibrate, times):
    rows = zip(("1981-01-05", "1981-02-05", "1981-03-05"), times, (4, 3.6, 3.3), strict=True)
    status, _, errors = calibrate("date,time,fill_height", rows)
    assert (status, "--start-date" in errors) == (2, True)


def test_what_the_reader_doubts_or_leaves_out_is_told(calibrate, readings):
    rows = [*((day, height, -0.1) for day, height in readings[::5]), (445, "", "")]
    status, _, errors = calibrate("time,fill_height,plate settlement", rows)
    assert status == 0
    assert "Downward is positive" in errors
    assert "line 7 is left out (nothing was measured)" in errors


def test_the_remedy_for_a_bare_settlement_works(calibrate, readings):
    rows = [(day, 4.8 - height, 100 + height) for day, height in readings[:-1:3]]
    status, _, errors = calibrate("Day,Settlement", [row[:2] for row in rows])
    assert (status, "add a column 'surface elevation'" in errors) == (2, True)
    mended = calibrate("Day,Settlement,surface elevation", rows, "--format", "json")
    assert permeability(mended) == pytest.approx(2.5, rel=0.05)


def test_bare_numbers_are_in_the_deck_s_own_units(calibrate, readings):
    deck = drum_in_other_units(length=12, stress=1 / 144, time=1).encode()
    inches = [(day, 12 * height) for day, height in readings]
    outcome = calibrate("time,fill_height", inches, "--format", "json", deck=deck)
    assert permeability(outcome) == pytest.approx(2.5, rel=0.05)
    assert "read in the deck's own. If that is wrong, add the unit to the heading" in outcome[2]


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        ([(10, 4), (20, "deep")], [], "plates.csv"),
        ([(10, 4), (20, 3.8)], ["--fit", "porosity"], "--fit"),
        ([(10, 4), (20, 3.8)], ["--fit", "foundation_permeability"], "makes no use of"),
        ([(10, 4), (20, 3.8)], ["--reading-error", "3 kg"], "--reading-error"),
        ([(10, 4)], [], "at least 2"),
    ],
)
def test_bad_input_exits_with_2_and_names_its_place(calibrate, rows, options, words):
    status, output, errors = calibrate("time,fill_height", rows, *options)
    assert (status, output) == (2, "")
    assert words in errors
