"""Twenty users' scripts submit forecasts of Craney Island, and some of them long studies.

The load is run twice. The first time, a colleague reads a scenario and runs forecasts of their own.
The second time, in the district only, the workers, the API, Redis and PostgreSQL are killed,
restarted and frozen. It exits with 1 if a run is lost, doubled or stuck, or reads slow fivefold.
The district needs Linux, PostgreSQL's programs and redis-server.
"""

import argparse
import sys
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from datetime import datetime
from typing import Any
from uuid import UUID, uuid4

import httpx2
import numpy as np
from sqlalchemy import select, text

from benchmarks.service_load import faults
from benchmarks.service_load.deployment import WORKERS, Deployment, deployed
from benchmarks.service_load.reader import reading
from mudline.service.store.tables import Job
from tests.support import wait_for
from tests.support.accounts import FROM_PAGE, PASSWORD

MODES = ("laptop", "district")
STUDIES = [
    {"kind": "largest_lift", "options": {"confidence": 0.9}},
    {"kind": "ensemble", "options": {"samples": 1024}},
]
SLOWEST_READS = 5

Run = dict[str, Any]


class Client:
    """A script that repeats what fails, as the manual says to, until a deadline."""

    def __init__(self, deployment: Deployment, user: str) -> None:
        headers = deployment.users[user]
        self.http = httpx2.Client(
            base_url=deployment.url, headers=headers, timeout=60, trust_env=False
        )
        self.deadline = time.monotonic() + 300
        self.scenario = "/scenarios/" + self.ask("POST", "/examples/craney-island")["scenario_id"]

    def ask(self, method: str, url: str, body: object = None) -> Any:
        key = {"Idempotency-Key": uuid4().hex}
        while time.monotonic() < self.deadline:
            with suppress(httpx2.TransportError):
                answer = self.http.request(method, url, json=body, headers=key)
                if answer.status_code != 503:
                    return answer.raise_for_status().json()
            time.sleep(1)
        raise TimeoutError(f"stuck: {method} {url} had no answer by the deadline")

    def run_all(self, bodies: list[Any], pause: float = 0) -> list[Run]:
        ids = []
        for body in bodies:
            ids.append(self.ask("POST", f"{self.scenario}/runs", body)["id"])
            time.sleep(pause)
        return [self._finished(id) for id in ids]

    def _finished(self, id: str) -> Run:
        while not (run := self.ask("GET", f"/runs/{id}?wait=20"))["finished_at"]:
            pass
        return run


