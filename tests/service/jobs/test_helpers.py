"""Real helper processes, which skip loading the solver."""

import os
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial

import pytest

from mudline.core.errors import Cancelled
from mudline.service.jobs import helpers
from mudline.service.settings import Settings
from mudline.service.store.errors import Busy, TooMany
from tests.support import PATIENCE, helper_work, wait_for
from tests.support.servers import is_gone


@pytest.fixture(scope="module")
def pool(tmp_path_factory):
    settings = Settings(data_dir=tmp_path_factory.mktemp("helpers"), database_url=None)
    with pytest.MonkeyPatch.context() as patch, closing(helpers.Helpers(settings)) as pool:
        patch.setattr(helpers, "_serve", helper_work.serve_cold)
        patch.setattr(helpers, "_MOST_EXTRA", 0)
        yield pool


def do(pool, user, work, *arguments, seconds=PATIENCE, unwanted=None):
    return pool.do(user, partial(work, *arguments), seconds, unwanted or threading.Event())


def test_one_users_slow_requests_leave_a_process_for_a_colleague(pool, tmp_path):
    gates = [tmp_path / name for name in "abc"]
    with ThreadPoolExecutor(3) as threads:
        slow = [threads.submit(do, pool, "ann", helper_work.wait_at, gate) for gate in gates]
        wait_for(lambda: any(gate.exists() for gate in gates))
        assert do(pool, "bob", helper_work.process_id) != os.getpid()
        assert sum(gate.exists() for gate in gates) == 1
        (tmp_path / "open").touch()
        assert all(request.result() for request in slow)


def test_a_helper_gives_way_to_the_server(pool):
    lowest = -19
    assert do(pool, "ann", helper_work.priority) < max(helper_work.priority(None), lowest + 1)


def test_errors_come_back_as_they_were_raised(pool):
    with pytest.raises(TooMany, match="Wait") as raised:
        do(pool, "ann", helper_work.refuse)
    assert raised.value.retry_seconds == 30


def test_work_that_is_too_slow_or_unwanted_or_dies_loses_its_process(pool, tmp_path):
    gate, unwanted = tmp_path / "gate", threading.Event()
    with pytest.raises(helpers.TooSlow):
        do(pool, "ann", helper_work.wait_at, tmp_path / "other", seconds=0)
    with ThreadPoolExecutor(1) as threads:
        left = threads.submit(do, pool, "ann", helper_work.wait_at, gate, unwanted=unwanted)
        process = int(wait_for(lambda: gate.exists() and gate.read_text()))
        unwanted.set()
        with pytest.raises(Cancelled):
            left.result()
    assert is_gone(process)
    with pytest.raises(Busy, match="stopped"):
        do(pool, "ann", helper_work.die)
