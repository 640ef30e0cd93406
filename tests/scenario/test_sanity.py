import pytest

from mudline import Scenario
from mudline.examples import load_example
from mudline.scenario.sanity import input_warnings

SITES = ["drum-island", "craney-island", "canaveral-harbor", "marsh-fill", "three-cells"]


@pytest.mark.parametrize("units", ["us", "si"])
@pytest.mark.parametrize("site", SITES)
def test_the_examples_raise_no_doubt(site, units):
    assert input_warnings(load_example(site).in_units(units)) == []


def mud(data):
    return data["materials"][0]


@pytest.mark.parametrize(
    ("rows", "name", "factor", "warning"),
    [
        (lambda d: d["climate"]["normals"], "rainfall", 12, "may be in inches"),
        (lambda d: d["climate"]["normals"], "evaporation", 1 / 30, "may be a day's"),
        (lambda d: mud(d)["compressibility"]["points"], "stress", 1 / 2000, "may be in tsf"),
        (lambda d: mud(d)["compressibility"]["points"], "stress", 2000, "far too loose"),
        (lambda d: mud(d)["permeability"]["points"], "permeability", 1 / 86400, "per second"),
        (lambda d: [mud(d)["drying"]], "crust_depth", 12, "may be in inches"),
        (lambda d: [mud(d)["drying"]], "saturation_limit", 3, "The order should be"),
        (lambda d: [mud(d)], "specific_gravity", 0.5, "not of the wet mud"),
        (lambda d: d["schedule"]["lifts"], "thickness", 100, "Check its unit"),
    ],
)
def test_a_slip_gets_one_warning(rows, name, factor, warning):
    data = load_example("drum-island").in_units("us").model_dump()
    for row in rows(data):
        row[name] *= factor
    (found,) = input_warnings(Scenario.parse(data))
    assert warning in found


@pytest.mark.parametrize(("cv", "warning"), [(1.5, "per year"), (5e-8, "per second")])
def test_a_clays_cv_without_its_unit_is_doubted(cv, warning):
    law = {"law": "log_linear", "void_ratio": 1.9, "stress": 20, "compression_index": 0.65}
    clay = {"name": "Clay", "specific_gravity": 2.7, "compressibility": law}
    clay["permeability"] = {"law": "constant_cv", "cv": cv}
    (found,) = input_warnings(Scenario.parse({"units": "si", "horizon": 100, "materials": [clay]}))
    assert warning in found
