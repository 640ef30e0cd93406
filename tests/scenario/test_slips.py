"""Slips that a newcomer makes in a scenario file, and what each is told."""

import pytest

import mudline
from mudline.inputs.files import read_scenario

SITE = """
units = "si"
start_date = 2031-03-01
horizon = "3 yr"

[[materials]]
name = "Silt"
specific_gravity = 2.6
void_ratio = 7
compressibility = { law = "power", coefficient = 3.4, exponent = -0.18, stress = 1 }
permeability = { law = "power", coefficient = "2e-10 m/s", exponent = 3.8 }

[site]
sea_level_rise = "4 mm/yr"
water_level = 0

[[site.cells]]
area = "12 ha"
dike = { crest_elevation = 5, freeboard = 0.5 }
base = { drainage = "drained" }

[[schedule.dredging]]
time = 2031-03-01
volume = 90000
water_content = 130
sand_fraction = 0.15

[[schedule.vertical_drains]]
time = 2032-01-01
spacing = 1.5
diameter = "66 mm"
tip_elevation = 0.1
"""


def with_slip(right, wrong):
    assert right in SITE
    return read_scenario(SITE.replace(right, wrong).encode(), "site.toml")


@pytest.mark.parametrize(
    ("right", "wrong", "remedy"),
    [
        ("specific_gravity", "specific_gravty", "did you mean specific_gravity"),
        ("exponent = 3.8", "exponant = 3.8", "did you mean exponent"),
        ("time = 2032", "date = 2032", "did you mean time"),
        ("schedule.vertical_drains", "schedule.drains", "did you mean vertical_drains"),
        ("schedule.dredging", "dredging", "belong under schedule"),
        ("spacing", 'accuracy = "fine"\nspacing', "belongs at the top level"),
        ("[[site.cells]]", "[site.cells]", r"head each row with \[\[ \]\]"),
        ('{ drainage = "drained" }', '"drained"', "from: drainage"),
        ('"power", coefficient = 3.4', '"Power", coefficient = 3.4', "must be one of 'table'"),
        ("0.15", "15", "for 15%, write 0.15"),
        ("= 130", "= 1.3", "for 130%, write 130"),
        ("= 130", '= "130%"', "a plain number.* in percent"),
        ("90000", '"90,000 m3"', "no commas"),
        ("2032-01-01", "01/01/2032", "write a date as 2031-04-15"),
        ("2032-01-01", '"1 June 2032"', "a date as 2031-04-15"),
        ("5, freeboard", "5,\nfreeboard", "on one line"),
    ],
)
def test_a_refusal_gives_the_remedy(right, wrong, remedy):
    with pytest.raises(mudline.InputError, match=remedy):
        with_slip(right, wrong)


@pytest.mark.parametrize(
    ("right", "wrong", "warning"),
    [
        ('"3 yr"', "2034", "The horizon is 2034 days from the start"),
        ("2032-01-01", "2032", "write a date, as 2032-01-01"),
        ('"2e-10 m/s"', "2e-10", "may be per second"),
        ('"4 mm/yr"', "4", "4 m a year is unlikely"),
        ("water_level = 0", "water_level = 7", "above the crest"),
        ("90000", "90.000", "Check the units of both"),
        ('"12 ha"', "120", "Check the units of both"),
        ("90000", "900\nevery = 2", 'write "2 yr"'),
        ("tip_elevation = 0.1", "tip_elevation = 8", "not their depth"),
    ],
)
def test_a_valid_slip_is_warned_of(right, wrong, warning):
    assert any(warning in text for text in mudline.forecast(with_slip(right, wrong)).warnings)


def test_the_file_without_slips_has_no_warning():
    assert mudline.forecast(read_scenario(SITE.encode(), "site.toml")).warnings == []


def test_units_as_dredgers_write_them():
    assert with_slip("90000", '"0.09 Mm3"').schedule.dredging[0].volume == pytest.approx(90_000)
    for unit in ("t/m2", "tons/m²"):
        law = with_slip("stress = 1", f'stress = "1 {unit}"').materials[0].compressibility
        assert law.stress == pytest.approx(9.80665)
