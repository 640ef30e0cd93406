import plotly.graph_objects as go
import pytest

import mudline
from mudline.studies.old_beside_new.sheet import old_beside_new_sheet
from tests.decks import DRUM, FOUNDATION, drum_with, read_deck


def effects(scenario):
    result = mudline.study("old_beside_new", scenario)
    assert sum(cause.effect for cause in result.causes) == pytest.approx(result.difference)
    return {cause.key: cause.effect for cause in result.causes}


def test_drum_islands_last_height_is_put_down_to_the_ramp_and_the_rounding():
    found = effects(read_deck(DRUM))
    assert sorted(found, key=lambda key: -found[key][-1])[:2] == ["ramp", "rounding"]
    # The lift is 7 intervals of 4.8/9 ft in place of 3.6 ft, and has hardly settled.
    assert found["rounding"][-1] == pytest.approx(7 * 4.8 / 9 - 3.6, abs=0.005)
    assert not found["ramp"][:-1].any()
    assert not {"soil", "clocks", "part_months"} & set(found)


def test_without_drying_or_rounding_only_the_grid_is_left():
    scenario = read_deck(drum_with({**FOUNDATION, 405: "420 4.8 510 6 1"}), climate=None)
    assert set(effects(scenario)) == {"grid"}


@pytest.mark.parametrize(
    ("changes", "key", "sign"),
    [
        ({403: "180 0 90 4 1"}, "clocks", -1),
        ({404: "300 0 9999 1 1", 403: "200 0 215 8 1"}, "part_months", 1),
    ],
)
def test_months_dried_twice_lower_the_surface_and_lost_ones_raise_it(changes, key, sign):
    assert sign * effects(read_deck(drum_with(changes)))[key][3] > 0.005


def test_a_print_time_after_burial_turns_the_crust_into_a_drain():
    later = {400: "7", 406: "450 0 9999 1 1", 407: "600 0 9999 1 1"}
    assert effects(read_deck(drum_with(later)))["drain"][-1] < -0.02


def test_the_sheet_gives_the_gap_and_its_main_cause_in_the_readers_units():
    scenario = read_deck(DRUM)
    sheet = old_beside_new_sheet(scenario, mudline.study("old_beside_new", scenario), "si")
    assert "day 450" in sheet.verdict and "0.17 m above" in sheet.verdict
    assert "Ramp through buried crust" in sheet.verdict
    assert sheet.facts[0].value == f"{5.6173 * 0.3048:.2f} m"
    both, causes = (go.Figure(figure.plotly) for figure in sheet.figures)
    assert [trace.name for trace in both.data] == ["Converged", "PCDDF (1985)"]
    assert causes.data[-1].name == "Difference"
