"""Everybody's tokens, the audit trail and the status."""

import csv
import io
import json
from datetime import timedelta
from uuid import UUID, uuid4

import pytest
from prometheus_client.parser import text_string_to_metric_families

from mudline.cli.main import main
from mudline.service.store import claims, presence
from mudline.service.store.tables import Job, now
from tests.support import inputs
from tests.support.accounts import FROM_PAGE, PASSWORD


@pytest.fixture
def command(settings, monkeypatch, capsys):
    def call(*arguments):
        monkeypatch.setenv("MUDLINE_DATABASE_URL", settings.database_url or "")
        with pytest.raises(SystemExit) as ended:
            main(["admin", *arguments, "--data-dir", str(settings.data_dir)])
        return ended.value.code or 0, capsys.readouterr().out

    return call


def trail(client, office, **wanted):
    events = client.get("/admin/audit", params=wanted, headers=office.admin).json()["items"]
    return [f"{e['actor']} {e['action']} {e['subject']}".strip() for e in reversed(events)]


def test_an_administrator_revokes_anybodys_token(client, office, command):
    assert client.get("/admin/tokens", headers=office.admin).json()["total"] == 5
    ids = {}
    for name in ("engineer", "viewer"):
        (token,) = client.get(f"/admin/tokens?user={name}", headers=office.admin).json()["items"]
        ids[token["user_name"]] = token["id"]
    client.delete(f"/admin/tokens/{ids['engineer']}", headers=office.admin).raise_for_status()
    assert ids["viewer"] in command("tokens")[1]
    assert command("revoke-token", ids["viewer"])[0] == 0
    for name, status in {"engineer": 401, "viewer": 401, "owner": 200}.items():
        assert client.get("/projects", headers=getattr(office, name)).status_code == status
    assert trail(client, office, topic="token") == [
        "admin revoked the token 'For a test' of engineer",
        "(command line) revoked the token 'For a test' of viewer",
    ]


def test_the_trail_tells_who_did_what_and_no_secret(client, office):
    for name, password in (("viewer", PASSWORD), ("viewer", "wrong"), (PASSWORD, "viewer")):
        client.post("/session", json={"name": name, "password": password}, headers=FROM_PAGE)
    file = {"file": ("a.json", json.dumps(inputs.scenario(name="North")))}
    url = f"/scenarios/{client.post('/imports', files=file).json()['scenario_id']}"
    client.post(f"/runs/{client.post(f'{url}/runs').json()['id']}/cancel", headers=office.owner)
    assert client.delete(url, headers=office.viewer).status_code == 403
    client.delete(url).raise_for_status()
    client.delete(f"/projects/{office.project}/members/viewer", headers=office.owner)
    client.patch("/users/owner", json={"is_admin": True}, headers=office.admin)
    exported = client.get(f"/projects/{office.project}/export").content
    client.post("/projects/import", files={"file": exported}).raise_for_status()

    assert trail(client, office, topic="sign_in") == [
        *("viewer signed in", "viewer was refused", "(unknown) was refused")
    ]
    assert trail(client, office, topic="cancel") == ["owner cancelled a run of engineer"]
    assert trail(client, office, topic="import") == [
        *("engineer imported the scenario 'North'", "engineer imported the project")
    ]
    assert trail(client, office, topic="edit", words="scenario 'NORTH") == [
        *("engineer created the scenario 'North'", "engineer deleted the scenario 'North'")
    ]
    assert trail(client, office, topic="role")[-2:] == [
        *("owner removed the member viewer", "admin appointed the administrator owner")
    ]
    assert trail(client, office, project=office.other_project) == ["outsider created the project"]
    day, today = timedelta(days=1), now().date()
    assert trail(client, office, actor="Outsider", since=today - day, until=today)
    for nothing in ({"since": today + day}, {"until": today - 2 * day}, {"words": "%"}):
        assert not trail(client, office, **nothing)
    assert PASSWORD not in client.get("/admin/audit.csv", headers=office.admin).text


def test_the_export_is_whole_and_its_text_stays_text(client, office, command, monkeypatch):
    monkeypatch.setattr("mudline.service.store.audit._ROWS_AT_ONCE", 3)
    client.post("/projects", json={"name": (name := '=1+1,"Çamur";')}).raise_for_status()
    file = client.get("/admin/audit.csv", headers=office.admin).content
    rows = list(csv.DictReader(io.StringIO(file.decode("utf-8-sig"))))
    assert [f"{r['actor']} {r['action']} {r['subject']}" for r in rows[::-1]] == trail(
        client, office
    )
    assert rows[0]["project_name"] == f"'{name}"
    assert command("audit")[1] == file.decode()
    assert len(command("audit", "--actor", "engineer")[1].splitlines()) == 2
    assert command("audit", "--topic", "edits")[0] == 2


def test_the_status_and_its_metrics(client, stored, database, command):
    def metrics():
        families = text_string_to_metric_families(client.get("/admin/metrics").text)
        return {f.name.removeprefix("mudline_"): f.samples[0].value for f in families}

    old, failed = (UUID(client.post(f"/scenarios/{stored['id']}/runs").json()["id"]) for _ in "ab")
    with database.writing() as session:
        session.get(Job, old).created_at = now() - timedelta(hours=1)
        claims.end_runs(session, Job.id == failed, status="failed", error="No memory")
    status, found = client.get("/admin/status").json(), metrics()
    assert "No worker" in status["alarms"][0]
    assert [run["error"] for run in status["latest_failures"]] == ["No memory"]
    assert 3600 <= found.pop("oldest_wait_seconds") < 3900
    assert found.pop("database_bytes") > 50_000
    assert found == {
        **{"alarms": 1, "workers": 0},
        **{"queued_jobs": 1, "running_jobs": 0, "recently_failed_runs": 1},
    }
    assert command("status")[0] == 1
    with database.writing() as session:
        presence.sign_in(session, uuid4())
    assert (metrics()["alarms"], metrics()["workers"], command("status")[0]) == (0, 1, 0)
