import pytest
from fastapi.testclient import TestClient

from mudline.api.app import create_app
from mudline.jobs.worker import Worker
from tests.support import inputs
from tests.support.databases import TOKEN
from tests.support.kinds import ListQueue


@pytest.fixture
def client(settings, database):
    """A client with the token, on each kind of database. Runs wait until `work` does them."""
    app = create_app(settings, ListQueue())
    headers = {"Authorization": f"Bearer {TOKEN}"}
    with TestClient(app, base_url="http://localhost/api/v1", headers=headers) as client:
        yield client


@pytest.fixture
def work(settings, database):
    """Does all the runs that wait."""

    def work(_run=None):
        worker = Worker(settings, database)
        while worker.work_on_next():
            pass

    return work


@pytest.fixture
def stored(client):
    response = client.post("/scenarios", json=inputs.scenario())
    assert response.status_code == 201, response.text
    return response.json()
