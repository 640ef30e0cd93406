"""Whole deployments that the tests start, and may break."""

import os
import sys
from contextlib import ExitStack, closing
from pathlib import Path
from types import SimpleNamespace
from uuid import UUID, uuid4

import pytest
from sqlalchemy import delete, select, update

from mudline.service.settings import Settings
from mudline.service.store import presence
from mudline.service.store.database import Database
from mudline.service.store.tables import Job, WorkerSeen, now
from tests.support import ROLL_CALL, servers, wait_for
from tests.support.databases import TOKEN

GATED = "tests.support.gated"
LEASE_SECONDS = 3600
"""Longer than a test waits, so none can pass by sitting out a lease."""


def _forget_dead_workers(stack):
    """Skips to when they would be missed. Gives the number of the living."""
    with stack.database.writing() as session:
        dead = [seen.id for seen in presence.present(session) if servers.is_gone(seen.process_id)]
        session.execute(delete(WorkerSeen).where(WorkerSeen.id.in_(dead)))
        return len(presence.present(session))


def _with_two_workers(stack):
    wait_for(lambda: _forget_dead_workers(stack) == 2)
    return stack


class GatedRun:
    def __init__(self, stack, is_open=False, ensemble=None, **fields):
        self.client, self.diary = stack.client, Path(stack.folder, uuid4().hex)
        self.database = stack.database
        self.diary.touch()
        if is_open:
            self.open()
        body = {"kind": "gate", "input": {"units": "si", "path": str(self.diary), **fields}}
        if ensemble:
            scenario = ensemble["scenario"] | {"description": str(self.diary)}
            body = {"kind": "gated_ensemble", "input": ensemble | {"scenario": scenario}}
        self.id = UUID(self.client.post("/runs", json=body).raise_for_status().json()["id"])
        self.url = f"/runs/{self.id}"

    def open(self):
        Path(f"{self.diary}.open").touch()

    def pids(self, event):
        lines = map(str.split, self.diary.read_text().splitlines())
        return [int(pid) for noted, pid in lines if noted == event]

    def started(self, times=1):
        """The process that has started it, once that has happened so many times."""
        return wait_for(lambda: self.pids("start")[times - 1 :])[0]

    def workers_lost(self):
        with self.database.reading() as session:
            return session.get_one(Job, self.id).workers_lost

    def miss_roll_call(self):
        """Once a new worker has cut the lease short, skip to the lease's end."""

        def lapse():
            with self.database.writing() as session:
                return session.execute(
                    update(Job).where(self._is_called()).values(lease_expires_at=now())
                ).rowcount

        wait_for(lapse)

    def answer_roll_call(self):
        def has_answered():
            with self.database.reading() as session:
                return not session.scalar(select(Job.id).where(self._is_called()))

        wait_for(has_answered)

    def _is_called(self):
        ours = (Job.id == self.id) | (Job.parent_id == self.id)
        return ours & (Job.lease_expires_at <= now() + ROLL_CALL)

    def read(self, wait=0):
        return self.client.get(self.url, params={"wait": wait}).json()

    def finished(self):
        return wait_for(lambda: (run := self.read(wait=10)).get("finished_at") and run)

    def check_done_once(self, attempts=1):
        run = self.finished()
        assert (run["status"], run["attempt"]) == ("succeeded", attempts), run
        assert (len(self.pids("start")), len(self.pids("end"))) == (attempts, 1)
        assert self.client.get(f"{self.url}/result").json()["path"] == str(self.diary)


def _deployment(folder, running, **settings):
    if os.name != "posix":
        pytest.skip("these tests kill process groups")
    program, port = [sys.executable, "-m", GATED], servers.free_port()
    api = running.enter_context(servers.api_server(folder, port, program, token=TOKEN, **settings))
    client = running.enter_context(servers.LiveServer(api.match[1], TOKEN, api.process).client())
    client.get("/health").raise_for_status()
    stored = Settings(data_dir=folder, database_url=settings.get("database_url"))
    database = running.enter_context(closing(Database(stored)))
    stack = SimpleNamespace(folder=folder, api=api, client=client, database=database)
    stack.submit = lambda **fields: GatedRun(stack, **fields)
    return stack


@pytest.fixture(scope="module")
def _laptop(tmp_path_factory):
    with ExitStack() as running:
        folder = tmp_path_factory.mktemp("laptop")
        yield _deployment(folder, running, workers=2, lease_seconds=LEASE_SECONDS)


@pytest.fixture(scope="module")
def _district(tmp_path_factory):
    folder = tmp_path_factory.mktemp("district")
    with ExitStack() as running:
        postgres = running.enter_context(
            servers.postgres_server(folder, port := servers.free_port())
        )
        redis = running.enter_context(servers.redis_server(folder, other := servers.free_port()))
        settings = {
            "database_url": f"postgresql://postgres@127.0.0.1:{port}/postgres",
            "broker_url": f"redis://127.0.0.1:{other}/0",
            "lease_seconds": LEASE_SECONDS,
        }
        stack = _deployment(folder, running, **settings)
        worker = servers.celery_worker(folder, "--concurrency", "2", "--include", GATED, **settings)
        stack.worker = running.enter_context(worker)
        stack.postgres, stack.redis, stack.database_url = postgres, redis, settings["database_url"]
        stack.broker_url = settings["broker_url"]
        yield stack


@pytest.fixture
def laptop(_laptop):
    return _with_two_workers(_laptop)


@pytest.fixture
def district(_district):
    return _with_two_workers(_district)


@pytest.fixture
def lone_worker(tmp_path):
    """A laptop with one worker, whose leases are as short as they can be."""
    with ExitStack() as running:
        yield _deployment(tmp_path, running, workers=1, lease_seconds=2, max_attempts=1000)


@pytest.fixture(params=["laptop", "district"])
def stack(request):
    return request.getfixturevalue(request.param)
