"""A server with accounts, and the people who use it."""

import os
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass
from uuid import uuid4

from playwright.sync_api import expect

from tests.support.servers import MUDLINE, LiveServer, serving

ADMINISTRATOR = "admin"
PASSWORD = "soft grey harbour mud"


@dataclass(frozen=True)
class Office:
    url: str
    server: LiveServer

    @contextmanager
    def client(self, name):
        with self.server.client() as client:
            del client.headers["Authorization"]
            client.headers["X-Requested-With"] = "mudline"
            client.post("/session", json={"name": name, "password": PASSWORD}).raise_for_status()
            yield client

    def add_user(self, role):
        """Returns a name that no other test uses."""
        name = f"{role}-{uuid4().hex[:6]}"
        with self.client(ADMINISTRATOR) as client:
            client.post("/users", json={"name": name, "password": PASSWORD}).raise_for_status()
        return name


@contextmanager
def open_office(folder, **settings):
    add = [*MUDLINE, "admin", "add-user", ADMINISTRATOR, "--admin", "--data-dir", folder]
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("MUDLINE_")}
    subprocess.run(add, input=PASSWORD, text=True, check=True, env=inherited)
    with serving(folder, **settings) as server:
        yield Office(server.url, server)


def sign_in(page, name, password=PASSWORD):
    page.get_by_label("User name").fill(name)
    page.get_by_label("Password").fill(password)
    page.keyboard.press("Enter")


def signed_in(page, name, address="/"):
    page.goto(address)
    sign_in(page, name)
    expect(page.get_by_role("navigation", name="Main")).to_be_visible()
    return page
