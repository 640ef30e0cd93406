"""Every spelling of a unit, by every way in."""

import json
import re

import pytest

from mudline import InputError, Scenario, load
from mudline.core import units
from mudline.core.unit_names import VOCABULARY
from mudline.pcddf.files.deck_units import parse_stated_units
from tests.support.tables import read

# Sizes in m, m², m³, kPa, kN/m³, m/day and days, as NIST SP 811, appendix B.8, prints them.
PRINTED = {
    "LENGTH": {
        "ft|Feet|foot|ft.|'|ft MLLW": 0.3048, 'in|inch|inches|"|in/month': 0.0254,
        "yd|yards": 0.9144, "fathoms": 1.8288, "chain": 20.1168, "mi|miles": 1609.344,
        "usft|sft|us-ft|US survey feet": 0.3048006, "m|M|metres|meter": 1, "km|kilometres": 1e3,
        "hm": 100, "dm": 0.1, "cm|centimeters": 0.01, "mm|MM|mm mo-1": 1e-3, "μm|um|microns": 1e-6,
    },
    "AREA": {"ac|acres": 4046.856, "ha|hectares": 1e4, "sf|sq ft": 0.09290304, "sy": 0.8361274},
    "VOLUME": {
        "cy|CY|c.y.|cyds|cu yd|cubic yards|yd³": 0.7645549, "kcy|K cy|thousand cy": 764.5549,
        "MCY|mcy|Mcy|MMCY|M cy|million cu yd": 764554.9, "cf|ft^3": 0.02831685,
        "acre-ft|acre feet|ac ft|af|acft": 1233.482, "gal|gallons": 3.785412e-3, "cc": 1e-6,
        "L|litres|liter": 1e-3, "m3|cbm|kL": 1, "dam3|megalitres": 1e3, "Mm3|Mm³|MCM|GL|hm3": 1e6,
    },
    "STRESS": {
        "psf|lb/ft2|lbf/sf|pounds per sq ft": 0.04788026, "ksf|kpsf|kips/ft2|klbf/ft2": 47.88026,
        "tsf|tons/sq ft|T/ft2": 95.76052, "psi": 6.894757, "ksi|kpsi": 6894.757,
        "Pa|pascals|N/m2|newtons/m2": 1e-3, "hPa|mbar": 0.1, "kPa|KPA|kN/m²|kN m-2": 1,
        "MPa|MPA|mpa|MN/m2|N/mm2": 1e3, "bar": 100, "atm|atmospheres": 101.325,
        "ksc|kg/cm2|kgf/cm^2": 98.0665, "t/m2|tons/m²|tonnes/m2|tf/m2": 9.80665,
        "g/cm2|gf/cm2|grams/cm2": 0.0980665,
    },
    "UNIT_WEIGHT": {"pcf|lb/cu ft": 0.1570875, "Mg/m3|g/cc|t/m3": 9.80665},
    "PERMEABILITY": {
        "fpd|ft/day|feet per day|ft_day": 0.3048, "fps": 26334.72, "mps|m s⁻¹": 86400,
        "cm/sec": 864, "nm/s": 8.64e-5, "x 10^-6 cm/s": 864e-6,
    },
    "DURATION": {
        "s|sec|seconds": 1 / 86400, "min|minutes": 1 / 1440, "h|hrs|hours": 1 / 24, "d|days": 1,
        "wk|weeks": 7, "fortnight": 14, "mo|mon|months": 30.4375, "yr|y|a|years": 365.25,
        "decades": 3652.5, "century|centuries": 36525, "kyr|millennium|millennia": 365250,
    },
}  # fmt: skip
UNCLEAR = {"VOLUME": "mm3|MM3|mm³|ML|ml|Mgal", "STRESS": "mPa|mN/m2"}
# A field of each dimension, with a usual value in SI.
FIELDS = {
    "LENGTH": (("site", "cells", 0, "floor_elevation"), 2),
    "AREA": (("site", "cells", 0, "area"), 1e5),
    "VOLUME": (("schedule", "dredging", 0, "volume"), 1e4),
    "STRESS": (("materials", 0, "compressibility", "stress"), 1),
    "UNIT_WEIGHT": (("site", "unit_weight_of_water"), 10),
    "PERMEABILITY": (("materials", 0, "permeability", "coefficient"), 1e-5),
    "DURATION": (("horizon",), 400),
}
# A kind of table, its column, its rows, and where the first value lands.
COLUMNS = {
    "LENGTH": ("schedule", "thickness", "day,{}\n{}1,{}", lambda t: t.lifts[0].thickness),
    "VOLUME": ("schedule", "volume", "day,e,{}\n{}1,4,{}", lambda t: t.dredging[0].volume),
    "STRESS": (
        "curve", "stress", "e,{0}\n{1}3,{2}\n2,{3}", lambda t: t.compressibility.points[0].stress
    ),
    "PERMEABILITY": (
        "curve", "permeability", "e,{0}\n{1}3,{3}\n2,{2}",
        lambda t: min(p.permeability for p in t.permeability.points),
    ),
    "DURATION": ("schedule", "time", "thickness (m),{}\n{}1,{}", lambda t: t.lifts[0].time),
}  # fmt: skip


