"""The solvers against figures from outside, and against each other where their problems meet."""

import pytest

from mudline.core.computed import computed_by


def values(solver, case):
    return computed_by(solver)[1][case]


def test_the_series_gives_terzaghis_time_factors_for_50_and_90_percent():
    step = values("fourier", "step")
    assert (step[0.197], step[0.848]) == pytest.approx((0.5, 0.9), abs=0.0005)


def test_four_layers_settle_as_geotechas_series_says():
    final = 100 * (10 * 3.07e-3 + 20 * 1.95e-3 + 30 * 9.74e-4 + 20 * 1.95e-3)
    settlements = [final * degree for degree in values("layered", "Schiffman & Stein").values()]
    assert settlements == pytest.approx([3.4806, 6.9865, 10.4511], abs=0.00005)


@pytest.mark.parametrize("ratio", [2, 16])
def test_the_nonlinear_block_settles_as_the_linear_one(ratio):
    """Davis & Raymond's result, which the nonlinear solver does not assume."""
    linear = values("impeded", "L/H = 1, lambda = inf")
    nonlinear = values("davis_raymond", f"N = {ratio}, U")
    assert [nonlinear[0.05], nonlinear[0.1]] == pytest.approx([linear[0.05], linear[0.1]], abs=3e-5)


@pytest.mark.parametrize("q", [-0.7, -1.05])
def test_the_fixed_grid_and_collocation_agree_on_a_growing_layer(q):
    settlements = values("finite_strain", f"Koppula's deposition, q = {q}")
    thicknesses = {years: 122 - settlement for years, settlement in settlements.items()}
    # Refining the fixed grid moves it by 0.0052 ft.
    assert thicknesses == pytest.approx(values("deposition", f"q = {q}, thickness"), abs=0.006)
