from datetime import timedelta

import pytest
from sqlalchemy import select, update

from mudline.service.store import sign_in as throttle
from mudline.service.store.tables import Credential, PasswordAttempt, User, now
from tests.support import inputs
from tests.support.accounts import FROM_PAGE, PASSWORD, add_user


@pytest.fixture
def browser(client, office):
    del client.headers["Authorization"]
    client.headers.update(FROM_PAGE)
    return client


def sign_in(browser, name="engineer", password=PASSWORD):
    return browser.post("/session", json={"name": name, "password": password})


def who(client, **request):
    user = client.get("/me", **request).json()["user"]
    return user and user["name"]


def test_the_first_account_ends_laptop_mode_and_inherits_the_work(client, database, stored):
    assert client.get("/me").json()["laptop"]
    assert client.post("/users", json={"name": "a", "password": PASSWORD}).status_code == 409
    admin = add_user(database, "admin", is_admin=True)
    assert client.get("/scenarios").status_code == 401
    me = client.get("/me", headers={**admin, "Host": "mudline.example"}).json()
    assert (me["laptop"], me["user"]["default_project_id"]) == (False, stored["project_id"])


def test_signing_in_and_out(browser, database):
    assert who(browser) is None
    refusals = [sign_in(browser, password="wrong"), sign_in(browser, name="nobody")]
    assert {(answer.status_code, answer.text) for answer in refusals} == {(401, refusals[0].text)}

    answer = sign_in(browser, name=" Engineer ")
    assert {"HttpOnly", "SameSite=lax"} <= set(answer.headers["Set-Cookie"].split("; "))
    assert who(browser) == "engineer"
    ((cookie, secret),) = browser.cookies.items()
    assert who(browser, headers={"Authorization": f"Bearer {secret}"}) is None
    with database.reading() as session:
        assert secret not in session.scalars(select(Credential.secret_hash)).all()
        assert session.scalar(select(User.password_hash)).startswith("$argon2id$")

    assert browser.delete("/session").status_code == 204
    assert who(browser, headers={"Cookie": f"{cookie}={secret}"}) is None


def test_sessions_and_tokens_expire(browser, database, office):
    answer = browser.post(
        "https://localhost/api/v1/session", json={"name": "owner", "password": PASSWORD}
    )
    assert "Secure" in answer.headers["Set-Cookie"]
    sign_in(browser)
    assert (who(browser), who(browser, headers=office.viewer)) == ("engineer", "viewer")
    with database.writing() as session:
        session.execute(update(Credential).values(expires_at=now() - timedelta(seconds=1)))
    assert who(browser) is who(browser, headers=office.viewer) is None


def test_guessing_is_throttled_for_a_while(browser, database, monkeypatch):
    monkeypatch.setattr(throttle, "TRIES", 2)
    monkeypatch.setattr(throttle, "WIDER_TRIES", 3)
    assert [sign_in(browser, password="guess").status_code for _ in range(3)] == [401, 401, 429]
    refusal = sign_in(browser)
    assert refusal.status_code == 429
    assert 0 < int(refusal.headers["Retry-After"]) <= 900
    assert throttle.check_password(database, "engineer", PASSWORD, "another desk")
    assert [sign_in(browser, name, "guess").status_code for name in ("a", "b")] == [401, 429]
    with database.writing() as session:
        session.execute(update(PasswordAttempt).values(made_at=now() - throttle.WINDOW))
    assert sign_in(browser).status_code == 200


def test_a_new_password_signs_other_browsers_out(browser, office):
    def change(current, new):
        return browser.post("/me/password", json={"current_password": current, "new_password": new})

    sign_in(browser)
    ((cookie, earlier),) = browser.cookies.items()
    assert change("wrong", "a long new password").json()["errors"][0]["place"] == "current_password"
    assert change(PASSWORD, "short").json()["errors"][0]["place"] == "new_password"
    assert change(PASSWORD, "çamur ve kum ve kil").status_code == 204
    assert who(browser) == who(browser, headers=office.engineer) == "engineer"
    assert who(browser, headers={"Cookie": f"{cookie}={earlier}"}) is None
    assert sign_in(browser).status_code == 401
    assert sign_in(browser, password="c\N{COMBINING CEDILLA}amur ve kum ve kil").status_code == 200


