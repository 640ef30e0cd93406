import math

import numpy as np
import pytest

from independent.fill_column import Base, FillColumn, Mud
from independent.fill_site import follow, read_deck
from mudline.core.computed import computed_by


def test_the_error_at_drum_island_halves_with_the_cells_and_steps():
    site, shipped = read_deck("drum-island"), computed_by("finite_strain")[1]["Drum Island, height"]
    coarse, middle, fine = (follow(site, [450], 0.002 / n, 40 * n)[450].height for n in (1, 2, 4))
    assert 1.5 < (coarse - middle) / (middle - fine) < 2.5
    # What the extrapolation leaves is the shipped value's own error, under a thousandth of a foot.
    assert 2 * fine - middle == pytest.approx(shipped[450], abs=1e-3)


def test_suction_at_the_base_ends_in_steady_seepage():
    # With k/(1+e) constant the excess pressure falls in a straight line, so σ′ does too.
    mud = Mud(np.array([0.0, 100]), np.array([3.0, 2]), np.array([4.0, 3]), 2, 10)
    column = FillColumn(mud, Base(math.inf, pressure=-30), cell_size=0.1)
    column.place(4)
    column.consolidate(100, steps=50)
    assert column.height() == pytest.approx(4 - 0.01 * (10 + 30) / 2)
