import numpy as np
import pytest

from tests.studies.common.analysis.solving import at, solved, terzaghi

BLOCK = {"horizon": 500, "thickness": 6, "cv": 0.004, "horizontal_ratio": 5, "load": 40}


@pytest.mark.parametrize(("base", "path"), [("sealed", 6), ("drained", 3)])
def test_the_spacing_found_meets_its_date_by_the_product_rule(base, path):
    result = solved("trenches", **BLOCK, base=base, target_degree=0.8, target_time=300)
    sideways, vertical = 0.02 * 300 / (result.spacing / 2) ** 2, 0.004 * 300 / path**2
    assert (1 - terzaghi(sideways)) * (1 - terzaghi(vertical)) == pytest.approx(0.2, abs=1e-5)
    assert at(result.history, "degree", 300) >= 0.8
    assert result.target.unaided == pytest.approx(terzaghi(vertical))


@pytest.mark.parametrize("base", ["sealed", "drained"])
def test_the_contours_average_to_the_pressure_that_is_left(base):
    skin = {"drain_thickness": 0.3, "drain_permeability_ratio": 0.1, "initial_stress": 10}
    result = solved("trenches", **BLOCK, **skin, spacing=15, base=base)
    for field in result.fields:
        rows = np.trapezoid(field.excess_pore_pressure, result.distance)
        left = np.trapezoid(rows, result.height) / (15 * 6 * 40)
        assert 1 - left == pytest.approx(
            at(result.history, "pressure_degree", field.time), abs=0.01
        )


def test_a_sealed_face_is_no_trench():
    skin = {"drain_thickness": 1, "drain_permeability_ratio": 0}
    result = solved("trenches", **BLOCK, **skin, target_degree=0.9)
    assert result.target.outcome == "out_of_reach"
    assert result.history.degree == pytest.approx(result.history.unaided_degree, abs=1e-7)
    times = [milestone.time * 0.004 / 36 for milestone in result.milestones]
    assert terzaghi(times) == pytest.approx([0.5, 0.9])


def test_settlement_follows_the_compression_index():
    soil = {"initial_stress": 40, "compression_index": 0.8, "void_ratio": 3}
    result = solved("trenches", **BLOCK, **soil, spacing=10)
    assert result.ultimate_settlement == pytest.approx(6 * 0.8 * np.log10(2) / 4)
