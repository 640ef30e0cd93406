"""Cells in turn, and overflow."""

from datetime import date

import numpy as np
import pytest

import mudline
from mudline.core.errors import InputError
from mudline.examples import load_example
from mudline.forecasting.forecast import forecast, with_overflow
from mudline.formats.scenario_file import write_scenario
from mudline.inputs.files import read_scenario
from mudline.presentation.forecast_sheet import forecast_sheet
from mudline.studies.forecast.calculation import forecast_with_gains
from tests.support.old_sites import CLAY, SOFT

THREE = load_example("three-cells")
NAMES = ["North", "Middle", "South"]
ENTRY = {"time": date(2027, 10, 1), "every": "1 yr", "volume": 750_000, "void_ratio": 5.5}
ENTRY |= {"duration": 60, "sand_fraction": 0.1, "cells": NAMES}


def planned(*entries, overflow=False, lifts=(), **fields):
    schedule = {"dredging": [ENTRY | entry for entry in entries], "overflow": overflow}
    return THREE.but(schedule=schedule | {"lifts": list(lifts)}, **{"accuracy": "draft", **fields})


def solids_held(scenario, result):
    """In cy, for cells with vertical sides."""
    pairs = zip(scenario.site.cells, result.cells, strict=True)
    return sum(c.area * 43560 / 27 * np.ptp(solved.series.solids_height) for c, solved in pairs)


def upright():
    return THREE.site.but(cells=[cell.but(side_slope=0) for cell in THREE.site.cells])


def test_one_entry_is_the_examples_three():
    one, three = forecast(planned({})), forecast(THREE.but(accuracy="draft"))
    assert one.capacity.full_at == pytest.approx(three.capacity.full_at)
    assert one.cost.present_value == pytest.approx(three.cost.present_value)


@pytest.mark.parametrize("every", ["1 yr", 365])
def test_each_cell_keeps_its_turn(every):
    scenario = planned({"every": every, "cells": "South, North, North", "turn": "2 yr"})
    for again in (scenario, read_scenario(write_scenario(scenario, "toml").encode(), "again.toml")):
        cells = [single.cell[0] for single in again.occurrences(again.schedule.dredging)]
        assert "".join(cells[:30]) == "SSNNNN" * 5


@pytest.mark.parametrize(
    ("entry", "place"),
    [
        ({"cells": "North, West"}, "cells"),
        ({"cell": "North"}, "cells"),
        ({"every": None}, "every"),
        ({"turn": 3}, "turn"),
        ({"cells": None, "cell": "North", "turn": "3 yr"}, "cells"),
    ],
)
def test_a_faulty_rotation_is_named(entry, place):
    with pytest.raises(InputError) as refusal:
        planned(entry)
    assert refusal.value.problems[0].place == f"schedule.dredging[0].{place}"


@pytest.mark.parametrize("kind", ["largest_lift", "sustainable_volume", "dike_raises"])
def test_a_search_reads_turns_as_their_single_dredgings(kind):
    turns = planned({"turn": "3 yr", "volume": 1.2e6}, horizon="10 yr")
    singles = turns.but(schedule={"dredging": turns.occurrences(turns.schedule.dredging)})
    options = {} if kind == "dike_raises" else {"cell": "Middle", "time": date(2031, 10, 1)}
    options |= {"years": 3} if kind == "sustainable_volume" else {}
    proposals = [mudline.study(kind, plan, **options).proposal for plan in (turns, singles)]
    one, other = (forecast(plan.but(), profiles=False).capacity.cells for plan in proposals)
    assert [cell.headroom[-1] for cell in one] == pytest.approx([c.headroom[-1] for c in other])


@pytest.mark.parametrize("duration", [0, 60, 365])
def test_overflow_fills_every_cell_and_loses_nothing(duration):
    entry = {"duration": duration, "volume": 1.1e6, "sand_fraction": 0, "count": 20}
    scenario = planned(entry, overflow=True, site=upright(), horizon="21 yr")
    result, plain = forecast(scenario), forecast(planned(entry, site=upright(), horizon="21 yr"))
    capacity = result.capacity
    assert solids_held(scenario, result) == pytest.approx(20 * 1.1e6 / 6.5, rel=1e-9)
    first = next(cell for cell in capacity.cells if cell.name == capacity.first_full)
    assert first.full_at == pytest.approx(plain.capacity.full_at, abs=1)
    assert capacity.full_at > first.full_at + 365
    for cell in capacity.cells:
        assert cell.headroom[cell.time < capacity.full_at].min() > -0.01
        assert np.interp(capacity.full_at, cell.time, cell.headroom) < 0.101
    starts = np.array([lift.time for lift in scenario.occurrences(scenario.schedule.dredging)])
    begun = (starts <= capacity.full_at - (duration == 0)).sum()
    paid = result.cost.items[0].total - THREE.costs.placement * capacity.volume_placed
    assert paid == pytest.approx(begun * THREE.costs.mobilization)


