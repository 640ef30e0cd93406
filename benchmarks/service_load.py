"""The service under load: `python -m benchmarks.service_load [laptop|district]`.

Twenty clients submit 1,000 forecasts of Craney Island while another reads, and a person asks for
one forecast of their own. Then an ensemble on one worker is timed against the same parts in a bare
loop. All the servers are started here; the district needs PostgreSQL's programs and redis-server.
"""

import io
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, redirect_stdout
from datetime import datetime
from pathlib import Path
from typing import Any

import httpx

from mudline.examples import load_example
from mudline.jobs.kinds import kind_named
from mudline.jobs.study import study_input
from mudline.progress import silent
from tests.support import servers

CLIENTS, RUNS, WORKERS, SAMPLES = 20, 1000, 2, 512
EXAMPLE = "craney-island"


@contextmanager
def deployment(mode: str, workers: int) -> Iterator[tuple[servers.LiveServer, str]]:
    """A warm server, and the address of a scenario on it."""
    with redirect_stdout(io.StringIO()), ExitStack() as running:
        folder = Path(running.enter_context(tempfile.TemporaryDirectory()))
        settings: dict[str, Any] = {"workers": workers}
        if mode == "district":
            running.enter_context(servers.postgres_server(folder, port := servers.free_port()))
            settings["database_url"] = f"postgresql://postgres@127.0.0.1:{port}/postgres"
            running.enter_context(servers.redis_server(folder, port := servers.free_port()))
            settings["broker_url"] = f"redis://127.0.0.1:{port}/0"
        server = running.enter_context(servers.serving(folder, **settings))
        if mode == "district":
            running.enter_context(servers.celery_worker(folder, "-c", str(workers), **settings))
        with server.client() as client:
            url = f"/scenarios/{client.post(f'/examples/{EXAMPLE}').json()['scenario_id']}"
            for run in [client.post(f"{url}/runs").json() for _ in range(2 * workers)]:
                servers.finished_run(client, run["id"])
        yield server, url


def seconds_of(run: dict[str, Any]) -> float:
    assert run["status"] == "succeeded", run
    end, start = (datetime.fromisoformat(run[key]) for key in ("finished_at", "created_at"))
    return (end - start).total_seconds()


def load(mode: str) -> str:
    def submit_and_wait(_client: int) -> list[dict[str, Any]]:
        with server.client() as client:
            ids = [client.post(f"{url}/runs").json()["id"] for _ in range(RUNS // CLIENTS)]
            servers.finished_run(client, ids[-1])
            return [servers.finished_run(client, id) for id in ids]

    with deployment(mode, WORKERS) as (server, url), ThreadPoolExecutor(CLIENTS) as pool:
        with httpx.Client(
            timeout=60, trust_env=False, headers={"X-Requested-With": "mudline"}
        ) as page:
            page.get(server.link)
            page.base_url = httpx.URL(f"{server.url}/api/v1")
            clients = [pool.submit(submit_and_wait, number) for number in range(CLIENTS)]
            reads, singles = [], []
            while not all(client.done() for client in clients):
                reads.append(1000 * page.get(url).raise_for_status().elapsed.total_seconds())
                if len(reads) % 20 == 0:
                    single = page.post(f"{url}/runs").json()["id"]
                    singles.append(seconds_of(servers.finished_run(page, single)))
                time.sleep(0.05)
        runs = [run for client in clients for run in client.result()]
    assert [(run["status"], run["attempt"]) for run in runs] == [("succeeded", 1)] * RUNS
    span = {
        "created_at": min(r["created_at"] for r in runs),
        "finished_at": max(r["finished_at"] for r in runs),
    }
    seconds = seconds_of({**runs[0], **span})
    return (
        f"{RUNS} runs from {CLIENTS} clients on {WORKERS} workers: {seconds:.1f} s, "
        f"{RUNS / seconds:.1f} a second\n"
        f"Reading a scenario meanwhile: median {statistics.median(reads):.0f} ms, "
        f"95th percentile {statistics.quantiles(reads, n=20)[-1]:.0f} ms\n"
        f"One person's forecast meanwhile: median {statistics.median(singles):.2f} s, "
        f"longest {max(singles):.2f} s"
    )


def fan_out(mode: str) -> str:
    kind, options = kind_named("ensemble"), {"samples": SAMPLES}
    given, parts = study_input(kind, load_example(EXAMPLE), options), kind.parts
    assert parts is not None
    bare, served = [], []
    with deployment(mode, 1) as (server, url), server.client() as client:
        for _ in range(3):
            start = time.perf_counter()
            parts.combine(given, [parts.run_part(part, silent) for part in parts.split(given)])
            bare.append(time.perf_counter() - start)
            run = client.post(f"{url}/runs", json={"kind": kind.name, "options": options}).json()
            served.append(seconds_of(servers.finished_run(client, run["id"])))
    return (
        f"{SAMPLES} samples in {len(parts.split(given))} parts, best of three: {min(bare):.2f} s "
        f"in a bare loop, {min(served):.2f} s on one worker ({min(served) / min(bare) - 1:+.0%})"
    )


if __name__ == "__main__":
    for name in sys.argv[1:] or ["laptop", "district"]:
        print(name, load(name), fan_out(name), sep="\n", flush=True)
