"""What a purge erases, and what it must leave."""

from datetime import timedelta
from uuid import UUID

import pytest
from sqlalchemy import func, select, update

from mudline.cli.main import main
from mudline.service.store.tables import Job, StoredSurface, Table, now
from tests.support import inputs


@pytest.fixture
def later(monkeypatch):
    """Purges happen as if 40 days on."""
    monkeypatch.setattr("mudline.service.purge.now", lambda: now() + timedelta(days=40))
    monkeypatch.setattr("mudline.service.purge._RUNS_AT_ONCE", 2)


def rows(database):
    with database.reading() as session:
        tables = Table.metadata.sorted_tables
        counts = {t.name: session.scalar(select(func.count()).select_from(t)) for t in tables}
    return {name: count for name, count in counts.items() if count and name != "audit_events"}


def finish(database):
    with database.writing() as session:
        session.execute(update(Job).values(status="succeeded", finished_at=now()))


def with_runs(client, **where):
    stored = client.post("/scenarios", json=inputs.scenario(), params=where).json()
    url = f"/scenarios/{stored['id']}"
    client.post(f"{url}/batches", json={"vary": {"horizon": [400, 500]}}).raise_for_status()
    runs = [client.post(f"{url}/runs", headers={"Idempotency-Key": url + k}) for k in "ab"]
    return url, stored["links"], [run.json()["id"] for run in runs]


def purged(client):
    expected = client.get("/admin/purge").json()
    assert client.post("/admin/purge").json() == expected
    return [(p["whole_project"], p["records"], p["runs"]) for p in expected["projects"]]


def test_nothing_goes_until_a_policy_is_set_and_due(client, settings, database, later, monkeypatch):
    url, _, _ = with_runs(client)
    finish(database)
    client.delete(url).raise_for_status()
    before = rows(database)
    assert client.get("/admin/purge").json()["projects"] == []
    assert client.post("/admin/purge").status_code == 409
    settings.purge_deleted_days = settings.purge_runs_days = 41
    assert purged(client) == []
    settings.purge_deleted_days = 39
    assert client.get("/admin/purge").json()["projects"]
    assert client.post("/admin/purge?dry_run=true").status_code == 422

    monkeypatch.setenv("MUDLINE_DATABASE_URL", settings.database_url or "")
    monkeypatch.setenv("MUDLINE_PURGE_DELETED_DAYS", "39")
    for options, is_same in ((["--dry-run"], True), ([], False)):
        with pytest.raises(SystemExit, match="0"):
            main(["admin", "purge", *options, "--data-dir", str(settings.data_dir)])
        assert (rows(database) == before) == is_same


def test_a_deleted_record_goes_once_nothing_needs_it(client, settings, database, later):
    settings.purge_deleted_days = 30
    url, links, _ = with_runs(client)
    for deleted in (url, f"/sites/{links['site']}"):
        client.delete(deleted).raise_for_status()
    assert purged(client) == []  # its runs are unfinished, and it needs its site
    finish(database)
    assert purged(client) == [(False, 2, 4)]
    assert client.post(f"{url}/restore").status_code == 404
    assert client.get(f"/schedules/{links['schedule']}").status_code == 200
    assert rows(database).keys() == {"projects", "records", "revisions"}
    assert client.get("/admin/audit?topic=upkeep").json()["items"][0]["action"] == "purged"


def test_old_runs_go_but_not_the_latest_or_the_protected(
    client, settings, database, later, monkeypatch
):
    settings.purge_runs_days = 30
    url, _, (first, latest) = with_runs(client)
    finish(database)
    with monkeypatch.context() as patch:
        patch.setattr("mudline.service.purge.protected", lambda *_: {UUID(first)})
        assert purged(client) == [(False, 0, 2)]
    assert purged(client) == [(False, 0, 1)]
    assert [run["id"] for run in client.get(f"{url}/runs").json()["items"]] == [latest]
    assert client.get("/batches").json()["total"] == 0


def test_a_deleted_project_leaves_no_row_and_takes_no_other(
    client, office, settings, database, later
):
    settings.purge_deleted_days = 30
    client.headers.update(office.admin)
    with_runs(client, project=office.project)
    before = rows(database)
    project = client.post("/projects", json={"name": "Old"}).json()["id"]
    with_runs(client, project=project)
    with database.writing() as session:
        session.add(StoredSurface(project_id=UUID(project), digest="0" * 64, packed=b"ground"))
    client.delete(f"/projects/{project}").raise_for_status()
    assert [(whole, runs) for whole, _, runs in purged(client)] == [(True, 4)]
    assert rows(database) == before
    assert client.get(f"/admin/audit?project={project}").json()["items"][0]["project_name"] == "Old"
