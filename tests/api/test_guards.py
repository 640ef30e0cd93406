import json
import logging

import pytest
from fastapi.testclient import TestClient

from mudline.api import pages
from mudline.core.limits import MAX_FILE_BYTES, MAX_NESTING
from mudline.service.logs import JsonLines
from tests.support import inputs, wait_for
from tests.support.databases import TOKEN

ROOT = "http://localhost"

pytestmark = pytest.mark.parametrize("settings", ["sqlite"], indirect=True)


def test_the_link_trades_its_token_for_a_cookie(client):
    del client.headers["Authorization"]
    client.get(f"{ROOT}/?token=wröng", follow_redirects=False)
    assert client.get("/scenarios").status_code == 401

    response = client.get(f"{ROOT}/runs/1?token={TOKEN}&tab=2", follow_redirects=False)
    assert response.headers["Location"] == f"{ROOT}/runs/1?tab=2"
    assert {"HttpOnly", "SameSite=lax"} <= set(response.headers["Set-Cookie"].split("; "))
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


def test_deep_nesting_and_broken_text_are_refused_by_place(client):
    def post(**fields):
        body = json.dumps({"input": inputs.scenario(**fields)})
        answer = client.post("/runs", content=body, headers={"Content-Type": "application/json"})
        assert answer.status_code == 422
        return answer.json()["errors"][0]

    assert post(horizon="3 \ud800")["place"] == "input.horizon"
    assert post(site={"\0": 1})["place"] == "input.site"
    assert f"over {MAX_NESTING} deep" in post(site=json.loads("[" * 500 + "]" * 500))["message"]


@pytest.mark.parametrize(
    ("body", "told"),
    [
        (b'{"input": {"horizon": 1, "horizon": 2}}', "input.horizon: this is given twice"),
        (b'{"input": {"report_times": [1, NaN]}}', "input.report_times[1]: this is not a finite"),
        ('{"input": {"name": "Malkoç"}}'.encode("cp1254"), "not UTF-8"),
        (b"[" * 100_000, f"over {MAX_NESTING} deep"),
    ],
    ids=["repeated", "nan", "code page", "endless"],
)
def test_json_that_cannot_be_taken_at_its_word_is_refused(client, body, told):
    answer = client.post("/runs", content=body, headers={"Content-Type": "application/json"})
    assert (answer.status_code, told in answer.json()["detail"]) == (422, True)


def test_a_misspelt_parameter_is_not_ignored(client):
    for query, meant in (("unit=si", "units"), ("Units=si", "units"), ("projects=1", "project")):
        assert f"did you mean '{meant}'" in client.get(f"/runs?{query}").json()["detail"]
    assert client.get("/runs?units=si&_=1700000000").status_code == 200


def test_an_upload_sent_the_wrong_way_is_told_the_right_one(client):
    deck = inputs.DRUM_ISLAND_DECK
    for request in ({}, {"content": deck}, {"data": {"file": "a.dat"}}, {"files": {"deck": deck}}):
        assert "-F file=@" in client.post("/imports", **request).json()["detail"]
    project = client.post("/imports", files={"file": ("Harbor.mudline", b"PK")})
    assert "/projects/import" in project.json()["detail"]


def test_pasted_cells_may_be_as_long_as_a_file(client):
    text = "stress (psf),void ratio\n0,9\n20,6\n1000,3\n" + (" " * 1000 + "\n") * 1100
    assert client.post("/tables/curve", files={"text": (None, text)}).status_code == 200


def test_every_answer_has_the_security_headers(client):
    for url in (f"{ROOT}/", "/scenarios", "/nothing"):
        headers = client.get(url).headers
        assert headers["X-Content-Type-Options"] == "nosniff"
        assert "frame-ancestors 'self'" in headers["Content-Security-Policy"]
        assert "Strict-Transport-Security" not in headers
    assert client.get("/scenarios").headers["Cache-Control"] == "no-store"
    assert "Strict-Transport-Security" in client.get("https://localhost/health").headers


def test_an_unexpected_error_is_a_problem_whose_id_is_in_the_log(client, caplog, monkeypatch):
    monkeypatch.setattr("mudline.examples.list_examples", lambda: {}["secret"])
    browser = TestClient(client.app, ROOT, raise_server_exceptions=False, headers=client.headers)
    answer = browser.get("/api/v1/examples")
    assert (answer.json()["status"], "secret" in answer.text) == (500, False)
    (line,) = [record for record in caplog.records if record.name == "mudline.requests"]
    assert line.request == answer.headers["X-Request-Id"]


def test_a_request_is_logged_as_json_without_its_token(client, caplog):
    with caplog.at_level(logging.INFO, "mudline"):
        answer = client.get(f"/scenarios?token={TOKEN}")
    (line,) = [JsonLines().format(r) for r in caplog.records if r.name == "mudline.requests"]
    expected = {"path": "/api/v1/scenarios", "status": 200, "user": "laptop"}
    assert (
        json.loads(line).items() >= {**expected, "request": answer.headers["X-Request-Id"]}.items()
    )
    assert TOKEN not in line


def test_readiness_follows_the_queue_and_health_does_not(client, monkeypatch):
    def refuse(self, count):
        raise ConnectionError

    assert client.get("/ready").status_code == 200
    monkeypatch.setattr("tests.support.kinds.ListQueue.wake_workers", refuse)
    wait_for(lambda: client.get("/ready").status_code == 503)
    assert client.get("/health").status_code == client.get(f"{ROOT}/health").status_code == 200
