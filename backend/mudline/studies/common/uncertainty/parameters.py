"""What is known of each uncertain input, and which of a scenario's materials it reaches."""

from dataclasses import dataclass

from mudline.core.limits import MAX_RANGES
from mudline.forecasting.assumptions import assumed_in
from mudline.forecasting.estimates import (
    dries,
    fill_materials,
    foundation_materials,
    placed_materials,
)
from mudline.scenario import Scenario
from mudline.scenario.uncertainty import (
    PARAMETERS,
    YEARLY_PARAMETERS,
    Correlation,
    Parameter,
    Range,
    Uncertainty,
    Variable,
)
from mudline.soil.material import Material


@dataclass(frozen=True)
class Description:
    label: str
    spread: float
    """The suggested range runs from 1/spread to spread. It is a judgement, not a measurement."""
    remedy: str | None
    """The test or measurement that narrows it."""


DESCRIPTIONS: dict[Parameter, Description] = {
    "permeability": Description(
        "Permeability", 2, "Seepage consolidation tests, or surveys of a lift as it settles"
    ),
    "compressibility": Description(
        "Compressibility", 1.5, "Self-weight and oedometer tests, or water contents in old fill"
    ),
    "void_ratio": Description(
        "Placed void ratio", 1.1, "Column settling tests, or samples of fresh fill"
    ),
    "saturation_limit": Description(
        "Saturation limit", 1.15, "Water contents of the surface when cracks first open"
    ),
    "desiccation_limit": Description("Desiccation limit", 1.15, "Water contents of dried crust"),
    "crust_depth": Description("Crust depth", 1.5, "Crack depths at the end of a drying season"),
    "evaporation_efficiency": Description(
        "Evaporation efficiency", 1.25, "Weighing a drying box beside an evaporation pan"
    ),
    "foundation_permeability": Description(
        "Foundation permeability", 2.5, "Piezometers or dissipation tests in the foundation"
    ),
    "foundation_compressibility": Description(
        "Foundation compressibility", 1.25, "Oedometer tests on borings, or settlement plates"
    ),
    "drainage_efficiency": Description(
        "Drainage efficiency", 1.25, "Gauging the weirs against a rain gauge"
    ),
    "volume": Description(
        "Dredged volume", 1.15, "Channel surveys, shoaling records and densities in the channel"
    ),
    "rainfall": Description("Yearly rainfall", 1.25, None),
    "evaporation": Description("Yearly evaporation", 1.1, None),
}

DRYING_LIMITS = ("saturation_limit", "desiccation_limit", "crust_depth", "evaporation_efficiency")

_WET_YEARS_ARE_DULL = Correlation(first="rainfall", second="evaporation", coefficient=-0.5)


def label(variable: Variable) -> str:
    text = DESCRIPTIONS[variable.parameter].label
    return f"{text} of {variable.material}" if variable.material else text


def materials_of(scenario: Scenario, variable: Variable) -> list[Material]:
    """The materials whose own property the variable multiplies."""
    parameter, fill = variable.parameter, fill_materials(scenario)
    ground = foundation_materials(scenario)
    names: set[str] = set()
    if parameter in ("permeability", "compressibility"):
        names = fill | ground if variable.material or not fill else fill
    elif parameter.startswith("foundation_"):
        names = ground
    elif parameter == "void_ratio":
        names = placed_materials(scenario)
    elif parameter in DRYING_LIMITS and dries(scenario):
        names = {name for name in fill if scenario.material(name).can_dry}
    return [
        material
        for material in scenario.materials
        if material.name in names and variable.material in (None, material.name)
    ]


def applies(scenario: Scenario, variable: Variable) -> bool:
    """Whether the scenario has anything for the variable to multiply."""
    if variable.parameter == "volume":
        return bool(placed_materials(scenario))
    if variable.parameter == "drainage_efficiency":
        return applies(scenario, Variable(parameter="crust_depth"))
    if variable.parameter in YEARLY_PARAMETERS:
        has_normals = bool(scenario.climate and scenario.climate.has_usual_months(scenario.units))
        return has_normals and applies(scenario, Variable(parameter="crust_depth"))
    return bool(materials_of(scenario, variable))


def suggested_uncertainty(scenario: Scenario) -> Uncertainty:
    """An assumed range for every input that the scenario uses."""
    has_fill = bool(fill_materials(scenario))
    ranges = [
        Range(
            parameter=parameter,
            low=round(1 / DESCRIPTIONS[parameter].spread, 3),
            high=DESCRIPTIONS[parameter].spread,
            source="Suggested by Mudline; not from this site's data.",
        )
        for parameter in PARAMETERS
        if applies(scenario, Variable(parameter=parameter))
        and (has_fill or parameter.startswith("foundation_"))
    ]
    has_weather = any(item.parameter == "rainfall" for item in ranges)
    return Uncertainty(ranges=ranges, correlations=[_WET_YEARS_ARE_DULL] if has_weather else [])


def estimate_ranges(scenario: Scenario) -> list[Range]:
    """The ranges that its estimates bring, for inputs to which it gives none of its own."""

    def reached(variable: Variable) -> set[tuple[str, str]]:
        name = variable.parameter.removeprefix("foundation_")
        return {(name, material.name) for material in materials_of(scenario, variable)}

    own = {each for item in scenario.uncertainty.ranges for each in reached(item)}
    found = []
    for assumed in assumed_in(scenario):
        for parameter, (low, high) in assumed.ranges.items():
            item = Range(
                parameter=parameter,
                material=assumed.material,
                low=round(low, 3),
                high=high,
                source="The estimate's own range; not from this site's data.",
            )
            if reached(item) == reached(Variable(parameter=parameter)):
                item = item.but(material=None)
            if reached(item) - own:
                found.append(item)
    return found


def with_ranges(scenario: Scenario) -> Scenario:
    """With the ranges of its estimates, and with suggested ones too if it has none of its own."""
    given, brought = scenario.uncertainty, estimate_ranges(scenario)
    if given.ranges and not brought:
        return scenario
    usual = given if given.ranges else suggested_uncertainty(scenario)
    by_key = {item.key: item for item in (*usual.ranges, *brought)}
    return scenario.but_unchecked(uncertainty=usual.but(ranges=list(by_key.values())[:MAX_RANGES]))
