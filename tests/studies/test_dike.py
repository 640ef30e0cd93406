import numpy as np
import pytest
from scipy.integrate import solve_ivp

from tests.studies.common.analysis.solving import ROOTS, sheet_of, solved

RAISE = {"duration": 20, "rise": 3}
DIKE = {
    "base_width": 36,
    "left_slope": 2,
    "right_slope": 3,
    "unit_weight": 18,
    "cv": 0.05,
    "pore_pressure_coefficient": 0.8,
    "stages": [{"duration": 200, "rise": 3}, RAISE],
}


def planned(**changes):
    return solved("dike", **{**DIKE, **changes}).planned


def test_without_drainage_ru_is_b_bar_everywhere():
    points = [{"distance": 15, "height": 1}, {"distance": 27, "height": 1.5}]
    result = solved("dike", **{**DIKE, "cv": 1e-9, "piezometers": points})
    ru, history = np.array(result.fields[-1].ru), result.planned.history
    assert np.median(ru[ru > 0]) == pytest.approx(0.8, abs=1e-4)
    assert history.mean_ru[1:] == pytest.approx(0.8, abs=1e-3)
    assert [each[-1] for each in history.piezometer_ru] == pytest.approx([0.8, 0.8], abs=0.005)


def test_a_rectangle_built_at_once_drains_as_its_fourier_series():
    """u starts as γB̄(H − z), and is a product of one series across and one up."""
    height, half, day, z, x = 6, 5, 60, 1.5, 3
    section = {"base_width": 2 * half, "left_slope": 0, "right_slope": 0}
    stages = [{"duration": 1e-4, "rise": height}, {"duration": day}]
    history = planned(**section, stages=stages, piezometers=[{"distance": x, "height": z}]).history
    across = 2 / ROOTS * np.sin(ROOTS * x / half) @ np.exp(-0.05 * day * (ROOTS / half) ** 2)
    up = 2 / ROOTS**2 * np.cos(ROOTS * z / height) @ np.exp(-0.05 * day * (ROOTS / height) ** 2)
    expected = 18 * 0.8 * height * across * up
    assert history.piezometer_pressure[0][-1] == pytest.approx(expected, rel=0.005)


def test_a_mirrored_dike_is_the_same_dike():
    one = planned(blankets=[{"height": 2, "end": 15}])
    other = planned(left_slope=3, right_slope=2, blankets=[{"height": 2, "start": 21}])
    assert one.history.mean_ru == pytest.approx(other.history.mean_ru, rel=1e-6)


def test_a_blanket_on_the_ground_is_a_drained_base():
    blanket, drained = planned(blankets=[{"height": 0}]), planned(base="drained")
    assert blanket.history.mean_ru == pytest.approx(drained.history.mean_ru)


def test_the_wait_keeps_the_limit_and_a_shorter_one_does_not():
    result = solved("dike", **DIKE, ru_limit=0.45)
    wait = result.with_waits.stages[1].wait
    assert result.planned.stages[1].peak_mean_ru > 0.45

    def peak(pause):
        return planned(stages=[DIKE["stages"][0], {"duration": pause}, RAISE]).history.mean_ru.max()

    assert peak(wait) <= 0.45 < peak(wait - 1)


def test_a_wait_of_many_centuries_is_no_answer():
    stages = [{**RAISE, "rise": 5}, {**RAISE, "rise": 1}]
    given = {**DIKE, "cv": 1e-6, "stages": stages, "start_date": "2030-01-01", "ru_limit": 0.2}
    assert "100 years keeps stage 2" in sheet_of("dike", **given).warnings[-1]


@pytest.mark.parametrize(
    ("limit", "verdict"), [(0.79, "within the limit"), (0.35, "No wait keeps stage 2")]
)
def test_the_verdict_answers_the_limit_and_disclaims_stability(limit, verdict):
    sheet = sheet_of("dike", **DIKE, ru_limit=limit)
    assert verdict in sheet.verdict and "not a stability analysis" in sheet.verdict


@pytest.mark.parametrize("base", ["sealed", "drained"])
def test_a_wide_dike_that_stiffens_drains_as_a_column_under_its_own_weight(base):
    """The reference follows ln σ′, which is the water expelled, on 200 slices."""
    height, start, day, slices = 4, 10, 40, 200
    z = (np.arange(slices) + 0.5) * height / slices
    faces = np.array([0, *z, height])
    drained = start + 18 * (height - faces)

    def expelled(_, log_stress):
        stress = np.array([drained[0], *np.exp(log_stress), start])
        flow = 0.05 * np.diff(stress - drained) / np.diff(faces) / np.sqrt(stress[1:] * stress[:-1])
        flow[0] *= base == "drained"
        return np.diff(flow) * slices / height

    placed = np.log(start + 0.2 * 18 * (height - z))
    stress = np.exp(solve_ivp(expelled, (0, day), placed, "BDF", rtol=1e-7).y[:, -1])
    history = planned(
        base_width=400,
        base=base,
        initial_stress=start,
        stages=[{"duration": 1e-4, "rise": height}, *[{"duration": day / 2}] * 2],
        piezometers=[{"distance": 200, "height": level} for level in (1, 2, 3)],
    ).history
    expected = np.interp([1, 2, 3], z, drained[1:-1] - stress)
    assert [each[-1] for each in history.piezometer_pressure] == pytest.approx(expected, rel=0.005)


EVEN_LOAD = {
    "base_width": 400,
    "base": "drained",
    "stages": [{"duration": 1e-4, "rise": 4}, {"duration": 10}],
}


@pytest.mark.parametrize(("shape", "stresses"), [(EVEN_LOAD, (None, 10)), ({}, (10, None))])
def test_the_theory_with_the_lower_ru_warns_of_the_others(shape, stresses):
    one, other = (solved("dike", **DIKE | shape, initial_stress=stress) for stress in stresses)
    assert not other.warnings
    pairs = zip(other.planned.stages, one.planned.stages, strict=True)
    (warning,) = one.warnings
    assert any(f"be {a.mean_ru:.2f}, not {b.mean_ru:.2f}" in warning for a, b in pairs)


def test_fill_under_a_small_rise_in_stress_is_linear():
    stiff = solved("dike", **DIKE, initial_stress=1e5)
    assert stiff.planned.history.mean_ru == pytest.approx(planned().history.mean_ru, abs=2e-4)
    assert not stiff.warnings
