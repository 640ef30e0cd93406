"""Searches that aim at a confidence, and comparisons with bands."""

import json

import numpy as np
import plotly.graph_objects as go
import pytest

import mudline
from mudline.core.errors import Cancelled, ConvergenceError, InputError
from mudline.core.progress import silent
from mudline.studies.common.search.base import Search
from mudline.studies.common.search.threshold import Threshold
from mudline.studies.common.uncertainty import confidence
from mudline.studies.common.uncertainty.confidence import judge_for
from mudline.studies.kinds import kind_named
from mudline.studies.study_input import study_input
from tests.sites import cell, muddy
from tests.support.uncertain import diked, ranges

RANGES = ranges(permeability=3, compressibility=1.5, volume=1.15)


def small(crest=8, area=None, **changes):
    cell = {"dike": {"crest_elevation": crest}, "area": area}
    lifts = [{"time": 100 * n, "thickness": 3} for n in range(3)]
    fields = {"horizon": 300, "site": {"cells": [cell]}, "schedule": {"lifts": lifts}}
    return diked(**fields | {"climate": None, "uncertainty": RANGES} | changes)


def run(kind_name, subject, progress=silent, **options):
    kind = kind_named(kind_name)
    given = study_input(kind, subject, options)
    result = kind.result.model_validate_json(kind.run(given, progress).model_dump_json())
    return result, kind.sheet(given, result, "us")


def share_that_fit(plan):
    return 1 - mudline.study("ensemble", plan, samples=128, seed=5).service_life.chance_full


@pytest.mark.parametrize(
    ("kind", "options"), [("largest_lift", {"time": 100}), ("dike_raises", {"raise_step": 0.01})]
)
def test_an_answer_holds_in_an_independent_ensemble(kind, options):
    plain, _ = run(kind, small(), **options)
    sure, sheet = run(kind, small(), confidence=0.9, **options)
    assert 0.9 <= share_that_fit(sure.proposal) <= 0.97
    assert 0.3 < share_that_fit(plain.proposal) < 0.7
    assert "90% confidence" in sheet.verdict
    assert sheet.tables[-1].title == "Ranges on the inputs"


def test_caution_lowers_a_volume_and_raises_a_marsh_s_fill(monkeypatch):
    monkeypatch.setattr(confidence, "_FEWEST_IN_THE_TAIL", 2)
    monkeypatch.setattr(confidence, "_FEWEST_SAMPLES", 8)
    scenario = small(area=10, schedule={"lifts": [{"time": 0, "thickness": 3}]})
    volumes, marshes = (
        [run(kind, scenario, confidence=c, **options)[0] for c in (None, 0.75)]
        for kind, options in (
            ("sustainable_volume", {"years": 1}),
            ("target_elevation", {"elevation": 2}),
        )
    )
    assert volumes[1].yearly_volume < 0.95 * volumes[0].yearly_volume
    assert marshes[1].size.thickness > 1.05 * marshes[0].size.thickness

    dredging = [{"time": 0, "volume": 20_000, "void_ratio": 5}]
    plan, sheet = run("best_plan", small(area=10, schedule={"dredging": dredging}), confidence=0.75)
    assert plan.proposal
    assert "75% confidence" in sheet.verdict


def test_an_answer_for_several_cells_says_that_it_holds_in_each(monkeypatch):
    monkeypatch.setattr(confidence, "_FEWEST_IN_THE_TAIL", 2)
    monkeypatch.setattr(confidence, "_FEWEST_SAMPLES", 8)
    cells = [{"name": name, "dike": {"crest_elevation": 4}} for name in "AB"]
    lifts = [{"time": 0, "thickness": 3, "cell": name} for name in "AB"]
    site = small(site={"cells": cells}, schedule={"lifts": lifts}, horizon=10)
    assert "all hold at once can be lower" in run("dike_raises", site, confidence=0.75)[1].verdict
    assert "each cell" not in run("largest_lift", site, confidence=0.75)[1].verdict


def test_an_empty_cell_gets_the_suggested_ranges_of_the_lift_that_is_sought():
    empty = small(schedule={}, uncertainty={}, horizon=10)
    plain, sure = (run("largest_lift", empty, confidence=c)[0] for c in (None, 0.9))
    # Placed at once, a lift meets only the range on its volume. 9 misses in 128 is its P93.
    assert sure.size.thickness == pytest.approx(plain.size.thickness / 1.15**1.13, rel=0.005)
    assert any("They are assumptions" in warning for warning in sure.warnings)


def test_a_search_can_be_cancelled_among_its_samples():
    def progress(_done, phrase):
        if "of 496 samples" in phrase:
            raise Cancelled

    with pytest.raises(Cancelled):
        run("largest_lift", small(), progress, confidence=0.99)


def judge_at(share, scenario):
    return judge_for(Search(units="us", scenario=scenario, confidence=share), scenario, silent)


