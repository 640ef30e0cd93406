import pytest

import mudline
from tests.forecasting.test_dike import soft
from tests.sites import cell, dredging, full_at, muddy, rigid


def site():
    planned = {"crest_elevation": 7, "raises": [{"time": "4 yr", "height": 1}]}
    cells = [cell("A", crest=8, side_slope=3), cell("B", 60, dike=planned)]
    events = [
        {"time": 0, "every": "1 yr", "volume": 4e5, "cell": "A"},
        {"time": 200, "every": "2 yr", "volume": 4e5, "cell": "B", "duration": 0},
    ]
    return muddy(cells, events, horizon="8 yr", site={"subsidence": 0.05})


@pytest.mark.parametrize(
    "options",
    [{}, {"lead_time": 0, "raise_step": 0.5}, {"raise_interval": "5 yr"}, {"keep_planned": False}],
)
def test_the_raised_site_never_overtops_and_needs_every_raise(options):
    found = mudline.study("dike_raises", site(), **options)
    assert (found.full_at, found.limit, full_at(found.proposal)) == (None, None, None)
    for c, raised in enumerate(found.proposal.site.cells):
        for index, step in enumerate(raised.dike.raises):
            if step not in site().site.cells[c].dike.raises:
                data = found.proposal.model_dump()
                del data["site"]["cells"][c]["dike"]["raises"][index]
                assert full_at(mudline.Scenario.parse(data)) is not None


@pytest.mark.parametrize("duration", [0, 100])
def test_with_rigid_mud_each_raise_comes_just_before_the_lift_that_needs_it(duration):
    scenario = rigid(schedule={"dredging": [dredging(every=100, count=8, duration=duration)]})
    found = mudline.study("dike_raises", scenario, raise_step=1.5, lead_time=0)
    expected = [(400, 1.5, 16.5), (500, 1.5, 18), (700, 1.5, 19.5)]
    assert [(r.time, r.height, r.crest_elevation) for r in found.raises] == expected
    assert full_at(found.proposal) is None


def test_a_longer_interval_gives_fewer_and_higher_raises():
    scenario = rigid(schedule={"dredging": [dredging(every=100, count=8)]})
    found = mudline.study("dike_raises", scenario, raise_step=1, raise_interval=300, lead_time=10)
    assert [(step.time, step.height) for step in found.raises] == [(390, 3), (690, 1)]


def test_a_crest_limit_is_named_with_the_crest_that_would_do():
    scenario = rigid(schedule={"dredging": [dredging(every=100, count=8)]})
    found = mudline.study("dike_raises", scenario, raise_step=2, highest_crest=16.2)
    assert found.limit.startswith("The highest crest allowed is too low")
    assert (found.full_at, found.crest_needed) == pytest.approx((500, 19))
    assert found.raises[-1].crest_elevation == pytest.approx(16.2)


def test_a_schedule_that_fits_needs_nothing():
    found = mudline.study("dike_raises", rigid(schedule={"dredging": [dredging()]}))
    assert (found.raises, found.proposal, found.limit) == ([], None, None)


def test_the_dikes_own_step_and_highest_crest_hold_unless_the_study_sets_its_own():
    dike = {"crest_elevation": 15, "ponding_depth": 0.4, "freeboard": 0.6}
    dike |= {"raise_step": 1.5, "highest_crest": 18}
    scenario = rigid({"dike": dike}, {"dredging": [dredging(every=100, count=8)]})
    own = mudline.study("dike_raises", scenario)
    assert [step.height for step in own.raises] == [1.5, 1.5] and own.limit
    other = mudline.study("dike_raises", scenario, raise_step=2, highest_crest=30)
    assert [step.height for step in other.raises] == [2, 2] and not other.limit


@pytest.mark.parametrize("setback", [None, 10])
def test_on_soft_ground_each_raise_is_overbuilt_and_keeps_its_design_crest(setback):
    found = mudline.study("dike_raises", soft(built=0, raise_step=4, setback=setback))
    assert (found.limit, full_at(found.proposal)) == (None, None)
    room = mudline.forecast(found.proposal).capacity.cells[0]
    assert len(found.raises) > 1
    for step in found.raises:
        assert step.overbuild > 0.1 and step.height % 4 == pytest.approx(0, abs=1e-9)
        assert room.crest_elevation[room.time > step.time].min() > step.design_crest - 1e-6
    last = found.raises[-1]
    assert last.crest_elevation - last.overbuild == pytest.approx(room.crest_elevation[-1])


