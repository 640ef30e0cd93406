"""What the real sites' descriptions and docs/examples.md say of their forecasts is still so."""

from datetime import date, timedelta
from pathlib import Path

import pytest

import mudline
from mudline.examples import load_example

MANUAL = (Path(__file__).parents[2] / "docs" / "examples.md").read_text(encoding="utf-8")


def assert_said(scenario, *phrases):
    section = MANUAL.split(f"\n## {scenario.name}\n")[1].split("\n## ")[0]
    for phrase in phrases:
        assert phrase in scenario.description
        assert phrase in section


def crust(scenario, series, when):
    return f"{12 * series.at(scenario.day(when)).crust_depth[0]:.0f} in deep"


def test_craney_island_comes_out_of_the_water_on_time_and_is_never_full():
    craney = load_example("craney-island")
    result = mudline.forecast(craney)
    series = result.cell().series
    assert result.capacity.full_at is None
    above = series.surface_elevation > 0
    first, last_under = (
        craney.start_date + timedelta(day)
        for day in (series.time[above][0], series.time[~above][-1])
    )
    assert 9 <= first.month <= 11
    assert_said(
        craney,
        f"in the autumn of {first.year}, and for good in {last_under.year}",
        f"El. {series.surface_elevation[-1]:.1f} ft",
        f"El. {-10 + 41.106 - 17.51:.1f} ft",  # Cargill (1985), Tables 2 and 4
    )


def test_canaveral_holds_the_measured_solids():
    canaveral = load_example("canaveral-harbor")
    result = mudline.forecast(canaveral)
    series, base = result.cell().series, result.cell().profiles[-1].void_ratio[0]
    assert result.capacity.full_at is None
    assert series.solids_height[-1] == pytest.approx(0.756)  # Cargill (1985), paragraph 88
    assert_said(
        canaveral,
        f" {series.at(canaveral.day(date(1980, 10, 9))).fill_height[0]:.1f} ft",
        f" {crust(canaveral, series, date(1981, 11, 15))}",
        f" {crust(canaveral, series, date(1983, 2, 28))}",
        f" {base:.1f}, which is",
    )


@pytest.mark.parametrize(
    ("efficiency", "whose"), [(0.5, "the sample problem's"), (0.75, "the 75%")]
)
def test_drum_islands_crust_is_thinner_than_its_cracks_were_deep(efficiency, whose):
    drum, sampled = load_example("drum-island"), date(1983, 1, 15)
    mud = drum.materials[0]
    mud = mud.but(drying=mud.drying.but(evaporation_efficiency=efficiency))
    series = mudline.forecast(drum.but(horizon=sampled, materials=[mud])).cell().series
    assert_said(drum, f" {crust(drum, series, sampled)} at {whose}")
