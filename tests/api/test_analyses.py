import pytest

from tests.support import inputs


def test_an_analysis_is_filled_from_a_scenario_and_run(client, stored, work):
    given = client.get(f"/scenarios/{stored['id']}/analyses/hand_check?units=si").json()
    assert given["lifts"][0]["thickness"] == pytest.approx(4.8 * 0.3048, rel=1e-4)
    run = client.post("/runs", json={"kind": "hand_check", "input": given}).json()
    work()
    fill = client.get(f"/runs/{run['id']}/result").json()["fill"]
    verdict = client.get(f"/runs/{run['id']}/sheet?units=us").json()["verdict"]
    assert f"settle {fill['ultimate_settlement'] / 0.3048:.2f} ft in the end" in verdict


@pytest.mark.parametrize(
    ("path", "status", "remedy"),
    [
        ("forecast", 404, "hand_check"),
        ("foundation", 422, "no foundation layers"),
        ("trenches?cell=Elsewhere", 422, "use one of"),
    ],
)
def test_what_cannot_be_filled_in_is_explained(client, stored, path, status, remedy):
    response = client.get(f"/scenarios/{stored['id']}/analyses/{path}")
    assert response.status_code == status and remedy in response.text


def test_only_members_can_fill_a_form_from_a_scenario(client, office):
    stored = client.post(f"/scenarios?project={office.project}", json=inputs.scenario()).json()
    url = f"/scenarios/{stored['id']}/analyses/swelling"
    assert client.get(url, headers=office.viewer).status_code == 200
    assert client.get(url, headers=office.outsider).status_code in (403, 404)
    assert client.get(url, headers={"Authorization": ""}).status_code == 401
