"""A colleague who reads a scenario. They have a process of their own, so that the time measured is
the server's and not that of twenty client threads."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing import get_context
from multiprocessing.connection import Connection

import httpx2

_PAUSE_SECONDS = 0.05
_MOST_READS = 100_000

Times = dict[str, list[float]]


@contextmanager
def reading(url: str, ways: dict[str, dict[str, str]]) -> Iterator[Times]:
    """Reads with each set of headers in turn. At the end the milliseconds are filled in."""
    context = get_context("spawn")
    pipe, far_end = context.Pipe()
    process = context.Process(target=_read, args=(url, ways, far_end), daemon=True)
    process.start()
    far_end.close()
    times: Times = {}
    pipe.recv()
    yield times
    pipe.send("stop")
    times.update(pipe.recv())
    process.join()


def _read(url: str, ways: dict[str, dict[str, str]], pipe: Connection) -> None:
    times: Times = {way: [] for way in ways}
    with httpx2.Client(timeout=60, trust_env=False) as client:
        pipe.send("ready")
        for _ in range(_MOST_READS):
            for way, headers in ways.items():
                started = time.perf_counter()
                client.get(url, headers=headers).raise_for_status()
                times[way].append(1000 * (time.perf_counter() - started))
                time.sleep(_PAUSE_SECONDS)
            if pipe.poll():
                break
    pipe.send(times)
