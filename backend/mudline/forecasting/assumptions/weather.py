"""What is assumed of the weather, and of how the surface is kept drained."""

from collections.abc import Iterator

from mudline.core.units import LENGTH
from mudline.forecasting.assumptions.assumed import Assumed, Change, is_default
from mudline.forecasting.assumptions.soils import drying_materials
from mudline.forecasting.estimates import fill_materials
from mudline.scenario import Scenario

PAN_RANGE = (0.7, 1.3)
"""Of evaporation that was not measured at the site. It is sampled as evaporation efficiency."""
PAN_RECORDS = "Pan records from a nearby station"


def no_climate(scenario: Scenario) -> Iterator[Assumed]:
    if scenario.climate is None and scenario.schedule.drying.enabled and fill_materials(scenario):
        yield Assumed(
            "Drying",
            ["climate"],
            "There is no drying, because there is no climate.",
            "A nearby station's monthly rainfall and temperatures",
        )


def estimated_evaporation(scenario: Scenario) -> Iterator[Assumed]:
    climate = scenario.climate
    if climate is None or climate.latitude is None or not any(drying_materials(scenario)):
        return
    places, months = [], 0
    for name, rows in (("normals", climate.normals), ("series", climate.series)):
        estimated = [index for index, row in enumerate(rows) if row.is_estimated]
        places += [f"climate.{name}[{index}].evaporation" for index in estimated[:1]]
        months += len(estimated)
    which = (
        ""
        if months == len(climate.normals) + len(climate.series)
        else f" in {months} of the months"
    )
    yearly = sum(climate.pan_evaporation(row, scenario.units) or 0 for row in climate.normals)
    total = f" It is {yearly:.3g} {LENGTH.unit(scenario.units)} in a normal year." * bool(yearly)
    yield Assumed(
        "Pan evaporation",
        places,
        f"Pan evaporation{which} is estimated from temperatures and latitude, by Hargreaves' "
        f"equation (FAO-56).{total}",
        PAN_RECORDS,
        "estimate",
        ranges={"evaporation_efficiency": PAN_RANGE},
    )


def averaged_series(scenario: Scenario) -> Iterator[Assumed]:
    climate = scenario.climate
    if climate and not climate.normals and climate.has_usual_months(scenario.units):
        yield Assumed(
            "Monthly normals",
            ["climate.normals"] * any(drying_materials(scenario)),
            "Where the dated months have no value, the mean of the same month in their other "
            "years is used.",
            "The station's monthly normals",
            "estimate",
        )


def drying_plan(scenario: Scenario) -> Iterator[Assumed]:
    if not any(drying_materials(scenario)):
        return
    plan = scenario.schedule.drying

    def place(name: str) -> list[str]:
        return [f"schedule.drying.{name}"] * is_default(plan, name)

    yield Assumed(
        "Runoff",
        place("drainage_efficiency"),
        f"All the rain runs off{' at first' if plan.drainage_changes else ''}, as from a well "
        "trenched surface.",
        "Gauging the weirs against a rain gauge",
        instead=("half of it", _drying(drainage_efficiency=0.5)),
    )
    yield Assumed(
        "Buried crust",
        place("buried_crust"),
        "Buried crust is cracked, and lets water through like virgin soil.",
        "Piezometers above and below an old crust",
        instead=("intact", _drying(buried_crust="intact")),
    )
    if plan.periods is None:
        yield Assumed(
            "Delay before drying",
            place("delay"),
            "The pond is drawn off 60 days after each filling.",
            "The site's records of its weirs",
            is_minor=True,
            instead=("150 days", _drying(delay=150.0)),
        )
        yield Assumed(
            "Drying season",
            place("season"),
            "The surface is kept drained all year.",
            "The site's records of its weirs",
            is_minor=True,
            instead=("April to October only", _drying(season=list(range(4, 11)))),
        )


def _drying(**changes: object) -> Change:
    return lambda scenario: scenario.but_unchecked(
        schedule=scenario.schedule.but(drying=scenario.schedule.drying.but(**changes))
    )
