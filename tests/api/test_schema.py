"""The OpenAPI document, and Schemathesis let loose on it."""

import os

import pytest
import requests
import schemathesis
from hypothesis import HealthCheck, Phase, given, seed
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st
from schemathesis import GenerationMode

from mudline.api.app import PREFIX
from tests.support import inputs
from tests.support.stored_surveys import add_level_survey

EXAMPLES = int(os.environ.get("MUDLINE_TEST_FUZZ_EXAMPLES", 4))
"""For each operation, valid and invalid together. Raise it for a longer hunt."""
NEEDS_A_PROCESS = "/preview"  # its body is that of /scenarios/convert, which is tried

pytestmark = pytest.mark.parametrize("settings", ["postgresql"], indirect=True)


def operations(client):
    for path, methods in client.app.openapi()["paths"].items():
        for method, operation in methods.items():
            yield path, method, operation


def test_operations_are_named_and_described_and_their_examples_are_accepted(client, stored):
    names = [operation["operationId"] for *_, operation in operations(client)]
    assert len(names) == len(set(names))
    tried = 0
    for path, method, operation in operations(client):
        assert operation.get("description"), path
        body = operation.get("requestBody", {}).get("content", {}).get("application/json", {})
        if method == "post" and "{" not in path and not path.startswith(PREFIX + NEEDS_A_PROCESS):
            for example in body.get("schema", {}).get("examples", []):
                client.post(path.removeprefix(PREFIX), json=example).raise_for_status()
                tried += 1
    assert tried >= 6


def test_schemathesis_finds_no_server_error(client, office, work):
    client.headers.update({**office.admin, "X-Requested-With": "mudline"})
    normals = [{"month": month, "rainfall": 0.3, "evaporation": 0.4} for month in range(1, 13)]
    stored = client.post("/scenarios", json=inputs.scenario(climate={"normals": normals})).json()
    url, links = f"/scenarios/{stored['id']}", stored["links"]
    # Real ids, so that requests get past the access rules.
    ids = {
        "projects": stored["project_id"],
        "surveys": add_level_survey(client, stored["links"]["site"]),
        "scenarios": stored["id"],
        "materials": links["materials"][0],
        **{f"{kind}s": links[kind] for kind in ("site", "climate", "schedule")},
        "runs": client.post(f"{url}/runs").json()["id"],
        "batches": client.post(f"{url}/batches", json={"vary": {"horizon": [400]}}).json()["id"],
    }
    work()
    schema = schemathesis.openapi.from_dict(client.app.openapi())
    failures, statuses = [], set()

    def send(case):
        if "{id}" in case.path:
            case.path_parameters["id"] = ids[case.path.removeprefix(PREFIX).split("/")[1]]
        case.headers.pop("Authorization", None)
        case.headers["If-Match"] = "*"
        if isinstance(case.query, dict):
            case.query.pop("wait", None)
            case.query.pop("project", None)
        sent = requests.Request(**case.as_transport_kwargs(base_url="http://localhost")).prepare()
        try:
            status = client.request(
                sent.method, sent.url, content=sent.body, headers=dict(sent.headers)
            ).status_code
        except Exception as error:
            status = 500
            failures.append(f"{case.method} {sent.url} {sent.body!r:.500}: {error!r:.300}")
        statuses.add(status)

    for path, method, _ in sorted(
        operations(client), key=lambda o: (o[1] == "delete", "/projects" in o[0])
    ):
        if not path.startswith(PREFIX + NEEDS_A_PROCESS):
            modes = [schema[path][method].as_strategy(generation_mode=m) for m in GenerationMode]
            fuzz = given(case=st.one_of(modes))(send)
            hypothesis_settings(
                max_examples=EXAMPLES,
                deadline=None,
                database=None,
                phases=[Phase.generate],
                suppress_health_check=list(HealthCheck),
            )(seed(5)(fuzz))()
    assert not failures, "\n".join(failures)
    assert statuses >= {200, 201, 202, 204, 422}
    assert max(statuses) < 500
