"""What is refused before a body is read, and how much and how often a caller may send."""

import asyncio
import json
from types import SimpleNamespace

import pytest
from fastapi.routing import iter_route_contexts

from mudline.api import admission, turnstile
from mudline.core import limits
from tests.support import inputs
from tests.support.accounts import FROM_PAGE

pytestmark = pytest.mark.parametrize("settings", ["sqlite"], indirect=True)

JSON = {"Content-Type": "application/json"}


def post_unread(client, method, path, size, headers):
    """The status of a request whose body must not be asked for."""
    sent = []

    async def receive():
        sent.append({"status": "its body was read"})
        return {"type": "http.disconnect"}

    async def send(message):
        sent.append(message)

    headers = {"Host": "localhost", "Content-Length": str(size), **JSON, **headers}
    scope = {"type": "http", "method": method, "scheme": "http", "path": path, "query_string": b""}
    scope["headers"] = [(name.lower().encode(), text.encode()) for name, text in headers.items()]
    client.portal.call(client.app, scope, receive, send)
    return sent[0]["status"]


def test_no_route_reads_a_strangers_body(client, office):
    for route in iter_route_contexts(client.app.routes):
        for method in route.methods - {"GET", "HEAD"}:
            status = post_unread(client, method, route.path_format, 19 * 2**20, FROM_PAGE)
            assert status == (413 if route.name == "sign_in" else 401), route.path


def test_each_route_has_the_limit_of_its_job(client, office):
    sizes = {
        "/projects": limits.MAX_PLAIN_BODY_BYTES,
        "/scenarios": limits.MAX_FILE_BYTES,
        "/sites": limits.MAX_FILE_BYTES,
        "/preview": limits.MAX_FILE_BYTES,
    }
    for path, size in sizes.items():
        assert post_unread(client, "POST", f"/api/v1{path}", size + 1, office.engineer) == 413
        assert client.post(path, content=b" " * (size - 2) + b"{}", headers=JSON).status_code == 422


def test_only_a_file_that_fits_on_disk_may_be_huge(client, office, monkeypatch):
    def status(size, content_type):
        headers = {**office.engineer, "Content-Type": content_type}
        return post_unread(client, "POST", "/api/v1/projects/import", size, headers)

    form = "multipart/form-data; boundary=x"
    monkeypatch.setattr(admission, "disk_usage", lambda _: SimpleNamespace(free=2**33))
    assert status(2**31, form) == "its body was read"
    assert status(2**31, "application/json") == status(2**33, form) == 413


def test_a_body_of_countless_small_values_is_refused_unparsed(client):
    body = b"[" + b"[]," * limits.MAX_JSON_VALUES + b"this is not JSON"
    answer = client.post("/scenarios", content=body, headers=JSON)
    assert (answer.status_code, "values" in answer.text) == (413, True)


def test_heavy_work_and_large_bodies_go_to_a_helper(client, monkeypatch):
    def status_and_handovers(method, url, body=None, padding=0):
        handed.clear()
        content = body and json.dumps(body) + " " * padding
        return client.request(method, url, content=content, headers=JSON).status_code, len(handed)

    handed, do = [], client.app.state.helpers.do
    monkeypatch.setattr(client.app.state.helpers, "do", lambda *a: handed.append(a) or do(*a))
    sound, large = inputs.scenario(), limits.MAX_PLAIN_BODY_BYTES
    assert status_and_handovers("POST", "/scenarios", sound | {"hue": 1}, large) == (422, 1)
    assert status_and_handovers("POST", "/scenarios", sound, large) == (201, 1)
    assert status_and_handovers("POST", "/runs", {"input": sound}) == (202, 0)
    assert status_and_handovers("POST", "/runs", {"input": sound}, large) == (202, 2)
    url = f"/runs/{client.get('/runs').json()['items'][0]['id']}"
    for file in ("result", "sheet", "series.csv", "report.html", "workbook.xlsx"):
        assert status_and_handovers("GET", f"{url}/{file}") == (409, 1)


def test_a_rate_limit_stops_one_caller_and_nobody_else(client, office, settings, monkeypatch):
    class StoppedClock:
        monotonic = staticmethod(lambda: 0.0)

    monkeypatch.setattr(admission, "time", StoppedClock)
    monkeypatch.setattr(admission, "MAX_ANONYMOUS_PER_MINUTE", 2)
    client.app.state.gate, settings.requests_per_minute = admission.Gate(), 3
    answers = [client.get("/runs") for _ in range(4)]
    assert [answer.status_code for answer in answers] == [200, 200, 200, 429]
    assert answers[-1].headers["Retry-After"] == "20"
    stranger = {"Authorization": "Bearer wrong"}
    assert [client.get("/runs", headers=stranger).status_code for _ in range(3)] == [401, 401, 429]
    assert client.get("/health", headers=stranger).status_code == 200
    assert client.get("/runs", headers=office.viewer).status_code == 200


def test_users_take_turns_at_the_turnstile(settings, monkeypatch):
    async def pass_all(users):
        gate, order = turnstile.Turnstile(1), []

        async def enter(user):
            async with gate.turn(user):
                await asyncio.sleep(0)
                order.append(user)

        await asyncio.gather(*map(enter, users))
        return "".join(order)

    monkeypatch.setattr(turnstile, "_TURN_SECONDS", 3600)
    assert asyncio.run(pass_all("aaaabb")) == "ababaa"
