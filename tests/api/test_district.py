"""The district's figures, on rigid mud: a hectare with 4 m of room takes 30 m³ a day for 1,000."""

import io
from datetime import date, timedelta

import pytest
from python_calamine import CalamineWorkbook

from tests.sites import dredging, rigid
from tests.support import put
from tests.support.stored_surveys import add_level_survey

pytestmark = pytest.mark.parametrize("settings", ["sqlite"], indirect=True)

TODAY = date(2030, 10, 1)
DIKE = {"crest_elevation": 15, "ponding_depth": 0.4, "freeboard": 0.6}
SLOW = {"dredging": [dredging(volume=1000, every="1 yr")]}
"""It would take 30 years to fill."""


@pytest.fixture
def adopted(client, work):
    def adopted(name, scenario, units="si"):
        document = scenario.in_units(units).model_dump(mode="json")
        document["site"]["name"] = name
        stored = client.post("/scenarios", json=document).raise_for_status().json()
        client.put(f"/scenarios/{stored['id']}/adoption").raise_for_status()
        client.post(f"/scenarios/{stored['id']}/runs")
        work()
        return stored

    return adopted


def district(client, today=TODAY, **query):
    found = client.get("/district", params={"today": today, "units": "si", **query})
    reply = found.raise_for_status().json()
    return reply, {site["name"]: site for site in reply["sites"]}


