"""Surveys as records, on the illustrative site, whose ground is known in closed form."""

import io
import json
import zipfile
from functools import cache
from uuid import UUID

import pytest
from sqlalchemy import func, select

from mudline.examples import surveyed_site as site
from mudline.service.store.tables import Record, StoredSurface
from tests.support import inputs, put

files, levels = cache(site.files), cache(site.true_levels)
ROD, DRONE = "illustrative-2023-09-01.xyz", "illustrative-2025-09-01.tif"
OUTLINES = "illustrative-cells.geojson"
on_sqlite = pytest.mark.parametrize("settings", ["sqlite"], indirect=True)


def part(name):
    return name, files()[name]


def ok(response):
    assert response.is_success, response.text
    return response.json()


def add(client, scenario, name, **answers):
    data = {"surveyed_on": name[13:23], **answers}
    url = f"/sites/{scenario['links']['site']}/surveys"
    return ok(client.post(url, data=data, files={"file": part(name)}))["id"]


def outline(client, survey):
    ok(client.post(f"/surveys/{survey}/outlines", files={"file": part(OUTLINES)}))


def readings(client, scenario):
    found = ok(client.get(f"/scenarios/{scenario['id']}"))["document"]["site"]["readings"]
    return {(row["time"], row["cell"]): row["surface_elevation"] for row in found}


def true_readings(*days):
    true = {(str(day), cell): z for day in days for cell, z in levels()[day].items()}
    return pytest.approx(true, abs=0.005)


@pytest.fixture
def scenario(client):
    return ok(client.post("/scenarios", json=json.loads(files()["illustrative-scenario.json"])))


@pytest.fixture
def drone(client, scenario):
    outline(client, survey := add(client, scenario, DRONE))
    return survey


@on_sqlite
def test_a_file_is_asked_about_then_measured_with_progress(client):
    def steps(**data):
        sent = client.post("/surveys/measure?progress=true", data=data, files={"file": part(ROD)})
        return [json.loads(line) for line in sent.iter_lines()]

    refused = client.post("/surveys/measure", files={"file": part(ROD)})
    assert refused.status_code == 422
    assert refused.json()["questions"][0]["choices"][0]["option"] == "assume_units"
    assert steps()[-1]["questions"][0]["option"] == "assume_units"
    assert "does not apply" in steps(assume_units="us", surface="2")[-1]["errors"][0]["message"]
    done = [step["done"] for step in steps(assume_units="us")]
    assert done == sorted(done)
    assert len(done) > 3

    sent = {"file": part(DRONE), "minus": part(ROD), "outline": part(OUTLINES)}
    data = {"feature": "East", "level": [20], "earlier": '{"assume_units": "us"}'}
    found = ok(client.post("/surveys/measure", data=data, files=sent))["measures"]
    low, high = (levels()[day]["East"] for day in (site.ROD_SURVEY, site.DRONE_SURVEY))
    assert found["stages"][0]["volume"] == pytest.approx(frustum(high, 20), rel=0.005)
    assert found["fill"] - found["cut"] == pytest.approx(frustum(low, high), rel=0.01)


@on_sqlite
def test_a_draft_is_saved_without_its_file(client, scenario):
    url, dated = f"/sites/{scenario['links']['site']}/surveys", {"surveyed_on": "2025-09-01"}
    replaced, draft = (
        ok(client.post(f"{url}/draft", files={"file": part(DRONE)}))["draft"] for _ in range(2)
    )
    assert ok(client.get(url)) == []
    assert client.post(url, data=dated | {"draft": replaced}).status_code == 404
    for wrong in ({}, {"draft": draft, "datum_shift": 1}):
        assert client.post(url, data=dated | wrong).status_code == 422
    assert ok(client.post(url, data=dated | {"draft": draft}))["id"] == add(client, scenario, DRONE)
    assert client.post(url, data=dated | {"draft": draft}).status_code == 404


def frustum(low, high):
    """Cubic yards between two levels inside a square dike."""
    a, b = (site.SIDE - site.CREST_WIDTH - 2 * site.SLOPE * (site.CREST - z) for z in (low, high))
    return (high - low) * (a * a + a * b + b * b) / 3 / 27


def test_a_survey_gives_readings_until_it_is_deleted(client, scenario, drone, database):
    assert add(client, scenario, DRONE) == drone
    assert readings(client, scenario) == true_readings(site.DRONE_SURVEY)
    rod = add(client, scenario, ROD, assume_units="us")
    both = true_readings(site.ROD_SURVEY, site.DRONE_SURVEY)
    assert readings(client, scenario) == both
    client.delete(f"/surveys/{drone}").raise_for_status()
    assert readings(client, scenario) == true_readings(site.ROD_SURVEY)
    ok(client.post(f"/surveys/{drone}/restore"))
    assert readings(client, scenario) == both
    put(client, f"/surveys/{rod}", json={"name": "Rods", "surveyed_on": "2023-08-01"})
    assert {day for day, _ in readings(client, scenario)} == {"2023-08-01", "2025-09-01"}
    history = ok(client.get(f"/surveys/{drone}/history"))["items"]
    assert [row["action"] for row in history] == ["restored", "deleted", "changed", "created"]
    with database.reading() as session:
        assert session.scalar(select(func.count()).select_from(StoredSurface)) == 2


