import numpy as np
import pytest

from tests.studies.common.analysis.solving import WATER, at, solved, terzaghi

CUT = {
    "horizon": 2000,
    "cut_depth": 3,
    "cut_duration": 1e-3,
    "unit_weight": 15,
    "swelling_coefficient": 0.02,
    "swelling_modulus": 2000,
}
RELIEF = 3 * (15 - WATER)


@pytest.mark.parametrize(("base", "path"), [("sealed", 8), ("drained", 4)])
def test_a_sudden_cut_swells_as_terzaghis_layer_settles(base, path):
    days = np.array([10, 100, 500, 2000])
    result = solved("swelling", **CUT, remaining_thickness=8, base=base, report_times=days.tolist())
    assert result.ultimate_heave == pytest.approx(RELIEF * 8 / 2000, rel=1e-4)
    degree = at(result.history, "heave", days) / result.ultimate_heave
    assert degree == pytest.approx(terzaghi(0.02 * days / path**2), abs=0.001)


def test_a_deep_deposit_follows_the_error_function():
    result = solved("swelling", **CUT, watched_depth=2)
    assert result.half_time == pytest.approx((2 / (2 * 0.476936)) ** 2 / 0.02, rel=0.005)
    heave = 2 * RELIEF / 2000 * np.sqrt(0.02 * 2000 / np.pi)
    assert result.history.heave[-1] == pytest.approx(heave, rel=0.002)
    assert result.ultimate_heave is None


def test_it_warns_of_suction_past_an_atmosphere_and_of_large_strain():
    assert not solved("swelling", **CUT).warnings
    assert "atmosphere" in solved("swelling", **{**CUT, "cut_depth": 30}).warnings[0]
    assert "its unit" in solved("swelling", **{**CUT, "swelling_modulus": 2}).warnings[0]
