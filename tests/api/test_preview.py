import pytest

from tests.support import inputs, wait_for
from tests.support.servers import FIRST_RUN_SECONDS, finished_run


def test_a_preview_gives_what_a_run_gives_and_saves_nothing(live_server):
    site = {"cells": [{"dike": {"crest_elevation": 20}}]}
    scenario = inputs.scenario(site=site)
    with live_server.client() as client:

        def ask(query):
            answer = client.post(f"/preview?{query}", json=scenario)
            return None if answer.status_code == 503 else answer.raise_for_status().json()

        before = client.get("/runs").json()["total"]
        whole = wait_for(lambda: ask("units=si"), FIRST_RUN_SECONDS)
        assert [f["key"] for f in ask("figures=elevation")["sheet"]["figures"]] == ["elevation"]
        assert ask("figures=")["sheet"]["figures"] == []
        [every], [few] = (a["capacity"]["cells"] for a in (whole, ask("units=si&rows=false")))
        assert few["headroom"] == [every["headroom"][0], every["headroom"][-1]]
        assert client.get("/runs").json()["total"] == before

        run = finished_run(client, client.post("/runs", json={"input": scenario}).json()["id"])
        saved = client.get(f"/runs/{run['id']}/sheet?units=si").json()
        # Only a saved run ranks its assumptions.
        ranked, listed = (sheet["tables"].pop()["rows"] for sheet in (saved, whole["sheet"]))
        assert {row[0] for row in ranked} == {row[0] for row in listed}
        saved["facts"] = [f for f in saved["facts"] if f["label"] != "Most critical assumption"]
        assert whole["sheet"] == saved
        assert whole["capacity"]["cells"][0]["crest_elevation"][0] == pytest.approx(20 * 0.3048)