def test_the_highest_crest_limits_the_settled_dike_and_the_crest_named_would_do():
    found = mudline.study("dike_raises", soft(built=0, highest_crest=20))
    assert found.raises and max(step.crest_elevation for step in found.raises) <= 20 + 1e-6
    assert found.limit.startswith("The highest crest allowed is too low")
    again = mudline.study("dike_raises", soft(built=0), highest_crest=found.crest_needed + 0.01)
    assert again.limit is None


def test_raises_stop_before_they_step_in_over_the_whole_cell():
    dike = {"crest_elevation": 15, "setback": 15}
    scenario = rigid({"dike": dike}, {"dredging": [dredging(every=100, count=12)]})
    found = mudline.study("dike_raises", scenario)
    assert found.limit.startswith("There is no room to step in") and found.full_at is not None


def test_with_overflow_a_dike_is_raised_for_what_another_at_its_highest_cannot_hold():
    low = cell("A", dike={"crest_elevation": 8, "highest_crest": 8})
    events = [{"time": 0, "every": "1 yr", "volume": 4e5, "cell": "A"}]
    scenario = muddy([low, cell("B", crest=6)], events)
    scenario = scenario.but(schedule=scenario.schedule.but(overflow=True))
    assert full_at(scenario) is not None
    found = mudline.study("dike_raises", scenario)
    assert {step.cell for step in found.raises} == {"B"}
    assert (found.limit, found.crest_needed, full_at(found.proposal)) == (None, None, None)


def overflowing(cells, count, **fields):
    """Rigid mud: each filling raises a cell by 1 m, and a crest at 15 m leaves room for four."""
    one = rigid(schedule={"dredging": [dredging(every=100, count=count)]})
    first, event = one.site.cells[0], one.schedule.dredging[0]
    site = [first.but(name=name, dike=first.dike.but(**dike)) for name, dike in cells.items()]
    schedule = {"dredging": [event.but(cell="A")], "overflow": True}
    return one.but(site={"cells": site}, schedule=schedule, **fields)


def test_with_overflow_no_dike_is_raised_until_a_filling_would_find_no_room():
    assert not mudline.study("dike_raises", overflowing({"A": {}, "B": {}}, 8)).raises
    site = overflowing({"A": {"highest_crest": 17}, "B": {}}, 12, horizon=1300)
    found = mudline.study("dike_raises", site, raise_step=2.2, lead_time=0)
    # The two cells hold eight fillings, and each raise two more.
    assert [(step.cell, step.time) for step in found.raises] == [("A", 800), ("B", 1000)]
    assert (found.limit, full_at(found.proposal)) == (None, None)


def test_with_overflow_the_crest_named_shares_the_height_between_the_dikes():
    site = overflowing({"A": {}, "B": {}}, 12, horizon=1300)
    found = mudline.study("dike_raises", site, raise_step=1, highest_crest=16)
    assert (found.full_at, found.crest_needed) == pytest.approx((1000, 17))
    assert not mudline.study("dike_raises", site, raise_step=1, highest_crest=17).limit


def test_a_sliver_under_the_highest_crest_is_built_with_the_raise_before_it():
    scenario = rigid(schedule={"dredging": [dredging(every=100, count=8)]})
    found = mudline.study("dike_raises", scenario, raise_step=3.5, highest_crest=19.2, lead_time=0)
    assert [(step.time, step.height) for step in found.raises] == [(400, pytest.approx(4.2))]
    assert full_at(found.proposal) is None


def test_raises_keep_a_required_factor_of_safety_and_say_when_it_binds():
    scenario = soft("3 yr", built="-30 yr", crest_elevation=8, raise_step=3, outer_slope=5)
    found = mudline.study("dike_raises", scenario, required_factor=1.3)
    assert full_at(found.proposal) is None and found.raises[0].factor_of_safety >= 1.3
    assert found.raises[0].height < 3

    bound = mudline.study("dike_raises", scenario, required_factor=1.5)
    (refused,) = bound.unstable
    assert bound.limit.startswith("Stability governs") and not bound.raises
    assert refused.factor_of_safety < 1.5 and bound.full_at == pytest.approx(full_at(scenario))
    assert refused.wait is None and "Waiting would not help" in bound.limit
