"""Ties, chances and money. Rigid mud holds four fillings, so every figure has a closed form."""

import json
import math
from datetime import date

import numpy as np
import pytest

import mudline
from mudline.core.errors import InputError
from mudline.core.progress import silent
from mudline.studies.common.uncertainty.sampling import draws, paired_draws
from mudline.studies.kinds import kind_named
from mudline.studies.study_input import study_input
from tests.sites import dredging, rigid

YEAR, VOLUME = 365.25, 7500
COSTS = {"placement": 5, "mobilization": 15_000, "raise_mobilization": 30_000, "discount_rate": 0.1}
FILLING = 5 * VOLUME + 15_000
KIND = kind_named("comparison")


def plan(name, every=YEAR, horizon=3000, raises=(), **fields):
    """It is full at its fifth filling, and one filling later for each metre of raise."""
    dike = {"crest_elevation": 15.1, "ponding_depth": 0.4, "freeboard": 0.6}
    dike["raises"] = [{"time": day, "height": height} for day, height in raises]
    schedule = {"dredging": [dredging(every=every)]}
    return rigid({"dike": dike}, schedule, name=name, horizon=horizon, **fields)


def compared(*plans, alter=lambda result: None, **options):
    """Through JSON, as a stored run is."""
    question = study_input(KIND, list(plans), options)
    result = json.loads(KIND.run(question, silent).model_dump_json())
    alter(result)
    return KIND.sheet(question, KIND.result.model_validate(result), "si")


def column(sheet, table, title):
    found = next(each for each in sheet.tables if each.title.startswith(table))
    index = [each.title for each in found.columns].index(title)
    return [row[index] for row in found.rows]


@pytest.mark.parametrize(
    ("intervals", "verdict"),
    [
        ([100, 200], "“B” lasts longest, 800 days against 400 days for “A”."),
        ([200, 400], "“B” lasts longest, 4.4 years against 2.2 years for “A”."),
        ([400, 404], "Both plans tie, at 4.4 years: 16 days apart is less than the time between"),
        ([100, 900], "“B” lasts longest, over 8.2 years against 1.1 years for “A”."),
        ([100] * 4, "All 4 plans tie, at 400 days. Their inputs are the same."),
        (
            [100, 200, 200, 190],
            "“B” and 2 other plans tie for the longest life, at 760 to 800 days",
        ),
        ([700, 900], "“B” is still not full after 8.2 years, so only a longer horizon can tell"),
    ],
)
def test_a_life_wins_only_by_a_whole_filling(intervals, verdict):
    plans = (plan(name, every) for name, every in zip("ABCD", intervals, strict=False))
    assert compared(*plans).verdict.startswith(verdict)


def test_a_plan_that_outlasts_a_short_horizon_is_not_ranked_as_if_it_ended():
    dear = COSTS | {"placement": 50}
    sheet = compared(plan("Long", 200, costs=COSTS), plan("Cut short", 300, 500, costs=dear))
    assert sheet.verdict.startswith("“Cut short” is still not full after 500 days, so only")
    assert column(sheet, "The plans", "Service life") == ["800 days", "over 500 days"]
    assert "Beaten by" not in [each.title for each in sheet.tables[0].columns]
    assert column(sheet, "Over", "Added life") == ["not known"]
    assert "dredging less each year" in compared(plan("A", 100), plan("B", 200)).warnings[0]


def test_money_matches_the_annuities():
    base, late = plan("Base", costs=COSTS), plan("Late", raises=[(3 * YEAR, 1)], costs=COSTS)
    early = plan("Early", raises=[(0, 1)], costs=COSTS)
    sheet = compared(late, base, early)

    def annuity(count):
        return (1 - 1.1**-count) / (1 - 1 / 1.1)

    raising = np.array([30_000 / 1.1**3, 30_000])
    prices = (FILLING * annuity(5) + raising) / (VOLUME * annuity(5))
    assert column(sheet, "The plans", "Cost per m³") == pytest.approx([prices[0], 7, prices[1]])
    added = raising + FILLING / 1.1**4
    assert column(sheet, "Over the baseline, “Base”", "Per added year") == pytest.approx(added)
    assert column(sheet, "Over", "Per added m³") == pytest.approx(added / (VOLUME / 1.1**4))
    beaten = column(sheet, "The plans", "Beaten by")
    assert beaten == [None, None, "“Late”: lasts as long, costs less"]
    assert sheet.verdict == (
        "“Late” and “Early” tie for the longest life, at 5 years. "
        "Of these, “Late” costs least: $7.72 per m³, discounted, against $7.96."
    )
    assert column(compared(late, base, baseline=0), "Over", "Added life") == ["shorter"]
    with pytest.raises(InputError, match="at most 1"):
        compared(late, base, baseline=2)


