"""A column solved a part at a time gives the digits of one whole run."""

import pickle
import random
from dataclasses import replace

import numpy as np
import pytest

from mudline.engine import records as r
from mudline.engine import solver
from mudline.engine.column import Filling, LoadChange
from mudline.engine.solver import Simulation, solve
from mudline.forecasting.column import build_column
from tests.engine.random_sites import busy_site, random_scenario
from tests.engine.sites import CLAY, MUD, STIFF_MUD, climate, lift, scenario


def column_of(site):
    si = site.in_units("si")
    return build_column(si, si.site.cells[0])


def with_lifts(site, lifts):
    return site.but(schedule=site.schedule.but(lifts=lifts))


def digits(solution):
    snapshots = [(s.time, s.ground, s.saturated, s.elements.tolist()) for s in solution.snapshots]
    return solution.history.tolist(), snapshots, solution.peak_stresses.tolist(), solution.steps


@pytest.fixture
def starts(monkeypatch):
    """The columns that have been laid out afresh."""
    columns, lay_out = [], solver.starting_state
    monkeypatch.setattr(solver, "starting_state", lambda *a: columns.append(a[0]) or lay_out(*a))
    return columns


@pytest.mark.parametrize("seed", range(25))
def test_pausing_reading_and_copying_change_no_digit(seed):
    column, rng = column_of(random_scenario(busy_site, seed)), random.Random(seed)
    anywhere = [rng.uniform(0, column.horizon) for _ in range(6)]
    events = [f.start for f in column.fillings] + column.drying.end[:3].tolist()
    profile_times = anywhere[:3] + events[:2]
    simulation = Simulation(column, 1, profile_times)
    for time in sorted([0, *anywhere, *events, column.horizon]):
        simulation.advance(time)
        assert simulation.so_far().history[-1, r.TIME] == time
        original, simulation = simulation, simulation.copy()
        original.advance(column.horizon)
    assert digits(simulation.finish()) == digits(solve(column, 1, profile_times))


@pytest.mark.parametrize("seed", range(25))
def test_lifts_given_one_by_one_equal_the_whole_plan(seed, starts):
    site = random_scenario(busy_site, seed)
    lifts = site.schedule.lifts
    simulation = Simulation(column_of(with_lifts(site, lifts[:1])))
    for count in range(2, len(lifts) + 1):
        plan = column_of(with_lifts(site, lifts[:count]))
        simulation.advance(plan.fillings[-1].start)
        simulation.place(plan.fillings[-1], plan.drying)
    # Only a lift that joins a filling in progress divides the past anew.
    fillings = simulation.column.fillings
    assert len(starts) <= 1 + sum(a.start < b.start < a.end for a in fillings for b in fillings)
    assert digits(simulation.finish()) == digits(solve(column_of(site)))


@pytest.mark.parametrize("seed", range(25))
def test_the_surface_read_before_a_lift_is_the_one_that_the_lift_finds(seed):
    site = random_scenario(busy_site, seed)
    site = with_lifts(site, [each.but(duration=0) for each in site.schedule.lifts])
    whole = column_of(site)
    if len(whole.fillings) == 1:
        simulation = Simulation(whole)
    else:
        simulation = Simulation(column_of(with_lifts(site, site.schedule.lifts[:-1])))
    day = whole.fillings[-1].start
    simulation.advance(day)
    history = solve(whole).history
    before = history[history[:, r.TIME] == day][0]
    surface = whole.base_elevation + before[r.GROUND] + before[r.FILL]
    # The share of the open month is rounded differently.
    assert simulation.surface_elevation() == pytest.approx(surface, abs=1e-11)


def test_a_stored_past_goes_on_under_any_future(starts):
    site = scenario(
        [MUD | {"drying": STIFF_MUD["drying"]}],
        2000,
        lifts=[lift(1), lift(1, 400), lift(2, 1200)],
        document={"climate": climate(0.1)},
    )
    whole = column_of(site)
    past = Simulation(column_of(with_lifts(site, site.schedule.lifts[:2]).but(horizon=1000)))
    past.advance(1000)
    stored = pickle.dumps(past)
    loaded = replace(whole, load_changes=[LoadChange(1200, 1200, 1, 20)])
    for future in (whole, loaded, column_of(site.but(horizon=5000))):
        expected = digits(solve(future, 1, [1500]))
        starts.clear()
        simulation = pickle.loads(stored)
        simulation.replan(future, [1500])
        assert digits(simulation.finish()) == expected
        assert not starts


