from itertools import pairwise, product

import pytest

import mudline
from mudline.core.errors import Cancelled
from mudline.core.progress import Keeping
from mudline.examples import load_example
from mudline.studies.kinds import kind_named
from mudline.studies.study_input import study_input
from tests.sites import cell, full_at, muddy

VOLUMES = [3e5, 1e5, 4e5, 2e5, 3.5e5, 2.5e5, 4e5]


def plan(cells, volumes=VOLUMES):
    events = [
        {"time": 200 * n, "volume": volume, "cell": name}
        for n, (name, volume) in enumerate(zip(cells, volumes, strict=False))
    ]
    sizes = [cell("A", 100, 10), cell("B", 70, 9)]
    return muddy(sizes, events, horizon=200 * len(events), accuracy="draft")


@pytest.fixture(scope="module")
def longest_life():
    """Of all 128 plans, by plain forecasts."""
    return max(full_at(plan(cells)) for cells in product("AB", repeat=7))


@pytest.mark.parametrize(("effort", "tried_all"), [(256, True), (100, False)])
def test_the_search_finds_the_longest_life_of_an_enumerated_case(longest_life, effort, tried_all):
    found = mudline.study("best_plan", plan("A" * 7), sharing=False, effort=effort)
    assert found.tried_all is tried_all
    assert full_at(found.proposal) == pytest.approx(longest_life)
    assert found.best.full_at == pytest.approx(longest_life)
    assert found.current.full_at == pytest.approx(full_at(plan("A" * 7)))
    assert found.round_robin.full_at == pytest.approx(full_at(plan("ABABABA")))
    assert longest_life > found.round_robin.full_at


def test_the_search_finds_the_lowest_cost_of_an_enumerated_case():
    volumes = [5e5, 4e5, 5e5, 3e5]
    prices = [
        mudline.study("dike_raises", plan(cells, volumes)).cost.present_value
        for cells in product("AB", repeat=4)
    ]
    found = mudline.study("best_plan", plan("AAAA", volumes), objective="cost", sharing=False)
    forward = mudline.forecast(found.proposal)
    assert forward.capacity.full_at is None
    assert forward.cost.present_value == pytest.approx(min(prices))
    assert found.current.cost.present_value == pytest.approx(prices[0])
    assert min(prices) < prices[0]


def test_a_thickness_limit_is_kept_by_sharing_and_no_volume_is_lost():
    found = mudline.study("best_plan", plan("A" * 7), thickest_lift=2.2, effort=60)
    lifts = [lift for c in mudline.forecast(found.proposal).cells for lift in c.lifts]
    assert max(lift.thickness for lift in lifts) <= 2.2
    assert sum(event.volume for event in found.proposal.schedule.dredging) == pytest.approx(2e6)
    assert found.current.breaks == ["the thickest lift"]


def test_a_resting_time_is_kept():
    found = mudline.study("best_plan", plan("A" * 7), shortest_rest=300, effort=40)
    for solved in mudline.forecast(found.proposal).cells:
        assert all(b.start - a.end >= 300 for a, b in pairwise(solved.lifts))


@pytest.mark.parametrize(
    ("limits", "named"),
    [
        ({"thickest_lift": 1}, "the thickest lift"),
        ({"shortest_rest": 500}, "the shortest rest"),
        ({"objective": "cost", "highest_crest": 9}, "The highest crest allowed is too low"),
    ],
)
def test_when_nothing_is_feasible_the_limit_that_binds_is_named(limits, named):
    found = mudline.study("best_plan", plan("A" * 7), effort=20, **limits)
    assert named in found.limit
    assert (found.proposal is None) == bool(found.best.breaks)


def test_one_cell_lasts_longer_with_thinner_lifts_of_the_same_total_volume():
    events = [{"time": 0, "every": "2 yr", "volume": 7e5}]
    scenario = muddy([cell()], events, horizon="10 yr", accuracy="draft")
    found = mudline.study("best_plan", scenario, shortest_interval="1 yr", longest_interval="6 yr")
    dredging = found.proposal.schedule.dredging
    assert [event.volume for event in dredging] == pytest.approx([3.5e5] * 10)
    assert found.best.volume_placed > found.current.volume_placed


def test_dredgings_that_start_together_in_a_cell_count_as_one_lift():
    """Each makes 1.7 ft in the large cell, and far more in the small one."""
    events = [{"time": 0, "volume": 2e5, "cell": "A"}] * 2
    scenario = muddy([cell("A"), cell("B", 10)], events, horizon=100, accuracy="draft")
    assert mudline.study("best_plan", scenario, thickest_lift=2).best.breaks
    assert not mudline.study("best_plan", scenario, shortest_rest=300).current.breaks


def test_with_overflow_the_search_finds_the_longest_life_of_an_enumerated_case():
    def overflowing(cells):
        scenario = plan(cells, [6e5, 3e5, 7e5, 9e5])
        return scenario.but(schedule=scenario.schedule.but(overflow=True))

    lives = [full_at(overflowing(cells)) for cells in product("AB", repeat=4)]
    found = mudline.study("best_plan", overflowing("AAAA"), sharing=False)
    assert found.tried_all and min(lives) < max(lives)
    assert full_at(found.proposal) == found.best.full_at == pytest.approx(max(lives))


def test_a_search_that_is_stopped_keeps_a_plan_that_a_forecast_confirms():
    def progress(done, _phrase):
        if done > 0.3:
            raise Cancelled

    given = study_input(kind := kind_named("best_plan"), plan("A" * 7), {"effort": 60})
    with pytest.raises(Cancelled):
        kind.run(given, keeping := Keeping(progress))
    kept = keeping.result()
    assert kept.stopped_early and not kept.tried_all
    assert full_at(kept.proposal) == pytest.approx(kept.best.full_at)
    assert kept.best.full_at > kept.current.full_at
    assert kind.sheet(given, kept, "us").verdict.startswith("The search was stopped early.")


def test_no_estimate_rules_out_a_regular_plan_unlike_those_tried_before_it():
    """Whole dredgings last 12 years here, and thin lifts in every cell 17."""
    three = load_example("three-cells")
    larger = [event.but(volume=1.4 * event.volume) for event in three.schedule.dredging]
    site = three.but(schedule=three.schedule.but(dredging=larger), accuracy="draft")
    shared = [
        larger[0].but(every=365.25, cell=each.name, volume=larger[0].volume * each.area / 500)
        for each in site.site.cells
    ]
    by_hand = full_at(site.but(schedule=site.schedule.but(dredging=shared)))
    assert mudline.study("best_plan", site, effort=40).best.full_at > by_hand - 30
