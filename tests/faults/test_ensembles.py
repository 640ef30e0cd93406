"""A real ensemble gives the very same result on one worker, on two, and after one is killed."""

import os
import signal

import pytest

import mudline
from tests.support import wait_for
from tests.support.servers import finished_run
from tests.support.uncertain import diked, ranges

SCENARIO = diked(uncertainty=ranges(permeability=2, volume=1.2, rainfall=1.3))
OPTIONS = {"samples": 96, "seed": 3}


@pytest.fixture(scope="module")
def expected():
    """From threads in this process, with no chunks."""
    return mudline.study("ensemble", SCENARIO, **OPTIONS).model_dump(mode="json")


def given():
    return {"units": "us", "scenario": SCENARIO.model_dump(mode="json"), **OPTIONS}


def test_on_one_worker(live_server, expected):
    with live_server.client() as client:
        run = client.post("/runs", json={"kind": "ensemble", "input": given()}).json()
        assert finished_run(client, run["id"])["status"] == "succeeded"
        assert client.get(f"/runs/{run['id']}/result").json() == expected


def test_on_two_workers_of_which_one_is_killed_midway(stack, expected):
    run = stack.submit(ensemble=given())
    os.kill(run.started(), signal.SIGKILL)
    run.open()
    wait_for(lambda: run.read()["phase"] == "2 of 3 parts done")
    run.miss_roll_call()
    assert run.finished()["status"] == "succeeded"
    assert (len(run.pids("start")), len(run.pids("end"))) == (2, 1)
    assert stack.client.get(f"{run.url}/result").json() == expected
