"""Real servers, each started and stopped by the tests."""

import os
import re
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass

import httpx
import pytest

from tests.support import missing, wait_for

MUDLINE = [sys.executable, "-c", "from mudline.cli.main import main; main()"]
FIRST_RUN_SECONDS = 240  # the first run of a checkout compiles the solver


@dataclass(frozen=True)
class LiveServer:
    url: str
    """Such as http://127.0.0.1:8000, with no closing slash."""
    token: str
    process: subprocess.Popen

    @property
    def link(self):
        return f"{self.url}/?token={self.token}"

    def client(self):
        headers = {"Authorization": f"Bearer {self.token}"}
        base = f"{self.url}/api/v1"
        return httpx.Client(base_url=base, headers=headers, timeout=60, trust_env=False)


@contextmanager
def process(command, log, **settings):
    """Run `command` with these MUDLINE_ settings and none of the developer's own."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith("MUDLINE_")}
    environment |= {f"MUDLINE_{name.upper()}": str(value) for name, value in settings.items()}
    with log.open("wb") as output:
        child = subprocess.Popen(command, env=environment, stdout=output, stderr=output)
    try:
        yield child
    finally:
        child.terminate()
        try:
            child.wait(20)
        except subprocess.TimeoutExpired:
            child.kill()
            child.wait()
        print(log.read_text(errors="replace"))  # pytest shows it if the test failed


def wait_for_line(child, log, pattern):
    def found():
        assert child.poll() is None, log.read_text(errors="replace")
        return re.search(pattern, log.read_text(errors="replace"))

    return wait_for(found, 120)


@contextmanager
def serving(folder, **settings):
    """`mudline serve` on a free port, with its data and its log in `folder`."""
    log = folder / "serve.log"
    command = [*MUDLINE, "serve", "--port", "0", "--no-browser", "--data-dir", str(folder)]
    with process(command, log, **{"workers": 1, **settings}) as child:
        link = wait_for_line(child, log, r"(http://\S+)/\?token=(\S+)\s")
        server = LiveServer(link[1], link[2], child)
        with server.client() as client:
            client.get("/health").raise_for_status()
        yield server


@contextmanager
def celery_worker(folder, **settings):
    log = folder / "worker.log"
    command = [sys.executable, "-m", "celery", "-A", "mudline_worker", "worker", "-c", "1"]
    with process([*command, "--without-mingle", "-l", "info"], log, **settings) as child:
        wait_for_line(child, log, r"ready\.")
        yield child


@contextmanager
def redis_server(folder, port):
    program = shutil.which("redis-server") or missing("redis-server is not on the PATH")
    log = folder / "redis.log"
    command = [program, "--bind", "127.0.0.1", "--port", str(port), "--save", "", "--dir", folder]
    with process(command, log) as child:
        wait_for_line(child, log, "Ready to accept connections")
        yield f"redis://127.0.0.1:{port}/0"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def finished_run(client, run_id):
    def finished():
        run = client.get(f"/runs/{run_id}").json()
        return run if run["status"] not in ("queued", "running") else None

    return wait_for(finished, FIRST_RUN_SECONDS)


@pytest.fixture(scope="session")
def live_server(tmp_path_factory):
    """One laptop-mode server for the whole test session."""
    with serving(tmp_path_factory.mktemp("server")) as server:
        yield server


@pytest.fixture
def redis_url(tmp_path):
    with redis_server(tmp_path, free_port()) as url:
        yield url
