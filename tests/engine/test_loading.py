"""Lifts, foundations, loads and drains, against final states worked by hand."""

import math

import numpy as np
import pytest

from mudline import ConvergenceError, InputError, forecast
from mudline.engine import solver
from tests.engine.sites import CLAY, MUD, SAND, lift, scenario, series

FOR_EVER = 1e6


def settled_mud(solids, load=0.0, weight=15.0):
    """∫(1 + e) dz for MUD, with σ′ = load + weight · z."""
    decay = math.exp(-0.5 * load) * -math.expm1(-0.5 * weight * solids)
    return 3 * solids + 4 * decay / (0.5 * weight)


def clay_cell(**state):
    return {"existing_load": 50, "foundation": [{"material": "Clay", "thickness": 5, **state}]}


def test_self_weight_ends_at_the_closed_form():
    result = series([MUD], FOR_EVER, lifts=[lift(3.5)])
    assert result.fill_height[-1] == pytest.approx(settled_mud(0.5), rel=5e-4)
    assert result.at(0, after=True).ultimate_settlement[0] == pytest.approx(
        3.5 - settled_mud(0.5), rel=5e-4
    )
    assert result.water_released[-1] == pytest.approx(result.settlement[-1], rel=1e-7)


def test_a_sand_cap_loads_the_mud_with_its_buoyant_weight():
    lifts = [lift(3.5), lift(0.33, 100, material="Sand")]
    result = series([MUD, SAND], FOR_EVER, lifts=lifts)
    assert result.fill_height[-1] == pytest.approx(settled_mud(0.5, 0.2 * 16.5) + 0.33, rel=1e-3)


def test_a_drainage_layer_is_a_drained_base_for_the_mud_above():
    lifts = [lift(0.3, material="Sand"), lift(3.5)]
    on_sand = series([MUD, SAND | {"free_draining": True}], 300, lifts=lifts)
    drained = series([MUD], 300, cell={"base": {"drainage": "drained"}}, lifts=[lift(3.5)])
    sealed = series([MUD], 300, lifts=[lift(3.5)])
    assert on_sand.settlement[-1] == pytest.approx(drained.settlement[-1], rel=2e-3)
    assert sealed.settlement[-1] < 0.8 * drained.settlement[-1]


def test_a_leaky_base_spans_sealed_to_drained():
    def settlement(**base):
        return series([MUD], 300, cell={"base": base}, lifts=[lift(3.5)]).settlement[-1]

    tight, some, open_ = (
        settlement(drainage="leaky", permeability=k, drainage_length=1) for k in (1e-12, 2e-4, 1e4)
    )
    assert tight == pytest.approx(settlement(), rel=1e-3)
    assert open_ == pytest.approx(settlement(drainage="drained"), rel=1e-3)
    assert 1.02 * tight < some < open_ / 1.02


def test_a_lift_placed_denser_keeps_its_solids():
    result = series([MUD], FOR_EVER, lifts=[lift(2, void_ratio=3)])
    # Soil stays at e = 3 down to the stress that the curve gives for it, ln 4 / 0.5.
    yield_stress = math.log(4) / 0.5
    rigid = yield_stress / 15
    expected = 4 * rigid + settled_mud(0.5 - rigid, yield_stress)
    assert result.solids_height[-1] == pytest.approx(0.5)
    assert result.fill_height[-1] == pytest.approx(expected, rel=5e-4)


def test_a_lift_looser_than_its_curve_settles_out_at_once_and_says_so():
    result = forecast(scenario([MUD], 1, lifts=[lift(4, void_ratio=7)]))
    assert result.cell().series.at(0, after=True).fill_height[0] == pytest.approx(3.5)
    assert any("above the highest" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("state", "void_ratio", "fall"),
    [
        ({}, 1.5, 0.5 * math.log10(4)),
        ({"preconsolidation_stress": 100}, 1.5 - 0.45 * math.log10(2), 0.55 * math.log10(2)),
        ({"overconsolidation_ratio": 8}, 1.5 - 0.45 * math.log10(8), 0.05 * math.log10(4)),
        ({"degree_of_consolidation": 0.5}, 1.5 + 0.5 * math.log10(2), 0.5 * math.log10(8)),
    ],
)
def test_a_foundation_settles_by_its_indices(state, void_ratio, fall):
    result = series(
        [CLAY], FOR_EVER, cell=clay_cell(**state), surcharges=[{"time": 0, "load": 150}]
    )
    assert result.foundation_settlement[-1] == pytest.approx(5 * fall / (1 + void_ratio), rel=1e-3)
    assert result.surface_elevation[-1] == pytest.approx(-result.foundation_settlement[-1])