def test_lifts_and_dredgings_that_overlap_overflow_too():
    lifts = [
        {"time": 365 * year, "cell": "South", "thickness": 9, "duration": 90 * (year % 2)}
        for year in range(5)
    ]
    others = ({"cells": None, "cell": name, "sand_fraction": 0, "count": 5} for name in NAMES[:2])
    scenario = planned(*others, lifts=lifts, overflow=True, site=upright(), horizon="6 yr")
    result = forecast(scenario)
    sent = 10 * 750_000 / 6.5 + 5 * 9 * 120 * 43560 / 27 / 10
    assert solids_held(scenario, result) == pytest.approx(sent, rel=1e-9)
    until = result.capacity.full_at or np.inf
    assert result.capacity.cells[2].full_at < until
    assert all(cell.headroom[cell.time < until].min() > -0.01 for cell in result.capacity.cells)


def test_overflow_with_histories_sand_and_slopes_conserves_volume_and_counts_gains():
    cells = [
        dict(cell) | {"history": {"since": "-12 yr", "surface_elevation": level}}
        for cell, level in zip(THREE.site.cells, (10, 14, 19), strict=True)
    ]
    scenario = planned({"turn": "3 yr"}, overflow=True, site={"cells": cells})
    si, result = scenario.in_units("si"), forecast_with_gains(scenario)
    placed = with_overflow(si, 0.5).scenario.schedule.dredging
    assert sum(e.volume for e in placed) == pytest.approx(30 * si.schedule.dredging[0].volume)
    lives = [result.gains.without_settlement, result.gains.without_drying, result.capacity]
    assert 0 < lives[0].full_at < lives[1].full_at < lives[2].full_at
    room = sum(cell.air_space[0] for cell in result.capacity.cells)
    swell = (0.9 * 10 + 0.1 * 1.8) / 6.5
    assert lives[0].volume_placed * swell == pytest.approx(room, rel=0.01)
    assert "when no cell has room" in forecast_sheet(scenario, result, "us").verdict


def test_overflow_keeps_under_a_crest_that_sinks_and_steps_in():
    raises = [{"time": "3 yr", "height": 3, "setback": 20}]
    dike = {"crest_elevation": 18, "built": "-1 yr", "raises": raises}
    history = {"since": "-1 yr", "surface_elevation": 9}
    cells = [dict(cell) | SOFT | {"dike": dike, "history": history} for cell in THREE.site.cells]
    site, materials = {"cells": cells}, [*THREE.materials, CLAY]
    scenario = planned({"turn": "4 yr"}, overflow=True, site=site, materials=materials)
    capacity = forecast(scenario, profiles=False).capacity
    for cell in capacity.cells:
        assert np.interp(capacity.full_at, cell.time, cell.crest_elevation) < 20
        assert cell.headroom[cell.time < capacity.full_at].min() > -0.02
        assert np.interp(capacity.full_at, cell.time, cell.headroom) < 0.12


def test_the_largest_lift_counts_what_has_overflowed_into_its_cell():
    entry = {"cells": None, "cell": "South", "volume": 1.5e6}
    scenario = planned(entry, overflow=True, horizon="8 yr")
    day = scenario.day(date(2032, 6, 1))
    found = mudline.study("largest_lift", scenario, cell="North", time=day, duration=0)
    north = forecast(scenario).capacity.cells[0]
    room = np.interp(day, north.time, north.headroom)
    assert room < 15 and found.size.thickness == pytest.approx(room, abs=0.02)
    assert found.proposal.schedule.overflow and len(found.proposal.schedule.dredging) == 2


def test_one_cell_s_sustainable_volume_leaves_room_for_what_the_other_will_turn_away():
    site = THREE.site.but(cells=THREE.site.cells[::2])
    entry = {"cells": ["South"], "volume": 1.5e6}
    scenario = planned(entry, overflow=True, horizon="4 yr", site=site)
    options = {"cell": "North", "years": 4}
    found = mudline.study("sustainable_volume", scenario, **options)
    apart = scenario.but(schedule=scenario.schedule.but(overflow=False))
    assert found.yearly_volume < mudline.study("sustainable_volume", apart, **options).yearly_volume
    assert forecast(found.proposal).capacity.full_at is None


def test_the_best_plan_is_no_worse_with_overflow():
    scenario = planned({"volume": 3e6}, overflow=True, horizon="7 yr")
    found = mudline.study("best_plan", scenario, effort=20)
    assert found.best.full_at >= max(found.current.full_at, found.round_robin.full_at)
    assert forecast(found.proposal).capacity.full_at == pytest.approx(found.best.full_at)


def test_the_headline_names_the_full_cell_and_the_room_in_the_others():
    scenario = planned({})
    sheet = forecast_sheet(scenario, forecast(scenario), "us")
    assert sheet.verdict.startswith("The site's first cell, South, is full on")
    assert "North has " in sheet.verdict and " cy and Middle has " in sheet.verdict
    assert [fact.label for fact in sheet.facts[1:4]] == [f"{name} is full" for name in NAMES]


def test_overflow_needs_every_dike():
    cells = [THREE.site.cells[0].but(dike=None), *THREE.site.cells[1:]]
    with pytest.raises(InputError, match=r"cells\[0\].dike"):
        planned({}, overflow=True, site={"cells": cells})
