import re
from uuid import uuid4

import pytest

from mudline.api import pages
from mudline.limits import MAX_FILE_BYTES
from tests.support import inputs
from tests.support.databases import TOKEN

ROOT = "http://localhost"

pytestmark = pytest.mark.parametrize("settings", ["sqlite"], indirect=True)


def test_every_route_but_health_needs_the_token(client):
    del client.headers["Authorization"]
    paths = client.get(f"{ROOT}/openapi.json").json()["paths"]
    assert paths.pop("/api/v1/health")
    assert client.get("/health").json()["status"] == "ok"
    assert client.get(f"{ROOT}/health").json()["status"] == "ok"
    for path, methods in paths.items():
        url = ROOT + re.sub(r"{\w+}", str(uuid4()), path)
        for method in methods:
            for headers in ({}, {"Authorization": "Bearer wrong"}):
                response = client.request(method, url, headers=headers)
                assert response.status_code == 401, (method, path)
                assert response.headers["Content-Type"] == "application/problem+json"


def test_operation_ids_are_unique(client):
    paths = client.app.openapi()["paths"]
    ids = [route["operationId"] for methods in paths.values() for route in methods.values()]
    assert len(ids) == len(set(ids))


def test_the_link_trades_its_token_for_a_cookie(client):
    del client.headers["Authorization"]
    client.get(f"{ROOT}/?token=wröng", follow_redirects=False)
    assert client.get("/scenarios").status_code == 401

    response = client.get(f"{ROOT}/runs/1?token={TOKEN}&tab=2", follow_redirects=False)
    assert response.headers["Location"] == f"{ROOT}/runs/1?tab=2"
    assert {"HttpOnly", "SameSite=strict"} <= set(response.headers["Set-Cookie"].split("; "))
    assert client.get("/scenarios").status_code == 200
    assert client.post("/scenarios", json=inputs.scenario()).status_code == 403
    from_page = {"X-Requested-With": "mudline"}
    assert client.post("/scenarios", json=inputs.scenario(), headers=from_page).status_code == 201


def test_only_loopback_host_names_are_answered(client):
    hosts = {"127.0.0.1:8000": 200, "[::1]:80": 200, "localhost.example": 400, "": 400}
    assert {h: client.get("/health", headers={"Host": h}).status_code for h in hosts} == hosts


def test_a_large_body_is_refused_with_or_without_a_length(client):
    large = b" " * (MAX_FILE_BYTES + 2**20)
    assert client.post("/imports", files={"file": ("a.dat", large)}).status_code == 413
    assert client.post("/scenarios", content=iter([large])).status_code == 413


def test_page_addresses_get_the_page_and_others_do_not(tmp_path, monkeypatch, request, settings):
    web = tmp_path / "web"
    (web / "assets").mkdir(parents=True)
    (web / "index.html").write_text("the page")
    (web / "assets" / "main.js").write_text("the script")
    monkeypatch.setattr(pages, "WEB", web)
    client = request.getfixturevalue("client")

    assert client.get(f"{ROOT}/").text == client.get(f"{ROOT}/scenarios/1").text == "the page"
    script = client.get(f"{ROOT}/assets/main.js")
    assert script.text == "the script"
    assert script.headers["Content-Type"].startswith("text/javascript")
    for path in ("/assets/gone.js", "/api/v1/nothing", "/%2e%2e/mudline.sqlite3"):
        assert client.get(ROOT + path).json()["status"] == 404
    assert client.patch("/scenarios").json()["status"] == 405
