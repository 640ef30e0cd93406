"""Every assumption, with the figures that are still the starter library's."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from mudline.core.document import Model
from mudline.core.units import UnitSystem
from mudline.examples import load_example
from mudline.examples.library import MEASURED_SITES, Library, starter_library
from mudline.forecasting.assumptions import assumed_in, soils, weather
from mudline.forecasting.assumptions.assumed import Assumed
from mudline.forecasting.estimates import is_natural, placed_materials
from mudline.forecasting.results import Assumption, Forecast
from mudline.scenario import Scenario
from mudline.scenario.uncertainty import Parameter
from mudline.soil.material import Material


def assumptions_of(scenario: Scenario) -> list[Assumed]:
    borrowed = [*_borrowed_soils(scenario), *_borrowed_weather(scenario)]
    return [each for each in borrowed if each.places] + assumed_in(scenario)


def listed_assumptions(scenario: Scenario) -> list[Assumption]:
    return [row for each in assumptions_of(scenario) for row in each.listed()]


def borrowings(scenario: Scenario) -> list[str]:
    """Each soil or climate that rests on another site's, and whose that is, in a few words."""
    found = [
        f"{material.name}, from “{entry.name}”" if material.name != entry.name else entry.name
        for place, material, entry in _other_sites_soils(scenario)
        if any(_borrowed_from(scenario, place, material, entry))
    ]
    return found + [f"Climate of {name}" for name, _ in _other_sites_weather(scenario)]


def with_assumptions(scenario: Scenario, forecast: Forecast) -> Forecast:
    return forecast.but(assumptions=listed_assumptions(scenario))


@cache
def _library(units: UnitSystem) -> Library:
    return starter_library().in_units(units)


@cache
def _homes() -> dict[str, str]:
    """The site of each of the library's muds and climates, where it is not borrowed."""
    sites = [load_example(key) for key in MEASURED_SITES]
    return {
        part.name: each.site.name
        for each in sites
        for part in (each.materials[0], each.climate)
        if part
    }


def _figures(value: object) -> list[float]:
    if isinstance(value, Model):
        return _figures([item for _, item in value])
    if isinstance(value, list):
        return [figure for item in value for figure in _figures(item)]
    return [float(value)] if isinstance(value, int | float) else []


def _is_same(first: object, second: object) -> bool:
    """But for the last digits, which a change of units leaves."""
    a, b = _figures(first), _figures(second)
    return bool(a) and len(a) == len(b) and np.allclose(a, b, rtol=1e-4, atol=0)


def _borrowed_soils(scenario: Scenario) -> Iterator[Assumed]:
    for candidate in _other_sites_soils(scenario):
        yield from _borrowed_from(scenario, *candidate)


def _other_sites_soils(scenario: Scenario) -> Iterator[tuple[str, Material, Material]]:
    for place, material in soils.used_materials(scenario):
        for entry in _library(scenario.units).materials:
            if _homes().get(entry.name) != scenario.site.name:
                yield place, material, entry


def _borrowed_from(
    scenario: Scenario, place: str, material: Material, entry: Material
) -> Iterator[Assumed]:
    def borrowed(what: str, name: str, test: str, *varied: Parameter) -> Assumed:
        return Assumed(
            f"{what} of {material.name}",
            [f"{place}.{name}"],
            f"Borrowed from the library's “{entry.name}”: its {what[0].lower()}{what[1:]}.",
            test,
            "borrowed",
            ranges={parameter: soils.RANGES[parameter] for parameter in varied},
            material=material.name,
        )

    def is_same(*names: str) -> bool:
        return all(_is_same(getattr(material, name), getattr(entry, name)) for name in names)

    if entry.compressibility is None:
        if (
            is_same("liquid_limit", "plastic_limit")
            and material.water_content == entry.water_content
        ):
            yield borrowed(
                "Index properties", "liquid_limit", "Limits and water contents from a boring"
            )
        return
    natural, test = is_natural(scenario, material), soils.CONSOLIDATION_TEST
    if has_its_curve := is_same("compressibility"):
        varied: Parameter = "foundation_compressibility" if natural else "compressibility"
        yield borrowed("Compressibility", "compressibility", test, varied)
    if is_same("permeability"):
        yield borrowed("Permeability", "permeability", test, "permeability")
    if (
        has_its_curve
        and is_same("placed_void_ratio")
        and material.name in placed_materials(scenario)
    ):
        yield borrowed("Placed void ratio", "void_ratio", soils.SETTLING_TEST, "void_ratio")
    if is_same("drying") and place in dict(soils.drying_materials(scenario)):
        limits: list[Parameter] = ["saturation_limit", "desiccation_limit", "crust_depth"]
        yield borrowed("Drying limits", "drying", soils.DRYING_TEST, *limits)


def _borrowed_weather(scenario: Scenario) -> Iterator[Assumed]:
    for name, same in _other_sites_weather(scenario):
        yield Assumed(
            "Climate",
            ["climate.normals"],
            f"Borrowed from the library's “{name}”: its {' and '.join(same)}.",
            "A nearby station's monthly normals",
            "borrowed",
            ranges={"evaporation_efficiency": weather.PAN_RANGE} if "evaporation" in same else {},
        )


def _other_sites_weather(scenario: Scenario) -> Iterator[tuple[str, list[str]]]:
    if scenario.climate is None or not any(soils.drying_materials(scenario)):
        return
    for entry in _library(scenario.units).climates:
        same = [
            name
            for name in ("rainfall", "evaporation")
            if _is_same(*([getattr(m, name) for m in c.normals] for c in (scenario.climate, entry)))
        ]
        if same and _homes()[entry.name] != scenario.site.name:
            yield entry.name, same
