import json
from uuid import uuid4

import pytest

from mudline.examples import load_example
from mudline.scenario import Scenario
from tests.support import inputs, put


def places(response):
    assert response.status_code == 422, response.text
    assert response.headers["Content-Type"] == "application/problem+json"
    return [error["place"] for error in response.json()["errors"]]


def versions(client, links):
    urls = [
        f"/sites/{links['site']}",
        f"/materials/{links['materials'][0]}",
        f"/schedules/{links['schedule']}",
    ]
    return [client.get(url).json()["version"] for url in urls]


def share(client, links, **fields):
    fields = {"units": "si", "name": "Sharer", "horizon": "2 yr", **fields}
    return client.post("/scenarios/compose", json={"fields": fields, "links": links})


def test_examples_come_back_whole_and_as_files(client):
    keys = [example["key"] for example in client.get("/examples").json()]
    assert {"drum-island", "craney-island"} <= set(keys)
    for key in keys:
        url = f"/scenarios/{client.post(f'/examples/{key}').json()['scenario_id']}"
        document = client.get(url).json()["document"]
        assert Scenario.parse(document) == load_example(key)
        for format in ("toml", "json"):
            file = client.get(f"{url}/file", params={"format": format})
            again = client.post("/imports", files={"file": (f"a.{format}", file.content)}).json()
            assert client.get(f"/scenarios/{again['scenario_id']}").json()["document"] == document
    assert client.post("/examples/atlantis").status_code == 404


def test_bad_input_is_named_and_stores_nothing(client):
    def post(text):
        return client.post("/scenarios", content=text, headers={"Content-Type": "application/json"})

    for thickness in (-1, float("nan"), float("inf"), "4 psf"):
        lifts = [{"time": 0, "thickness": thickness}]
        text = json.dumps(inputs.scenario(schedule={"lifts": lifts}))
        assert places(post(text)) == ["schedule.lifts[0].thickness"]
    assert places(post(json.dumps(inputs.scenario(horizon="2 \udc80")))) == ["horizon"]
    for name in ("a\0b", "\ud800"):
        assert places(post(json.dumps(inputs.scenario(name=name)))) == ["name"]
    rising = inputs.scenario()
    rising["materials"][0]["compressibility"]["points"][2]["void_ratio"] = 7
    assert places(post(json.dumps(rising)))[0].startswith("materials[0].compressibility.points[2]")
    assert places(post('{"units": }')) == ["character 11"]
    assert places(post("[]")) == places(post("")) == [""]
    assert "nested" in post("[" * 100_000).json()["detail"]
    assert "Content-Type" in client.post("/scenarios", data={"a": "b"}).json()["detail"]
    cut_off = {"file": ("cut.dat", inputs.DRUM_ISLAND_DECK[:600])}
    assert "line" in places(client.post("/imports", files=cut_off))[0]
    assert places(client.post("/imports")) == ["file"]
    assert places(client.get("/scenarios?limit=100000")) == ["limit"]
    assert client.get("/scenarios").json()["total"] == client.get("/sites").json()["total"] == 0


def test_unknown_ids_are_not_found(client, stored):
    for id in (uuid4(), "nonsense", "%00", stored["links"]["site"]):
        for url in (f"/scenarios/{id}", f"/scenarios/{id}/runs", f"/runs/{id}", f"/materials/{id}"):
            assert client.get(url).status_code == 404


def test_lists_are_paged_newest_first(client):
    for name in "ABC":
        client.post("/scenarios", json=inputs.scenario(name=name))
    page = client.get("/scenarios?limit=2&offset=1").json()
    assert ([item["name"] for item in page["items"]], page["total"]) == (["B", "A"], 3)


def test_saving_writes_only_the_records_that_changed(client, stored):
    url = f"/scenarios/{stored['id']}"
    assert put(client, url, json=stored["document"]).json()["version"] == 1
    metric = client.get(f"{url}?units=si").json()["document"]
    assert metric["schedule"]["lifts"][0]["thickness"] == pytest.approx(4.8 * 0.3048)
    metric["schedule"]["lifts"][0]["thickness"] = 2
    saved = put(client, url, json=metric).json()
    assert (saved["document"], saved["links"], saved["version"]) == (metric, stored["links"], 2)
    assert versions(client, stored["links"]) == [1, 1, 2]


