"""Every route, tried by every kind of caller.

What a route should need is worked out here from its path and method, not read from its code. So a
new route is tried without being listed, and fails if it forgets its rule or has none.
"""

import re
from datetime import timedelta
from uuid import uuid4

import pytest
from fastapi.routing import iter_route_contexts

from mudline.api.app import PREFIX
from mudline.api.dependencies import Db
from tests.support import inputs
from tests.support.accounts import FROM_PAGE, PASSWORD
from tests.support.stored_surveys import add_level_survey

CALLERS = ["anonymous", "outsider", "viewer", "engineer", "owner", "admin"]
"""Each may do all that those before it may. The outsider owns another project."""

EXCEPTIONS = {
    "anonymous": {
        "get_health",
        "get_readiness",
        "get_me",
        "sign_in",
        *("begin_single_sign_on", "finish_single_sign_on"),
    },
    # These reach only what is the caller's own. Other tests show that.
    "outsider": {
        *("sign_out", "change_password", "list_tokens", "create_token", "revoke_token"),
        *("list_projects", "create_project", "import_project"),
    },
    "owner": {"approve_run"},
    "viewer": {"compare_scenarios"},
}
HIDDEN = "Nothing in your projects"


def uses_database(dependant):
    wanted = Db.__metadata__[0].dependency
    return any(d.call is wanted or uses_database(d) for d in dependant.dependencies)


def least_caller(route, method, parameters):
    for caller, names in EXCEPTIONS.items():
        if route.name in names:
            return caller
    path = route.path.removeprefix(PREFIX)
    if path.startswith(("/users", "/admin")):
        return "admin"
    if "{id}" in path or "project" in parameters:
        return (
            "viewer" if method == "GET" else "owner" if path.startswith("/projects") else "engineer"
        )
    assert not uses_database(route.dependant), f"{method} {path} has no access rule"
    return "outsider"


def route_table(app):
    routes = [r for r in iter_route_contexts(app.routes) if r.path.startswith(PREFIX)]
    others = {r.path for r in iter_route_contexts(app.routes)} - {r.path for r in routes}
    assert others == {"/openapi.json", "/health", "/ready"}
    for route in routes:
        for method in route.methods:
            operation = app.openapi()["paths"][route.path_format][method.lower()]
            parameters = [parameter["name"] for parameter in operation.get("parameters", [])]
            yield route, method, least_caller(route, method, parameters)


@pytest.fixture
def ids(client, office):
    normals = [{"month": month, "rainfall": 0.3, "evaporation": 0.4} for month in range(1, 13)]
    stored = client.post("/scenarios", json=inputs.scenario(climate={"normals": normals})).json()
    url, links = f"/scenarios/{stored['id']}", stored["links"]
    return {
        "surveys": add_level_survey(client, links["site"]),
        "projects": office.project,
        "scenarios": stored["id"],
        "materials": links["materials"][0],
        **{f"{kind}s": links[kind] for kind in ("site", "climate", "schedule")},
        "runs": client.post(f"{url}/runs").json()["id"],
        "batches": client.post(f"{url}/batches", json={"vary": {"horizon": [400]}}).json()["id"],
    }


def url_of(route, ids):
    path = route.path_format.removeprefix(PREFIX)
    if "{id}" in path:
        path = path.replace("{id}", ids[path.split("/")[1]])
    return re.sub(r"{\w+}", str(uuid4()), path)


@pytest.mark.parametrize("settings", ["postgresql"], indirect=True)
def test_every_route_as_every_caller(client, office, ids, toy_kind, monkeypatch):
    # On a slow machine, /ready would otherwise notice that the queued runs have no worker.
    monkeypatch.setattr("mudline.service.store.presence.ABSENT_AFTER", timedelta(days=1))
    del client.headers["Authorization"]
    bodies = {"compare_scenarios": {"scenario_ids": [ids["scenarios"]], "kind": "toys"}}
    wrong = []
    for route, method, least in route_table(client.app):
        for caller in CALLERS:
            answer = client.request(
                method,
                url_of(route, ids),
                params={"project": office.project},
                json=bodies.get(route.name),
                headers=getattr(office, caller, {}),
            )
            hidden = answer.status_code == 404 and HIDDEN in answer.text
            found = "hidden" if hidden else answer.status_code
            if CALLERS.index(caller) >= CALLERS.index(least):
                correct = found not in (401, 403, "hidden") and answer.status_code < 500
            elif caller == "outsider" and least != "admin":
                correct = hidden
            else:
                correct = found == (401 if caller == "anonymous" else 403)
            if not correct:
                wrong.append(f"{method} {route.path} as {caller}: {found}")
            if method == "DELETE" and route.path.endswith("{id}") and answer.is_success:
                client.post(
                    f"{url_of(route, ids)}/restore", headers=office.admin
                ).raise_for_status()
    assert not wrong


def test_no_list_shows_another_project(client, office, ids):
    seen = 0
    for route, method, _ in route_table(client.app):
        if method == "GET" and "{" not in route.path:
            theirs, ours = (
                client.get(url_of(route, ids), headers=headers).text
                for headers in (office.outsider, office.viewer)
            )
            assert not [id for id in ids.values() if id in theirs], route.path
            seen += any(id in ours for id in ids.values())
    assert seen >= len(ids)


@pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
def test_no_change_is_made_on_a_cookie_alone(client, office, ids):
    del client.headers["Authorization"]
    sign_in = {"name": "admin", "password": PASSWORD}
    client.post("/session", json=sign_in, headers=FROM_PAGE).raise_for_status()
    for route, method, _ in route_table(client.app):
        if method != "GET":
            answer = client.request(method, url_of(route, ids), json=sign_in)
            assert answer.status_code == 403, route.path
            assert "X-Requested-With" in answer.text


def test_ids_in_a_body_cannot_reach_another_project(client, office, ids, toy_kind):
    ours = client.get(f"/scenarios/{ids['scenarios']}").json()
    client.headers.update(office.outsider)
    theirs = client.post("/scenarios", json=inputs.scenario()).json()
    links = {**theirs["links"], "site": ours["links"]["site"]}
    composed = {"fields": {"units": "us", "horizon": 9}, "links": links}
    relinking = {"json": links, "headers": {"If-Match": "*"}}
    assert client.post("/scenarios/compose", json=composed).status_code == 422
    assert client.put(f"/scenarios/{theirs['id']}/links", **relinking).status_code == 422
    both = {"scenario_ids": [theirs["id"], ours["id"]], "kind": "toys"}
    assert client.post("/comparisons", json=both).status_code == 404
    assert client.post("/comparisons", json=both, headers=office.admin).status_code == 422
