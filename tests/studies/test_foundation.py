import math

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import erf, erfc

from tests.studies.common.analysis.solving import at, sheet_of, solved, terzaghi

CLAY = {
    "thickness": 4,
    "void_ratio": 1,
    "compression_index": 0.5,
    "recompression_index": 0.05,
    "overburden": 100,
    "cv": 0.01,
}
SMALL_LOAD = [{"time": 0, "load": 0.01}]


@pytest.mark.parametrize(
    ("past", "load", "state", "fall"),
    [
        (None, 100, "normally consolidated", 0.5 * math.log10(2)),
        (300, 100, "overconsolidated", 0.05 * math.log10(2)),
        (150, 100, "overconsolidated", 0.05 * math.log10(1.5) + 0.5 * math.log10(2 / 1.5)),
        (50, 100, "underconsolidated", 0.5 * math.log10(4)),
        (50, 0, "underconsolidated", 0.5 * math.log10(2)),
        (None, -50, "normally consolidated", 0.05 * math.log10(0.5)),
    ],
)
def test_each_state_settles_by_its_formula_and_gets_there(past, load, state, fall):
    layers, loads = [{**CLAY, "preconsolidation_stress": past}], [{"time": 0, "load": load}]
    result = solved("foundation", horizon=2e4, layers=layers, loads=loads)
    assert result.layers[0].state == state
    assert result.ultimate_settlement == pytest.approx(4 * fall / 2, rel=1e-4)
    assert result.history.degree[-1] == pytest.approx(1, abs=1e-3)


def test_cv_changes_at_the_preconsolidation_stress():
    """Early on this is Neumann's freezing problem in log σ′: the yielded zone reaches 2·a·√t."""
    slow, fast, day = 0.01, 0.04, 20
    layer = {**CLAY, "thickness": 12, "preconsolidation_stress": 140, "recompression_cv": fast}
    given = {"layers": [layer], "loads": [{"time": 0, "load": 100}], "report_times": [day]}
    result = solved("foundation", horizon=day, **given)
    virgin, elastic = math.log(200 / 140), math.log(140 / 100)

    def flux_jump(a):
        above = 0.5 * virgin * math.sqrt(slow) * math.exp(-(a**2) / slow) / erf(a / math.sqrt(slow))
        below = 0.05 * elastic * math.sqrt(fast) * math.exp(-(a**2) / fast)
        return above - below / erfc(a / math.sqrt(fast))

    a, x = brentq(flux_jump, 1e-3, 1), result.depth / (2 * math.sqrt(day))
    yielded = 200 * np.exp(-virgin * erf(x / math.sqrt(slow)) / erf(a / math.sqrt(slow)))
    beyond = 100 * np.exp(elastic * erfc(x / math.sqrt(fast)) / erfc(a / math.sqrt(fast)))
    expected = 200 - np.where(x < a, yielded, beyond)
    misses = np.abs(result.isochrones[0].excess_pore_pressure - expected)
    assert np.delete(misses, np.abs(x - a).argmin()).max() < 0.3  # one element spans the bend


def test_a_real_load_settles_along_terzaghis_curve_and_pore_pressure_lags():
    """Davis and Raymond: T is 0.197 and 0.848 on these days. A linear u gave 65% and 95%."""
    clay = {"thickness": 8, "void_ratio": 1.6, "compression_index": 0.5, "overburden": 25}
    given = {"layers": [{**clay, "cv": "1.5 m2/yr"}], "loads": [{"time": 0, "load": 100}]}
    days = [766, 3304]
    result = solved("foundation", horizon=4000, report_times=days, base="drained", **given)
    assert at(result.history, "degree", days) == pytest.approx([0.5, 0.9], abs=5e-4)
    assert (at(result.history, "pore_pressure_degree", days) < [0.4, 0.85]).all()


def test_rebound_after_a_preload_goes_at_the_recompression_cv():
    loads = [{"time": 0, "load": 200}, {"time": 3e4, "load": -150}]
    days = 3e4 + np.array([0, 20, 60, 200])
    given = {"layers": [{**CLAY, "recompression_cv": 0.05}], "report_times": days.tolist()}
    result = solved("foundation", horizon=days[-1], loads=loads, **given)
    peak, *later = at(result.history, "settlement", days)
    degree = (peak - np.array(later)) / (peak - result.ultimate_settlement)
    assert degree == pytest.approx(terzaghi(0.05 * (days[1:] - 3e4) / 16), abs=0.002)