def test_parts_can_be_added_reordered_renamed_and_removed(client, stored):
    def save(*names, **changes):
        materials = [inputs.material(name) for name in names]
        saved = put(client, url, json=inputs.scenario(materials=materials, **changes)).json()
        assert client.get(url).json() == saved
        assert [material["name"] for material in saved["document"]["materials"]] == list(names)
        return saved["links"]

    url, (mud,) = f"/scenarios/{stored['id']}", stored["links"]["materials"]
    normals = [{"month": month, "rainfall": 0.3, "evaporation": 0.4} for month in range(1, 13)]
    links = save("Sand", "Mud", climate={"normals": normals})
    sand = links["materials"][0]
    assert links["climate"] and links["materials"] == [sand, mud]
    assert save("Mud", "Sand")["materials"] == save("Mud", "Silt")["materials"] == [mud, sand]
    assert save("Mud") == stored["links"]


def test_a_shared_record_changes_for_all_in_their_own_units(client, stored):
    sharer = share(client, stored["links"]).json()
    url = f"/sites/{stored['links']['site']}"
    site = put(client, url, json={"units": "si", "cells": [{"floor_elevation": "20 ft"}]}).json()
    assert [user["name"] for user in site["used_by"]] == ["One lift", "Sharer"]
    for scenario, floor in ((stored, 20), (sharer, 6.096)):
        document = client.get(f"/scenarios/{scenario['id']}").json()["document"]
        assert document["site"]["cells"][0]["floor_elevation"] == pytest.approx(floor)
    assert client.get(f"{url}?units=us").json()["document"]["units"] == "us"


def test_a_change_that_would_break_another_scenario_is_refused(client, stored):
    share(client, stored["links"])
    renamed = {"units": "us", **inputs.material("Clay")}
    assert put(
        client, f"/materials/{stored['links']['materials'][0]}", json=renamed
    ).is_client_error
    dated = inputs.scenario(
        start_date="2030-01-01", schedule={"lifts": [{"time": "2030-02-01", "thickness": 1}]}
    )
    refusal = put(client, f"/scenarios/{stored['id']}", json=dated)
    assert refusal.status_code == 409
    assert "'Sharer'" in refusal.json()["detail"]
    assert versions(client, stored["links"]) == [1, 1, 1]


def test_relinking_and_composing_check_the_whole(client, stored):
    url, links = f"/scenarios/{stored['id']}/links", stored["links"]
    site = client.post("/sites", json={"units": "us", "name": "South"}).json()["id"]
    clay = client.post("/materials", json={"units": "us", **inputs.material("Clay")}).json()["id"]
    relinked = put(client, url, json={**links, "site": site}).json()
    assert relinked["document"]["site"]["name"] == "South"
    assert places(put(client, url, json={**links, "site": clay})) == ["links.site"]
    without_mud = {**links, "materials": [clay]}
    assert places(put(client, url, json=without_mud)) == ["schedule.lifts[0].material"]
    assert places(share(client, links, horizon=-1)) == ["horizon"]
    assert places(share(client, links, materials=3)) == ["materials"]


def test_a_record_in_use_is_not_deleted(client, stored):
    site = f"/sites/{stored['links']['site']}"
    run = client.post(f"/scenarios/{stored['id']}/runs").json()
    refusal = client.delete(site)
    assert refusal.status_code == 409
    assert "'One lift'" in refusal.json()["detail"]
    assert client.delete(f"/scenarios/{stored['id']}").status_code == 204
    assert client.get(f"/runs/{run['id']}/input").json() == stored["document"]
    assert client.delete(site).status_code == 204
    assert client.get(site).status_code == 404


def test_a_name_stays_text_in_the_download_header(client):
    stored = client.post("/scenarios", json=inputs.scenario(name='Malkoç "B"\r\n../泥')).json()
    header = client.get(f"/scenarios/{stored['id']}/file").headers["Content-Disposition"]
    assert header == 'attachment; filename="malkoc-b.toml"'
