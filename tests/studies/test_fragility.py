"""Each warning's size is checked against the forecast that its remedy gives."""

import re

import pytest
from typer.testing import CliRunner

from mudline import forecast
from mudline.cli.main import app
from mudline.forecasting import forecast as converged
from mudline.forecasting.capacity import BRIM
from mudline.presentation.history_figures import settlement_figure
from mudline.verification.outside_water import marsh_site
from tests.engine.sites import MUD, STIFF_MUD, climate, lift, scenario
from tests.engine.test_outside_water import CASES, DRAINED, case


def said(result, words):
    """The lengths in the one warning with these words, or None."""
    found = [text for text in result.warnings if words in text]
    assert len(found) <= 1
    return [float(n) for n in re.findall(r"(\d+\.\d+) (?:ft|m)\b", found[0])] if found else None


def with_cell(site, **changes):
    return site.but(site=site.site.but(cells=[site.site.cells[0].but(**changes)]))


def test_creep_with_no_load_is_told_apart_from_the_fills_settlement():
    site = case("creep-no-load")
    bare = forecast(site)
    settled = bare.cell().series.foundation_settlement[-1]
    assert said(bare, "with no load") == pytest.approx([settled, settled, 0], abs=0.006)

    load = [{"time": 0, "load": 800}]
    loaded = forecast(site.but(schedule=site.schedule.but(surcharges=load)))
    total = loaded.cell().series.foundation_settlement[-1]
    assert said(loaded, "no load") == pytest.approx([settled, total, total - settled], abs=0.01)
    bands = {t["name"]: t for t in settlement_figure(loaded, loaded.cell()).plotly["data"]}
    assert bands["Creep with no load"]["y"][-1] == pytest.approx(settled, abs=0.01)
    assert bands["Foundation"]["y"][-1] == pytest.approx(total, abs=0.01)


def test_with_a_history_the_creep_counts_from_the_first_filling():
    site = marsh_site(DRAINED, lifts=[]).but(horizon="30 yr")
    site = site.but(materials=[site.materials[0], *case("creep-no-load").materials])
    history = {"since": -20 * 365.25, "surface_elevation": 8}
    creep = forecast(with_cell(site, history=history)).cell().creep_without_load
    alone = forecast(case("creep-no-load")).cell().series.at([20 * 365.25, 50 * 365.25])
    assert creep[[0, -1]] == pytest.approx(alone.foundation_settlement, rel=0.02)


@pytest.mark.parametrize("format", ["table", "json", "csv"])
def test_the_command_warns_once_in_every_format(format):
    result = CliRunner().invoke(app, ["run", str(CASES / "creep-no-load.json"), "--format", format])
    printed = result.stdout if format == "json" else result.output
    assert printed.count("The foundation creeps 1.23 ft") == 1


def test_old_ground_does_not_creep():
    old = [{"material": "Clay", "thickness": 35, "preconsolidation_stress": 3000}]
    result = forecast(with_cell(case("creep-no-load"), foundation=old))
    assert said(result, "no load") is result.cell().creep_without_load is None


def test_a_foundation_that_cannot_drain_says_what_it_would_settle():
    sealed, drained = (forecast(marsh_site(base).but(horizon="20 yr")) for base in ({}, DRAINED))
    ends = [each.cell().series.foundation_settlement[-1] for each in (sealed, drained)]
    assert said(sealed, "hardly drain") == pytest.approx(ends, abs=0.006)
    assert said(drained, "hardly drain") is None


def dried(*surcharges, lifts=()):
    plan = {"lifts": [lift(2.1), *lifts], "surcharges": list(surcharges)}
    drying = {"delay": 0, "month_length": 30}
    weather = {"climate": climate(0.08)}
    return forecast(scenario([STIFF_MUD], 180, document=weather, drying=drying, **plan))


