"""The compose file's own commands, environment and health checks, run as plain processes.

Only host names and ports are changed, to those of servers that the test starts.
"""

import os
import re
import secrets
import subprocess
import sys
from contextlib import ExitStack
from ipaddress import ip_address
from pathlib import Path

import httpx2
import psycopg
import pytest
import yaml

from tests.support import PATIENCE, inputs, servers, wait_for
from tests.support.accounts import FROM_PAGE, PASSWORD

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the images run Linux")


def services_on(ports, password):
    text = (servers.ROOT / "docker-compose.yml").read_text()
    text = re.sub(r"\${POSTGRES_PASSWORD:\?[^}]*}", password, text)
    for _depth in range(2):
        text = re.sub(r"\${\w+:-([^{}]*)}", r"\1", text)
    text = re.sub(r"(postgres|redis)(?=:(5432|6379))", "127.0.0.1", text).replace("$$", "$")
    text = re.sub(r"\b(5432|6379|8000)\b", lambda port: str(ports[port[0]]), text)
    return yaml.safe_load(text)["services"]


def test_every_service_is_bounded_and_only_one_proxy_is_believed():
    services = services_on({port: port for port in ("5432", "6379", "8000")}, "secret")
    for service in services.values():
        assert service["mem_limit"] and service["logging"]["options"]["max-size"]
    for name in ("api", "worker"):
        assert services[name]["stop_grace_period"] and services[name]["env_file"]
    assert ip_address(services["api"]["environment"]["FORWARDED_ALLOW_IPS"]).is_private


def test_the_deployment_from_first_start_to_restored_backup(tmp_path):
    ports = {usual: servers.free_port() for usual in ("5432", "6379", "8000")}
    services = services_on(ports, password := secrets.token_hex())
    folders = [Path(sys.executable).parent, Path(servers.postgres_program("pg_isready")).parent]
    path = os.pathsep.join([*map(str, folders), os.environ["PATH"]])

    def process(name, ready):
        environment = {k: str(v) for k, v in services[name].get("environment", {}).items()}
        command, log = services[name].get("command"), tmp_path / f"{name}.log"
        return servers.Server(command, log, ready, {**environment, "PATH": path}, cwd=tmp_path)

    def run(name, command, text=""):
        environment = process(name, "").environment
        return subprocess.run(command, env=environment, input=text, capture_output=True, text=True)

    def is_healthy(name):
        form, *command = services[name]["healthcheck"]["test"]
        return run(name, ["sh", "-c", *command] if form == "CMD-SHELL" else command).returncode == 0

    user, database = (services["postgres"]["environment"][f"POSTGRES_{k}"] for k in ("USER", "DB"))
    server = f"postgresql://{user}:{password}@127.0.0.1:{ports['5432']}"
    with ExitStack() as running:
        running.enter_context(servers.postgres_server(tmp_path, ports["5432"], user, password))
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {database}")
        redis = process("redis", "Ready to accept")
        redis.command = [*redis.command, "--bind", "127.0.0.1"]
        running.enter_context(redis)
        assert [is_healthy(name) for name in ("postgres", "redis", "api")] == [True, True, False]
        assert run("migrate", services["migrate"]["command"]).returncode == 0
        refusal = run("api", services["api"]["command"])
        assert (refusal.returncode, "add-user" in refusal.stderr) == (2, True)
        added = run("migrate", ["mudline", "admin", "add-user", "ann", "--admin"], PASSWORD)
        assert added.returncode == 0, added.stderr
        api = running.enter_context(process("api", r"Mudline is at (\S+)/\s"))
        working = running.enter_context(ExitStack())
        working.enter_context(process("worker", '"message": "Ready for work"'))
        wait_for(lambda: is_healthy("api") and is_healthy("worker"))

        headers = {**FROM_PAGE, "Host": "mudline.example"}
        client = httpx2.Client(
            base_url=f"{api.match[1]}/api/v1", headers=headers, timeout=PATIENCE, trust_env=False
        )
        running.enter_context(client)
        client.post("/session", json={"name": "ann", "password": PASSWORD}).raise_for_status()
        url = f"/scenarios/{client.post('/scenarios', json=inputs.scenario()).json()['id']}"
        run_id = client.post(f"{url}/runs").json()["id"]
        assert servers.finished_run(client, run_id)["status"] == "succeeded"
        assert '"user": "ann"' in api.output()

        backup = str(tmp_path / "mudline.backup")
        assert run("migrate", ["mudline", "admin", "backup", backup]).returncode == 0
        client.delete(url).raise_for_status()
        working.close()
        with psycopg.connect(f"{server}/{database}") as connection:
            connection.execute("DELETE FROM workers")  # as if 20 seconds had passed
        restored = run("migrate", ["mudline", "admin", "restore", backup, "--replace"])
        assert restored.returncode == 0, restored.stderr
        assert client.get(f"{url}/runs").json()["items"][0]["id"] == run_id
