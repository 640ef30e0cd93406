import math
import random

import numpy as np
import pytest

from mudline import InputError
from mudline.core.units import WATER_UNIT_WEIGHT
from mudline.examples.laboratory import craney_island_tests
from mudline.soil.correlations import AtterbergLimits, first_estimates
from mudline.soil.laboratory import LabReduction, LabTests
from mudline.soil.reduction import reduce_tests
from mudline.studies.lab_reduction.checks import laboratory

LOADS = [2.0**n for n in range(9)]  # kPa


def reduced(**fields):
    return reduce_tests(LabTests.parse({"units": "si", "specific_gravity": 2.7, **fields}))


def increments(*pairs, **fields):
    return [{"stress": stress, "void_ratio": e, **fields} for stress, e in pairs]


def fit_named(fits, law):
    return next(fit for fit in fits if fit.law.law == law)


def test_appendix_c_and_the_canaveral_borings_are_matched_within_half_a_percent():
    checks = list(laboratory())
    assert len(checks) == 10
    for check in checks:
        assert check.computed == pytest.approx(check.expected, rel=0.005), check


@pytest.mark.parametrize(("time", "factor"), [("t50", 0.197), ("t90", 0.848)])
def test_one_increment_by_hand(time, factor):
    rows = increments((10, 3), (20, 2.5), drainage_path=10, **{time: 14.4})
    row = reduced(increments=rows).increments[1]
    cv = factor * 0.01**2 / 0.01  # 10 mm, and a hundredth of a day
    assert (row.mean_void_ratio, row.av, row.cv) == pytest.approx((2.75, 0.05, cv))
    assert row.permeability == pytest.approx(cv * WATER_UNIT_WEIGHT * 0.05 / 3.75)
    assert row.g == pytest.approx(cv / 3.75**2)


def test_a_measured_permeability_gives_cv():
    row = reduced(increments=increments((10, 3), (20, 2.5), permeability=1e-4)).increments[1]
    assert row.cv == pytest.approx(1e-4 * 3.75 / (WATER_UNIT_WEIGHT * 0.05))


def test_loops_are_set_apart_and_give_cr():
    # Cc = 1 and Cr = 0.1, over whole decades
    path = [(1, 5), (10, 4), (100, 3), (10, 3.1), (1, 3.2), (100, 2.98), (1000, 2), (10, 2.2)]
    result = reduced(increments=increments(*path, cv=1e-3))
    assert "".join(row.branch[0] for row in result.increments) == "llluurlu"
    assert [point.stress for point in result.compression_points] == [1, 10, 100, 1000]
    assert (result.compression_index, result.recompression_index) == pytest.approx((1, 0.1))
    assert result.material.recompression_ratio == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("law", "e00", "curve", "expected"),
    [
        ("power", None, lambda s: 7 * s**-0.2, {"coefficient": 7, "exponent": -0.2}),
        (
            "power",
            7 * 0.05**-0.2,
            lambda s: 7 * (s + 0.05) ** -0.2,
            {"coefficient": 7, "exponent": -0.2, "stress_offset": 0.05},
        ),
        (
            "log_linear",
            None,
            lambda s: 5 - 1.2 * math.log10(s),
            {"void_ratio": 5, "compression_index": 1.2},
        ),
        (
            "exponential",
            9,
            lambda s: 2 + 7 * math.exp(-0.02 * s),
            {"void_ratio": 9, "final_void_ratio": 2, "rate": 0.02},
        ),
    ],
)
def test_each_law_of_compression_is_recovered_from_its_own_points(law, e00, curve, expected):
    result = reduced(increments=increments(*((s, curve(s)) for s in LOADS)), void_ratio=e00)
    fit = fit_named(result.compression_fits, law)
    assert {name: getattr(fit.law, name) for name in expected} == pytest.approx(expected, rel=1e-5)
    assert np.abs(fit.residuals).max() < 1e-6


def test_each_law_of_permeability_is_recovered_from_its_own_points():
    def fit(law, curve):
        points = [{"void_ratio": e, "permeability": curve(e)} for e in (2, 3, 5, 6)]
        return fit_named(reduced(self_weight=points).permeability_fits, law).law

    power = fit("power", lambda e: 1e-6 * e**4.5)
    assert (power.coefficient, power.exponent) == pytest.approx((1e-6, 4.5))
    line = fit("log_linear", lambda e: 1e-4 * 10 ** ((e - 4) / 1.5))
    assert (line.void_ratio, line.permeability, line.change_index) == pytest.approx((4, 1e-4, 1.5))