def spellings(kind):
    return [(name, size) for names, size in PRINTED[kind].items() for name in names.split("|")]


def document(kind, text):
    clay = {
        "name": "Clay",
        "specific_gravity": 2.7,
        "void_ratio": 9,
        "compressibility": {"law": "power", "coefficient": 4, "exponent": -0.2, "stress": 1},
        "permeability": {"law": "power", "coefficient": 1e-5, "exponent": 4},
    }
    whole = part = {
        "units": "si",
        "horizon": 400,
        "materials": [clay],
        "site": {"cells": [{"name": "A", "area": 1e5}]},
        "schedule": {"dredging": [{"time": 0, "volume": 1e4, "void_ratio": 4}]},
    }
    *path, last = FIELDS[kind][0]
    for step in path:
        part = part[step]
    part[last] = text
    return whole


def check_fields(kind, read_document):
    path, usual = FIELDS[kind]
    for name, size in spellings(kind):
        found = read_document(document(kind, f"{usual / size:.12g} {name}"))
        for step in path:
            found = found[step]
        assert found == pytest.approx(usual, rel=1e-6), name


def tables(kind, name, number):
    """The table, with the unit in its heading, a row, its cells and `column_units`."""
    column, rows = COLUMNS[kind][1:3]
    quoted, bare = name.replace('"', '""'), (f"{number:.12g}", f"{2 * number:.12g}")
    yield rows.format(f'"{column} ({quoted})"', "", *bare), ""
    # Bare, these would be the prime of σ' and a weather record's "missing".
    under = f"({quoted})" if name in ("'", '"', "M") else quoted
    yield rows.format(column, "," * (1 + (kind == "VOLUME")) + f'"{under}"\n', *bare), ""
    if not name.startswith("x"):
        yield rows.format(column, "", *(f'"{n} {quoted}"' for n in bare)), ""
    yield rows.format(column, "", *bare), f"{column}={name}"


def test_no_spelling_is_left_untested():
    written = " ".join(name.lower() for kind in PRINTED for name, _ in spellings(kind))
    tested = {
        w for word in re.findall(r"[^\W\d]+|['\"]", written) for w in (word, word.rstrip("s"))
    }
    assert {w for group in VOCABULARY.values() for names in group for w in names.split()} <= tested


@pytest.mark.parametrize("kind", PRINTED)
def test_in_a_scenario_file(kind, tmp_path):
    def loaded(given):
        (tmp_path / "site.json").write_text(json.dumps(given))
        return load(tmp_path / "site.json").model_dump()

    check_fields(kind, loaded)


@pytest.mark.parametrize("kind", COLUMNS)
def test_in_a_table(kind):
    (table, *_, value), usual = COLUMNS[kind], FIELDS[kind][1]
    for name, size in spellings(kind):
        for text, stated in tables(kind, name, usual / size):
            found = value(read(table, text, "si", column_units=stated))
            assert found == pytest.approx(usual, rel=1e-6), text


@pytest.mark.parametrize(
    ("kind", "choices"),
    [("LENGTH", "ft in m cm mm"), ("STRESS", "psf ksf tsf psi Pa kPa MPa kg/cm2 t/m2 g/cm2"),
     ("DURATION", "seconds minutes hours days weeks months years")],
)  # fmt: skip
def test_as_a_decks_units(kind, choices):
    for choice in choices.split():
        (names,) = (names.split("|") for names in PRINTED[kind] if choice in names.split("|"))
        for name in set(names) - {"mm mo-1"}:
            assert set(vars(parse_stated_units(name)).values()) == {choice, None}, name


@pytest.mark.parametrize("kind", UNCLEAR)
def test_milli_or_mega_is_never_guessed(kind):
    for name in UNCLEAR[kind].split("|"):
        with pytest.raises(InputError, match=r"could mean .* or "):
            Scenario.parse(document(kind, f"1 {name}"))
        for text, stated in tables(kind, name, 1):
            with pytest.raises(InputError, match=r"could mean .* or "):
                read(COLUMNS[kind][0], text, "si", column_units=stated)
    with pytest.raises(InputError):
        parse_stated_units("m, mPa")


@pytest.mark.parametrize("text", ["5 ft 2 in", "5'2\"", "2 m bgl", "3 Mft", "1 pc", "2 x 10^3 ft"])
def test_a_length_that_would_be_misread_is_refused(text):
    with pytest.raises(ValueError, match="length"):
        units.LENGTH.parse(text, "us")
