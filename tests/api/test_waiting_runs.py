"""What a waiting user is told, and whose runs stop when."""

from datetime import timedelta
from uuid import UUID, uuid4

import pytest
from sqlalchemy import update

from mudline.service.jobs.submit import job_for
from mudline.service.store import claims, jobs, presence, turns
from mudline.service.store.access import Access, Caller
from mudline.service.store.errors import Conflict
from mudline.service.store.tables import Job, now
from tests.support import inputs

TOY = {"kind": "toy", "input": {"units": "us"}}
HOUR = timedelta(hours=1)


def test_a_waiting_run_gives_its_place_and_the_cause(client, database, toy_kind):
    def told(run):
        waiting = client.get(f"/runs/{run}").json()["waiting"]
        return waiting and (waiting["place"], waiting["cause"])

    runs, worker = [client.post("/runs", json=TOY).json()["id"] for _ in range(3)], uuid4()
    assert told(runs[2]) == (3, "no_worker")
    with database.writing() as session:
        presence.sign_in(session, worker)
    assert list(map(told, runs)) == [(1, "starting"), (2, "runs_ahead"), (3, "runs_ahead")]
    with database.writing() as session:
        claims.claim_first(session, turns.for_idle_worker(session), HOUR, worker)
        session.execute(update(Job).values(is_long=True))
    assert list(map(told, runs)) == [None, (1, "long_runs"), (2, "long_runs")]
    assert "1 run is ahead" in client.get("/runs").json()["items"][0]["waiting"]["message"]


def test_the_service_is_not_ready_while_runs_wait_for_no_worker(client, database, toy_kind):
    assert client.get("/ready").json()["workers"] == 0
    client.post("/runs", json=TOY)
    with database.writing() as session:
        session.execute(update(Job).values(created_at=now() - HOUR))
    answer = client.get("/ready")
    assert (answer.status_code, "no worker" in answer.text) == (503, True)
    with database.writing() as session:
        presence.sign_in(session, uuid4())
    assert client.get("/ready").json()["workers"] == 1


def test_deleting_a_project_stops_its_runs(client, office, database, work, toy_kind):
    url = f"/projects/{office.project}"
    ours = client.post("/runs", json=TOY).json()["id"]
    client.post("/runs", json=TOY, headers=office.outsider)
    client.delete(url, headers=office.owner).raise_for_status()
    with pytest.raises(Conflict), database.writing() as session:  # as if it were already let in
        late = Access(Caller(), session.get_one(Job, UUID(ours)).project_id)
        jobs.add(session, late, job_for("toy", TOY["input"]))
    work()
    client.post(f"{url}/restore", headers=office.owner)
    assert (client.get(f"/runs/{ours}").json()["status"], toy_kind.calls) == ("cancelled", 1)


def test_disabling_a_user_stops_their_runs(client, office, work, toy_kind):
    client.post("/batches", json={**TOY, "vary": {"height": [1, 2]}})
    client.headers.update(office.admin)
    client.post(f"/runs?project={office.project}", json=TOY)
    client.patch("/users/engineer", json={"is_active": False}).raise_for_status()
    work()
    ends = {(run["created_by"], run["status"]) for run in client.get("/runs").json()["items"]}
    assert ends == {("engineer", "cancelled"), ("admin", "succeeded")}


def test_a_viewer_may_cancel_only_their_own_comparison(client, office, toy_kind):
    scenario = client.post("/scenarios", json=inputs.scenario()).json()["id"]
    engineers = client.post("/runs", json=TOY).json()["id"]
    client.headers.update(office.viewer)
    own = client.post("/comparisons", json={"kind": "toys", "scenario_ids": [scenario]}).json()
    assert client.post(f"/runs/{own['id']}/cancel").json()["status"] == "cancelled"
    assert client.post(f"/runs/{engineers}/cancel").status_code == 403