def test_steady_pumping_is_discounted_and_split_by_fiscal_year_exactly():
    """30 m³ a day for 1,000 days, from 92 days before a fiscal year begins."""
    scenario = rigid(costs={"placement": 5, "discount_rate": 0.1}, start_date=date(2030, 7, 1))
    cost, daily = mudline.forecast(scenario).cost, math.log(1.1) / YEAR
    assert cost.discounted_volume == pytest.approx(30 * -math.expm1(-1000 * daily) / daily)
    assert cost.per_discounted_volume == pytest.approx(5)
    days = {2030: 92, 2031: 365, 2032: 366, 2033: 177}
    spent = {year.fiscal_year: year.total / 150 for year in cost.by_fiscal_year}
    assert spent == pytest.approx(days, abs=0.01)


def test_plans_with_different_starts_are_ranked_and_discounted_on_one_calendar():
    first = plan("First", 360, costs=COSTS, start_date=date(2030, 1, 1))
    sheet = compared(first, first.but(name="Later", start_date=date(2034, 1, 1)))
    assert sheet.verdict.startswith("“Later” lasts longest, until 11 Dec 2037 against 11 Dec")
    assert "different dates" in sheet.warnings[0]
    present, _ = column(sheet, "The plans", "Present value")
    assert column(sheet, "Over", "Added cost") == pytest.approx([present * (1.1**-4 - 1)])
    assert [trace["x"][0][:4] for trace in sheet.figures[0].plotly["data"][:2]] == ["2030", "2034"]


@pytest.mark.parametrize(
    ("first", "second", "warning"),
    [
        (None, None, "no unit costs in any of the plans"),
        (COSTS, {}, "no unit costs in “B”"),
        (COSTS, COSTS | {"currency": "EUR"}, "different currencies"),
        (COSTS, COSTS | {"discount_rate": 0.03}, "rates differ (3% and 10%)"),
    ],
)
def test_costs_that_are_missing_or_unlike_are_asked_for_and_not_ranked(first, second, warning):
    sheet = compared(plan("A", costs=first), plan("B", raises=[(9, 1)], costs=second))
    [said] = sheet.warnings
    assert warning in said
    assert "per m³" not in sheet.verdict


def test_a_raise_that_costs_nothing_is_pointed_out():
    costs = {"placement": 5}
    sheet = compared(plan("A", costs=costs), plan("B", raises=[(9, 1)], costs=costs))
    assert sheet.warnings == ["Nothing is charged for the dike raises in “B”. Give its cost."]


def test_a_comparison_stored_by_an_earlier_release_shows_and_says_each_warning_once():
    def as_before(result):
        for number, each in enumerate(result["plans"]):
            for field in ("discount_rate", "discounted_volume", "per_discounted_volume"):
                del each["cost"][field]
            each["warnings"] = ["Soft.", f"Sinks {number}.5 m.", f"Cell {number}: wet."]

    sheet = compared(plan("A", costs=COSTS), plan("B", 370, costs=COSTS), alter=as_before)
    assert "earlier Mudline" in sheet.warnings[0]
    assert sheet.warnings[1:] == [
        "Both plans: Soft.",
        "Both plans: Sinks 0.5 m. (The figures are those of “A”.)",
        "“A”: Cell 0: wet.",
        "“B”: Cell 1: wet.",
    ]


def test_samples_are_paired_whatever_the_order_of_the_ranges():
    volume = {"parameter": "volume", "low": 0.7, "high": 1.4}
    other = {"parameter": "permeability", "low": 0.5, "high": 2}
    low = plan("Low", 100, 1500, uncertainty={"ranges": [volume, other]})
    high = plan("High", 100, 1500, [(0, 2)], uncertainty={"ranges": [other, volume]})
    first, second = paired_draws([low, high], 16, seed=0)
    assert [draw.factors for draw in first] == [draw.factors for draw in draws(low, 16, 0)]
    assert [draw.factors[0] for draw in first] == [draw.factors[1] for draw in second]
    # Their bands overlap, but in any one sample two more metres hold at least one more filling.
    sheet = compared(low, high, samples=16)
    assert column(sheet, "Chance", "Lasts longer") == [100]
    assert "outlasts it in 100% of samples" in sheet.verdict


def test_a_lead_that_the_samples_often_reverse_is_a_tie():
    ranges = [
        {"ranges": [{"parameter": "volume", "low": low, "high": 1 / low}]} for low in (0.5, 1)
    ]
    plain = plan("Plain", 100, 1500, uncertainty=ranges[0])
    raised = plan("Raised", 100, 1500, [(0, 1)], uncertainty=ranges[1])
    sheet = compared(plain, raised, samples=32)
    assert "100 days apart is within their uncertainty" in sheet.verdict
    # "Plain" holds six fillings to the other's five if f < 4.1/6, and ln f has a deviation of 0.54.
    chance = 50 * math.erfc(-math.log(4.1 / 6) / (math.log(2) / 1.2816) / math.sqrt(2))
    assert column(sheet, "Chance", "Fills sooner") == pytest.approx([chance], abs=100 / 32)
