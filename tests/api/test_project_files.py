import re

import anyio
import pytest

from mudline.core import limits
from mudline.service.transfer import exporting
from tests.support import inputs, put, wait_for
from tests.support.databases import TOKEN
from tests.support.project_files import edited, upload


@pytest.fixture
def exported(client, stored, work):
    url = f"/scenarios/{stored['id']}"
    client.post(f"{url}/runs")
    put(client, url, inputs.scenario(horizon=400, name="Malkoç"))
    client.post(f"{url}/batches", json={"vary": {"horizon": [500]}})
    client.delete(f"/scenarios/{client.post(f'{url}/duplicate').json()['id']}")
    work()
    return client.get(f"/projects/{stored['project_id']}/export").content


def contents(client, project):
    """All that can be read of a project, with its ids numbered in order of appearance."""
    read = []
    for listing, details in {
        "/scenarios?": ["", "/history", "/history/1", "/runs"],
        "/scenarios?deleted=true&": ["/history"],
        "/sites?": ["", "/history"],
        "/runs?": ["", "/input", "/result"],
        "/batches?": ["", "/runs"],
    }.items():
        items = client.get(f"{listing}project={project}").json()["items"]
        assert items
        urls = [f"{listing.partition('?')[0]}/{i['id']}{d}" for i in items for d in details]
        read += [client.get(url).raise_for_status().text for url in urls]
    read = [re.sub('"imported":{.*?}', '"imported":null', text) for text in read]
    ids = {}
    return [
        re.sub("[0-9a-f-]{36}", lambda id: str(ids.setdefault(id[0], len(ids))), t) for t in read
    ]


def test_a_project_comes_back_whole(client, stored, exported):
    copy = upload(client, exported).json()
    assert contents(client, copy["id"]) == contents(client, stored["project_id"])
    (deleted,) = client.get(f"/scenarios?deleted=true&project={copy['id']}").json()["items"]
    assert client.post(f"/scenarios/{deleted['id']}/restore").status_code == 200
    bare = upload(client, client.get(f"/projects/{copy['id']}/export?runs=false").content).json()
    assert client.get(f"/runs?project={bare['id']}").json()["total"] == 0


def test_a_laptops_work_moves_to_a_server(client, exported, request):
    office = request.getfixturevalue("office")
    project = upload(client, exported).json()
    (scenario,) = client.get(f"/scenarios?project={project['id']}").json()["items"]
    assert (project["role"], scenario["created_by"]) == ("owner", "laptop")
    assert client.get(f"/scenarios/{scenario['id']}", headers=office.viewer).status_code == 404


@pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
def test_a_damaged_file_is_named_and_stores_nothing(client, exported, monkeypatch):
    def ending(files, end):
        return next(name for name in files if name.endswith(end))

    def scenario_entry(files):
        return next(r for r in files["project.json"]["records"] if r["kind"] == "scenario")

    faults = {
        "newer Mudline": lambda f: f["project.json"].update(format_version=99, novelty=1),
        "missing or damaged": lambda f: f.pop(ending(f, "result.json")),
        "horizon": lambda f: f[ending(f, "input.json")].update(horizon=-1),
        "incomplete": lambda f: f[ending(f, "result.json")].update(cells=[]),
        "refers to nothing": lambda f: f["project.json"]["records"].pop(0),
        "does not match": lambda f: scenario_entry(f).update(links=[]),
    }
    for told, change in faults.items():
        assert told in upload(client, edited(exported, change)).json()["detail"]
    for content in (b"", b"not a zip", exported[:-40]):
        assert "not a whole project file" in upload(client, content).json()["detail"]
    monkeypatch.setattr(limits, "MAX_PROJECT_UNZIPPED_BYTES", len(exported))
    monkeypatch.setattr(limits, "MAX_PROJECT_UNZIPPED_RATIO", 0)
    assert "unzipped" in upload(client, exported).json()["detail"]
    assert [client.get(f"/projects?deleted={d}").json()["total"] for d in (False, True)] == [1, 0]


@pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
@pytest.mark.parametrize("limit", ["MAX_PROJECT_ENTRY_BYTES", "MAX_PROJECT_UNZIPPED_BYTES"])
def test_whatever_export_writes_import_reads(client, stored, exported, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 10_000)
    monkeypatch.setattr(limits, "MAX_PROJECT_UNZIPPED_RATIO", 1)
    assert upload(client, exported).status_code == 422
    url = f"/projects/{stored['project_id']}/export"
    copy = upload(client, client.get(url).content).raise_for_status().json()
    assert contents(client, copy["id"]) == contents(client, stored["project_id"])
    monkeypatch.setattr(exporting, "MAX_PROJECT_FILE_BYTES", 1000)
    assert [client.get(f"{url}?runs={r}").status_code for r in (True, False)] == [409, 200]


@pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
def test_an_export_is_sent_while_it_is_being_made(client, stored, monkeypatch):
    sent, documents = [], exporting._documents

    def only_as_they_are_sent(*arguments):
        for document in documents(*arguments):
            before = len(sent)
            yield document
            wait_for(lambda before=before: any(m.get("body") for m in sent[before:]))

    async def send(message):
        sent.append(message)

    monkeypatch.setattr(exporting, "_documents", only_as_they_are_sent)
    scope = {"type": "http", "method": "GET", "scheme": "http", "query_string": b""}
    scope["path"] = f"/api/v1/projects/{stored['project_id']}/export"
    scope["headers"] = [(b"host", b"localhost"), (b"authorization", f"Bearer {TOKEN}".encode())]
    client.portal.call(client.app, scope, anyio.sleep_forever, send)
    assert upload(client, b"".join(m.get("body", b"") for m in sent)).status_code == 201
