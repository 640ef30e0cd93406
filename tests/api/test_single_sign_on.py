"""Single sign-on, against a provider that runs on this machine."""

from urllib.parse import parse_qsl, urlencode, urlsplit

import httpx2
import pytest
from oidc_provider_mock import run_server_in_thread
from pydantic import SecretStr

from mudline.core.errors import InputError
from mudline.service.settings import read_settings
from tests.support.accounts import FROM_PAGE, PASSWORD
from tests.support.servers import free_port

pytestmark = pytest.mark.filterwarnings("ignore:get_jwt_config")  # in the provider's own code

ANN = {"email": "Ann@port.example", "email_verified": True, "name": "Ann Çamur"}


@pytest.fixture(scope="module")
def provider():
    with (
        run_server_in_thread(require_nonce=True) as server,
        httpx2.Client(base_url=f"http://localhost:{server.server_port}", trust_env=False) as client,
    ):
        yield client


@pytest.fixture
def sign_on(client, office, settings, provider, monkeypatch):
    """Goes to the provider and back, and gives the page that it ends on and who is signed in."""
    monkeypatch.setenv("no_proxy", "localhost,127.0.0.1")
    settings.oidc_issuer, settings.oidc_client_id = str(provider.base_url).rstrip("/"), "mudline"
    settings.oidc_client_secret = SecretStr("for the tests")
    del client.headers["Authorization"]

    def go(subject, claims, then="/sites", form=(), **asked):
        client.cookies.clear()
        provider.put(f"/users/{subject}", json=claims).raise_for_status()
        away = client.get("/session/provider", params={"page": then}, follow_redirects=False)
        there = urlsplit(away.headers["Location"])
        query = dict(parse_qsl(there.query))
        assert query["code_challenge_method"] == "S256"
        url = f"{there.path}?{urlencode(query | asked)}"
        back = provider.post(url, data={"sub": subject, **dict(form)}).headers["Location"]
        page = client.get(back, follow_redirects=False).headers["Location"]
        return page, (client.get("/me").json()["user"] or {}).get("name")

    return go


def test_an_account_follows_its_subject_and_not_its_name(client, office, sign_on):
    refused, ann = ("/?refused=no_account", None), ("/sites", "ann@port.example")
    assert sign_on("1", ANN) == refused
    client.post("/users", json={"name": ann[1]}, headers=office.admin).raise_for_status()
    assert sign_on("1", ANN | {"email_verified": False}) == ("/?refused=no_name", None)
    assert sign_on("1", ANN) == ann
    assert sign_on("1", ANN | {"email": "married@port.example"}) == ann
    assert sign_on("2", ANN) == refused
    for is_active, outcome in ((False, refused), (True, ann)):
        client.patch(f"/users/{ann[1]}", json={"is_active": is_active}, headers=office.admin)
        assert sign_on("2" if is_active else "1", ANN) == outcome
    events = client.get("/admin/audit?topic=sign_in", headers=office.admin).json()["items"]
    assert [event["action"] for event in events].count("signed in") == 3
    assert "is disabled" in events[1]["detail"]


def test_newcomers_may_be_added_with_no_rights_and_no_password(client, settings, sign_on):
    settings.oidc_add_users = True
    assert sign_on("1", ANN, then="//elsewhere.example") == ("/", "ann@port.example")
    me = client.get("/me").json()["user"]
    assert (me["full_name"], me["is_admin"]) == ("Ann Çamur", False)
    assert client.get("/projects").json()["items"] == []
    empty = {"name": me["name"], "password": ""}
    assert client.post("/session", json=empty, headers=FROM_PAGE).status_code == 401


@pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
def test_only_the_answer_to_this_browsers_question_counts(client, settings, sign_on):
    settings.oidc_add_users = True
    assert sign_on("1", ANN, state="another") == ("/?refused=lapsed", None)
    assert sign_on("1", ANN, nonce="another") == ("/?refused=provider", None)
    assert sign_on("1", ANN, client_id="another") == ("/?refused=provider", None)
    page, user = sign_on("1", ANN, form={"action": "deny"})
    assert (page.startswith("/?refused="), user) == (True, None)
    settings.oidc_issuer += "/"  # not the issuer that signs the token
    assert sign_on("1", ANN) == ("/?refused=provider", None)
    settings.oidc_issuer = f"http://127.0.0.1:{free_port()}"
    down = client.get("/session/provider", follow_redirects=False)
    assert down.headers["Location"] == "/?refused=provider"


def test_passwords_can_be_switched_off(client, office, settings, sign_on):
    settings.passwords, settings.oidc_name_claim = False, "preferred_username"
    right = {"name": "viewer", "password": PASSWORD}
    assert client.post("/session", json=right, headers=FROM_PAGE).status_code == 403
    assert sign_on("3", {"preferred_username": "viewer"}) == ("/sites", "viewer")
    change = {"current_password": PASSWORD, "new_password": PASSWORD * 2}
    assert client.post("/me/password", json=change, headers=FROM_PAGE).status_code == 403
    assert client.get("/projects", headers=office.engineer).status_code == 200


@pytest.mark.parametrize(
    ("variable", "value", "named"),
    [
        ("PASSWORDS", "false", "OIDC_ISSUER"),
        ("OIDC_ISSUER", "https://login.example", "OIDC_CLIENT_ID"),
        ("OIDC_ISSUER", "http://login.example", "OIDC_ISSUER"),
    ],
)
def test_settings_that_cannot_work_are_named(monkeypatch, variable, value, named):
    monkeypatch.setenv(f"MUDLINE_{variable}", value)
    with pytest.raises(InputError, match=f"MUDLINE_{named}"):
        read_settings()