def test_residuals_are_measured_less_fitted():
    fits = reduced(increments=increments((1, 5), (10, 4.3), (100, 3))).compression_fits
    assert fit_named(fits, "log_linear").residuals == pytest.approx([-0.1, 0.2, -0.1])


def test_self_weight_points_extend_both_curves_to_e00():
    result = reduced(
        increments=increments((5, 4), (10, 3.5), (20, 3), cv=1e-3),
        self_weight=[
            {"void_ratio": 10, "stress": 0, "permeability": 0.1},
            {"void_ratio": 7, "stress": 0.2, "permeability": 0.01},
        ],
        permeability_law="table",
    )
    material = result.material
    assert [point.stress for point in material.compressibility.points] == [0, 0.2, 5, 10, 20]
    assert [point.void_ratio for point in material.permeability.points] == [10, 7, 3.75, 3.25]
    assert (material.void_ratio, result.warnings) == (10, [])


def test_the_design_table_follows_the_laws():
    points = [
        {"void_ratio": (e := 7 * s**-0.2), "stress": s, "permeability": 1e-6 * e**4} for s in LOADS
    ]
    design = reduced(self_weight=points, compressibility_law="power").design
    assert len(design) > 5
    for row in design:
        e, stress = row.void_ratio, (row.void_ratio / 7) ** -5
        expected = (stress, 0.2 * e / stress, 1e-6 * e**4)
        assert (row.stress, row.av, row.permeability) == pytest.approx(expected, rel=0.005)


def test_what_is_lacking_is_said():
    result = reduced(increments=increments((10, 3), (20, 2.5)))
    assert result.material is None
    assert ["no e00" in result.warnings[0], "t50" in result.warnings[1]] == [True, True]
    with pytest.raises(InputError, match="give increments"):
        reduced()


def test_the_units_do_not_change_the_material():
    tests = craney_island_tests()
    us, si = reduce_tests(tests), reduce_tests(tests.in_units("si")).in_units("us")
    assert [row.g for row in si.design] == pytest.approx([row.g for row in us.design])
    assert "extrapolated" in us.warnings[0]


def random_tests(rng):
    def size(low, high):
        return low * (high / low) ** rng.random()

    wild, rows = rng.random() < 0.5, []
    for specimen in "ABC"[: rng.randint(1, 3)]:
        stress, e = size(0.01, 50), size(1, 15)
        for _ in range(rng.randint(1, 7)):
            step = rng.choice([2, 2, 2, 1, 0.25])
            stress, e = stress * step, e * step ** -size(0.01, 0.3)
            if wild:
                stress, e = rng.choice([0, stress, size(1e-12, 1e7)]), min(size(1e-3, 200), 50)
            rate = rng.choice([{}, {"cv": size(1e-4, 1e-2)}, {"t50": 9, "drainage_path": 9}])
            rows.append({"specimen": specimen, "stress": stress, "void_ratio": e, **rate})
    return {
        "increments": rows,
        "void_ratio": rng.choice([None, size(1, 30)]),
        "compressibility_law": rng.choice(["table", "power", "log_linear", "exponential"]),
        "permeability_law": rng.choice(["table", "power", "log_linear"]),
    }


@pytest.mark.filterwarnings("error")
def test_any_tests_end_in_a_material_or_a_reason():
    for seed in range(80):
        result = reduced(**random_tests(random.Random(seed)))
        LabReduction.model_validate_json(result.model_dump_json())
        assert result.material or any("No material" in text for text in result.warnings), seed
        assert all(row.av > 0 and row.g > 0 for row in result.design), seed


def test_first_estimates_by_hand():
    found = first_estimates(
        AtterbergLimits(liquid_limit=100, plastic_limit=40, specific_gravity=2.5)
    )
    # 2.53 and 1.8 times LL·Gs, and 1.2·PL·Gs at 80% saturation
    expected = (6.325, 4.5, 1.5)
    assert (found.void_ratio, found.saturation_limit, found.desiccation_limit) == pytest.approx(
        expected, abs=0.0051
    )
    assert "estimates" in found.source