def test_a_token_is_shown_once_and_revoked_only_by_its_user(browser, office):
    sign_in(browser)
    made = browser.post("/tokens", json={"name": "Nightly", "days": 30}).json()
    bearer, url = {"Authorization": f"Bearer {made['token']}"}, f"/tokens/{made['id']}"
    assert who(browser, headers=bearer) == "engineer"
    assert made["id"] in browser.get("/tokens").text
    assert made["token"] not in browser.get("/tokens").text
    assert made["id"] not in browser.get("/tokens", headers=office.admin).text
    assert browser.post("/tokens", json={"name": "More"}, headers=bearer).status_code == 403
    assert browser.delete(url, headers=office.viewer).status_code == 404
    assert browser.delete(url).status_code == 204
    assert who(browser, headers=bearer) is None


def test_an_administrator_manages_users(client, office):
    client.headers.update({**office.admin, **FROM_PAGE})
    new = {"name": "Pat@Example.org", "password": PASSWORD}
    assert client.post("/users", json=new).json()["name"] == "pat@example.org"
    assert client.post("/users", json=new).status_code == 409
    for name in ("two words", "laptop"):
        assert client.post("/users", json={**new, "name": name}).status_code == 422
    assert "password" not in client.get("/users").text

    assert client.patch("/users/admin", json={"is_admin": False}).status_code == 409
    assert not client.patch("/users/viewer", json={"is_active": False}).json()["is_active"]
    assert sign_in(client, "viewer").status_code == 401
    client.patch("/users/viewer", json={"is_active": True, "password": "another long password"})
    assert who(client, headers=office.viewer) is None
    assert sign_in(client, "viewer", "another long password").status_code == 200


def test_owners_manage_members_and_one_must_stay(client, office):
    members = f"/projects/{office.project}/members"
    client.headers.update(office.owner)
    assert client.put(f"{members}/owner", json={"role": "viewer"}).status_code == 409
    assert client.delete(f"{members}/owner").status_code == 409
    assert client.put(f"{members}/nobody", json={"role": "viewer"}).status_code == 404
    client.put(f"{members}/engineer", json={"role": "owner"})
    assert client.delete(f"{members}/owner").status_code == 204
    assert client.get(members).status_code == 404
    left = client.get(members, headers=office.viewer).json()
    assert {m["name"]: m["role"] for m in left} == {"engineer": "owner", "viewer": "viewer"}


def test_work_goes_to_the_only_project_or_else_the_callers_own(client, office, database):
    def upload(headers):
        answer = client.post("/imports", files={"file": inputs.DRUM_ISLAND_DECK}, headers=headers)
        url = f"/scenarios/{answer.json()['scenario_id']}"
        assert client.post(f"{url}/runs", headers=headers).status_code == 202
        return client.get(url, headers=headers).json()["project_id"]

    assert upload(office.engineer) == office.project
    assert (
        client.post("/scenarios", json=inputs.scenario(), headers=office.viewer).status_code == 403
    )
    newcomer = add_user(database, "newcomer")
    own = upload(newcomer)
    url = f"/projects/{office.project}/members/newcomer"
    client.put(url, json={"role": "engineer"}, headers=office.owner)
    assert upload(newcomer) == own != office.project


def test_a_project_is_renamed_deleted_and_restored(client, office, stored):
    client.headers.update(office.owner)
    url, first = f"/projects/{office.project}", {"If-Match": '"1"'}
    assert client.put(url, json={"name": "Port"}, headers=first).headers["ETag"] == '"2"'
    assert client.put(url, json={"name": "Dock"}, headers=first).status_code == 412
    assert client.delete(url).status_code == 204
    assert client.get(f"/scenarios/{stored['id']}").status_code == 404
    assert client.get("/projects").json()["total"] == client.get("/scenarios").json()["total"] == 0
    assert client.get("/projects?deleted=true").json()["items"][0]["name"] == "Port"
    client.post(f"{url}/restore")
    assert client.get(f"/scenarios/{stored['id']}").json() == stored
