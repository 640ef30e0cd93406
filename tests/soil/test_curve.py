import numpy as np
import pytest

from mudline import forecast
from mudline.soil.curve import tabulate
from mudline.soil.material import Material
from tests.engine.sites import MUD, lift, scenario

TABLES = {
    "compressibility": {
        "law": "table",
        "points": [
            {"void_ratio": e, "stress": s} for e, s in ((8, 0), (6, 1), (5.9, 3), (3, 10), (2, 100))
        ],
    },
    "permeability": {
        "law": "table",
        "points": [{"void_ratio": e, "permeability": k} for e, k in ((8, 9e-2), (2, 3e-4))],
    },
}


def curve_of(**fields):
    return tabulate(Material(**(MUD | fields)), 10)


@pytest.mark.parametrize(
    ("law", "void_ratio"),
    [
        ({"law": "power", "coefficient": 5, "exponent": -0.2, "stress": 2}, 5 * 10**-0.2),
        ({"law": "log_linear", "compression_index": 0.7, "void_ratio": 3, "stress": 2}, 2.3),
        (
            {"law": "exponential", "void_ratio": 9, "final_void_ratio": 1, "rate": 0.05},
            1 + 8 / np.e,
        ),
    ],
)
def test_a_law_is_followed(law, void_ratio):
    curve = curve_of(compressibility=law, void_ratio=9)
    assert np.interp(20, curve.stress, curve.void_ratio) == pytest.approx(void_ratio, rel=3e-4)
    assert curve.void_ratio[0] == pytest.approx(9)


@pytest.mark.parametrize("interpolation", ["smooth", "linear"])
def test_a_table_is_met_at_its_rows_and_falls_between_them(interpolation):
    curve = curve_of(**TABLES, interpolation=interpolation)
    assert np.interp([0, 1, 3, 10, 100], curve.stress, curve.void_ratio) == pytest.approx(
        [8, 6, 5.9, 3, 2]
    )
    assert (np.diff(curve.void_ratio) < 0).all()
    assert (np.diff(curve.permeability) < 0).all()
    assert curve.known_stress == pytest.approx(100)


def test_a_linear_table_is_straight_in_k_over_one_plus_e():
    curve = curve_of(**TABLES, interpolation="linear")
    assert curve.permeability[curve.void_ratio == 3] == pytest.approx(4 * (1e-4 + 9.9e-3 / 6))


def test_factors_scale_the_curves():
    plain, varied = curve_of(), curve_of(permeability_factor=3, compressibility_factor=2)
    assert varied.stress == pytest.approx(plain.stress / 2)
    assert varied.permeability == pytest.approx(plain.permeability * 3)


def test_stress_past_a_table_is_extrapolated_and_warned_of():
    plan = {"lifts": [lift(0.9)], "surcharges": [{"time": 0, "load": 400}]}
    result = forecast(scenario([MUD | TABLES], 1e5, **plan))
    assert 0.1 < result.cell().series.fill_height[-1] < 0.1 * (1 + 2) * 0.95
    assert any("end at 100 kPa" in warning for warning in result.warnings)


def test_a_table_of_evenly_spaced_rows_is_not_rigid_at_zero_stress():
    points = [{"void_ratio": 8 - stress / 2, "stress": stress} for stress in (0, 1, 2, 3)]
    curve = curve_of(
        compressibility={"law": "table", "points": points},
        permeability={"law": "constant_cv", "cv": 0.01},
        void_ratio=8,
    )
    # k = cv·γw·av/(1+e), with the straight table's av of 0.5
    assert curve.permeability[0] == pytest.approx(0.01 * 10 * 0.5 / 9, rel=0.05)
