"""Checking and approving: who may, what it fixes, and what it keeps from harm."""

from datetime import timedelta

import pytest
from alembic.script import ScriptDirectory
from sqlalchemy import delete, text

from mudline.service.store.database import alembic_config
from mudline.service.store.tables import ImportedRun, now
from tests.support import put, reported
from tests.support.project_files import edited, upload

ON_SQLITE = pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
SCENARIO = reported.site(name="Plan").model_dump(mode="json")
TYPED = {"name": "The Checker", "run_by": "The Designer"}


@pytest.fixture
def plan(client):
    return lambda: f"/scenarios/{client.post('/scenarios', json=SCENARIO).json()['id']}"


@pytest.fixture
def run(client, work):
    def run(scenario, **body):
        id = client.post(f"{scenario}/runs", json=body or None).json()["id"]
        work()
        return f"/runs/{id}"

    return run


def bands(run, scenario):
    return run(scenario, kind="ensemble", options={"samples": 8})


def words(client, run, query=""):
    return reported.text(client.get(f"{run}/report.html{query}").raise_for_status().text)


def summary(client, run):
    return str(reported.sheets(client.get(f"{run}/workbook.xlsx").content)["Summary"])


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
    report = words(client, url, "?run_by=Another")
    assert "Run by The Designer (typed) Checked by The Checker (typed), " in report
    assert "nothing verifies them" in report and "Approved by Not approved" in report


@ON_SQLITE
def test_a_signature_stands_only_on_the_report_that_was_checked(client, plan, run, work):
    scenario = plan()
    url, read, signed = run(scenario), bands(run, scenario), bands(run, scenario)
    overtaken = client.post(f"{url}/check", json=TYPED | {"runs": [read[6:]]})
    assert "run again" in refusal(overtaken, 409)
    assert "not been run" in refusal(client.post(f"{url}/check", json={"parts": ["map"]}), 409)
    client.post(f"{url}/check", json=TYPED | {"runs": [signed[6:]]}).raise_for_status()
    client.post(f"{url}/approve", json={"name": "The Chief"}).raise_for_status()
    approved = words(client, url)
    assert "Approved by The Chief (typed), " in approved and signed[6:] in approved
    assert "The Chief (typed)" in summary(client, url)

    later = bands(run, scenario)
    client.post(f"{url}/parts/map").raise_for_status()
    put(client, scenario, SCENARIO | {"horizon": 400})
    work()
    assert words(client, url) == words(client, url, "?parts=bands,forecast,assumptions") == approved
    for other in ("forecast,assumptions", "forecast,assumptions,bands,map", ""):
        report = words(client, url, f"?parts={other}")
        assert "not the report that was approved" in report and "The Chief" not in report
        assert (later[6:] in report) == ("bands" in other)
    client.post(f"{url}/withdraw", json={"name": "The Chief", "reason": "A new survey"})
    report = words(client, url, "?layout=brief")
    assert "Approved by Not approved" in report and "for this reason: A new survey" in report


@ON_SQLITE
def test_an_edited_project_file_cannot_pass_for_a_colleagues_work(client, office, plan, run, work):
    scenario = plan()
    original, _ = run(scenario), bands(run, scenario)
    client.post(f"{original}/check", headers=office.admin).raise_for_status()
    client.post(f"{original}/approve", headers=office.owner).raise_for_status()

    def forge(files):
        for entry in files["project.json"]["runs"]:
            entry.update(created_by="owner", created_at="2999-01-01T00:00:00Z")
        capacity = files[f"{original[1:]}/result.json"]["capacity"]
        capacity["full_at"] = capacity["cells"][0]["full_at"] = 200.0

    file = client.get(f"/projects/{office.project}/export").content
    project = upload(client, edited(file, forge)).json()["id"]
    (forged,) = client.get(f"/runs?project={project}&kind=forecast").json()["items"]
    url, copy = f"/runs/{forged['id']}", f"/scenarios/{forged['scenario_id']}"
    assert forged["sign_off"] is None and forged["imported"]["by"] == "engineer"
    assert forged["imported"]["claimed_sign_off"]["state"] == "approved"
    for shown in (words(client, url), words(client, url, "?layout=brief"), summary(client, url)):
        assert "imported from a project file on" in shown and "by engineer." in shown
        assert "Unverified: the file names “owner”" in shown and "Not approved" in shown
        assert "also claims that it was checked by admin" in shown
    for step in ("check", "approve"):
        assert "imported" in refusal(client.post(f"{url}/{step}", headers=office.admin), 409)

    repeat = f"/runs/{client.post(f'{url}/repeat').json()['id']}"
    refusal(client.get(f"{url}/repeat"), 409)
    work()
    assert client.get(f"{url}/repeat").json()["outcome"] == "different"
    assert "it gives a different result" in words(client, url)
    newest = client.get(f"{copy}/runs").json()["items"][0]
    assert (newest["id"], newest["repeats_imported"]) == (repeat[6:], url[6:])
    assert not newest["imported"] and not newest["out_of_date"]
    assert "(imported)" in words(client, repeat)  # its bands still are
    assert "'bands' was" in refusal(client.post(f"{repeat}/check", headers=office.admin), 409)
    client.post(f"{repeat}/parts/bands").raise_for_status()
    assert client.get(f"{repeat}/parts").json()[3]["state"] == "running"
    own = {"parts": ["forecast", "assumptions"]}
    client.post(f"{repeat}/check", json=own, headers=office.admin).raise_for_status()
    assert "imported" not in words(client, repeat).lower()


@ON_SQLITE
@pytest.mark.parametrize(("horizon", "outcome"), [(365, "same"), (400, "different")])
def test_a_repeat_is_current_only_if_its_input_is_the_scenarios(
    client, plan, run, work, horizon, outcome
):
    url = run(plan())
    file = client.get(f"/projects/{client.get(url).json()['project_id']}/export").content
    file = edited(file, lambda files: files[f"{url[1:]}/input.json"].update(horizon=horizon))
    (copy,) = client.get(f"/runs?project={upload(client, file).json()['id']}").json()["items"]
    repeat = client.post(f"/runs/{copy['id']}/repeat").json()
    work()
    assert repeat["out_of_date"] == (outcome == "different")
    assert (client.get(f"/runs/{copy['id']}/repeat").json()["outcome"] == "same") == (
        outcome == "same"
    )


def test_an_upgrade_finds_the_runs_that_were_imported_before_it(client, database, plan, run):
    own = client.get(run(plan())).json()
    project = upload(client, client.get(f"/projects/{own['project_id']}/export").content).json()
    before = client.get("/runs").json()["items"]
    marked = {each["project_id"]: bool(each["imported"]) for each in before}
    assert marked == {own["project_id"]: False, project["id"]: True}
    scripts = ScriptDirectory.from_config(alembic_config(None))
    with database.writing() as session:
        session.execute(delete(ImportedRun))
        session.execute(text(scripts.get_revision("0006").module.MARK_EARLIER_IMPORTS))
    assert client.get("/runs").json()["items"] == before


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
