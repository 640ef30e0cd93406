import pytest

import mudline
from mudline import InputError
from mudline.scenario.readings import Reading
from tests.support.uncertain import diked, ranges

THREE = ranges(permeability=2, volume=2, crust_depth=2, rainfall=2)


def pairs(*triples):
    names = ("first", "second", "coefficient")
    return THREE | {"correlations": [dict(zip(names, triple, strict=True)) for triple in triples]}


def one_range(**fields):
    return {"ranges": [{"parameter": "permeability", "low": 0.5, "high": 2} | fields]}


@pytest.mark.parametrize(
    ("uncertainty", "message"),
    [
        (one_range(low=3), r"ranges\[0\].low: this must not exceed high"),
        (one_range(low=0), r"ranges\[0\].low"),
        (one_range(material="Peat"), r"ranges\[0\].material: there is no material 'Peat'"),
        (one_range(parameter="volume", material="Mud"), "belongs to no material"),
        ({"ranges": one_range()["ranges"] * 2}, "two ranges"),
        (pairs(("volume", "void_ratio", 0.5)), r"correlations\[0\].second: name one of"),
        (pairs(("volume", "volume", 0.5)), "two different ranges"),
        (pairs(("volume", "rainfall", 0.5)), "only be paired together"),
        (
            pairs(
                ("volume", "permeability", 0.9),
                ("volume", "crust_depth", 0.9),
                ("permeability", "crust_depth", -0.9),
            ),
            "cannot all hold",
        ),
    ],
)
def test_faulty_ranges_are_named(uncertainty, message):
    with pytest.raises(InputError, match=message):
        diked(uncertainty=uncertainty)


@pytest.mark.parametrize(
    ("reading", "message"),
    [
        ({"time": 5}, r"readings\[0\]: give at least one"),
        ({"time": 5, "fill_height": 1, "cell": "East"}, r"readings\[0\].cell: name one of"),
    ],
)
def test_faulty_readings_are_named(reading, message):
    with pytest.raises(InputError, match=message):
        diked(site={"readings": [reading]})


def test_readings_convert_with_their_scenario():
    scenario = diked(site={"readings": [{"time": "1 yr", "fill_height": "24 in"}]})
    assert scenario.in_units("si").site.readings == [Reading(time=365.25, fill_height=0.6096)]


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        ("ensemble", {"samples": 10**6}, "samples"),
        ("ensemble", {"full_by": "9 yr"}, "full_by: this must lie between"),
        ("ensemble", {"full_by": "2031-01-01"}, "full_by: a date needs"),
        ("ensemble", {"scenario.method": "pcddf"}, "method"),
        ("sensitivity", {"cell": "East"}, "cell: name one of"),
        ("calibration", {"scenario.site.readings": []}, "nothing to fit"),
        ("calibration", {"fit": "rainfall"}, "weather is not fitted"),
        ("calibration", {"fit": "volume,volume"}, "named twice"),
        ("calibration", {"fit": "permeability:Peat"}, "no material 'Peat'"),
        ("calibration", {"fit": "crust_depth:Clay"}, "makes no use of"),
        ("calibration", {}, "needs at least 2 measurements and has 1"),
        ("calibration", {"scenario.horizon": 50}, "after the scenario's horizon"),
    ],
)
def test_faulty_requests_are_named(kind, options, message):
    scenario = diked()
    site = scenario.site.but(readings=[Reading(time=100, fill_height=2)])
    with pytest.raises(InputError, match=message):
        mudline.study(kind, scenario.but(site=site), **options)
