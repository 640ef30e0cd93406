"""Real servers, each started and stopped by the tests."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import httpx2
import pytest

from tests.support import PATIENCE, missing, wait_for

ROOT = Path(__file__).parents[2]
MUDLINE = [sys.executable, "-c", "from mudline.cli.main import main; main()"]
FIRST_RUN_SECONDS = 600  # the first run of a checkout compiles the solver
_SETTING = re.compile("MUDLINE_(?!CACHE_DIR)")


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
        return httpx2.Client(base_url=base, headers=headers, timeout=PATIENCE, trust_env=False)


class Server:
    """A command in a process group of its own, which can be killed and started again.

    It gets `environment`, and none of the developer's own MUDLINE_ settings.
    """

    def __init__(self, command, log, ready, environment=None, **options):
        inherited = {k: v for k, v in os.environ.items() if not _SETTING.match(k)}
        path = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), str(ROOT)]))
        self.environment = {**inherited, "PYTHONPATH": path, **(environment or {})}
        self.command, self.log, self.ready, self.options = command, log, ready, options

    def __enter__(self):
        self.log.write_text("")
        try:
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_error):
        self.stop()
        print(self.output()[-20_000:])  # pytest shows it if the test failed

    def start(self):
        """Returns once the log matches the pattern `ready`, which is kept as `match`."""
        earlier = len(self.output())
        with self.log.open("ab") as output:
            self.process = subprocess.Popen(
                self.command,
                env=self.environment,
                stdout=output,
                stderr=output,
                start_new_session=True,
                **self.options,
            )

        def is_ready():
            assert self.process.poll() is None, self.output()
            return re.search(self.ready, self.output()[earlier:])

        self.match = wait_for(is_ready)

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(20)
        self.kill()

    def kill(self):
        """The process and its children, with no warning."""
        if os.name == "posix":
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.kill()
        self.process.wait()

    @contextmanager
    def frozen(self):
        """The process and its children stand still, as under a debugger or in deep swap."""
        os.kill(self.process.pid, signal.SIGSTOP)
        # PostgreSQL's children have process groups of their own.
        family = [self.process.pid, *self.children()]
        try:
            yield signal_all(family, signal.SIGSTOP)
        finally:
            signal_all(family, signal.SIGCONT)

    def children(self):
        listed = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        return [int(pid) for file in listed for pid in file.read_text().split()]

    def output(self):
        return self.log.read_text(errors="replace")


def signal_all(pids, how):
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, how)


def as_environment(**settings):
    return {f"MUDLINE_{name.upper()}": str(value) for name, value in settings.items()}


def api_server(folder, port=0, program=MUDLINE, **settings):
    """`mudline serve`, with its data and its log in `folder`."""
    command = [*program, "serve", "--port", str(port), "--no-browser", "--data-dir", str(folder)]
    environment = as_environment(**{"workers": 1, **settings})
    ready = r"Mudline is at (http://\S+)/(?:\?token=(\S+))?\s"
    return Server(command, folder / "serve.log", ready, environment)


@contextmanager
def serving(folder, **settings):
    """`mudline serve` on a free port. If its database has accounts, the `token` is None."""
    with api_server(folder, **settings) as server:
        live = LiveServer(server.match[1], server.match[2], server.process)
        with live.client() as client:
            client.get("/health").raise_for_status()
        yield live


def celery_worker(folder, *options, **settings):
    command = [sys.executable, "-m", "celery", "-A", "mudline_worker", "worker", "--without-mingle"]
    environment = as_environment(log_level="info", **settings)
    return Server([*command, *options], folder / "worker.log", "Ready for work", environment)


def redis_server(folder, port):
    program = shutil.which("redis-server") or missing("redis-server is not on the PATH")
    command = [program, "--bind", "127.0.0.1", "--port", str(port), "--save", "", "--dir", folder]
    return Server(command, folder / "redis.log", "Ready to accept connections")


def postgres_program(name):
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    return debian[-1] if debian else shutil.which(name) or missing(f"{name} is not on the PATH")


@contextmanager
def postgres_server(folder, port, user="postgres", password=None):
    """A PostgreSQL of the test's own, for tests that stop it or need a password."""
    # PostgreSQL refuses to run as root, and other users cannot enter pytest's folders.
    owner = {"user": "nobody"} if os.name == "posix" and os.geteuid() == 0 else {}
    with tempfile.TemporaryDirectory() as home:
        if owner:
            shutil.chown(home, **owner)
        data, secret = Path(home, "data"), Path(home, "password")
        secret.write_text(password or "unused")
        method = "scram-sha-256" if password else "trust"
        options = ["-U", user, "-A", method, "--pwfile", secret, "-E", "UTF8", "--no-sync"]
        initdb = [postgres_program("initdb"), data, "--no-locale", *options]
        subprocess.run(initdb, check=True, capture_output=True, cwd=home, **owner)
        command = [postgres_program("postgres"), "-D", data, "-h", "127.0.0.1", "-p", str(port)]
        log, ready = folder / "postgres.log", "ready to accept connections"
        with Server([*command, "-k", home], log, ready, cwd=home, **owner) as server:
            try:
                yield server
            finally:
                server.stop(signal.SIGINT)  # on SIGTERM it would wait for its clients


def is_gone(pid):
    """Dead, even if nobody has reaped it."""
    if os.name == "nt":  # where signal 0 is Ctrl+C
        import _winapi

        with suppress(OSError):
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, pid)
            return _winapi.WaitForSingleObject(handle, 0) == _winapi.WAIT_OBJECT_0
        return True
    try:
        os.kill(pid, 0)
        status = Path(f"/proc/{pid}/status")
        return status.exists() and "zombie" in status.read_text()
    except (ProcessLookupError, FileNotFoundError):
        return True


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def finished_run(client, run_id):
    def finished():
        run = client.get(f"/runs/{run_id}?wait=20").json()
        return run if run["status"] not in ("queued", "running") else None

    return wait_for(finished, FIRST_RUN_SECONDS)


@pytest.fixture(scope="session")
def live_server(tmp_path_factory):
    """One laptop-mode server for the whole test session."""
    with serving(tmp_path_factory.mktemp("server")) as server:
        yield server


@pytest.fixture
def redis_url(tmp_path):
    with redis_server(tmp_path, port := free_port()):
        yield f"redis://127.0.0.1:{port}/0"
