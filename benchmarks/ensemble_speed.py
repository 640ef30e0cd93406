"""The ways to run 1,000 samples of Craney Island. Each gives work to time, on warm processes."""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path

from benchmarks.timing import Work
from mudline.core.progress import silent
from mudline.examples import load_example
from mudline.studies.ensemble.calculation import combine, run_chunk
from mudline.studies.ensemble.chunks import Chunk, ChunkResult, split
from mudline.studies.ensemble.documents import EnsembleRequest
from tests.support.databases import new_postgres_database
from tests.support.servers import LiveServer, celery_worker, free_port, redis_server, serving

EXAMPLE, SAMPLES = "craney-island", 1000


@contextmanager
def _through(server: LiveServer) -> Iterator[Work]:
    with server.client() as client:
        scenario = client.post(f"/examples/{EXAMPLE}").json()["scenario_id"]

        def run() -> None:
            body = {"kind": "ensemble", "options": {"samples": SAMPLES}}
            state = client.post(f"/scenarios/{scenario}/runs", json=body).raise_for_status().json()
            while state["status"] in ("queued", "running"):
                state = client.get(f"/runs/{state['id']}", params={"wait": 30}).json()
            assert state["status"] == "succeeded", state

        yield run


@contextmanager
def local_pool(folder: Path, workers: int) -> Iterator[Work]:
    folder = folder / f"local-{workers}"
    folder.mkdir()
    with serving(folder, workers=workers) as server, _through(server) as run:
        yield run


@contextmanager
def celery(folder: Path, workers: int) -> Iterator[Work]:
    port = free_port()
    with new_postgres_database() as database, redis_server(folder, port):
        settings = {"database_url": database, "broker_url": f"redis://127.0.0.1:{port}/0"}
        with (
            serving(folder, **settings) as server,
            celery_worker(folder, "--concurrency", str(workers), **settings),
            _through(server) as run,
        ):
            yield run


def _run_chunk(chunk: Chunk) -> ChunkResult:
    return run_chunk(chunk, silent)


@contextmanager
def bare_loop(workers: int) -> Iterator[Work]:
    """The same samples with no server, database or queue."""
    request = EnsembleRequest(units="us", scenario=load_example(EXAMPLE), samples=SAMPLES)
    with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
        yield lambda: combine(request, list(pool.map(_run_chunk, split(request))))
