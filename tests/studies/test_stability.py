import json
import math

import numpy as np
import plotly.graph_objects as go
import pytest
from typer.testing import CliRunner

from mudline.core.errors import Cancelled, InputError
from mudline.core.progress import silent
from mudline.studies.common.analysis.examples import example_fields
from mudline.studies.stability import KIND
from mudline.studies.stability.bishop import slips
from mudline.studies.stability.checks import ACADS, factor_of
from mudline.studies.stability.given_section import given_section
from mudline.studies.stability.search import arc_of
from mudline.studies.study_input import study_input
from tests.studies.common.analysis.solving import WATER, sheet_of, solved

SLOPE = [(0, 10), (20, 0)]


def rows(points, third=None):
    return [dict(zip(("x", "elevation", third), point, strict=False)) for point in points]


def soil(bottom, cohesion, friction=0, weight=18, **more):
    strength = {"cohesion": cohesion, "friction_angle": friction}
    return {"bottom_elevation": bottom, "unit_weight": weight, **strength, **more}


def test_a_slope_may_fall_either_way_and_be_listed_from_either_end():
    mirrored = [(-x, elevation) for x, elevation in ACADS]
    factors = [factor_of(each, (20, 20, 3, 19.6)) for each in (ACADS, mirrored, mirrored[::-1])]
    assert factors == pytest.approx([factors[0]] * 3, rel=1e-3)


def test_the_steeper_face_of_a_dike_governs_unless_a_side_is_chosen():
    dike = {"surface": rows([(0, 0), (10, 5), (15, 5), (35, 0)]), "layers": [soil(-4, 5, 25)]}
    either, right = solved("stability", **dike), solved("stability", side="right", **dike)
    assert (either.slip.side, right.slip.side) == ("left", "right")
    alone = factor_of([(15, 5), (35, 0)], (-4, 18, 5, 25))
    assert either.factor_of_safety < right.factor_of_safety == pytest.approx(alone, rel=2e-3)


def test_a_small_scarp_is_found_in_a_long_gentle_section():
    long = [(0, 30), (600, 13), (601, 10), (1500, 0)]
    scarp = factor_of([(500, 15.8333), (600, 13), (601, 10), (620, 9.79)], (-5, 18, 4, 30))
    assert factor_of(long, (-5, 18, 4, 30)) == pytest.approx(scarp, rel=5e-3)


def test_no_circle_of_a_dense_grid_beats_the_search_over_a_thin_weak_layer():
    layers = [soil(-3, 25, 20), soil(-3.6, 6), soil(-15, 60, 10)]
    given = {"units": "si", "surface": rows(SLOPE), "layers": layers, "water_level": 1}
    section = given_section(KIND.input.parse(given))
    result = KIND.run(KIND.input.parse(given), silent)
    arcs = [
        arc_of(section, x, y, y - low)
        for x in np.linspace(8, 18, 6)
        for y in np.linspace(10, 22, 7)
        for low in (-1, -3.3, -3.6, -6)
    ]
    least = min(slips(section, arc, 60).factor[0] for arc in arcs)
    assert 0.97 * least < result.factor_of_safety < 1.001 * least  # slices are good to 0.1%
    assert result.slip.path.elevation.min() == pytest.approx(-3.6, abs=0.02)


def test_the_table_of_slices_gives_the_factor_by_hand():
    given = {"surface": rows(SLOPE), "layers": [soil(4, 5, 30), soil(-6, 30, ru=0.2)]}
    result = solved("stability", phreatic_line=rows([(0, 8), (20, 0)]), **given)
    s, factor = result.slip.slices, result.factor_of_safety
    alpha, friction = np.radians(s.inclination), np.tan(np.radians(s.friction_angle))
    held = (s.cohesion + (s.vertical_stress - s.pore_pressure) * friction) * s.width
    held /= np.cos(alpha) + np.sin(alpha) * friction / factor
    assert held.sum() / (s.vertical_stress * s.width @ np.sin(alpha)) == pytest.approx(factor, 1e-4)


def test_a_flooded_crack_and_standing_water_turn_a_clay_circle_as_by_statics():
    """A vertical cut 8 m high, and a quarter circle about its top edge. Moments are integrated."""
    cut = {"surface": rows([(0, 8), (0, 0)]), "layers": [soil(-1, 40)]}
    cut["circle"] = {"x": 0, "elevation": 8, "radius": 8}
    dry, arc = 18 * 8**3 / 3, 40 * 8**2
    assert solved("stability", **cut).factor_of_safety == pytest.approx(arc * np.pi / 2 / dry, 1e-3)
    outside = WATER * 3**2 / 2 * (8 - 1)
    found = solved("stability", water_level=3, **cut).factor_of_safety
    assert found == pytest.approx(arc * np.pi / 2 / (dry - outside), rel=2e-3)
    cracked = 18 * (8**3 - 2**3) / 3 + WATER * 2**3 / 3
    found = solved("stability", crack_depth=2, crack_is_flooded=True, **cut).factor_of_safety
    assert found == pytest.approx(arc * math.acos(2 / 8) / cracked, rel=2e-3)


