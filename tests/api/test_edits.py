"""No edit is lost."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import select

from mudline.service.store import scenarios
from mudline.service.store.tables import Record
from tests.support import inputs, put


@pytest.fixture
def url(stored):
    return f"/scenarios/{stored['id']}"


def together(*calls):
    with ThreadPoolExecutor(len(calls)) as pool:
        return sorted(answer.status_code for answer in pool.map(lambda call: call(), calls))


def test_a_stale_write_is_refused(client, url):
    def save(name, tag):
        return client.put(url, json=inputs.scenario(name=name), headers={"If-Match": tag})

    read = client.get(url).headers["ETag"]
    assert client.put(url, json=inputs.scenario(name="Blind")).status_code == 428
    saved = save("First", read)
    assert [save("Second", tag).status_code for tag in (read, "nonsense")] == [412, 412]
    assert client.delete(url, headers={"If-Match": read}).status_code == 412
    assert client.get(url).json()["name"] == "First"
    assert save("Second", f"W/{saved.headers['ETag']}").status_code == 200


def test_a_change_to_a_shared_record_makes_its_scenarios_stale(client, stored, url):
    site = f"/sites/{stored['links']['site']}"
    read = {"If-Match": client.get(url).headers["ETag"]}
    put(client, site, {**client.get(site).json()["document"], "water_level": 3})
    assert client.put(url, json=stored["document"], headers=read).status_code == 412
    assert client.put(site, json={"units": "us"}, headers={"If-Match": '"1"'}).status_code == 412


def test_of_simultaneous_writes_to_one_version_one_wins(client, url):
    def saver(name):
        return lambda: client.put(url, json=inputs.scenario(name=name), headers={"If-Match": '"1"'})

    assert together(*map(saver, "ABCD")) == [200, 412, 412, 412]


def test_simultaneous_edits_cannot_break_a_scenario_between_them(client, monkeypatch):
    both = [inputs.material(), inputs.material("Sand")]
    stored = client.post("/scenarios", json=inputs.scenario(materials=both)).json()
    links, check = stored["links"], scenarios._assemble

    def check_slowly(*parts):
        checked = check(*parts)
        time.sleep(0.2)
        return checked

    monkeypatch.setattr(scenarios, "_assemble", check_slowly)
    use_sand = {"units": "us", "lifts": [{"time": 0, "thickness": 1, "material": "Sand"}]}
    rename_sand = {"units": "us", **inputs.material("Silt")}
    assert together(
        lambda: put(client, f"/schedules/{links['schedule']}", use_sand),
        lambda: put(client, f"/materials/{links['materials'][1]}", rename_sand),
    ) == [200, 409]
    assert client.get(f"/scenarios/{stored['id']}").status_code == 200


def test_history_says_who_changed_what_and_keeps_each_version(client, office, stored, url):
    site = f"/sites/{stored['links']['site']}"
    put(client, url, inputs.scenario(horizon=400))
    client.headers.update(office.owner)
    put(client, site, {**client.get(site).json()["document"], "water_level": 3})
    history = client.get(f"{url}/history").json()["items"]
    assert [(entry["version"], entry["author"], entry["note"]) for entry in history] == [
        (3, "owner", "Through the shared site 'North cell'"),
        (2, "engineer", "Changed horizon"),
        (1, "engineer", ""),
    ]
    assert client.get(f"{site}/history").json()["items"][0]["note"] == "Changed outside water level"
    assert client.get(f"{url}/history/1").json() == stored["document"]
    assert client.get(f"{url}/history/4").status_code == 404


def test_a_deleted_scenario_comes_back_as_it_was(client, stored, url):
    links = stored["links"]
    client.post(f"{url}/runs")
    client.delete(url)
    assert "restored" in client.get(url).json()["detail"]
    assert client.get("/scenarios").json()["total"] == client.get("/overview").json()["total"] == 0
    assert client.get("/scenarios?deleted=true").json()["items"][0]["id"] == stored["id"]
    client.delete(f"/sites/{links['site']}")
    put(client, f"/materials/{links['materials'][0]}", {"units": "us", **inputs.material("Clay")})

    assert client.post(f"{url}/restore").status_code == 200
    restored = client.get(url).json()
    assert restored["document"] == stored["document"]
    assert restored["links"]["site"] == links["site"]
    assert restored["links"]["materials"] != links["materials"]
    assert client.get(f"/sites/{links['site']}").status_code == 200
    assert not client.get(f"{url}/runs").json()["items"][0]["out_of_date"]
    actions = [entry["action"] for entry in client.get(f"{url}/history").json()["items"]]
    assert actions == ["restored", "deleted", "created"]


def test_a_duplicate_shares_all_but_its_schedule_until_it_is_detached(client, stored, url):
    copy = client.post(f"{url}/duplicate").json()
    links = stored["links"]
    assert copy["document"] == {**stored["document"], "name": "One lift (copy)"}
    assert {name for name in links if copy["links"][name] != links[name]} == {"schedule"}
    assert copy["shared_with"][links["site"]] == [{"id": stored["id"], "name": "One lift"}]

    copy["document"]["site"]["water_level"] = 3
    detached = put(client, f"/scenarios/{copy['id']}?detach=true", copy["document"]).json()
    assert list(detached["shared_with"]) == links["materials"]
    assert client.get(url).json()["document"] == stored["document"]
    assert client.post(f"{url}/duplicate", json={"share": []}).json()["shared_with"] == {}


def test_converting_stores_nothing(client):
    metric = client.post("/scenarios/convert?units=si", json=inputs.scenario()).json()
    assert metric["schedule"]["lifts"][0]["thickness"] == pytest.approx(4.8 * 0.3048)
    assert client.get("/scenarios").json()["total"] == 0


def test_saving_what_was_stored_before_a_field_existed_changes_nothing(client, url, database):
    with database.writing() as session:
        for record in session.scalars(select(Record)):
            newer = ("estimate_error", "subsidence")
            record.document = {k: v for k, v in record.document.items() if k not in newer}
    before = client.get(url).json()
    site = f"/sites/{before['links']['site']}"
    put(client, site, client.get(site).json()["document"]).raise_for_status()
    put(client, url, before["document"]).raise_for_status()
    assert client.get(url).json()["version"] == before["version"]
