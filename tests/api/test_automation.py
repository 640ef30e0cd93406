"""What scripts rely on: batches, idempotency keys, waiting, and the limits on each."""

from concurrent.futures import ThreadPoolExecutor
from threading import Timer

import pytest

from mudline.service.store import jobs
from tests.support import inputs

TOY = {"kind": "toy", "input": {"units": "us"}}


def total(client, url):
    return client.get(url).json()["total"]


def test_a_sweep_runs_every_combination_in_order(client, stored, work):
    sweep = {
        "cases": [{"horizon": 400}, {"horizon": "2 yr", "site.cells[0].floor_elevation": 0}],
        "vary": {"schedule.lifts[*].thickness": [2, "1.2192 m"]},
    }
    batch = client.post(f"/scenarios/{stored['id']}/batches", json=sweep).json()
    assert (batch["total"], batch["counts"]["queued"], batch["finished"]) == (4, 4, False)
    work()
    assert client.get(f"/batches/{batch['id']}").json()["counts"]["succeeded"] == 4
    runs = client.get(f"/batches/{batch['id']}/runs").json()["items"]
    assert runs[1]["changes"] == {"horizon": 400, "schedule.lifts[*].thickness": "1.2192 m"}
    summaries = [run["summary"] for run in runs]
    assert [s["horizon"] for s in summaries] == [400, 400, 730.5, 730.5]
    assert [s["fill_height"] + s["settlement"] for s in summaries] == pytest.approx([2, 4, 2, 4])
    floors = [s["surface_elevation"] - s["fill_height"] for s in summaries]
    assert floors == pytest.approx([10, 10, 0, 0])
    assert total(client, f"/scenarios/{stored['id']}/runs") == 0


def test_one_faulty_case_refuses_the_whole_batch(client, stored):
    faults = {
        "schedule.lifts[0].thickness": {"schedule.lifts[0].thickness": [1, -1]},
        "schedule.lifts[7]": {"schedule.lifts[7].thickness": [1]},
        "horizn": {"horizn": [1]},
        "horizon": {"horizon.days": [1]},
        "a b": {"a b": [1]},
        "vary": {name: list(range(1, 1001)) for name in ("horizon", "a", "b", "c")},
    }
    for place, vary in faults.items():
        answer = client.post(f"/scenarios/{stored['id']}/batches", json={"vary": vary})
        assert answer.json()["errors"][0]["place"] == place
    assert total(client, "/runs") == total(client, "/batches") == 0


def test_cancelling_a_batch_spares_what_has_finished(client, work, toy_kind):
    batch = client.post("/batches", json={**TOY, "vary": {"height": [1, 2, 3]}}).json()
    url = f"/batches/{batch['id']}"
    toy_kind.during = lambda _: toy_kind.calls == 2 and client.post(f"{url}/cancel")
    work()
    statuses = [run["status"] for run in client.get(f"{url}/runs").json()["items"]]
    assert (statuses, toy_kind.calls) == (["succeeded", "cancelled", "cancelled"], 2)
    assert total(client, "/runs?status=cancelled&kind=toy") == 2


def test_a_repeated_request_makes_nothing_more(client, stored, toy_kind):
    requests = [
        ("/runs", "/runs", {"json": TOY}),
        (f"/scenarios/{stored['id']}/runs", "/runs", {}),
        ("/batches", "/batches", {"json": {**TOY, "vary": {"height": [1, 2]}}}),
        ("/imports", "/scenarios", {"files": {"file": inputs.DRUM_ISLAND_DECK}}),
        ("/scenarios", "/scenarios", {"json": inputs.scenario()}),
    ]
    for url, listing, content in requests:
        before = total(client, listing)
        request = {"headers": {"Idempotency-Key": url}, **content}
        with ThreadPoolExecutor(3) as pool:
            answers = [pool.submit(client.post, url, **request) for _ in range(3)]
        first, *repeats = (answer.result().raise_for_status().json() for answer in answers)
        assert repeats == [first, first]
        assert total(client, listing) == before + 1
    other = {"json": inputs.scenario(name="Other"), "headers": {"Idempotency-Key": "/scenarios"}}
    assert client.post("/scenarios", **other).json()["errors"][0]["place"] == "Idempotency-Key"


def test_idempotency_keys_belong_to_their_user(client, office, toy_kind):
    ours, theirs = (
        client.post("/runs", json=TOY, headers={"Idempotency-Key": "1", **user}).json()
        for user in (office.engineer, office.outsider)
    )
    assert (ours["project_id"], theirs["project_id"]) == (office.project, office.other_project)


def test_waiting_ends_with_the_run_or_the_time(client, work, toy_kind):
    url = f"/runs/{client.post('/runs', json=TOY).json()['id']}"
    assert client.get(f"{url}?wait=0.1").json()["status"] == "queued"
    assert client.get(f"{url}?wait=9999").status_code == 422
    worker = Timer(0.2, work)
    worker.start()
    assert client.get(f"{url}?wait=60").json()["status"] == "succeeded"
    worker.join()


def test_a_full_queue_refuses_its_user_and_nobody_else(client, office, work, toy_kind, monkeypatch):
    monkeypatch.setattr(jobs, "MAX_QUEUED_RUNS", 2)
    assert client.post("/batches", json={**TOY, "vary": {"height": [1, 2, 3]}}).status_code == 429
    assert [client.post("/runs", json=TOY).status_code for _ in range(3)] == [202, 202, 429]
    assert client.post("/runs", json=TOY, headers=office.owner).status_code == 202
    work()
    assert client.post("/runs", json=TOY).status_code == 202
