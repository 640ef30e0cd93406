import math

import pytest

from tests.studies.common.analysis.solving import WATER, solved


@pytest.mark.parametrize("base", ["sealed", "drained"])
def test_a_slurry_ends_at_the_integral_of_its_curve(base):
    soil = {"void_ratio": 9, "initial_stress": 0.05, "compression_index": 2.2, "cv": 0.002}
    spell = {"duration": 90, "thickness": 4}
    periods = [spell, {"duration": 300}, spell, {"duration": 1e6}]
    result = solved("growing_layer", **soil, periods=periods, base=base)
    solids = 0.8
    ratio = 1 + solids * 1.7 * WATER / 0.05
    mean_log = (ratio * math.log(ratio) / (ratio - 1) - 1) / math.log(10)
    history = result.history
    assert history.deposited[-1] == pytest.approx(8)
    assert history.thickness[-1] == pytest.approx(solids * (10 - 2.2 * mean_log), rel=0.001)
    assert history.ultimate_thickness[-1] == pytest.approx(history.thickness[-1], rel=1e-4)
    assert [profile.time for profile in result.profiles] == [90, 390, 480, 1e6 + 480]
