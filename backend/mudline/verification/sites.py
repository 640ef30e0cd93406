"""The sites of Cargill (1985), from their decks, and a phosphatic clay slurry."""

from collections.abc import Iterator

from mudline.core.check import Check
from mudline.examples import load_example_deck
from mudline.forecasting.forecast import forecast
from mudline.scenario import Scenario
from mudline.verification.building import series_of

_APPENDIX_C = "Printed: Cargill (1985), Appendix C"
_INDEPENDENT = "Computed: an independent fine-grid solver"
_DRUM_HEIGHTS = {90: 3.5013, 120: 3.3275, 180: 2.8161, 300: 2.2006, 420: 2.0416}


def drum_island() -> Iterator[Check]:
    case, series = "Drum Island", series_of(load_example_deck("drum-island"))
    for day, printed in _DRUM_HEIGHTS.items():
        height = series.at(day).fill_height[0]
        yield Check(case, f"height at day {day} (ft)", _APPENDIX_C, printed, height, 0.06)
    # The print says 5.6173, of which 0.55 ft is water that the 1985 program invents.
    height = series.at(450).fill_height[0]
    yield Check(case, "height at day 450 (ft)", _INDEPENDENT, 5.07, height, 0.06)
    ultimate = series.at(0, after=True).ultimate_settlement[0]
    yield Check(case, "ultimate settlement, first lift (ft)", _INDEPENDENT, 1.965, ultimate, 0.005)


def craney_island() -> Iterator[Check]:
    case, scenario = "Craney Island", load_example_deck("craney-island")
    result = forecast(scenario, profiles=False)
    heights = result.table().fill_height
    yield Check(case, "height at 24 years (ft)", _INDEPENDENT, 22.5, heights[-1], 0.03 * 22.5)
    wet = series_of(scenario.but(climate=None)).fill_height[-1]
    yield Check(case, "the same without drying (ft)", _INDEPENDENT, 26.39, wet, 0.005 * 26.39)

    refined = forecast(scenario, profiles=False, refinement=4).table().fill_height
    moved = abs(heights / refined - 1).max()
    source = "Invariant: the answer does not depend on the grid"
    yield Check(case, "largest change on refining fourfold (share)", source, 0, moved, 0.005)
    balance = result.cell().balance
    assert balance is not None
    source = "Invariant: conservation of mass"
    yield Check(case, "solids unaccounted for (share)", source, 0, balance.solids, 1e-10)
    yield Check(case, "water unaccounted for (share)", source, 0, balance.water, 1e-6)
    in_metres = series_of(scenario.in_units("si")).fill_height[-1]
    source = "Invariant: the answer does not depend on units"
    yield Check(case, "height, stated in SI (m)", source, heights[-1] * 0.3048, in_metres, 1e-9)


def power_law_slurry() -> Iterator[Check]:
    slurry = {
        "name": "Phosphatic clay",
        "specific_gravity": 2.82,
        "void_ratio": 14.8,
        "compressibility": {"law": "power", "coefficient": 7.72, "exponent": -0.22, "stress": 1},
        "permeability": {"law": "power", "coefficient": 2.532e-7, "exponent": 4.65},
    }
    lifts = [{"time": 0, "thickness": 9.6}]
    scenario = {"units": "si", "horizon": "200 yr", "materials": [slurry]}
    series = series_of(Scenario.parse({**scenario, "schedule": {"lifts": lifts}}))
    case, after_a_year = "Power-law slurry", series.at(365).fill_height[0]
    yield Check(case, "height at one year (m)", _INDEPENDENT, 6.82, after_a_year, 0.04)
    yield Check(case, "final height (m)", _INDEPENDENT, 4.155, series.fill_height[-1], 0.01)
