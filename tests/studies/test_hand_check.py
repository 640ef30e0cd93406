import numpy as np
import pytest

from tests.studies.common.analysis.solving import WATER, at, solved, terzaghi

E00, E_FINAL, RATE, G = 8, 3, 0.4, 2e-4
BUOYANT = 1.7 * WATER


def linear_soil(layer, rate=RATE, power=3):
    """Constant λ and g, for which the linearised theory is exact."""
    stress = np.linspace(0, 1, 200) ** power * 9 / rate
    void_ratio = (E00 - E_FINAL) * np.exp(-rate * stress) + E_FINAL
    return {
        f"{layer}_compression": [
            {"void_ratio": e, "stress": s} for e, s in zip(void_ratio, stress, strict=True)
        ],
        f"{layer}_cv": [{"void_ratio": e, "cv": G * (1 + e) ** 2} for e in void_ratio[::5]],
    }


@pytest.mark.parametrize("drainage", ["single", "double"])
def test_fill_of_constant_g_and_lambda_settles_as_the_full_forecast_does(drainage):
    lifts, days = [{"time": 0, "thickness": 4.5}], [10, 50, 200, 600]
    fill = solved(
        "hand_check",
        horizon=600,
        report_times=days,
        lifts=lifts,
        sublayer_thickness=0.05,
        fill_drainage=drainage,
        **linear_soil("fill"),
    ).fill
    n = RATE * 0.5 * BUOYANT
    ultimate = 0.5 * (E00 - E_FINAL) * (1 + np.expm1(-n) / n)
    assert fill.stages[0].n == pytest.approx(n, rel=0.002)
    assert fill.ultimate_settlement == pytest.approx(ultimate, rel=0.001)
    by_hand = [row.settlement for row in fill.finite_strain.rows]
    assert by_hand == pytest.approx(
        at(fill.full_forecast, "settlement", days), abs=0.005 * ultimate
    )


@pytest.mark.parametrize("drainage", ["single", "double"])
def test_so_does_a_surcharged_foundation(drainage):
    days = [20, 100, 400, 1500]
    result = solved(
        "hand_check",
        horizon=1500,
        report_times=days,
        lifts=[{"time": 0, "surcharge": 10}],
        foundation_thickness=6,
        foundation_existing_load=3,
        foundation_drainage=drainage,
        sublayer_thickness=0.1,
        **linear_soil("fill"),
        **linear_soil("foundation", rate=0.1),
    )
    ground = result.foundation
    assert result.fill is None
    assert [row.settlement for row in ground.finite_strain.rows] == pytest.approx(
        at(ground.full_forecast, "settlement", days), abs=0.005 * ground.ultimate_settlement
    )


def test_evenly_spaced_stresses_do_not_distort_the_start_of_the_curve():
    """The fit through them leaves zero stress level, where av decides k and the first rate."""
    given = {"horizon": 10, "lifts": [{"time": 0, "thickness": 4.5}]}
    fill = solved("hand_check", **given, **linear_soil("fill", power=1)).fill
    first_rate = G * RATE * (E00 - E_FINAL) * BUOYANT
    assert fill.full_forecast.settlement[-1] == pytest.approx(10 * first_rate, rel=0.05)


def test_a_reviewer_can_repeat_each_line_of_the_small_strain_table():
    lifts = [{"time": 30, "thickness": 2}, {"time": 100, "thickness": 1, "surcharge": 3}]
    given = {"horizon": 400, "lifts": lifts, "fill_drainage": "double", "full_forecast": False}
    rows = solved("hand_check", **given, **linear_soil("fill")).fill.small_strain.rows
    at_second_lift = next(row.settlement for row in rows if row.time == 100)
    for row in rows:
        start, placed, earlier = (30, 2, 0) if row.time <= 100 else (100, 3, at_second_lift)
        height = placed - row.settlement
        cv = G * (height / placed * (1 + E00)) ** 2
        factor = cv * (row.time - start) / (height / 2) ** 2
        assert row.time_factor == pytest.approx(factor, rel=1e-3)
        settled = earlier + terzaghi(factor) * (row.ultimate_settlement - earlier)
        assert row.settlement == pytest.approx(settled, rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({}, None),
        ({"sublayer_thickness": 4}, "sublayers are too thick"),
        ({"lifts": [{"time": 0, "thickness": 4, "surcharge": 50}]}, "curves end"),
        ({"fill_cv": [{"void_ratio": e, "cv": 0.01} for e in (3, 4)]}, "held level"),
    ],
)
def test_it_warns_of_what_it_had_to_assume(changes, warning):
    given = {"horizon": 100, "lifts": [{"time": 0, "thickness": 4}], "full_forecast": False}
    warnings = solved("hand_check", **{**given, **linear_soil("fill"), **changes}).warnings
    assert warning in " ".join(warnings) if warning else not warnings