@pytest.mark.parametrize(
    "change",
    [
        {"fillings": [Filling(0, 0, 0, 6, 100, True), Filling(50, 50, 0, 6, 2)]},
        {"stage_volume": np.array([[0, 0], [1, 80], [10, 1000]])},
        {"base_resistance": 0},
        {"horizon": 20},
    ],
)
def test_a_plan_with_another_past_is_solved_again(change):
    column = replace(
        column_of(scenario([MUD], 300, lifts=[lift(1)])),
        stage_volume=np.array([[0, 0], [10, 1000]]),
        fillings=[Filling(0, 0, 0, 6, 100, True), Filling(100, 100, 0, 6, 1)],
    )
    simulation, other = Simulation(column), replace(column, **change)
    simulation.advance(200)
    simulation.replan(other)
    assert digits(simulation.finish()) == digits(solve(other))


def test_a_profile_asked_for_late_is_still_taken():
    column = column_of(scenario([MUD], 300, lifts=[lift(1), lift(1, 100)]))
    simulation = Simulation(column)
    simulation.advance(200)
    simulation.replan(column, [50])
    assert digits(simulation.finish()) == digits(solve(column, 1, [50]))


def test_a_column_may_start_before_day_0():
    column = column_of(scenario([MUD], 300, lifts=[lift(1, 50)]))
    earlier = replace(column, start=-300, horizon=0, fillings=[Filling(-250, -250, 0, 6, 1)])
    shifted = solve(earlier).history
    shifted[:, r.TIME] += 300
    assert shifted == pytest.approx(solve(column).history, abs=1e-10)


def test_a_simulation_goes_neither_back_nor_past_its_horizon():
    simulation = Simulation(column_of(scenario([MUD], 300, lifts=[lift(1)])))
    simulation.advance(100)
    for time in (99, 301):
        with pytest.raises(ValueError, match=f"day {time} is not from 100 to 300"):
            simulation.advance(time)


def test_a_snapshot_remembers_a_load_that_has_gone():
    """Weightless clay under 50 kPa takes 100 kPa more, until it is removed on day 5,000."""
    site = scenario(
        [CLAY],
        10_000,
        cell={"foundation": [{"material": "Clay", "thickness": 2}], "existing_load": 50},
        surcharges=[{"time": 0, "load": 100}, {"time": 5000, "load": -100}],
    )
    simulation = Simulation(column_of(site))
    simulation.advance(5)
    early = simulation.so_far().snapshots[-1].elements
    assert early["stress"] + early["excess"] == pytest.approx(150)
    assert early["excess"][0] > 99
    simulation.advance(10_000)
    late = simulation.so_far().snapshots[-1].elements
    assert late["stress"] == pytest.approx(50)
    # A step may press a thin element 0.5% of strain too far, which in this clay is 5% of stress.
    assert late["preconsolidation_stress"] == pytest.approx(150, rel=0.05)
    assert np.median(late["preconsolidation_stress"]) == pytest.approx(150, rel=1e-4)


def test_crust_is_preconsolidated_to_the_stress_that_its_void_ratio_implies():
    mud = MUD | {"drying": STIFF_MUD["drying"] | {"desiccation_limit": 2.5}}
    site = scenario([mud], 900, lifts=[lift(1)], document={"climate": climate(0.2)})
    top = solve(column_of(site), 1, [900]).snapshots[-1].elements[-1]
    # e = 2 + 4 exp(−0.5 σ′) = 2.5, on a curve made of chords
    assert top.void_ratio == pytest.approx(2.5)
    assert top.preconsolidation_stress == pytest.approx(2 * np.log(8), rel=1e-3)
