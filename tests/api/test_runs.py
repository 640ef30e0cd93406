import csv

import pytest

from mudline.formats.series import COLUMNS
from tests.support import inputs, put


def test_a_forecast_runs_on_its_snapshot(client, stored, work):
    accepted = client.post(f"/scenarios/{stored['id']}/runs")
    run = accepted.json()
    url = f"/runs/{run['id']}"
    assert (accepted.status_code, run["status"]) == (202, "queued")
    assert client.get(f"{url}/series.csv").status_code == 409

    thicker = inputs.scenario(schedule={"lifts": [{"time": 0, "thickness": 9}]})
    put(client, f"/scenarios/{stored['id']}", json=thicker)
    work(run)

    run = client.get(url).json()
    assert (run["status"], run["error"], run["out_of_date"]) == ("succeeded", None, True)
    assert client.get(f"{url}/input").json() == stored["document"]
    assert client.get(f"{url}/result").json()["cells"][0]["lifts"][0]["thickness"] == 4.8
    for units, placed in (("us", 4.8), ("si", 4.8 * 0.3048)):
        rows = list(csv.DictReader(client.get(f"{url}/series.csv?units={units}").text.splitlines()))
        assert tuple(rows[0]) == COLUMNS
        totals = [float(row["fill_height"]) + float(row["settlement"]) for row in rows]
        assert totals == pytest.approx([placed, placed])
    assert client.get(f"{url}/sheet").json()["figures"][0]["plotly"]["data"]
    assert client.post(f"{url}/cancel").status_code == 409


def test_only_a_change_of_substance_outdates_a_run(client, stored):
    def outdated():
        return client.get(f"{url}/runs").json()["items"][0]["out_of_date"]

    url = f"/scenarios/{stored['id']}"
    client.post(f"{url}/runs")
    put(client, url, json={**client.get(f"{url}?units=si").json()["document"], "name": "Renamed"})
    assert not outdated()
    site = f"/sites/{stored['links']['site']}"
    original = client.get(site).json()["document"]
    put(client, site, json={**original, "water_level": 3})
    assert outdated()
    put(client, site, json=original)
    assert not outdated()


def test_a_new_kind_needs_only_its_entry(client, stored, work, toy_kind):
    assert "toy" in [kind["name"] for kind in client.get("/run-kinds").json()]
    body = {"kind": "toy", "options": {"height": 5}}
    on_scenario = client.post(f"/scenarios/{stored['id']}/runs", json=body).json()
    alone = client.post("/runs", json={"kind": "toy", "input": {"units": "us", "height": 5}}).json()
    for run in (on_scenario, alone):
        work(run)
        assert client.get(f"/runs/{run['id']}/result").json() == {"units": "us", "height": 10}
        assert client.get(f"/runs/{run['id']}/sheet?units=si").json()["verdict"] == "3.048"
        assert client.get(f"/runs/{run['id']}/series.csv").status_code == 404
    assert client.get("/runs").json()["total"] == 2
    assert client.get(f"/scenarios/{stored['id']}/runs").json()["total"] == 1


def test_a_bad_run_request_is_named(client, stored, toy_kind):
    bodies = {
        "kind": {"kind": "guess"},
        "options": {"options": {"height": 1}},
        "height": {"kind": "toy", "options": {"height": "tall"}},
    }
    for place, body in bodies.items():
        response = client.post(f"/scenarios/{stored['id']}/runs", json=body)
        assert [error["place"] for error in response.json()["errors"]] == [place]
    assert client.get("/runs").json()["total"] == 0


def test_a_cancelled_run_is_never_started(client, work, toy_kind):
    run = client.post("/runs", json={"kind": "toy", "input": {"units": "us"}}).json()
    for _ in range(2):
        assert client.post(f"/runs/{run['id']}/cancel").json()["status"] == "cancelled"
    work(run)
    assert toy_kind.calls == 0
    assert client.get(f"/runs/{run['id']}/result").status_code == 409