def test_a_preload_leaves_its_plastic_settlement_behind():
    loads = [{"time": 0, "load": 200}, {"time": 2e4, "load": -150, "duration": 10}]
    result = solved("foundation", horizon=4e4, layers=[CLAY], loads=loads)
    fall = 0.5 * math.log10(3) - 0.05 * math.log10(2)
    assert result.ultimate_settlement == pytest.approx(2 * fall, rel=1e-3)
    assert result.history.degree.max() == pytest.approx(0.5 * math.log10(3) / fall, rel=1e-3)


def test_stages_and_ramps_on_linear_soil_add_up():
    loads = [{"time": 50, "load": 0.01, "duration": 300}, {"time": 200, "load": 0.03}]
    days = np.array([100, 210, 350, 1000])
    given = {"layers": [CLAY], "loads": loads, "base": "drained", "report_times": days.tolist()}
    result = solved("foundation", horizon=1000, **given)
    since = days[:, None] - np.append(50 + (np.arange(300) + 0.5), 200)
    shares = np.append(np.full(300, 0.25 / 300), 0.75)
    expected = np.where(since > 0, terzaghi(0.01 * since.clip(0) / 2**2), 0) @ shares
    for method in ("settlement", "terzaghi", "equivalent_layer", "janbu"):
        degree = at(result.history, method, days) / result.ultimate_settlement
        assert degree == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize(("pattern", "circle"), [("triangular", 1.0501), ("square", 1.1284)])
def test_the_spacing_found_is_barrons_for_drains_put_in_late(pattern, circle):
    drains = {"drain_diameter": 0.05, "drain_pattern": pattern, "drain_time": "2030-01-31"}
    target = {"start_date": "2030-01-01", "target_degree": 0.9, "target_time": "2030-05-01"}
    layers, loads = [{**CLAY, "horizontal_ratio": 2}], [{"time": 0, "load": 300}]
    found = solved("foundation", horizon=365, layers=layers, loads=loads, **drains, **target)
    diameter = circle * found.target.spacing
    n = diameter / 0.05
    factor = n**2 * math.log(n) / (n**2 - 1) - (3 * n**2 - 1) / (4 * n**2)
    left = math.exp(-8 * 0.02 * 90 / (diameter**2 * factor)) * (1 - terzaghi(0.01 * 120 / 16))
    assert 1 - left == pytest.approx(0.9, abs=0.001)
    assert at(found.history, "degree", 120) >= 0.9


@pytest.mark.parametrize(
    ("days", "outcome", "verdict"),
    [(1e4, "not_needed", "No drains are needed"), (0.01, "out_of_reach", "No practical spacing")],
)
def test_a_search_says_when_there_is_no_spacing_to_give(days, outcome, verdict):
    given = {"layers": [CLAY], "loads": SMALL_LOAD, "drain_diameter": 0.05, "target_degree": 0.9}
    assert solved("foundation", horizon=days, **given).target.outcome == outcome
    assert sheet_of("foundation", horizon=days, **given).verdict.startswith(verdict)


def test_short_drains_are_drains_in_the_upper_layer_alone():
    given = {"horizon": 200, "loads": SMALL_LOAD, "drain_diameter": 0.05, "drain_spacing": 1}
    short = solved("foundation", layers=[CLAY, CLAY], drain_length=4, **given)
    sealed = solved("foundation", layers=[CLAY, {**CLAY, "horizontal_ratio": 0}], **given)
    assert short.history.degree == pytest.approx(sealed.history.degree, abs=1e-6)
    assert 0.5 < short.history.degree[-1] < 0.8


def test_unloading_is_reported_as_heave():
    sheet = sheet_of("foundation", horizon=2e4, layers=[CLAY], loads=[{"time": 0, "load": -50}])
    assert sheet.verdict.startswith("The ground heaves 0.030 m")  # 4 × 0.05 × log 2 / 2


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({}, None),
        ({"permeability": 1}, "do not balance"),
        ({"overburden": 5}, "too much for small-strain"),
        ({"overburden": 5, "influence": 0}, "nearly all the effective stress"),
    ],
)
def test_it_warns_where_the_theory_fails(changes, warning):
    layers = [CLAY, {**CLAY, "thickness": 0.5, **changes}]
    result = solved("foundation", horizon=1000, layers=layers, loads=[{"time": 0, "load": 100}])
    assert warning in " ".join(result.warnings) if warning else not result.warnings
