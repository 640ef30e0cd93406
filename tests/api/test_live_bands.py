"""Bands for the plan page, against the ensemble that they stand for."""

import asyncio
import json
from types import SimpleNamespace

import numpy as np
import pytest

from mudline import Scenario
from mudline.api.newest_only import NewestOnly
from mudline.core.errors import Cancelled
from mudline.service.jobs import live_bands
from mudline.service.jobs.helpers import InThisProcess
from mudline.studies.ensemble.calculation import ensemble
from mudline.studies.ensemble.documents import EnsembleRequest
from tests.support import inputs

on_sqlite = pytest.mark.parametrize("settings", ["sqlite"], indirect=True)


def bands(client, scenario):
    answer = client.post("/preview/bands?units=si", json=scenario).raise_for_status()
    return [json.loads(line) for line in answer.text.splitlines()]


@on_sqlite
def test_bands_sharpen_into_the_ensembles_own(client, monkeypatch):
    monkeypatch.setattr(live_bands, "_threads", lambda: 3)
    monkeypatch.setattr(live_bands, "_ENOUGH_SECONDS", np.inf)
    lifts = [{"time": 100 * n, "thickness": 2} for n in range(4)]
    site = {"cells": [{"dike": {"crest_elevation": 9.5}}]}
    scenario = inputs.scenario(site=site, schedule={"lifts": lifts}, horizon=400)
    found = bands(client, scenario)
    assert [each["samples"] for each in found] == [8, 16, 32, 64, 128, 256]
    assert [each["is_last"] for each in found] == [False] * 5 + [True]

    request = EnsembleRequest(units="si", scenario=Scenario.parse(scenario), samples=32)
    expected, sent = ensemble(request), found[2]
    life = expected.service_life
    assert sent["service_life"] == life.model_dump() and sent["suggested"]
    assert life.p10 < life.p90 and sent["answer"]["value"] == f"{life.p10:g} to {life.p90:g} days"
    [band] = expected.cells
    for trace, levels in zip(sent["figure"]["plotly"]["data"], (band.p90, band.p10), strict=True):
        ends = [max(trace["y"]), trace["y"][-1]]
        assert ends == pytest.approx([levels.max(), levels[-1]], abs=1e-4)


@on_sqlite
def test_slow_samples_stop_early_and_the_1985_method_has_none(client, monkeypatch):
    monkeypatch.setattr(live_bands, "_ENOUGH_SECONDS", 0)
    [only] = bands(client, inputs.scenario())
    assert (only["samples"], only["is_last"], only["answer"]["label"]) == (8, True, "Final surface")
    assert bands(client, inputs.scenario(method="pcddf")) == []


def test_work_is_dropped_once_its_user_asks_again_or_leaves():
    background, gone = NewestOnly(InThisProcess(None)), set()

    def ask(user):
        async def is_disconnected():
            return user in gone

        state = SimpleNamespace(user=user)
        return background.steps_for(SimpleNamespace(state=state, is_disconnected=is_disconnected))

    async def edit():
        old, colleague, new = ask("planner"), ask("checker"), ask("planner")
        assert [await do(lambda: "done") for do in (colleague, new)] == ["done"] * 2
        gone.add("checker")
        for do in (old, colleague):
            with pytest.raises(Cancelled):
                await do(lambda: pytest.fail("outdated work was done"))

    asyncio.run(edit())
