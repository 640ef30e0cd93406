"""PCDDF refuses what it cannot be told, and every field that it has never heard of."""

import re
import subprocess
import sys

import pytest
from pydantic import create_model

from mudline import InputError, Scenario, forecast
from mudline.core.document import Model
from mudline.pcddf.accepted import refusals
from mudline.pcddf.files.write_deck import write_deck
from tests.decks import FOUNDATION, drum_changed, drum_with, read_deck


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        ("site.water_level", 101, "no water level"),
        ("site.subsidence", 0.1, "no regional subsidence"),
        (
            "site.cells.0.existing_fill",
            [{"material": "Dredged fill", "thickness": 1}],
            "empty site",
        ),
        ("materials.0.creep_ratio", 0.04, "no secondary compression"),
        ("schedule.lifts.0.time", 5, "lift at time 0"),
        ("schedule.lifts", [], "lift at time 0"),
        ("schedule.lifts.1.duration", 10, "at once"),
        ("schedule.lifts.1.void_ratio", 10, "one placed void ratio"),
        ("schedule.surcharges", [{"time": 5, "load": 100}], "only lifts"),
    ],
)
def test_what_pcddf_cannot_express_is_refused_with_the_reason(path, value, reason):
    for work in (forecast, write_deck):
        with pytest.raises(InputError, match=f"PCDDF .*{reason}"):
            work(drum_changed(path, value))


def with_every_part():
    data = read_deck(drum_with({**FOUNDATION, 350: "2", 400: "9 3 0.2 6"})).model_dump()
    data["site"]["cells"][0] |= {
        "stages": [{"elevation": 120, "area": 10}],
        "dike": {"crest_elevation": 130, "raises": [{"time": 9, "height": 1}]},
    }
    data["site"]["readings"] = [{"time": 9, "fill_height": 4}]
    data["schedule"]["dredging"] = [{"time": 440, "volume": 9000, "void_ratio": 4}]
    data["uncertainty"]["ranges"] = [{"parameter": "permeability", "low": 0.5, "high": 2}]
    return Scenario.parse(data | {"method": "pcddf", "costs": {"placement": 3}})


def with_new_field(part, value, place=""):
    """For this part and each within it: a new field's place, and a copy that has the field."""
    newer = create_model("Newer", __base__=type(part), novelty=(float, 0.0))
    yield f"{place}novelty", newer.model_construct(**dict(part), novelty=value)
    for name, inner in part:
        if isinstance(inner, Model):
            for found, copy in with_new_field(inner, value, f"{place}{name}."):
                yield found, part.model_copy(update={name: copy})
        elif isinstance(inner, list) and inner and isinstance(inner[-1], Model):
            row = f"{place}{name}[{len(inner) - 1}]."
            for found, copy in with_new_field(inner[-1], value, row):
                yield found, part.model_copy(update={name: [*inner[:-1], copy]})


def test_a_new_field_at_any_depth_is_refused_by_name():
    cases = dict(with_new_field(with_every_part(), 1.0))
    assert {"site.cells[0].dike.raises[0].novelty", "schedule.dredging[0].novelty"} < set(cases)
    for place, scenario in cases.items():
        assert [problem.place for problem in refusals(scenario)] == [place]
        for work in (forecast, write_deck):
            with pytest.raises(InputError, match=f"^{re.escape(place)}: PCDDF .*leave this out"):
                work(scenario)


def test_a_new_field_at_its_default_changes_nothing():
    scenario = with_every_part()
    assert {write_deck(each) for _, each in with_new_field(scenario, 0.0)} == {write_deck(scenario)}


def test_a_material_that_nothing_uses_may_be_anything():
    data = with_every_part().model_dump()
    data["materials"].append(data["materials"][0] | {"name": "Peat", "creep_ratio": 0.06})
    assert refusals(Scenario.parse(data)) == []


def test_asking_loads_no_solver():
    program = "import sys, mudline.pcddf.accepted; sys.exit('numba' in sys.modules)"
    subprocess.run([sys.executable, "-c", program], check=True)