def test_fill_loads_its_foundation():
    result = series([MUD, CLAY], FOR_EVER, cell=clay_cell(), lifts=[lift(7)])
    assert result.foundation_settlement[-1] == pytest.approx(math.log10(65 / 50), rel=2e-3)


def test_ground_in_equilibrium_stays_put():
    cell = clay_cell() | {"existing_fill": [{"material": "Mud", "thickness": 2}]}
    result = series([MUD, CLAY | {"specific_gravity": 2.7}], FOR_EVER, cell=cell)
    assert result.surface_elevation == pytest.approx(2, abs=1e-9)


def test_old_fill_at_its_placed_void_ratio_is_a_lift():
    cell = {"existing_fill": [{"material": "Mud", "thickness": 3.5, "void_ratio": 6}]}
    old, new = series([MUD], 300, cell=cell), series([MUD], 300, lifts=[lift(3.5)])
    assert old.fill_height[-1] == pytest.approx(new.fill_height[-1], rel=1e-4)


def test_unloading_rebounds_by_cr_and_reloading_returns():
    loads = [{"time": 0, "load": 150}, {"time": 1e4, "load": -100}, {"time": 2e4, "load": 100}]
    result = series([CLAY], 3e4, cell=clay_cell(), surcharges=loads)
    loaded, unloaded, reloaded = result.at([1e4, 2e4, 3e4]).foundation_settlement
    assert loaded - unloaded == pytest.approx(2 * 0.05 * math.log10(2), rel=2e-3)
    assert reloaded == pytest.approx(loaded, rel=1e-3)


def test_taking_off_more_load_than_is_there_is_refused():
    loads = [{"time": 0, "load": 10}, {"time": 5, "load": -70}]
    with pytest.raises(InputError, match=r"surcharges\[1\].load: this takes off more"):
        series([CLAY], 10, cell=clay_cell(), surcharges=loads)


def test_a_later_lift_lies_on_top_of_a_surcharge():
    lifts = [lift(3.5), lift(3.5, 200)]
    result = series([MUD], FOR_EVER, lifts=lifts, surcharges=[{"time": 100, "load": 2}])
    expected = settled_mud(0.5) + settled_mud(0.5, 7.5 + 2)
    assert result.fill_height[-1] == pytest.approx(expected, rel=1e-3)


def test_excavation_unloads_what_is_left():
    cell = clay_cell() | {"existing_fill": [{"material": "Sand", "thickness": 5}]}
    result = series([SAND, CLAY], FOR_EVER, cell=cell, excavations=[{"time": 10, "thickness": 3}])
    assert result.fill_height[-1] == pytest.approx(2, rel=1e-6)
    assert result.excavated_height[-1] == pytest.approx(3)
    # The sand weighs 10 kPa a metre, so the clay goes from 100 kPa to 70.
    solids = 5 / (2.5 - 0.5 * math.log10(2))
    heave = solids * 0.05 * math.log10(100 / 70)
    assert -result.foundation_settlement[-1] == pytest.approx(heave, rel=5e-3)


def test_digging_past_the_floor_stops_there_and_says_so():
    plan = {"lifts": [lift(1, duration=20)], "excavations": [{"time": 10, "thickness": 5}]}
    result = forecast(scenario([MUD], 20, **plan))
    assert result.cell().series.solids_height[-1] == pytest.approx(0.5 / 7)
    assert any("only" in warning for warning in result.warnings)


def test_overlapping_fillings_add_their_rates():
    both = [lift(1, 0, duration=100), lift(1, 50, duration=100)]
    in_turn = [lift(0.5, 0, duration=50), lift(1, 50, duration=50), lift(0.5, 100, duration=50)]
    times = [25, 75, 150, 300]
    first, second = (series([MUD], 300, lifts=lifts).at(times) for lifts in (both, in_turn))
    assert first.placed_height == pytest.approx([0.25, 1, 2, 2])
    assert first.fill_height == pytest.approx(second.fill_height, rel=1e-9)


