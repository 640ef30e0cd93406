"""Tables, and the starter library."""

import re

import pytest

from mudline.soil.material import Material
from tests.support.tables import CLEAN, PSF


def test_a_file_and_a_paste_are_read_alike(client):
    text = CLEAN["curve"]
    file = {"file": ("curve.csv", text.encode("utf-16"))}
    uploaded = client.post("/tables/curve", files=file, data={"units": "si"}).json()
    pasted = client.post("/tables/curve", data={"text": text.replace(",", "\t"), "units": "si"})
    assert pasted.json() == uploaded
    assert uploaded["compressibility"]["points"][2]["stress"] == pytest.approx(250 * PSF)
    assert uploaded["columns"][1] == {"heading": "stress (psf)", "field": "stress", "unit": "psf"}


def test_a_refusal_names_the_option_that_settles_it(client):
    form = {"text": "date,thickness (ft)\n03/04/2025,2"}
    refused = client.post("/tables/schedule", data=form)
    assert (refused.status_code, "option date_order" in refused.text) == (422, True)
    settled = client.post("/tables/schedule", data=form | {"date_order": "dmy"})
    assert settled.json()["lifts"][0]["time"] == "2025-04-03"
    assert client.post("/tables/schedule", data={"units": "us"}).status_code == 422


def test_every_kind_says_where_its_parts_go(client):
    kinds = {kind["kind"]: kind for kind in client.get("/tables").json()}
    assert kinds.keys() == CLEAN.keys()
    for name, kind in kinds.items():
        read = client.post(f"/tables/{name}", data={"text": CLEAN[name]}).json()
        parts = [read[place.split(".")[-1]] for place in kind["places"]]
        assert any(parts)
        assert kind["gives_rows"] == all(isinstance(part, list) for part in parts)


def test_a_template(client):
    response = client.get("/tables/curve/template?units=si")
    assert "void_ratio,stress (kPa),permeability (m/day)" in response.text
    assert "attachment" in response.headers["content-disposition"]


def test_each_entry_of_the_library_names_its_source(client):
    library = client.get("/library?units=si").json()
    entries = library["materials"] + library["climates"]
    assert len({entry["name"] for entry in entries}) == len(entries) >= 8
    assert all(re.search(r"\(\d{4}\)", entry["source"]) for entry in entries)
    assert all(Material(**material).gravity > 2 for material in library["materials"])


def test_first_estimates(client):
    found = client.get("/library/estimates?liquid_limit=100&plastic_limit=40").json()
    assert found["saturation_limit"] == pytest.approx(1.8 * 2.7)
    assert "estimates, not measurements" in found["caution"]
    assert client.get("/library/estimates?liquid_limit=40&plastic_limit=100").status_code == 422


def test_soil_curves_are_drawn_in_the_units_asked_for(client):
    law = {"law": "exponential", "void_ratio": 8, "final_void_ratio": 3, "rate": 0.02}
    draft = {"units": "us", "material": {"compressibility": law}}
    (figure,) = client.post("/scenarios/curves?units=si", json=draft).json().values()
    assert figure["layout"]["xaxis"]["title"]["text"] == "Effective stress (kPa)"
    assert client.post("/scenarios/curves", json={"material": {}}).status_code == 422


def test_a_question_comes_with_its_choices(client):
    form = {"text": "Year,Gross (cy),Pay (cy)\n2030,900,800"}
    (question,) = client.post("/tables/schedule", data=form).json()["questions"]
    preview = client.post("/tables/schedule/preview", data=form).json()
    assert (preview["table"], preview["questions"]) == (None, [question])
    assert [column["key"] for column in preview["columns"]] == ["Year", "Gross (cy)", "Pay (cy)"]
    choice = question["choices"][1]
    settled = client.post("/tables/schedule", data=form | {choice["option"]: choice["value"]})
    assert settled.json()["dredging"][0]["volume"] == 800
