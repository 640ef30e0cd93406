import pytest

import mudline
from mudline.pcddf.files.listing import listing_of
from mudline.pcddf.files.write_deck import write_deck
from tests.decks import DRUM, read_deck
from tests.sites import changed

CY_PER_FOOT = 10 * 43_560 / 27


def by_volume(**fields):
    """Drum Island on 10 acres, from a channel that is twice as dense as the placed mud."""
    data = read_deck(DRUM).model_dump()
    data["site"]["cells"][0] |= {"area": 10, "dike": {"crest_elevation": 109}}
    data["schedule"]["dredging"] = [
        {"time": time, "volume": lift * CY_PER_FOOT / 2, "void_ratio": 13.15 / 2 - 1, **fields}
        for time, lift in ((0, 4.8), (420, 3.6))
    ]
    data["schedule"]["lifts"] = []
    return mudline.Scenario.parse(data | {"method": "pcddf"})


def test_dredging_placed_at_once_gives_the_printed_height_and_is_priced_by_channel_volume():
    forecast = mudline.forecast(changed(by_volume(), costs={"placement": 3}))
    assert forecast.table().fill_height[-1] == pytest.approx(5.6173, abs=1e-4)  # Appendix C
    assert forecast.capacity.volume_placed == pytest.approx(4.8 * CY_PER_FOOT / 2)
    assert forecast.cost.total == pytest.approx(3 * 4.8 * CY_PER_FOOT / 2)


def test_it_has_the_same_deck_listing_and_difference_as_its_lifts():
    scenario, deck = by_volume(), read_deck(DRUM)
    assert write_deck(scenario) == write_deck(deck)
    assert listing_of(scenario.but(method="converged"))[0].count("CURRENT CONDITIONS") == 6
    ours, theirs = (mudline.study("old_beside_new", each).difference for each in (scenario, deck))
    assert ours == pytest.approx(theirs, abs=1e-3)


@pytest.mark.parametrize("fields", [{"duration": 10}, {"sand_fraction": 0.1}])
def test_other_dredging_is_refused(fields):
    with pytest.raises(mudline.InputError, match="without sand, placed at once"):
        mudline.forecast(by_volume(**fields))