def test_an_underdrain_makes_steady_seepage_a_load():
    # With constant k, a vacuum of 20 kPa under submerged soil adds 20 kPa at the floor and none at
    # the top: 10 kPa on average, here on soil whose strain is 1e-5 a kPa.
    soil = CLAY | {
        "compressibility": {
            "law": "exponential",
            "void_ratio": 1,
            "final_void_ratio": -1,
            "rate": 1e-5,
        }
    }
    drain = [{"time": 0, "vacuum": 20}]
    for water_level, mean_stress in ((10, 10), (None, 10 + 0.5 * 10 * 2)):
        site = {"water_level": water_level}
        result = series([soil], 1e4, site=site, lifts=[lift(2)], underdrains=drain)
        assert result.settlement[-1] == pytest.approx(2e-5 * mean_stress, rel=2e-3)
        assert result.at(1).ultimate_settlement[0] == pytest.approx(result.settlement[-1], rel=2e-3)


def test_drains_act_from_their_date_and_down_to_their_tips():
    def settlement(*drains):
        slow = CLAY | {"permeability": {"law": "constant_cv", "cv": 1e-5}}
        plan = {"surcharges": [{"time": 0, "load": 50}], "vertical_drains": list(drains)}
        ground = series(
            [slow | {"horizontal_permeability_ratio": 1000}], 600, cell=clay_cell(), **plan
        )
        return ground.at([100, 600]).foundation_settlement

    drains = {"time": 100, "spacing": 1, "diameter": 0.06}
    none, full, half = (
        settlement(),
        settlement(drains),
        settlement(drains | {"tip_elevation": -2.5}),
    )
    assert full[0] == pytest.approx(none[0], rel=2e-2)
    assert full[1] == pytest.approx(math.log10(2), rel=1e-3)
    assert half[1] == pytest.approx(full[1] / 2, rel=0.06)


def test_subsidence_lowers_the_surface_and_nothing_else():
    still, sinking = (
        series([MUD], 3652.5, site={"subsidence": rate}, lifts=[lift(3.5)]) for rate in (0, 0.01)
    )
    assert np.array_equal(still.fill_height, sinking.fill_height)
    assert still.surface_elevation[-1] - sinking.surface_elevation[-1] == pytest.approx(0.1)


def test_features_that_are_off_change_nothing():
    plain = series([MUD], 500, lifts=[lift(3.5)])
    idle = series(
        [MUD | {"creep_ratio": 0, "recompression_ratio": 0}, SAND, CLAY],
        500,
        site={"water_level": 1, "sea_level_rise": 0.1},
        lifts=[lift(3.5)],
        surcharges=[{"time": 501, "load": 9}],
        underdrains=[{"time": 501}],
        drying={"buried_crust": "intact"},
    )
    assert np.array_equal(plain.fill_height, idle.fill_height)


def test_asking_for_more_output_changes_nothing():
    def heights(**document):
        return series([MUD], 500, document=document, lifts=[lift(3.5), lift(1, 90)]).fill_height

    assert np.array_equal(heights(), heights(report_times=list(range(1, 500, 7))))


def test_profiles_obey_effective_stress():
    result = forecast(scenario([MUD], 200, document={"report_times": [200]}, lifts=[lift(3.5)]))
    profile, height = result.cell().profiles[-1], result.table().fill_height[0]
    assert profile.elevation[[0, -1]] == pytest.approx([0, height])
    assert profile.total_stress == pytest.approx(profile.effective_stress + profile.pore_pressure)
    # At the base: the solids' weight, and the water's in the voids.
    assert profile.total_stress[0] == pytest.approx(0.5 * 25 + (height - 0.5) * 10, rel=1e-3)
    inner = slice(1, -1)
    on_curve = 2 + 4 * np.exp(-0.5 * profile.effective_stress[inner])
    assert profile.void_ratio[inner] == pytest.approx(on_curve, rel=1e-3)


def test_the_estimated_error_is_near_the_true_one():
    from mudline.forecasting.forecast import forecast as solve_scenario

    plan = {"document": {"estimate_error": True, "accuracy": "draft"}, "lifts": [lift(3.5)]}
    rough = scenario([MUD], 2000, **plan)
    cell, exact = forecast(rough).cell(), solve_scenario(rough, refinement=8).cell().series
    times = cell.series.time[2:]
    true = abs(cell.series.fill_height[2:] - exact.at(times).fill_height).max()
    assert true / 2 < cell.numerical_error < true * 2


def test_a_stalled_solver_is_an_error_that_names_the_day(monkeypatch):
    def beyond_reach(*args):
        state = lay_out(*args)
        segments = state.segments.copy()  # other columns share them
        segments["mobility"] = math.nan
        return state._replace(segments=segments)

    lay_out = solver.starting_state
    monkeypatch.setattr(solver, "starting_state", beyond_reach)
    with pytest.raises(ConvergenceError, match="did not converge at day 7"):
        series([MUD], 100, lifts=[lift(1, 7)])
