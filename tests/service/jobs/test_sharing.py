"""Who gets a worker, and in what order."""

import threading
from datetime import timedelta

import pytest
from sqlalchemy import select

from mudline.service.jobs import attempt, dispatcher, worker
from mudline.service.jobs.submit import job_for
from mudline.service.store import claims, jobs, turns
from mudline.service.store.access import Access, Caller
from mudline.service.store.tables import Job
from tests.support import wait_for
from tests.support.bench import LAPSED, MINUTE, Bench


@pytest.fixture
def bench(settings, database, toy_kind):
    return Bench(settings, database)


def add_batch(bench, user, size):
    runs = [job_for("toy", {"units": "si"}) for _ in range(size)]
    bench.write(jobs.add_batch, Access(Caller(user), bench.project), runs)
    return [run.id for run in runs]


def serve(bench, count):
    return [bench.claim(MINUTE).job_id for _ in range(count)]


def test_a_later_batch_takes_turns_with_an_earlier_one(bench):
    earlier = add_batch(bench, "ann", 8)
    serve(bench, 4)
    later = add_batch(bench, "ann", 8)
    assert serve(bench, 4) == [later[0], earlier[4], later[1], earlier[5]]


def test_more_batches_do_not_win_a_user_more_turns(bench):
    for _ in range(4):
        add_batch(bench, "ann", 3)
    bobs = add_batch(bench, "bob", 4)
    assert serve(bench, 8)[1::2] == bobs


def test_the_places_told_are_the_order_served(bench):
    runs = [*add_batch(bench, "ann", 5), *add_batch(bench, "ann", 2), *add_batch(bench, "bob", 4)]
    runs += [bench.submit("cy"), bench.submit("cy"), bench.submit("di")]
    places = bench.write(lambda session: turns.places(session, session.scalars(select(Job)).all()))
    assert [places[run] for run in serve(bench, len(runs))] == list(range(1, len(runs) + 1))


class OneWorker:
    """Its loop is turned by hand. A toy is long if it starts while `is_long` is set."""

    def __init__(self, bench, settings, toy):
        self.bench, self.worker = bench, worker.Worker(settings, bench.database)
        self.is_long, self.started, self.over = True, 0, threading.Event()
        toy.during = self._work

    def _work(self, progress):
        is_long, self.started = self.is_long, self.started + 1
        while is_long and not self.over.wait(0.01):
            progress(0.5, "Working")

    def until(self, condition):
        wait_for(lambda: self.worker.look_round() or condition())

    def start(self, user, is_long=True):
        self.is_long, before = is_long, self.started
        run = self.bench.submit(user)
        self.until(lambda: self.started > before)
        return run


@pytest.fixture
def one(bench, settings, toy_kind, monkeypatch):
    monkeypatch.setattr(worker, "HELD_UP_SECONDS", 0)
    monkeypatch.setattr(worker, "LONG_SECONDS", 3600)
    yield (one := OneWorker(bench, settings, toy_kind))
    one.over.set()
    one.until(lambda: not bench.write(claims.has_waited, timedelta(0)))


def test_one_worker_does_a_short_run_however_many_long_ones_came_first(bench, one):
    long = [one.start("ann") for _ in range(worker.SEATS + 3)]
    short = one.start("ann", is_long=False)
    one.until(lambda: bench.read(short).status == "succeeded")
    one.until(lambda: sum(bench.read(run).status == "queued" for run in long) == 3)
    one.over.set()
    one.until(lambda: all(bench.read(run).status == "succeeded" for run in long))
    assert {bench.read(run).attempt for run in long} == {1}


def test_each_user_keeps_one_long_run_going_and_their_others_wait(bench, one, monkeypatch):
    first, second, bobs = one.start("ann"), one.start("ann"), one.start("bob")
    monkeypatch.setattr(worker, "LONG_SECONDS", 0)
    one.until(lambda: all(bench.read(run).is_long for run in (first, second, bobs)))
    statuses = [bench.read(run).status for run in (first, second, bobs)]
    assert statuses == ["running", "queued", "running"]
    bench.write(jobs.cancel, first)
    one.until(lambda: bench.read(second).status == "running")


def test_a_batch_of_long_runs_takes_only_one_seat(bench, one):
    one.start("ann")
    runs = add_batch(bench, "bob", 3)
    one.until(lambda: one.started == 2)
    one.start("cy", is_long=False)
    assert [bench.read(run).status for run in runs] == ["running", "queued", "queued"]


@pytest.mark.parametrize("settings", ["postgresql"], indirect=True)
def test_a_row_locked_by_a_frozen_worker_delays_no_other(bench):
    frozen, dead = bench.submit(), bench.submit()
    claim, _ = bench.claim(LAPSED), bench.claim(LAPSED)
    with bench.database.writing() as heartbeat:
        claims.renew(heartbeat, claim, MINUTE, 0.5, "Working")
        bench.sweep()
        assert [bench.read(run).status for run in (frozen, dead)] == ["running", "queued"]
    assert bench.queue.calls == [1]


def test_a_laptops_sleep_is_no_crash(bench, monkeypatch):
    def pass_time(**time):
        later = dispatcher.now() + timedelta(**time)
        monkeypatch.setattr(dispatcher, "now", lambda: later)
        bench.sweep()

    woke, died = bench.submit(), bench.submit()
    claim, _ = bench.claim(LAPSED), bench.claim(LAPSED)
    pass_time(hours=8)
    assert bench.write(claims.renew, claim, 10 * MINUTE, 0.5, "Working")
    pass_time(seconds=6)
    assert [bench.read(run).status for run in (woke, died)] == ["running", "queued"]
    assert bench.read(died).workers_lost == 0


@pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
def test_neither_sleep_nor_a_neighbours_share_runs_down_a_time_limit(bench, settings, monkeypatch):
    class Clock:
        monotonic = staticmethod(lambda: seconds)

    seconds, _ = 100.0, bench.submit()
    monkeypatch.setattr(attempt, "time", Clock)
    job = attempt.Attempt(settings, bench.database, bench.claim(MINUTE), None)
    job.began = seconds
    for step in (4, 8 * 3600, 4):
        seconds += step
        job.set_share(0.5)
    assert job.seconds == 4 + 0 + 2
