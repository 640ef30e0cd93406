"""Breaks the servers that the benchmark started, one at a time and at random."""

import random
import signal
import time
from itertools import cycle, islice, product

from benchmarks.service_load.deployment import LEASE_SECONDS, Deployment
from tests.support import servers, wait_for

FAULTS = ("killed", "restarted", "frozen")


def inflict(deployment: Deployment, count: int, seed: int) -> None:
    """Each server meets each fault once in every twelve."""
    chance = random.Random(seed)
    pairs = list(product(deployment.servers, FAULTS))
    chance.shuffle(pairs)
    for name, fault in islice(cycle(pairs), count):
        time.sleep(chance.uniform(2, 6))
        server = chance.choice(deployment.servers[name])
        print(f"  {name} is {fault}", flush=True)
        if fault == "frozen":
            with server.frozen():
                time.sleep(chance.uniform(0.5, 2) * LEASE_SECONDS)
            continue
        if fault == "killed":
            _kill(server)
        else:  # on SIGTERM PostgreSQL would wait for its clients
            server.stop(signal.SIGINT if name == "PostgreSQL" else signal.SIGTERM)
        time.sleep(chance.uniform(0, 3))
        server.start()


def _kill(server: servers.Server) -> None:
    with server.frozen():  # so that it starts no child that we would miss
        children = server.children()
        servers.signal_all(children, signal.SIGKILL)
        server.kill()
    wait_for(lambda: all(map(servers.is_gone, children)))
