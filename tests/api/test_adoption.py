"""A site has one adopted plan, and an example is known for one."""

from datetime import timedelta

import pytest
from sqlalchemy import update

from mudline.service.store.tables import Record, now
from tests.support import inputs, put

one_database = pytest.mark.parametrize("settings", ["sqlite"], indirect=True)


def adopt(client, id, **body):
    return client.put(f"/scenarios/{id}/adoption", json=body).raise_for_status().json()


def site_of(client, id):
    return client.get(f"/scenarios/{id}/adoption").raise_for_status().json()


def store(client, site_name):
    site = {"name": site_name, "cells": [{"floor_elevation": 10}]}
    return client.post("/scenarios", json=inputs.scenario(site=site)).json()["id"]


def test_a_site_has_one_plan_among_its_copies_and_namesakes(client, stored):
    first, namesake, other = stored["id"], store(client, "North cell"), store(client, "South cell")
    copy = client.post(f"/scenarios/{first}/duplicate").json()
    copy["document"]["site"]["name"] = "North cell, raised"
    put(client, f"/scenarios/{copy['id']}?detach=true", copy["document"])
    adopt(client, other)
    for id in (first, copy["id"], namesake):
        adopt(client, id)
        assert site_of(client, first)["adopted"]["scenario"]["id"] == id
    assert len(site_of(client, first)["scenarios"]) == 3

    assert "adopted plan" in client.delete(f"/scenarios/{namesake}").json()["detail"]
    client.delete(f"/scenarios/{first}/adoption")
    assert site_of(client, first)["adopted"]
    client.delete(f"/scenarios/{namesake}/adoption")
    assert site_of(client, first)["adopted"] is None
    assert site_of(client, other)["adopted"]["scenario"]["id"] == other
    trail = client.get("/admin/audit?words=adopt").json()["items"]
    assert [event["action"] for event in trail] == ["withdrew"] + ["adopted"] * 4
    assert len(site_of(client, store(client, "Site"))["scenarios"]) == 1
    assert len(site_of(client, store(client, "Site"))["scenarios"]) == 1


def test_a_site_goes_by_its_plan_as_adopted_through_edits_purges_and_files(
    client, stored, work, settings, monkeypatch
):
    url = f"/scenarios/{stored['id']}"
    assert adopt(client, stored["id"])["adopted"]["forecast"] is None
    first = client.post(f"{url}/runs").json()["id"]
    assert client.put(f"{url}/adoption", json={"run_id": first}).status_code == 422
    put(client, url, inputs.scenario(horizon=400))
    second = client.post(f"{url}/runs").json()["id"]
    work()
    plan = site_of(client, stored["id"])["adopted"]
    assert (plan["edited_since"], plan["forecast"]["id"]) == (True, first)
    plan = adopt(client, stored["id"])["adopted"]
    assert (plan["edited_since"], plan["forecast"]["id"]) == (False, second)
    assert adopt(client, stored["id"], run_id=first)["adopted"]["edited_since"]

    monkeypatch.setattr("mudline.service.purge.now", lambda: now() + timedelta(days=40))
    settings.purge_deleted_days = settings.purge_runs_days = 30
    assert client.post("/admin/purge").json()["projects"] == []

    project = f"/projects/{stored['project_id']}"
    for runs, horizon in ((True, 365), (False, None)):
        file = client.get(f"{project}/export", params={"runs": runs}).content
        made = client.post("/projects/import", files={"file": ("a.mudline", file)}).json()
        [twin] = client.get("/scenarios", params={"project": made["id"]}).json()["items"]
        plan = site_of(client, twin["id"])["adopted"]
        assert plan["edited_since"] and plan["is_imported"]
        assert (plan["forecast"] and plan["forecast"]["summary"]["horizon"]) == horizon

    client.delete(project).raise_for_status()
    assert [p["whole_project"] for p in client.post("/admin/purge").json()["projects"]] == [True]


@one_database
def test_an_example_and_its_copies_stay_examples_until_they_are_claimed(client, database):
    example = client.post("/examples/drum-island").json()["scenario_id"]
    document = client.get(f"/scenarios/{example}").json()["document"]
    copy = client.post(f"/scenarios/{example}/duplicate", json={"share": []}).json()["id"]
    saved_anew = client.post("/scenarios", json=document).json()["id"]
    real = store(client, "Drum Island")
    with database.writing() as session:  # as release 0.1.0 left them
        session.execute(update(Record).values(site_id=None))
    client.delete(f"/scenarios/{example}").raise_for_status()

    site = adopt(client, copy)
    assert site["is_example"]
    assert [plan["id"] for plan in site["scenarios"]] == [copy, saved_anew]
    assert not site_of(client, real)["is_example"]
    assert not adopt(client, copy, is_example=False)["is_example"]
    assert not adopt(client, saved_anew)["is_example"]
