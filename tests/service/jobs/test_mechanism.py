import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from mudline.core.errors import ConvergenceError
from mudline.service.jobs.submit import job_for
from mudline.service.store import claims, jobs
from mudline.service.store.access import Access, Caller
from mudline.service.store.tables import now
from tests.support import wait_for
from tests.support.bench import LAPSED, MINUTE, Bench


@pytest.fixture
def bench(settings, database, toy_kind):
    return Bench(settings, database)


def work_until_stopped(progress):
    wait_for(lambda: progress(0.5, "Working"))


def test_racing_workers_do_each_job_once(bench, toy_kind):
    done = []
    toy_kind.during = done.append
    runs = [bench.submit(height=height) for height in range(20)]
    bench.drain(workers=6)
    assert len(done) == 20
    assert [bench.result(run).height for run in runs] == list(range(0, 40, 2))
    assert {bench.read(run).attempt for run in runs} == {1}


def test_workers_are_called_for_as_long_as_jobs_wait(bench):
    bench.submit(), bench.submit()
    bench.sweep(), bench.sweep(), bench.step(), bench.sweep()
    assert bench.queue.calls == [2, 2, 1]


def test_a_single_run_passes_batches_parts_and_other_peoples_backlog(bench):
    batch = [job_for("toy", {"units": "si"}) for _ in range(5)]
    bench.submit(pieces=5)
    bench.step()
    bench.write(jobs.add_batch, Access(Caller("ann"), bench.project), batch)
    backlog = [bench.submit() for _ in range(5)]
    bench.step()
    singles = [bench.submit("bob"), bench.submit("ann", in_browser=True)]
    bench.step(), bench.step()
    assert [bench.read(run).status for run in singles] == ["succeeded", "succeeded"]
    bench.drain()
    assert sorted(backlog, key=lambda run: bench.read(run).started_at) == backlog


def test_only_the_current_attempt_may_answer(bench):
    run = bench.submit()
    first = bench.claim(LAPSED)
    bench.sweep()
    second = bench.claim(MINUTE)
    assert not bench.write(claims.renew, first, MINUTE, 0.9, "Late")
    assert not bench.write(claims.succeed, first, "{}")
    assert not bench.write(claims.fail, first, "late")
    assert bench.write(claims.succeed, second, "{}")
    assert not bench.write(claims.fail, second, "A finished run never changes")
    assert (bench.read(run).status, bench.read(run).attempt) == ("succeeded", 2)


def test_a_roll_call_frees_the_jobs_of_workers_that_do_not_answer(bench, monkeypatch):
    answered, missed = bench.submit(), bench.submit()
    live, _dead = (bench.claim(MINUTE) for _ in range(2))
    bench.write(claims.call_roll, now())
    assert bench.write(claims.renew, live, 10 * MINUTE, 0.5, "Working")
    monkeypatch.setattr(claims, "now", lambda: now() + claims.ROLL_CALL)
    bench.sweep()
    assert [bench.read(run).status for run in (answered, missed)] == ["running", "queued"]


def test_a_worker_that_is_slow_to_start_leaves_its_colleagues_new_job_alone(bench):
    run, launched = bench.submit(), now() - MINUTE
    bench.claim(MINUTE)
    expiry = bench.read(run).lease_expires_at
    bench.write(claims.call_roll, launched)
    assert bench.read(run).lease_expires_at == expiry


def test_a_lease_renewed_during_the_sweep_is_kept(bench, monkeypatch):
    run = bench.submit()
    slow = bench.claim(LAPSED)
    seen = bench.write(claims.abandoned)
    assert seen
    assert bench.write(claims.renew, slow, MINUTE, 0.5, "Working")
    monkeypatch.setattr(claims, "abandoned", lambda _session: seen)
    bench.sweep()
    assert bench.read(run).status == "running"


@pytest.mark.parametrize("pieces", [0, 1])
def test_a_job_that_keeps_losing_its_worker_fails_its_run(settings, bench, pieces):
    run = bench.submit(pieces=pieces)
    if pieces:
        bench.step()
    bench.write(claims.hand_back, bench.claim(MINUTE))  # a restart is no loss
    for _ in range(settings.max_attempts):
        assert bench.claim(LAPSED)
        bench.sweep()
    assert (bench.read(run).status, bench.rows()) == ("failed", 1)
    assert "3 attempts" in bench.read(run).error


def test_progress_shows_the_lease_is_renewed_and_cancelling_stops_the_work(bench, toy_kind):
    toy_kind.during, run = work_until_stopped, bench.submit()
    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(bench.step)
        wait_for(lambda: (bench.read(run).progress, bench.read(run).phase) == (0.5, "Working"))
        expiry = bench.read(run).lease_expires_at
        wait_for(lambda: bench.read(run).lease_expires_at > expiry)
        bench.write(jobs.cancel, run)
        work.result()
    assert bench.read(run).status == "cancelled"


def test_run_time_is_capped_and_parts_share_the_cap(settings, bench, toy_kind):
    settings.max_run_seconds = 1e-9
    toy_kind.during = lambda _progress: time.sleep(0.05)  # longer than a tick of Windows' clock
    parted = bench.submit(pieces=3)
    bench.drain()
    assert toy_kind.calls <= 1
    toy_kind.during, whole = work_until_stopped, bench.submit()
    bench.drain()
    assert all("limit of 1e-09 seconds" in bench.read(run).error for run in (parted, whole))


@pytest.mark.parametrize("pieces", [0, 3])
def test_a_failure_gives_its_reason(bench, toy_kind, pieces):
    errors = {
        "no answer at day 3": ConvergenceError("no answer at day 3"),
        "of its own": KeyError(),
    }
    for told, error in errors.items():

        def fail(_progress, error=error):
            raise error

        toy_kind.during, run = fail, bench.submit(pieces=pieces)
        bench.drain()
        assert told in bench.read(run).error
    assert toy_kind.calls == bench.rows() == 2


def test_parts_are_combined_in_order_and_then_dropped(bench):
    run = bench.submit(pieces=12)
    bench.step(), bench.step(), bench.step()
    midway = bench.read(run)
    assert (midway.status, midway.phase) == ("running", "2 of 12 parts done")
    assert 0.1 < midway.progress < 0.2
    bench.drain(workers=4)
    assert (bench.result(run).numbers, bench.rows()) == ([n**2 for n in range(12)], 1)


def test_a_lost_part_is_retried_alone_and_counted_once(bench, toy_kind):
    run = bench.submit(pieces=3)
    bench.step(), bench.step()
    lost = bench.claim(LAPSED)
    bench.sweep(), bench.step()
    bench.write(claims.finish_part, lost, '{"number": 99}', 0)
    bench.drain()
    assert (bench.result(run).numbers, toy_kind.calls) == ([0, 1, 4], 3)


def test_cancelling_a_run_stops_its_parts(bench, toy_kind):
    run = bench.submit(pieces=3)
    bench.step()
    in_hand = bench.claim(MINUTE)
    bench.write(jobs.cancel, run)
    assert not bench.write(claims.renew, in_hand, MINUTE, 0.5, "Working")
    bench.write(claims.finish_part, in_hand, "{}", 0)
    bench.drain()
    assert (bench.read(run).status, toy_kind.calls, bench.rows()) == ("cancelled", 0, 1)
