from types import SimpleNamespace

import pytest
from fastapi.testclient import TestClient
from pwdlib import PasswordHash
from pwdlib.hashers.argon2 import Argon2Hasher

from mudline.api.app import create_app
from mudline.service.settings import Settings
from tests.support import inputs
from tests.support.accounts import add_user
from tests.support.databases import TOKEN
from tests.support.kinds import ListQueue
from tests.support.stepped_worker import SteppedWorker


@pytest.fixture(scope="session")
def _app():
    """One app, since building its routes takes longer than most tests."""
    return create_app(Settings(), ListQueue())


@pytest.fixture(autouse=True)
def _quick_hashing(monkeypatch):
    quick = Argon2Hasher(time_cost=1, memory_cost=8, parallelism=1)
    monkeypatch.setattr("mudline.service.store.users._ARGON2", PasswordHash([quick]))


@pytest.fixture
def client(_app, settings, database):
    """A client with the laptop's token, on each kind of database. Runs wait for `work`."""
    _app.state.settings = settings
    headers = {"Authorization": f"Bearer {TOKEN}"}
    with TestClient(_app, base_url="http://localhost/api/v1", headers=headers) as client:
        yield client


@pytest.fixture
def work(settings, database):
    """Does all the runs that wait."""

    def work(_run=None):
        worker = SteppedWorker(settings, database)
        while worker.work_on_next():
            pass

    return work


@pytest.fixture
def stored(client):
    response = client.post("/scenarios", json=inputs.scenario())
    assert response.status_code == 201, response.text
    return response.json()


@pytest.fixture
def office(client, database):
    """Accounts, and a project with a member in each role. `client` is now the engineer."""
    people = {"admin": add_user(database, "admin", is_admin=True)}
    people |= {
        name: add_user(database, name) for name in ("owner", "engineer", "viewer", "outsider")
    }
    project = client.post("/projects", json={"name": "Harbor"}, headers=people["owner"]).json()[
        "id"
    ]
    other = client.post("/projects", json={"name": "Inlet"}, headers=people["outsider"]).json()[
        "id"
    ]
    for role in ("engineer", "viewer"):
        url = f"/projects/{project}/members/{role}"
        client.put(url, json={"role": role}, headers=people["owner"]).raise_for_status()
    client.headers.update(people["engineer"])
    return SimpleNamespace(project=project, other_project=other, **people)
