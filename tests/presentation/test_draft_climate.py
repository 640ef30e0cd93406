import pytest

from mudline.examples import load_example
from mudline.forecasting.estimates import with_estimates
from mudline.presentation.draft_climate import DraftClimate, estimated_evaporation


def test_the_plot_has_the_evaporation_that_a_forecast_uses_for_each_row_that_can_be_read():
    scenario = load_example("savannah")
    feet = [month.evaporation for month in with_estimates(scenario).climate.normals]
    months = scenario.climate.model_dump()["normals"]
    months[0]["evaporation"], months[1]["temperature_max"], months[2]["rainfall"] = 0.2, "wa", "?"
    draft = DraftClimate(units="us", latitude=32, months=months)
    metres = estimated_evaporation(draft, "si")
    assert metres[:2] == [None, None]
    assert metres[2:] == pytest.approx([0.3048 * depth for depth in feet[2:]])
    assert estimated_evaporation(draft.but(latitude=None), "si") == [None] * 12