def test_strength_profiles_and_excess_pressures_equal_their_plainer_forms():
    rising = factor_of(SLOPE, layers=[soil(-10, 10, cohesion_gradient=2)])
    profile = rows([(5, 10, 10), (5, -10, 50)], "undrained_strength")
    assert factor_of(SLOPE, (-10, 18), strengths=profile) == pytest.approx(rising, rel=1e-4)
    weak_toe = profile + rows([(15, 10, 5), (15, -10, 25)], "undrained_strength")
    assert rising / 2 < factor_of(SLOPE, (-10, 18), strengths=weak_toe) < 0.9 * rising

    head = rows([(0, 0, 0), (0, -10, 10 * WATER)], "excess_pore_pressure")
    wet = factor_of(SLOPE, (-10, 18, 20, 15), water_level=0)
    assert factor_of(SLOPE, (-10, 18, 20, 15), excess_pore_pressures=head) == pytest.approx(
        wet, 1e-3
    )
    assert wet < factor_of(SLOPE, (-10, 18, 20, 15))


@pytest.mark.parametrize("way", [1, -1])
def test_a_pond_seeps_from_its_shore_to_the_water_outside(way):
    dike = [(way * x, y) for x, y in [(0, 2), (10, 2), (16, 5), (20, 5), (35, 0), (50, 0)]]
    line = rows([(way * 14, 4), (way * 32, 1)])
    drawn = factor_of(dike, (-5, 18, 4, 28), phreatic_line=line)
    pond = {"pond_level": 4, "water_level": 1}
    assert factor_of(dike, (-5, 18, 4, 28), **pond) == pytest.approx(drawn, rel=1e-3)
    drained = rows([(way * 14, 4), (way * 22, 0)])
    assert factor_of(dike, (-5, 18, 4, 28), phreatic_line=drained, **pond) > 1.05 * drawn


@pytest.mark.parametrize(
    ("fields", "warning"),
    [
        ({"layers": [soil(-5, 3, 25)]}, None),
        ({"layers": [soil(-5, 0, 30)]}, "ravels"),
        ({"layers": [soil(-5, 45)]}, "in tension"),
        ({"layers": [soil(-5, 5, 30, weight=8)], "water_level": 0, "pond_level": 10}, "boil"),
        (
            {
                "layers": [soil(-1, 0, 45), soil(-30, 10)],
                "circle": {"x": 10, "elevation": 10, "radius": 30},
            },
            "mα falls",
        ),
    ],
)
def test_it_says_where_the_method_strains(fields, warning):
    warnings = solved("stability", surface=rows(SLOPE), **fields).warnings
    assert warning in " ".join(warnings) if warning else not warnings


def test_a_least_depth_passes_over_ravelling():
    result = solved("stability", surface=rows(SLOPE), layers=[soil(-5, 0, 30)], least_depth=3)
    assert result.slip.depth == pytest.approx(3, abs=0.1)
    assert result.factor_of_safety > 2 * math.tan(math.radians(30))


def test_a_factor_just_short_never_reads_as_enough():
    exact = factor_of(SLOPE, (-5, 18, 30, 0))
    sheet = sheet_of("stability", surface=rows(SLOPE), layers=[soil(-5, 30 * 1.298 / exact)])
    assert "1.29: it falls short of the 1.3" in sheet.verdict


def test_the_example_gives_one_answer_and_a_sound_sheet_in_either_system():
    given = KIND.example()
    result = KIND.result.model_validate_json(KIND.run(given, silent).model_dump_json())
    other = KIND.run(given.in_units("si"), silent)
    assert other.factor_of_safety == pytest.approx(result.factor_of_safety, rel=1e-4)
    sheet = KIND.sheet(given, result, "si")
    assert "psf" not in json.dumps(sheet.model_dump(), allow_nan=False)
    assert "screening" in sheet.verdict and go.Figure(sheet.figures[0].plotly).data


def test_the_plainest_input_runs_from_the_command_line(tmp_path):
    from mudline.cli.main import app

    given = {"units": "si", "surface": rows(ACADS), "layers": [soil(20, 3, 19.6, weight=20)]}
    (file := tmp_path / "slope.json").write_text(json.dumps(given))
    printed = CliRunner().invoke(app, ["study", "stability", str(file), "--format", "json"])
    assert json.loads(printed.stdout)["factor_of_safety"] == pytest.approx(0.987, rel=0.015)


def test_it_can_be_cancelled():
    def cancel(*_):
        raise Cancelled

    with pytest.raises(Cancelled):
        KIND.run(KIND.example(), cancel)


@pytest.mark.parametrize(
    ("field", "value", "place", "remedy"),
    [
        ("surface", rows([(0, 1), (5, 1)]), "surface", "slope between"),
        ("surface[2].x", 10, "surface[2].x", "sort"),
        ("surface", rows([(x, x) for x in range(501)]), "surface", "500"),
        ("layers[1].bottom_elevation", 30, "layers[1].bottom_elevation", "not a depth"),
        ("layers[1].bottom_elevation", 5, "layers[1].bottom_elevation", "sort"),
        ("layers[1].cohesion", 300, "strengths", "no layer uses"),
        ("strengths", [], "layers[1].cohesion", "give this"),
        ("units", "si", "layers[0].unit_weight", "kN/m³"),
        ("pond_level", 15, "pond_level", "over the crest"),
        ("time", 30, "time", "needs a scenario"),
        ("least_depth", 100, "least_depth", "no circle"),
        ("circle", {"x": 80, "elevation": 90, "radius": 10}, "circle", "enter the ground"),
        ("circle", {"x": 80, "elevation": 30, "radius": 60}, "circle", "firm ground"),
        ("circle", {"x": 140, "elevation": 6, "radius": 8}, "circle", "nothing drives"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_remedy(field, value, place, remedy):
    with pytest.raises(InputError) as refusal:
        KIND.run(study_input(KIND, example_fields("stability"), {field: value}), silent)
    (problem,) = refusal.value.problems
    assert problem.place == place and remedy in problem.message