def test_sites_in_mixed_units_dates_and_currencies_add_up(client, adopted):
    began = TODAY - timedelta(days=400)
    raised = DIKE | {"raises": [{"time": 800, "height": 1}, {"time": 2900, "height": 1}]}
    costs = {"placement": 5, "dike_raise": 10, "raise_mobilization": 1000}
    cell = {"dike": raised, "perimeter": 400}
    north = adopted("=North", rigid(cell, start_date=began, costs=costs), "us")
    euros = {"placement": 2, "currency": "EUR"}
    adopted("South", rigid(None, SLOW, start_date=date(2031, 10, 1), horizon="25 yr", costs=euros))
    example = client.post("/examples/drum-island").json()["scenario_id"]
    client.put(f"/scenarios/{example}/adoption")
    add_level_survey(client, north["links"]["site"])
    reply, sites = district(client)

    # With its first raise it holds 37,500 m³, of which 12,000 are in and take up 16,000.
    standing = sites["=North"]["standing"]
    assert standing["left"]["years"] == pytest.approx(850 / 365.25, abs=1e-3)
    assert (standing["air_space"], standing["volume_left"]) == pytest.approx((24_000, 25_500), 1e-4)
    assert standing["next_raise"]["on"] == str(began + timedelta(days=800))
    assert standing["next_raise"]["cost"] == pytest.approx(10 * 400 + 1000)
    assert sites["=North"]["last_survey"] and not sites["South"]["last_survey"]
    assert sites["South"]["standing"]["air_space"] == pytest.approx(40_000)
    assert reply["sheet"]["verdict"].startswith(
        "1 of the 2 sites has less than 20 years of capacity: =North is full in January 2033"
    )

    north_demand = 30 * (date(2050, 10, 1) - TODAY).days
    total = reply["in_20_years"]
    assert total["demand"] == pytest.approx(north_demand + 19_000)
    assert total["capacity"] == pytest.approx(25_500 + 30_000, rel=1e-4)
    assert total["shortfall"] == pytest.approx(north_demand - 25_500, rel=1e-4)
    first, second, *_, last = reply["fiscal_years"]
    assert (first["year"], last["year"], list(first["spending"])) == (2031, 2051, ["$"])
    assert second["spending"]["$"] == pytest.approx({"raises": 5000, "total": 5000 + 150 * 366})
    assert second["spending"]["EUR"]["total"] == pytest.approx(2000)
    assert [year["year"] for year in reply["fiscal_years"] if year["raises"]] == [2032]
    in_yards = district(client, units="us")[0]["in_20_years"]["demand"]
    assert in_yards == pytest.approx(total["demand"] / 0.9144**3)

    file = client.get("/district/workbook.xlsx", params={"today": TODAY, "units": "si"}).content
    rows = CalamineWorkbook.from_filelike(io.BytesIO(file)).get_sheet_by_name("Sites").to_python()
    lines = [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
    assert [line["Site"] for line in lines] == ["=North", "South"]
    assert lines[0]["Room left (m³)"] == pytest.approx(standing["air_space"])

    later = district(client, date(2040, 1, 1))
    assert "has been full since January 2033" in later[0]["sheet"]["verdict"]
    assert later[1]["=North"]["standing"]["left"]["years"] == 0


def test_a_site_passes_only_on_a_forecast_that_covers_the_20_years(client, adopted):
    ends = date(2050, 10, 1)
    adopted("Enough", rigid(None, SLOW, start_date=TODAY, horizon=ends))
    adopted("A day short", rigid(None, SLOW, start_date=TODAY, horizon=ends - timedelta(days=1)))
    adopted("Run out", rigid(None, SLOW, start_date=date(2000, 1, 1), horizon="21 yr"))
    adopted("No dates", rigid())
    adopted("No dike", rigid({"dike": None}, start_date=TODAY))
    one_lift = {"lifts": [{"time": 0, "thickness": 1}]}
    bare = {"cells": [{"floor_elevation": 10, "dike": DIKE}]}
    adopted("No area", rigid(None, one_lift, site=bare, start_date=TODAY, horizon=ends))
    reply, sites = district(client)
    assert {name: site["standing"]["why_unknown"] for name, site in sites.items()} == {
        "Enough": "",
        "A day short": "its forecast ends in Sep 2050",
        "Run out": "its forecast ended in Dec 2020",
        "No dates": "its plan has no start date",
        "No dike": "its plan has no dike",
        "No area": "",
    }
    assert sites["A day short"]["facts"][1]["value"] == "over 19.9"
    assert sites["No area"]["cautions"] == ["The plan places nothing after Oct 2030."]
    assert reply["in_20_years"]["capacity"] == pytest.approx(60_000, rel=1e-4)
    said = " ".join(reply["sheet"]["warnings"])
    assert "volumes leave out No area" in said and "No capacity is counted for No dike" in said
    assert client.get("/district?today=9999-01-01").status_code == 422


def test_overflow_counts_every_cell_and_a_plan_without_it_only_what_it_uses(client, adopted):
    cells = [{"name": n, "floor_elevation": 10, "area": 10_000, "dike": DIKE} for n in "AB"]
    for name, overflow in (("Shared", True), ("Stranded", False)):
        events = [dredging(volume=3000, duration=100, every=100, cell="A")]
        schedule = {"dredging": events, "overflow": overflow}
        adopted(name, rigid(None, schedule, site={"cells": cells}, start_date=TODAY, horizon=2100))
    reply, sites = district(client)
    # Overflow stops 0.01 ft short of the brim, which is 0.08% of each cell.
    assert sites["Shared"]["standing"]["volume_left"] == pytest.approx(60_000, rel=1e-3)
    assert sites["Stranded"]["standing"]["air_space"] == pytest.approx(80_000)
    assert reply["fiscal_years"][0]["balance"]["capacity"] == pytest.approx(90_000, rel=1e-3)


def test_the_range_the_sign_off_and_the_doubts_are_those_of_the_plan_as_adopted(
    client, adopted, work
):
    ranges = {"ranges": [{"parameter": "volume", "low": 0.8, "high": 1.25}]}
    stored = adopted("North", rigid(start_date=TODAY, uncertainty=ranges))
    url, site = f"/scenarios/{stored['id']}", district(client)[1]["North"]
    assert site["needs"] == "ensemble"
    run = site["adopted"]["forecast"]["id"]
    client.post(f"/runs/{run}/check", json={"name": "checker", "run_by": "engineer"})
    client.post(f"{url}/runs", json={"kind": "ensemble", "options": {"samples": 16}})
    client.post(f"{url}/runs")
    put(client, url, stored["document"] | {"horizon": 500})
    client.post(f"{url}/runs")
    work()
    site = district(client)[1]["North"]
    assert site["adopted"]["forecast"]["id"] == run
    assert site["cautions"][0].startswith("Edited since")
    days = [site["standing"][end]["years"] * 365.25 for end in ("left_p10", "left", "left_p90")]
    assert days == pytest.approx([800, 1000, 1250], rel=0.08)  # 16 samples place a P10 so closely

    file = client.get(f"/projects/{stored['project_id']}/export").content
    twin = client.post("/projects/import", files={"file": ("a.mudline", file)}).json()["id"]
    assert "More than one site is called North" in district(client)[0]["sheet"]["warnings"][-1]
    site = district(client, project=twin)[1]["North"]
    assert "imported" in site["cautions"][1] and site["standing"]["left_p10"] is None
    client.post(f"/runs/{site['adopted']['forecast']['id']}/repeat")
    work()
    assert len(district(client, project=twin)[1]["North"]["cautions"]) == 1
