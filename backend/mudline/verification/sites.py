"""The sites of Cargill (1985), from their decks, and a phosphatic clay slurry."""

from collections.abc import Iterator

import numpy as np

from mudline.core.check import Check, worst
from mudline.core.computed import computed_by
from mudline.core.units import FOOT
from mudline.examples import load_example_deck
from mudline.examples.idealised import series_of
from mudline.forecasting.forecast import forecast
from mudline.forecasting.results import Series
from mudline.scenario import Scenario

_SOLVER, _SOLVED = computed_by("finite_strain")
_DRUM_HEIGHTS = {90: 3.5013, 120: 3.3275, 180: 2.8161, 300: 2.2006, 420: 2.0416}

_SITE_ERROR = 0.005
"""A share. `standard` accuracy is within 0.4% on nine sites in ten (docs/performance.md), and the
independent solver is within 0.1%."""


def _heights(case: str, unit: str, solved: dict[float, float], series: Series) -> Iterator[Check]:
    for day, expected in solved.items():
        quantity, height = f"height at day {day:g} ({unit})", series.at(day).fill_height[0]
        yield Check(case, quantity, _SOLVER, expected, height, _SITE_ERROR * expected)


def _worst_day(
    case: str, quantity: str, solved: dict[float, float], series: Series, field: str = "fill_height"
) -> Check:
    days, expected = list(solved), np.array(list(solved.values()))
    # Shrinkage and crust start from nothing, so they are judged against their largest values.
    scale = expected if field == "fill_height" else expected.max()
    labels, computed = [f"day {day:g}" for day in days], getattr(series.at(days), field)
    return worst(case, quantity, _SOLVER, labels, expected, computed, _SITE_ERROR * scale)


def drum_island() -> Iterator[Check]:
    """The print has only ten nodes, which leave it up to 0.056 ft from the converged heights. Day
    450 is not compared with it: it holds 0.57 ft that the 1985 program invents."""
    case, series = "Drum Island", series_of(load_example_deck("drum-island"))
    source, error_of_print = "Printed: Cargill (1985), Appendix C", 0.06
    for day, printed in _DRUM_HEIGHTS.items():
        quantity, height = f"height at day {day}, as printed (ft)", series.at(day).fill_height[0]
        yield Check(case, quantity, source, printed, height, error_of_print)
    yield from _heights(case, "ft", _SOLVED["Drum Island, height"], series)
    expected = _SOLVED["Drum Island, ultimate settlement"][0]
    ultimate = series.at(0, after=True).ultimate_settlement[0]
    # Equilibrium has no time steps, so only the cells' size is left, and a fifth of the error.
    quantity, tolerance = "ultimate settlement, first lift (ft)", _SITE_ERROR / 5 * expected
    yield Check(case, quantity, _SOLVER, expected, ultimate, tolerance)


def craney_island() -> Iterator[Check]:
    case, scenario = "Craney Island", load_example_deck("craney-island")
    result = forecast(scenario, profiles=False)
    series, solved = result.cell().series, _SOLVED["Craney Island, height"]
    yield from _heights(case, "ft", {day: solved[day] for day in (4320, 6480, 8640)}, series)
    yield _worst_day(case, "height each year (ft)", solved, series)
    plan = scenario.schedule
    intact = scenario.but(schedule=plan.but(drying=plan.drying.but(buried_crust="intact")))
    for name, variant in (
        ("height without drying", scenario.but(climate=None)),
        ("height over intact crust", intact),
    ):
        yield _worst_day(case, f"{name} (ft)", _SOLVED[f"{case}, {name}"], series_of(variant))

    heights = result.table().fill_height
    refined = forecast(scenario, profiles=False, refinement=4).table().fill_height
    moved = abs(heights / refined - 1).max()
    source = "Invariant: the answer does not depend on the grid"
    yield Check(case, "largest change on refining fourfold (share)", source, 0, moved, _SITE_ERROR)
    balance = result.cell().balance
    assert balance is not None
    # Solids and units differ by round-off alone. Water is held to a tenth of what stops a run.
    source = "Invariant: conservation of mass"
    yield Check(case, "solids unaccounted for (share)", source, 0, balance.solids, 1e-10)
    yield Check(case, "water unaccounted for (share)", source, 0, balance.water, 1e-6)
    in_metres = series_of(scenario.in_units("si")).fill_height[-1]
    source = "Invariant: the answer does not depend on units"
    yield Check(case, "height, stated in SI (m)", source, heights[-1] * FOOT, in_metres, 1e-9)


def yearly_lifts() -> Iterator[Check]:
    """Drum Island's mud and weather on a drained base, with 3 ft each January for five years.
    Drying starts 100 days after each lift, and 70% of the rain runs off. Unlike Craney Island's
    final height, these rows fail if any one drying parameter is changed by 20%."""
    drum = load_example_deck("drum-island")
    scenario = Scenario.parse(
        {
            "units": "us",
            "horizon": 1800,
            "materials": drum.materials,
            "climate": drum.climate,
            "site": {"cells": [{"base": {"drainage": "drained"}}], "unit_weight_of_water": 62.4},
            "schedule": {
                "lifts": [{"time": day, "thickness": 3} for day in range(0, 1800, 360)],
                "drying": {"delay": 100, "drainage_efficiency": 0.7, "month_length": 30},
            },
        }
    )
    case, series = "Yearly lifts", series_of(scenario)
    for name, field in (
        ("height", "fill_height"),
        ("shrinkage", "desiccation_settlement"),
        ("crust depth", "crust_depth"),
    ):
        yield _worst_day(case, f"{name} (ft)", _SOLVED[f"{case}, {name}"], series, field)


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
    yield from _heights("Power-law slurry", "m", _SOLVED["Power-law slurry"], series)
