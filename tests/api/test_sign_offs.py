"""Checking and approving: who may, what it fixes, and what it keeps from harm."""

from datetime import timedelta

import pytest

from mudline.service.store.tables import now
from tests.support import inputs, put

ON_SQLITE = pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
TYPED = {"name": "The Checker", "run_by": "The Designer"}


@pytest.fixture
def plan(client):
    return lambda: f"/scenarios/{client.post('/scenarios', json=SCENARIO).json()['id']}"


SCENARIO = inputs.scenario(accuracy="draft")


@pytest.fixture
def run(client, work):
    def run(scenario, **body):
        id = client.post(f"{scenario}/runs", json=body or None).json()["id"]
        work()
        return f"/runs/{id}"

    return run


def bands(run, scenario):
    return run(scenario, kind="ensemble", options={"samples": 8})


def refusal(answer, status):
    assert answer.status_code == status, answer.text
    return answer.json()["detail"]


def test_a_second_person_checks_and_an_owner_approves(client, office, plan, run):
    scenario = plan()
    waiting = f"/runs/{client.post(f'{scenario}/runs').json()['id']}"
    assert "is queued" in refusal(client.post(f"{waiting}/check", headers=office.owner), 409)
    url = run(scenario)
    assert "somebody else" in refusal(client.post(f"{url}/check"), 409)
    assert "not been checked" in refusal(client.post(f"{url}/approve", headers=office.owner), 409)
    forged = client.post(f"{url}/check", json={"name": "Another"}, headers=office.admin)
    assert "leave it out" in refusal(forged, 422)
    checked = client.post(f"{url}/check", headers=office.admin).json()["sign_off"]
    assert (checked["state"], checked["checked"]["account"]) == ("checked", "admin")
    assert "already" in refusal(client.post(f"{url}/check", headers=office.owner), 409)
    stale = client.post(f"{url}/approve", json={"sign_off_id": url[6:]}, headers=office.owner)
    assert "anew" in refusal(stale, 409)
    client.post(f"{url}/approve", json={"sign_off_id": checked["id"]}, headers=office.owner)
    approved = client.get(f"{scenario}/runs").json()["items"][0]["sign_off"]
    assert (approved["state"], approved["approved"]["account"]) == ("approved", "owner")

    why = {"reason": "A new survey"}
    assert "Only an owner" in refusal(client.post(f"{url}/withdraw", json=why), 403)
    refusal(client.post(f"{url}/withdraw", json={"reason": " "}, headers=office.owner), 422)
    gone = client.post(f"{url}/withdraw", json=why, headers=office.owner).json()["sign_off"]
    assert (gone["state"], gone["reason"]) == ("withdrawn", "A new survey")
    again = client.post(f"{url}/check", headers=office.owner).json()["sign_off"]
    assert (again["state"], again["approved"]) == ("checked", None)
    trail = client.get("/admin/audit?topic=sign_off", headers=office.admin).json()["items"]
    assert [(event["actor"], event["action"]) for event in reversed(trail)] == [
        ("admin", "checked"),
        ("owner", "approved"),
        ("owner", "withdrew the approval of"),
        ("owner", "checked"),
    ]


@ON_SQLITE
def test_on_a_laptop_the_names_are_typed(client, plan, run):
    url = run(plan())
    assert "name" in refusal(client.post(f"{url}/check"), 422)
    same = {"name": "the  designer.", "run_by": "The Designer"}
    assert "somebody else" in refusal(client.post(f"{url}/check", json=same), 409)
    checked = client.post(f"{url}/check", json=TYPED).json()["sign_off"]["checked"]
    assert (checked["name"], checked["account"]) == ("The Checker", None)
    refusal(client.post(f"{url}/approve"), 422)


def test_no_route_erases_an_approved_report(client, settings, plan, run, monkeypatch):
    monkeypatch.setattr("mudline.service.purge.now", lambda: now() + timedelta(days=40))
    settings.purge_deleted_days = settings.purge_runs_days = 30
    scenario = plan()
    url, signed_bands, unsigned = run(scenario), bands(run, scenario), run(scenario)
    client.post(f"{unsigned}/check", json=TYPED).raise_for_status()
    client.post(f"{unsigned}/withdraw", json={"name": "The Checker", "reason": "Wrong run"})
    client.post(f"{url}/check", json=TYPED).raise_for_status()
    project = client.post(f"{url}/approve", json={"name": "The Chief"}).json()["project_id"]

    def held():
        files = [f"{each}/{file}" for each in (url, signed_bands) for file in ("input", "result")]
        return [client.get(file).raise_for_status().text for file in files]

    before = held()
    put(client, scenario, SCENARIO | {"horizon": 400})
    run(scenario)
    refusal(client.post(f"{url}/cancel"), 409)
    assert "The Chief approved" in refusal(client.delete(scenario), 409)
    client.post("/admin/purge").raise_for_status()
    assert client.get(unsigned).status_code == 404
    client.post(f"{url}/withdraw", json={"name": "The Chief", "reason": "Superseded"})
    for deleted in (scenario, f"/projects/{project}"):
        client.delete(deleted).raise_for_status()
        client.post("/admin/purge").raise_for_status()
    for deleted in (f"/projects/{project}", scenario):
        client.post(f"{deleted}/restore").raise_for_status()
    assert held() == before