def test_a_surcharge_that_stops_the_drying_says_how_much_is_lost():
    # Each open month takes 0.04 m.
    load = {"time": 60, "load": 0.01}
    assert said(dried(load), "stops the drying") == [0.16]
    assert said(dried(load, {"time": 90, "load": -0.01}), "stops the drying") == [0.04]
    assert said(dried(load, lifts=[lift(1, 120)]), "stops the drying") == [0.08]
    assert said(dried(load | {"time": 179}), "stops the drying") is None


def test_a_near_miss_is_named_with_the_life_that_it_decides():
    site = case("near-miss")
    # It is a near miss as one column. Its slopes, run in plan, take it clear of the brim.
    site = site.but(site=site.site.but(cells=[site.site.cells[0].but(side_slope=0)]))
    draft, standard = forecast(site.but(accuracy="draft")), forecast(site)
    assert abs(draft.capacity.full_at - standard.capacity.full_at) > 1000
    margin, error = said(draft, "near miss")
    assert margin < error
    assert standard.refinement > 1  # unrefined, it too has the longer life
    fine = converged.forecast(site, profiles=False, refinement=6)
    assert standard.capacity.full_at == pytest.approx(fine.capacity.full_at, abs=1)
    assert f"would be {fine.capacity.full_at / 365.25:.1f} years" in " ".join(draft.warnings)


@pytest.mark.parametrize("estimate_error", [False, True])
@pytest.mark.parametrize(
    ("room", "words"), [(1e-5, "fits by"), (-1e-5, "fails to fit by"), (0.3, None), (-0.3, None)]
)
def test_only_a_filling_inside_the_runs_own_error_is_a_near_miss(room, words, estimate_error):
    plan = {"lifts": [lift(2, day) for day in (0, 9000, 18000)]}
    site = scenario([MUD], 20_000, document={"estimate_error": estimate_error}, **plan)
    peak = forecast(site).cell().series.at(9000, after=True).surface_elevation[0]
    dike = {"crest_elevation": peak + room, "ponding_depth": 0, "freeboard": 0}
    misses = [w for w in forecast(with_cell(site, dike=dike)).warnings if "near miss" in w]
    assert [words in text and "day 9,000" in text for text in misses] == [True] * bool(words)


@pytest.mark.parametrize(
    ("room", "words"), [(1e-5, "higher"), (-1e-5, "lower"), (0.3, None), (-0.3, None)]
)
def test_with_overflow_a_near_miss_is_that_of_the_last_cell_with_room(room, words):
    lifts = [lift(2, day) for day in (0, 9000, 18000)]
    peak = forecast(scenario([MUD], 20_000, lifts=lifts)).cell().series.at(9000, after=True)

    def result(room):
        dike = {"ponding_depth": 0, "freeboard": 0}
        crests = {"Open": peak.surface_elevation[0] + room - BRIM, "Shallow": 0.01}
        cells = [
            {"name": name, "area": 10, "dike": dike | {"crest_elevation": crest}}
            for name, crest in crests.items()
        ]
        plan = {"lifts": [each | {"cell": "Open"} for each in lifts], "overflow": True}
        return forecast(scenario([MUD], 20_000, site={"cells": cells}, **plan))

    misses = [text for text in result(room).warnings if "near miss" in text]
    assert len(misses) == bool(words)
    if words:
        tipped = result(-room).capacity.full_at
        assert f"stood {words}" in misses[0]
        assert f"would be {tipped / 365.25:.1f} years" in misses[0]


def test_a_site_where_none_can_apply_is_solved_once(monkeypatch):
    solved, solve = [], converged.forecast
    monkeypatch.setattr(converged, "forecast", lambda *a, **k: solved.append(1) or solve(*a, **k))
    forecast(case("buoyancy-drained"))
    assert len(solved) == 1


def test_an_artesian_head_is_measured_from_the_surface():
    site = scenario([STIFF_MUD], 9, cell={"base": DRAINED | {"head_elevation": 5}}, lifts=[lift(2)])
    assert said(forecast(site), "seeps upward") == [3]