@on_sqlite
def test_cells_and_their_change_meet_closed_forms(client, scenario, drone):
    url, rod = f"/scenarios/{scenario['id']}/surveys", add(client, scenario, ROD, assume_units="us")
    west, east = ok(client.get(f"{url}/{drone}/cells"))["cells"]
    low, high = (levels()[day]["West"] for day in (site.ROD_SURVEY, site.DRONE_SURVEY))
    crest = site.CREST - site.SAG
    assert (west["lowest_crest"], east["lowest_crest"]) == pytest.approx((crest, 24), abs=0.02)
    assert west["area"] == pytest.approx(site.SIDE**2 / 43_560)
    assert west["room"] == pytest.approx(frustum(high, crest - 4), rel=0.005)

    change = ok(client.get(f"{url}/{drone}/change?since={rod}"))["cells"][0]
    assert change["fill"] - change["cut"] == pytest.approx(frustum(low, high), rel=0.01)
    assert change["dredged"] == pytest.approx(2 * 75_000)
    assert 0.5 * change["fill"] < change["forecast_gain"] < change["fill"]  # its mud drains faster
    assert client.get(f"{url}/{rod}/change?since={drone}").status_code == 422
    stored = ok(client.get(f"/surveys/{drone}/measures?cell=West&minus={rod}&units=si"))
    assert stored["fill"] == pytest.approx(change["fill"] * 0.9144**3)


@on_sqlite
def test_an_outline_inside_the_dike_gives_no_crest(client, scenario, drone):
    def draw(*corners):
        body = {"cell": "West", "corners": [(site.ORIGIN + c).tolist() for c in corners]}
        return client.put(f"/surveys/{drone}/outline", json=body)

    ok(draw((60, 60), (1140, 60), (1140, 1140), (60, 1140)))
    found = ok(client.get(f"/scenarios/{scenario['id']}/surveys/{drone}/cells"))
    assert (found["cells"][0]["lowest_crest"], found["cells"][0]["allowable_elevation"]) == (
        None,
        pytest.approx(20),
    )
    assert "No crest was found around West" in found["sheet"]["warnings"][0]
    assert readings(client, scenario) == true_readings(site.DRONE_SURVEY)
    assert draw((0, 0), (9, 9)).status_code == 422
    ok(draw())
    assert list(readings(client, scenario)) == [("2025-09-01", "East")]


@on_sqlite
def test_a_survey_becomes_a_history_or_a_floor(client, scenario, drone):
    url = f"/scenarios/{scenario['id']}"
    use, level = f"{url}/surveys/{drone}/use", levels()[site.DRONE_SURVEY]["West"]
    floored = ok(client.post(use, json={"use": "floor", "cells": ["West"]}))["scenario"]["site"]
    assert floored["cells"][0]["floor_elevation"] == pytest.approx(level - 0.55, abs=0.03)
    assert [row["cell"] for row in floored["readings"]] == ["East"]

    assert client.post(use, json={"use": "history"}).json()["errors"][0]["place"] == "since"
    used = ok(client.post(use, json={"use": "history", "since": "2020-10-01"}))["scenario"]
    west = used["site"]["cells"][0]
    assert used["start_date"] == "2025-09-01"
    assert [row["time"] for row in used["schedule"]["dredging"]] == ["2025-10-01"] * 2
    assert west["history"]["surface_elevation"] == pytest.approx(level, abs=0.005)
    relief, peaks = used["site"]["cells"][1]["history"]["relief"], [-site.MOUND, site.MOUND]
    assert sum(row["share"] * row["height"] for row in relief) == pytest.approx(0, abs=0.002)
    assert [relief[end]["height"] for end in (0, -1)] == pytest.approx(peaks, abs=0.1)
    low, high = west["stages"]
    room = (high["elevation"] - low["elevation"]) * (low["area"] + high["area"]) / 2 * 43_560 / 27
    assert room == pytest.approx(frustum(level, west["dike"]["crest_elevation"]), rel=0.005)
    assert put(client, url, json=used).is_success


@on_sqlite
def test_a_survey_is_checked_against_a_band_made_before_it(client, scenario, work):
    url = f"/scenarios/{scenario['id']}"
    narrow = {"ranges": [{"parameter": "permeability", "low": 0.9, "high": 1.1}]}
    put(client, url, json={**scenario["document"], "horizon": "6 yr", "uncertainty": narrow})
    ok(client.post(f"{url}/runs", json={"kind": "ensemble", "options": {"samples": 8}}))
    work()
    outline(client, drone := add(client, scenario, DRONE))
    found = ok(client.get(f"{url}/surveys/{drone}/check"))
    assert [cell["inside"] for cell in found["cells"]] == [False, False]
    assert all(c["p10"] < c["forecast"] < c["p90"] < c["surveyed"] for c in found["cells"])


