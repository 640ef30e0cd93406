"""`but` on a scenario and on its parts."""

import numpy as np
import pytest

from mudline import InputError
from mudline.examples import load_example


@pytest.fixture
def drum():
    return load_example("drum-island")


def test_a_misspelt_field_is_refused_at_once_with_the_right_one(drum):
    with pytest.raises(InputError, match=r"horizn: .* did you mean horizon\?"):
        drum.but(horizn=10)
    with pytest.raises(InputError, match=r"water_levl: .* did you mean water_level\?"):
        drum.site.but(water_levl=10)


def test_text_is_read_in_the_scenarios_own_units(drum):
    assert drum.but(horizon="30 yr").horizon == 30 * 365.25
    site = drum.site.but(water_level="3.048 m")
    assert drum.but(site=site).site.water_level == pytest.approx(10)
    si = drum.in_units("si")
    assert si.but(site=si.site.but(water_level="10 ft")).site.water_level == pytest.approx(3.048)


def test_a_part_is_checked_when_it_goes_into_the_scenario(drum):
    lifts = [drum.schedule.lifts[0].but(thickness=-1)]
    with pytest.raises(InputError, match=r"schedule\.lifts\[0\]\.thickness"):
        drum.but(schedule=drum.schedule.but(lifts=lifts))


def test_numpy_values_and_tuples_are_taken(drum):
    changed = drum.but(horizon=np.int64(900), report_times=np.array([1.0, 2.0]))
    assert changed == drum.but(horizon=900, report_times=(1, 2))
    assert (changed.horizon, changed.report_times) == (900, [1, 2])


@pytest.mark.parametrize("key", ["drum-island", "craney-island", "three-cells"])
def test_what_is_not_changed_stays_as_it_was(key):
    scenario = load_example(key)
    assert scenario.but() == scenario
    assert scenario.in_units("si").but() == scenario.in_units("si")
