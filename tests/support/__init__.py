"""What the tests share: databases, servers and small inputs."""

import os
import time
from datetime import timedelta

import pytest

PATIENCE = 180
"""Seconds to wait for anything. Only a failing test waits so long, however busy the machine."""
ROLL_CALL = timedelta(seconds=2 * PATIENCE)
"""In the fault tests: so long that no live worker misses it. They skip to its end instead."""


def missing(reason):
    """Skip for want of a service, except in CI, which must have them all."""
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(reason)
    pytest.skip(reason)


def wait_for(condition, seconds=PATIENCE):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still waiting after {seconds} s"
        time.sleep(0.05)
    return value


def put(client, url, json):
    """Save over whatever is there."""
    return client.put(url, json=json, headers={"If-Match": "*"})