@on_sqlite
def test_the_forecast_is_mapped_on_the_survey(client, scenario, drone, work):
    url = f"/scenarios/{scenario['id']}/surveys/{drone}/map"
    run = ok(client.post(url))["id"]
    work()
    assert ok(client.post(url))["id"] == run
    west = ok(client.get(f"/runs/{run}/input"))["cells"][0]
    ground = [z for row in west["rows"] for z in row["elevations"] if z is not None]
    assert sum(ground) / len(ground) == pytest.approx(levels()[site.DRONE_SURVEY]["West"], abs=0.05)
    assert ok(client.get(f"/runs/{run}/sheet"))["figures"]

    exported = client.get(f"/projects/{scenario['project_id']}/export").content
    project = ok(client.post("/projects/import", files={"file": exported}))["id"]
    assert [r["out_of_date"] for r in ok(client.get(f"/runs?project={project}"))["items"]] == [
        False
    ]
    put(client, f"/surveys/{drone}", json={"name": "Drone", "surveyed_on": "2025-09-01"})
    add(client, scenario, ROD, assume_units="us")
    assert not ok(client.get(f"/runs/{run}"))["out_of_date"]
    corners = [(site.ORIGIN + corner).tolist() for corner in ((60, 60), (900, 60), (900, 900))]
    ok(client.put(f"/surveys/{drone}/outline", json={"cell": "West", "corners": corners}))
    assert ok(client.get(f"/runs/{run}"))["out_of_date"]


@on_sqlite
def test_a_drawn_zone_takes_its_share_of_the_cell_that_holds_it(client, scenario, drone):
    def drawn(*corners):
        body = {"name": "Ridge", "corners": [(site.ORIGIN + c).tolist() for c in corners]}
        url = f"/scenarios/{scenario['id']}/surveys/{drone}/zone"
        return client.post(url, json=body | {"firm": True})

    quarter = drawn((1800, 600), (2500, 600), (2500, 1300), (1800, 1300))
    west, east = ok(quarter)["scenario"]["site"]["cells"]
    (zone,) = east["zones"]
    assert (west["zones"], zone["share"], zone["firm"]) == ([], pytest.approx(0.25, abs=1e-3), True)
    assert "no part of a cell" in drawn((-90, -90), (-50, -90), (-50, -50)).text


@pytest.mark.parametrize("from_first_release", [False, True])
def test_a_reading_outdates_only_calibrations(client, database, from_first_release):
    def with_readings(count, **changes):
        rows = [{"time": 10 + day, "fill_height": 1} for day in range(count)]
        return {
            **(document := inputs.scenario(**changes)),
            "site": {**document.get("site", {}), "readings": rows},
        }

    def outdated():
        return {r["kind"] for r in ok(client.get(f"{url}/runs"))["items"] if r["out_of_date"]}

    stored = ok(client.post("/scenarios", json=with_readings(2)))
    url = f"/scenarios/{stored['id']}"
    for kind in ("forecast", "calibration"):
        ok(client.post(f"{url}/runs", json={"kind": kind}))
    if from_first_release:
        with database.writing() as session:
            session.get_one(Record, UUID(stored["id"])).without_readings = None
    for count in (3, 0):
        put(client, url, json=with_readings(count))
        assert outdated() == {"calibration"}
    put(client, url, json=with_readings(2, horizon=777))
    assert outdated() == {"calibration", "forecast"}


def test_surveys_travel_in_a_project_file(client, scenario, drone):
    def imported(content):
        return client.post("/projects/import", files={"file": content})

    exported = client.get(f"/projects/{scenario['project_id']}/export").content
    project = ok(imported(exported))["id"]
    (copy,) = ok(client.get(f"/scenarios?project={project}"))["items"]
    (survey,) = ok(client.get(f"/surveys?project={project}"))["items"]
    theirs = ok(client.get(f"/scenarios/{copy['id']}/surveys/{survey['id']}/cells"))
    assert theirs == ok(client.get(f"/scenarios/{scenario['id']}/surveys/{drone}/cells"))
    assert client.get(f"/scenarios/{copy['id']}/surveys/{drone}/cells").status_code == 404

    with (
        zipfile.ZipFile(io.BytesIO(exported)) as old,
        zipfile.ZipFile(cut := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name)[: -9 if name.startswith("surfaces") else None])
    assert "damaged" in imported(cut.getvalue()).text


@on_sqlite
def test_a_detached_site_keeps_its_surveys(client, scenario, drone):
    twin = ok(
        client.post(f"/scenarios/{scenario['id']}/duplicate", json={"name": "B", "share": ["site"]})
    )
    changed = {**twin["document"], "site": {**twin["document"]["site"], "water_level": 1}}
    sent = client.put(
        f"/scenarios/{twin['id']}?detach=true", json=changed, headers={"If-Match": "*"}
    )
    own = ok(sent)["links"]["site"]
    assert own != scenario["links"]["site"]
    assert [each["id"] for each in ok(client.get(f"/sites/{own}/surveys"))] == [drone]
    client.delete(f"/surveys/{drone}").raise_for_status()
    assert not readings(client, twin)
