"""The service under load: `python -m benchmarks.service_load [laptop] [district] [--runs N]`.

Twenty clients submit 1,000 forecasts of Craney Island. Meanwhile a person's page reads the scenario
and now and then asks for a forecast of its own. All the servers are started here; the district
needs PostgreSQL's programs and redis-server.
"""

import argparse
import io
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, redirect_stdout
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

from tests.support import servers, wait_for
from tests.support.accounts import FROM_PAGE

CLIENTS, WORKERS = 20, 2
EXAMPLE = "craney-island"
MODES = ("laptop", "district")

Run = dict[str, Any]


@contextmanager
def deployment(mode: str) -> Iterator[tuple[servers.LiveServer, str]]:
    """A warm server, and the address of a scenario on it."""
    with redirect_stdout(io.StringIO()), ExitStack() as running:
        folder = Path(running.enter_context(tempfile.TemporaryDirectory()))
        settings: dict[str, Any] = {"workers": WORKERS}
        if mode == "district":
            running.enter_context(servers.postgres_server(folder, port := servers.free_port()))
            settings["database_url"] = f"postgresql://postgres@127.0.0.1:{port}/postgres"
            running.enter_context(servers.redis_server(folder, port := servers.free_port()))
            settings["broker_url"] = f"redis://127.0.0.1:{port}/0"
        server = running.enter_context(servers.serving(folder, **settings))
        if mode == "district":
            running.enter_context(servers.celery_worker(folder, "-c", str(WORKERS), **settings))
        with server.client() as client:
            url = f"/scenarios/{client.post(f'/examples/{EXAMPLE}').json()['scenario_id']}"
            for run in [client.post(f"{url}/runs").json() for _ in range(2 * WORKERS)]:
                servers.finished_run(client, run["id"])
            document = client.get(url).json()["document"]
            wait_for(lambda: client.post("/preview?figures=", json=document).status_code != 503)
        yield server, url


def seconds_for(*runs: Run) -> float:
    """From when the first was accepted until the last had finished."""
    assert {(run["status"], run["attempt"]) for run in runs} == {("succeeded", 1)}
    start = min(datetime.fromisoformat(run["created_at"]) for run in runs)
    return (max(datetime.fromisoformat(run["finished_at"]) for run in runs) - start).total_seconds()


def load(mode: str, count: int) -> str:
    def submit_and_wait(number: int) -> list[Run]:
        with server.client() as client:
            share = range(number, count, CLIENTS)
            ids = [client.post(f"{url}/runs").raise_for_status().json()["id"] for _ in share]
            return [servers.finished_run(client, id) for id in reversed(ids)]

    with deployment(mode) as (server, url), ThreadPoolExecutor(CLIENTS) as pool:
        with server.client() as page:
            page.headers = FROM_PAGE  # with a cookie in place of the token
            page.get(server.link)
            clients = [pool.submit(submit_and_wait, number) for number in range(CLIENTS)]
            reads, singles = [], []
            while not (singles and all(client.done() for client in clients)):
                reads.append(1000 * page.get(url).raise_for_status().elapsed.total_seconds())
                if len(reads) % 20 == 0:
                    single = page.post(f"{url}/runs").json()["id"]
                    singles.append(seconds_for(servers.finished_run(page, single)))
                time.sleep(0.05)
        runs = [run for client in clients for run in client.result()]
    seconds = seconds_for(*runs)
    return (
        f"{len(runs):,} runs from {CLIENTS} clients on {WORKERS} workers, each done once: "
        f"{seconds:.1f} s, {len(runs) / seconds:.1f} a second\n"
        f"Reading a scenario meanwhile, {len(reads)} times: median {np.median(reads):.0f} ms, "
        f"95th percentile {np.percentile(reads, 95):.0f} ms\n"
        f"One person's forecast meanwhile, {len(singles)} times: "
        f"median {np.median(singles):.2f} s, longest {max(singles):.2f} s"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("modes", nargs="*", default=MODES, metavar="laptop|district")
    parser.add_argument("--runs", type=int, default=1000)
    options = parser.parse_args()
    if not set(options.modes) <= set(MODES):
        parser.error("choose laptop, district or both")
    for name in options.modes:
        print(name, load(name, options.runs), sep="\n", flush=True)
