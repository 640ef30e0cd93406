import numpy as np
import pytest

from mudline.pcddf.scheme.problem import Soil
from mudline.pcddf.scheme.soil_functions import integral, stress_at, void_ratio_at


@pytest.mark.parametrize("count", [4, 5, 10, 17])
def test_simpsons_rules_integrate_a_cubic_exactly_to_every_node(count):
    z = np.arange(count) * 0.3
    assert integral(z**3 - z, 0.3) == pytest.approx(z**4 / 4 - z**2 / 2)


@pytest.mark.parametrize("count", [2, 3])
def test_a_layer_of_few_nodes_integrates_a_line_exactly(count):
    z = np.arange(count) * 0.3
    assert integral(1 + z, 0.3) == pytest.approx(z + z**2 / 2)


def test_a_table_is_carried_on_above_its_top_and_level_below_its_end():
    soil = Soil(2.7, 1, np.array([5.0, 4, 2]), np.array([0.0, 10, 110]), np.ones(3))
    assert stress_at(soil, [6, 4.5, 3, 1]) == pytest.approx([-10, 5, 60, 110])
    assert void_ratio_at(soil, [-10, 5, 60, 999]) == pytest.approx([6, 4.5, 3, 2])
