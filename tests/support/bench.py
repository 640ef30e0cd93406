"""The job mechanism without its processes."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from uuid import uuid4

from sqlalchemy import func, select

from mudline.service.jobs.dispatcher import Dispatcher
from mudline.service.jobs.submit import job_for, result_of
from mudline.service.store import claims, jobs, projects, turns
from mudline.service.store.access import Access, Caller
from mudline.service.store.tables import Job
from tests.support.kinds import ListQueue
from tests.support.stepped_worker import SteppedWorker

LAPSED, MINUTE = timedelta(seconds=-1), timedelta(minutes=1)


class Bench:
    """A database, a worker and a dispatcher, each moved by hand."""

    def __init__(self, settings, database):
        self.database, self.queue = database, ListQueue()
        self.step = lambda: SteppedWorker(settings, database).work_on_next()
        self.dispatcher = Dispatcher(settings, database, self.queue)
        self.project = self.write(projects.ensure_default, Caller())

    def write(self, function, *arguments):
        with self.database.writing() as session:
            return function(session, *arguments)

    def sweep(self):
        self.dispatcher.recover(), self.dispatcher.call_workers()

    def claim(self, lease):
        return self.write(claims.claim_first, self.write(turns.for_idle_worker), lease, uuid4())

    def submit(self, user="ann", in_browser=False, **fields):
        access = Access(Caller(user, in_browser=in_browser), self.project)
        return self.write(jobs.add, access, job_for("toy", {"units": "si", **fields})).id

    def drain(self, workers=1):
        with ThreadPoolExecutor(workers) as pool:
            list(pool.map(lambda _: list(iter(self.step, False)), range(workers)))

    def read(self, run_id):
        return self.write(jobs.get, run_id)

    def result(self, run_id):
        return self.write(lambda session: result_of(jobs.get(session, run_id)))

    def rows(self):
        return self.write(lambda session: session.scalar(select(func.count(Job.id))))
