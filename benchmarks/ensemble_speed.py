"""Seconds for 1,000 samples of Craney Island, by each way of running them: the best of three."""

import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from mudline.examples import load_example
from mudline.planning.uncertainty.chunks import Chunk, ChunkResult, split
from mudline.planning.uncertainty.ensemble import combine, run_chunk
from mudline.planning.uncertainty.requests import EnsembleRequest
from mudline.progress import silent
from tests.support.databases import new_postgres_database
from tests.support.servers import LiveServer, celery_worker, free_port, redis_server, serving

EXAMPLE, SAMPLES, CORES = "craney-island", 1000, 2


def _best_after_warm_up(run: Callable[[int, int], object]) -> float:
    run(256, 0)
    times = []
    for seed in (1, 2, 3):
        start = time.perf_counter()
        run(SAMPLES, seed)
        times.append(time.perf_counter() - start)
    return min(times)


def _through(server: LiveServer) -> float:
    with server.client() as client:
        scenario = client.post(f"/examples/{EXAMPLE}").json()["scenario_id"]

        def run(samples: int, seed: int) -> None:
            body = {"kind": "ensemble", "options": {"samples": samples, "seed": seed}}
            state = client.post(f"/scenarios/{scenario}/runs", json=body).raise_for_status().json()
            while state["status"] in ("queued", "running"):
                state = client.get(f"/runs/{state['id']}", params={"wait": 30}).json()
            assert state["status"] == "succeeded", state

        return _best_after_warm_up(run)


def through_local_pool(folder: Path, workers: int) -> float:
    folder = folder / f"local-{workers}"
    folder.mkdir()
    with serving(folder, workers=workers) as server:
        return _through(server)


def through_celery(folder: Path) -> float:
    port = free_port()
    with new_postgres_database() as database, redis_server(folder, port):
        settings = {"database_url": database, "broker_url": f"redis://127.0.0.1:{port}/0"}
        with (
            serving(folder, **settings) as server,
            celery_worker(folder, "--concurrency", str(CORES), **settings),
        ):
            return _through(server)


def _run_chunk(chunk: Chunk) -> ChunkResult:
    return run_chunk(chunk, silent)


def in_a_bare_loop() -> float:
    """The same samples on warm processes, with no server, database or queue."""
    scenario = load_example(EXAMPLE)
    with ProcessPoolExecutor(CORES, get_context("spawn")) as pool:

        def run(samples: int, seed: int) -> None:
            request = EnsembleRequest(units="us", scenario=scenario, samples=samples, seed=seed)
            combine(request, list(pool.map(_run_chunk, split(request))))

        return _best_after_warm_up(run)