class Load:
    def __init__(self, deployment: Deployment, options: argparse.Namespace) -> None:
        self.deployment, self.options = deployment, options
        self.person, *self.scripts = (Client(deployment, user) for user in deployment.users)
        wait_for(lambda: self.person.ask("GET", "/ready")["workers"] == WORKERS)
        self.accepted = self.person.run_all([None] * 4 * WORKERS)
        self.person.ask("GET", f"/runs/{self.accepted[0]['id']}/sheet")

    def start(self, pool: ThreadPoolExecutor, over_seconds: float = 0) -> list[Future[list[Run]]]:
        options, count = self.options, len(self.scripts)
        work = [STUDIES[n % len(STUDIES)] for n in range(options.studies)] + [None] * options.runs
        for client in (self.person, *self.scripts):
            client.deadline = time.monotonic() + 60 * options.minutes
        pause = over_seconds * count / len(work)
        return [pool.submit(c.run_all, work[n::count], pause) for n, c in enumerate(self.scripts)]

    @contextmanager
    def threads(self) -> Iterator[ThreadPoolExecutor]:
        with ThreadPoolExecutor(len(self.scripts)) as pool:
            try:
                yield pool
            except BaseException:
                for script in self.scripts:
                    script.deadline = 0
                raise

    def finish(self, clients: list[Future[list[Run]]]) -> bool:
        runs = [run for client in clients for run in client.result()]
        self.accepted += runs
        with self.deployment.database.reading() as session:
            stored = set(session.scalars(select(Job.id)))
            is_witnessed = session.get_bind().dialect.name == "postgresql"
            results = (
                session.scalars(text("SELECT run FROM results_stored")) if is_witnessed else []
            )
            twice = [id for id, times in Counter(results).items() if times > 1]
        ids = {UUID(run["id"]) for run in self.accepted}
        expected = self.accepted[0]["summary"]
        faulty = {
            "lost": len(ids - stored),
            "doubled": len(stored - ids) + len(twice),
            "failed": sum(run["status"] != "succeeded" for run in runs),
            "with another answer": sum(run["summary"] not in (None, expected) for run in runs),
        }
        start = min(_time(run, "created_at") for run in runs)
        ends = {run["kind"]: _time(run, "finished_at") - start for run in sorted(runs, key=_end)}
        print(
            f"  {len(runs):,} runs, none stuck,",
            ", ".join(f"{count} {what}" for what, count in faulty.items()) + ";",
            f"{sum(run['attempt'] > 1 for run in runs)} needed another attempt\n  The last to end:",
            ", ".join(f"{kind} at {seconds:.0f} s" for kind, seconds in ends.items()),
        )
        return not any(faulty.values())

    def without_faults(self) -> bool:
        person = self.person
        name, token = next(iter(self.deployment.users.items()))
        del person.http.headers["Authorization"]
        person.http.headers.update(FROM_PAGE)
        person.ask("POST", "/session", {"name": name, "password": PASSWORD})
        cookie = "; ".join(f"{key}={value}" for key, value in person.http.cookies.items())
        ways = {"a page": {"Cookie": cookie}, "a script": token}
        url = self.deployment.url + person.scenario
        time.sleep(10)  # the spare processes are still starting
        with reading(url, ways) as idle:
            time.sleep(self.options.idle)
        singles: list[Run] = []
        with self.threads() as pool, reading(url, ways) as loaded:
            clients = self.start(pool)
            while not all(client.done() for client in clients):
                time.sleep(2)
                singles += person.run_all([None])
        self.accepted += singles
        passed = self.finish(clients)
        for way in ways:
            before, during = (np.percentile(times[way], [50, 95]) for times in (idle, loaded))
            print(
                f"  {len(loaded[way])} reads by {way}: median {during[0]:.0f} ms (idle "
                f"{before[0]:.0f}), 95th percentile {during[1]:.0f} ms (idle {before[1]:.0f}), "
                f"{during[1] / before[1]:.1f} times"
            )
            passed &= bool(during[1] <= SLOWEST_READS * before[1])
        waits = [_time(run, "started_at") - _time(run, "created_at") for run in singles]
        print(
            f"  {len(waits)} forecasts by the colleague started after: "
            f"median {np.median(waits):.2f} s, longest {max(waits):.2f} s"
        )
        return passed

    def with_faults(self) -> bool:
        with self.threads() as pool:
            # Spread out, so that the last fault too meets runs that are being submitted and done.
            clients = self.start(pool, over_seconds=11 * self.options.faults)
            faults.inflict(self.deployment, self.options.faults, self.options.seed)
        return self.finish(clients)


def _time(run: Run, field: str) -> float:
    return datetime.fromisoformat(run[field]).timestamp()


def _end(run: Run) -> float:
    return _time(run, "finished_at")


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.service_load", description=__doc__)
    parser.add_argument("modes", nargs="*", default=MODES, metavar="laptop|district")
    for name, default, meaning in (
        ("runs", 1000, "forecasts in each load"),
        ("studies", 4, "long studies in each load"),
        ("clients", 20, "users who submit them"),
        ("faults", 12, "faults; 0 leaves out the second load"),
        ("seed", 0, "chooses the faults"),
        ("idle", 20, "seconds of reading the idle server"),
        ("minutes", 15, "after which a load that has not ended is stuck"),
    ):
        parser.add_argument(f"--{name}", type=int, default=default, help=f"{meaning} ({default})")
    options = parser.parse_args()
    if not set(options.modes) <= set(MODES):
        parser.error("choose laptop, district or both")
    passed = True
    for mode in options.modes:
        users = ["colleague", *(f"script-{number}" for number in range(options.clients))]
        with deployed(mode, users) as deployment:
            load = Load(deployment, options)
            print(f"The {mode}, with {WORKERS} workers", flush=True)
            passed &= load.without_faults()
            if mode == "district" and options.faults:
                print("The same under faults", flush=True)
                passed &= load.with_faults()
    return int(not passed)


if __name__ == "__main__":
    sys.exit(main())
