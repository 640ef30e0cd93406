import re
from html import escape

import pytest

from mudline.core.fingerprint import fingerprint
from tests.support import put, reported


def test_a_finished_run_has_a_report_a_brief_and_a_workbook(client, work):
    given = reported.site()
    body = {"kind": "forecast", "input": given.model_dump(mode="json")}
    url = f"/runs/{client.post('/runs', json=body).json()['id']}"
    assert client.get(f"{url}/report.html").status_code == 409
    assert client.get(f"{url}/workbook.xlsx").status_code == 409
    work()
    saved = client.get(f"{url}/report.html?units=si&save=true")
    assert saved.headers["Content-Disposition"].endswith('"a1-script-b-y-x-report.html"')
    words = reported.text(saved.text)
    assert "Floor elevation 3.048 m" in words and fingerprint(given) in words
    assert "Inputs" not in reported.text(client.get(f"{url}/report.html?layout=brief").text)
    assert client.get(f"{url}/report.html?layout=long").status_code == 422
    assert (
        "Fill height (ft)"
        in reported.sheets(client.get(f"{url}/workbook.xlsx").content)["Series"][0]
    )


def test_a_forecasts_report_takes_in_the_ensemble_of_the_same_input_only(client, work):
    def run(**body):
        id = client.post(f"{url}/runs", json=body or None).json()["id"]
        work()
        return id

    def words(id):
        return reported.text(client.get(f"/runs/{id}/report.html").text)

    document = reported.site().model_dump(mode="json")
    url = f"/scenarios/{client.post('/scenarios', json=document).json()['id']}"
    forecast, ensemble = run(), run(kind="ensemble", options={"samples": 8})
    put(client, url, json=document | {"horizon": 400})
    assert ensemble in words(forecast)
    assert ensemble not in words(run())


@pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
def test_a_part_is_run_on_the_forecasts_own_input_and_for_each_dike(client, work):
    def states():
        return {part["name"]: part["state"] for part in client.get(f"{url}/parts").json()}

    document = reported.site().model_dump(mode="json")
    cells = document["site"]["cells"]
    cells.append(cells[0] | {"name": "East"})
    document["site"]["readings"], document["schedule"]["dredging"][0]["cell"] = [], "East"
    scenario = f"/scenarios/{client.post('/scenarios', json=document).json()['id']}"
    url = f"/runs/{client.post(f'{scenario}/runs').json()['id']}"
    work()
    put(client, scenario, json=document | {"horizon": 400})
    assert client.get(f"{url}/report.html?parts=raises").status_code == 409
    assert "choose from" in client.get(f"{url}/report.html?parts=everything").json()["detail"]
    for name in ("raises", "stability", "stability"):
        client.post(f"{url}/parts/{name}").raise_for_status()
    assert (states()["stability"], states()["map"]) == ("running", "not_run")
    work()
    assert client.get(f"{scenario}/runs?kind=stability").json()["total"] == 2
    assert states()["stability"] == states()["raises"] == "ready"
    report = client.get(f"{url}/report.html?parts=raises&parts=stability").text
    assert re.findall("<h2[^>]*>(.*?)</h2>", reported.body(report))[:5] == [
        "Inputs",
        "Method",
        "Dike raises",
        f"Dike stability: {escape(reported.NASTY)}",
        "Dike stability: East",
    ]