def test_samples_that_fail_count_against_the_plan():
    def measure(scenario):
        if (factor := scenario.materials[0].permeability_factor) > limit:
            raise ConvergenceError("It stalled.")
        return factor

    scenario, assured = small(uncertainty=ranges(permeability=2)), []
    judge = judge_at(0.9, scenario)
    for limit in (np.inf, 2.5):  # noqa: B007
        assured.append(judge.assured(scenario, measure))
    assert assured[1] < assured[0] < 0.5
    limit = 2
    with pytest.raises(ConvergenceError, match="too many for this confidence"):
        judge.assured(scenario, measure)


@pytest.mark.parametrize("share", [0.5, 0.9, 0.97])
@pytest.mark.parametrize("sign", [1, -1])
def test_solving_only_the_samples_that_bind_gives_the_amount_that_all_of_them_would(share, sign):
    """Each sample's margin is a curve of its own shape, whose root is known."""
    scenario, solves = small(uncertainty=ranges(permeability=3, compressibility=1.5)), []

    def margin(plan):
        mud = plan.materials[0]
        solves.append(plan)
        root = 5 * mud.permeability_factor**0.2 * mud.compressibility_factor**0.5
        return sign * (1 - (plan.horizon / root) ** mud.compressibility_factor)

    judge = judge_at(share, scenario)
    muds = [draw.apply(scenario).materials[0] for draw in judge.samples]
    roots = sorted(5 * m.permeability_factor**0.2 * m.compressibility_factor**0.5 for m in muds)
    threshold = Threshold(
        judge, lambda amount: scenario.but_unchecked(horizon=amount), margin, sign
    )
    found = threshold.largest(1e-3, 1, 300)
    assert 0 <= roots[::sign][judge.may_miss] - found < 1.1e-3
    assert len(solves) < 2.5 * len(roots)


def two_soils(**changes):
    """Each cell has its own mud, so one may fill when the other does not."""
    site = muddy([cell("A", 100, 8), cell("B", 70, 8)], [], horizon=200, accuracy="draft")
    muds = [site.materials[0].but(name=name) for name in "AB"]
    events = [
        {"time": 100 * n, "volume": 3e5, "void_ratio": 5, "cell": name, "material": name}
        for name in "AB"
        for n in range(2)
    ]
    spread = {"parameter": "permeability", "low": 0.25, "high": 4}
    uncertainty = {"ranges": [spread | {"material": name} for name in "AB"]}
    fields = {"materials": muds, "schedule": {"dredging": events}, "uncertainty": uncertainty}
    return site.but(**fields | {"climate": None} | changes)


@pytest.mark.parametrize(
    ("kind", "options"),
    [("sustainable_volume", {"every": 100, "years": 0.5}), ("dike_raises", {"raise_step": 0.01})],
)
def test_the_site_as_a_whole_holds_in_an_independent_ensemble_only_if_asked(kind, options):
    each, _ = run(kind, two_soils(), confidence=0.75, **options)
    whole, sheet = run(kind, two_soils(), confidence=0.75, confidence_for="whole_site", **options)
    assert (each.confidence_for, whole.confidence_for) == ("each_cell", "whole_site")
    assert share_that_fit(each.proposal) < 0.7  # two independent cells: about 0.78 squared
    assert 0.75 <= share_that_fit(whole.proposal) < 0.9
    assert "75% confidence for the site as a whole" in sheet.verdict


def test_the_best_plan_s_assured_life_holds_in_an_independent_ensemble():
    events = [{"time": 0, "every": 60, "duration": 50, "volume": 2e5, "cell": "A"}]
    site = muddy([cell("A", 100, 8), cell("B", 70, 8)], events, horizon=420, accuracy="draft")
    site = site.but(climate=None, uncertainty=RANGES)
    options = {"confidence": 0.75, "confidence_for": "whole_site", "effort": 30, "sharing": False}
    found, sheet = run("best_plan", site, **options)
    assert found.current.assured_life < found.best.assured_life < found.best.full_at
    assert "can be counted on for" in sheet.verdict
    assert 0.75 <= share_that_fit(found.proposal.but(horizon=found.best.assured_life)) < 0.9


def test_a_confidence_is_a_share():
    with pytest.raises(InputError, match=r"confidence.*0\.99"):
        run("largest_lift", small(), confidence=90)


def test_a_comparison_shows_the_ensemble_s_bands_for_the_plans_that_have_ranges():
    plans = [small(area=10, name="Uncertain"), small(9, 10, name="Plain", uncertainty={})]
    result, sheet = run("comparison", plans, samples=16)
    (spread, none), alone = result.spreads, mudline.study("ensemble", plans[0], samples=16)
    assert none is None
    assert spread.highest_surface_p90 == pytest.approx(alone.cells[0].p90, abs=1e-4)
    assert spread.life_p10 == alone.service_life.p10
    assert np.all(spread.air_space_p10 <= spread.air_space_p90)
    assert ["P10" in fact.note for fact in sheet.facts] == [True, False]
    assert "none for “Plain”" in sheet.notes[-1]
    for figure in sheet.figures:
        traces = go.Figure(json.loads(json.dumps(figure.plotly, allow_nan=False))).data
        assert [trace.name for trace in traces if trace.fill == "tonexty"] == ["Uncertain"]
    assert run("comparison", plans, samples=0)[0].spreads == [None, None]
