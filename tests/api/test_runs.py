import csv
import json
import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from mudline.formats.series import COLUMNS
from tests.sites import cell, full_at, muddy
from tests.support import inputs, put, wait_for


def test_a_forecast_runs_on_its_snapshot(client, stored, work):
    accepted = client.post(f"/scenarios/{stored['id']}/runs")
    run = accepted.json()
    url = f"/runs/{run['id']}"
    assert (accepted.status_code, run["status"]) == (202, "queued")
    assert client.get(f"{url}/series.csv").status_code == 409

    thicker = inputs.scenario(schedule={"lifts": [{"time": 0, "thickness": 9}]})
    put(client, f"/scenarios/{stored['id']}", json=thicker)
    work()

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
        work()
        assert client.get(f"/runs/{run['id']}/result").json()["height"] == 10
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
    work()
    assert toy_kind.calls == 0
    assert client.get(f"/runs/{run['id']}/result").status_code == 409


def test_a_run_is_repeated_from_its_snapshot(client, stored, work):
    first = client.post(f"/scenarios/{stored['id']}/runs").json()["id"]
    put(client, f"/scenarios/{stored['id']}", inputs.scenario(horizon=900))
    again = client.post(f"/runs/{first}/repeat").json()
    work()
    assert (again["id"] != first, again["out_of_date"]) == (True, True)
    assert (
        client.get(f"/runs/{again['id']}/result").json()
        == client.get(f"/runs/{first}/result").json()
    )


def test_a_decks_series_is_in_its_own_units(client, work):
    deck = inputs.scenario(pcddf={"deck_units": {"length": "in", "stress": "psi", "time": "weeks"}})
    run = client.post("/runs", json={"input": deck})
    assert run.status_code == 202, run.text
    work()
    for query, time, placed in (("", 30 / 7, 4.8 * 12), ("?units=us", 30, 4.8)):
        text = client.get(f"/runs/{run.json()['id']}/series.csv{query}").text
        row = {
            name: float(value) for name, value in next(csv.DictReader(text.splitlines())).items()
        }
        assert (row["time"], row["fill_height"] + row["settlement"]) == pytest.approx(
            (time, placed)
        )


def test_the_overview_gives_each_scenarios_latest_service_life(client, work):
    dike = {"crest_elevation": 16, "freeboard": 2, "ponding_depth": 2}
    lifts = [{"time": 0, "thickness": 1}, {"time": 100, "thickness": 5}]
    site = {"name": "Diked", "cells": [{"floor_elevation": 10, "dike": dike}]}
    stored = client.post("/scenarios", json=inputs.scenario(site=site, schedule={"lifts": lifts}))
    url = f"/scenarios/{stored.json()['id']}"
    client.post(f"{url}/duplicate", json={"name": "Unrun"})
    client.post(f"{url}/runs")
    lifts[1]["time"] = 200
    put(client, url, inputs.scenario(site=site, schedule={"lifts": lifts}))
    client.post(f"{url}/runs")
    client.post(f"{url}/batches", json={"vary": {"schedule.lifts[1].time": [300]}})
    work()
    (found,) = client.get("/overview").json()["items"]
    ran, unrun = (scenario["forecast"] for scenario in found["scenarios"])
    # The dike has room for 2 ft, so the site is full when the 5 ft lift goes in.
    assert (found["name"], ran["summary"]["full_at"], unrun) == ("Diked", 200, None)


def test_a_proposal_is_adopted_beside_its_scenario(client, stored, work, toy_kind):
    url = f"/scenarios/{stored['id']}/runs"
    search, plain = (client.post(url, json={"kind": kind}).json() for kind in ("toy", "forecast"))
    work()
    made = client.post(f"/runs/{search['id']}/adopt", json={"name": "Longer"}).json()
    adopted = client.get(f"/scenarios/{made['scenario_id']}").json()
    assert adopted["document"] == {**stored["document"], "name": "Longer", "horizon": 730}
    assert adopted["links"]["site"] == stored["links"]["site"]
    assert adopted["links"]["schedule"] != stored["links"]["schedule"]
    assert client.post(f"/runs/{plain['id']}/adopt").status_code == 409


def test_a_viewer_compares_and_the_same_link_gives_the_same_run(
    client, office, stored, work, toy_kind
):
    def compare():
        body = {"kind": "toys", "scenario_ids": [stored["id"], copy["id"]]}
        return client.post("/comparisons", json=body, headers=office.viewer).json()["id"]

    copy = client.post(f"/scenarios/{stored['id']}/duplicate").json()
    first = compare()
    work()
    assert client.get(f"/runs/{first}/result", headers=office.viewer).json()["height"] == 2
    assert compare() == first
    put(client, f"/scenarios/{copy['id']}", {**copy["document"], "horizon": 500})
    assert client.get(f"/runs/{first}").json()["out_of_date"]
    assert compare() != first


@pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
def test_each_kind_describes_itself_and_its_example_is_accepted(client):
    for kind in client.get("/run-kinds").json():
        options = kind["options_schema"]
        assert kind["description"], kind["name"]
        assert not {"scenario", "scenarios"} & options["properties"].keys()
        assert set(re.findall(r"#/\$defs/([^\"]+)", json.dumps(options))) <= set(
            options.get("$defs", [])
        )
        if kind["example"]:
            accepted = client.post("/runs", json={"kind": kind["name"], "input": kind["example"]})
            assert accepted.status_code == 202, accepted.text


@pytest.mark.parametrize("action", ["stop", "cancel"])
def test_a_search_shows_its_best_plan_and_stopping_keeps_what_cancelling_drops(
    client, work, action
):
    events = [{"time": 0, "every": 60, "volume": 2e5, "cell": "A"}]
    site = muddy([cell("A", 100, 8), cell("B", 70, 8)], events, horizon=1500, accuracy="draft")
    given = {"units": "us", "scenario": site.model_dump(mode="json"), "effort": 100_000}
    url = f"/runs/{client.post('/runs', json={'kind': 'best_plan', 'input': given}).json()['id']}"
    assert "no plan to keep yet" in client.post(f"{url}/stop").text
    assert client.get(f"{url}/best-so-far").status_code == 409
    with ThreadPoolExecutor(1) as pool:
        pool.submit(work)
        try:
            wait_for(lambda: client.get(url).json()["best_so_far"], 120)
            assert client.get(f"{url}/result").status_code == 409
            assert client.get(f"{url}/best-so-far").json()["verdict"].startswith("The best plan")
            run = client.post(f"{url}/{action}").json()
        finally:
            client.post(f"{url}/cancel")
    assert run["best_so_far"] is None and client.post(f"{url}/stop").status_code == 409
    if action == "cancel":
        assert (run["status"], client.get(f"{url}/result").status_code) == ("cancelled", 409)
        return
    assert client.get(url).json()["status"] == "succeeded"
    assert client.get(f"{url}/sheet").json()["verdict"].startswith("The search was stopped early.")
    kept = client.get(f"{url}/result").json()
    assert full_at(site.parse(kept["proposal"])) == pytest.approx(kept["best"]["full_at"])
