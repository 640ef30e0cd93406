"""What is assumed of the materials."""

from collections.abc import Callable, Iterator

from mudline.core.units import LENGTH, STRESS
from mudline.forecasting.assumptions.assumed import Assumed, Change, is_default
from mudline.forecasting.estimates import (
    complete_material,
    dries,
    fill_materials,
    foundation_materials,
    is_natural,
    placed_materials,
)
from mudline.scenario import Scenario
from mudline.scenario.uncertainty import Parameter
from mudline.soil.compressibility import CompressionTable, LogLinearCompression
from mudline.soil.material import DryingLimits, Material
from mudline.soil.permeability import PermeabilityTable

RANGES: dict[Parameter, tuple[float, float]] = {
    "compressibility": (0.25, 4),
    "permeability": (0.2, 20),
    "void_ratio": (0.9, 2.3),
    "saturation_limit": (0.45, 1.3),
    "desiccation_limit": (0.65, 1.3),
    "crust_depth": (0.7, 2),
    "foundation_compressibility": (0.6, 1.6),
    "foundation_permeability": (0.2, 5),
}
"""Of figures that are not the soil's own. `mudline verify` holds them to three measured muds."""

SETTLING_TEST = "A column settling test"
CONSOLIDATION_TEST = "A self-weight or seepage consolidation test"
OEDOMETER_TEST = "Oedometer tests on samples from a boring"
DRYING_TEST = "Water contents and crack depths of dried crust"


def used_materials(scenario: Scenario) -> Iterator[tuple[str, Material]]:
    """Each with its path."""
    used = fill_materials(scenario) | foundation_materials(scenario)
    return ((f"materials[{i}]", m) for i, m in enumerate(scenario.materials) if m.name in used)


def drying_materials(scenario: Scenario) -> Iterator[tuple[str, Material]]:
    fill = fill_materials(scenario) if dries(scenario) else set()
    return ((place, m) for place, m in used_materials(scenario) if m.name in fill and m.can_dry)


def in_materials(applies: Callable[[Material], object], **changes: float) -> Change:
    return lambda scenario: scenario.but_unchecked(
        materials=[each.but(**changes) if applies(each) else each for each in scenario.materials]
    )


def _limits(material: Material) -> str:
    return f"LL {material.liquid_limit:g} and PL {material.plastic_limit:g}"


def _estimate(
    material: Material, what: str, places: list[str], text: str, test: str, *varied: Parameter
) -> Assumed:
    return Assumed(
        f"{what} of {material.name}",
        places,
        text,
        test,
        "estimate",
        ranges={parameter: RANGES[parameter] for parameter in varied},
        material=material.name,
    )


def estimated_slurries(scenario: Scenario) -> Iterator[Assumed]:
    placed, drying = placed_materials(scenario), dict(drying_materials(scenario))
    for place, material in used_materials(scenario):
        if not material.atterberg_limits or is_natural(scenario, material):
            continue
        source = f"from {_limits(material)}, after Carrier and Beckman (1984)"
        if material.compressibility is None:
            activity = "" if material.activity else ", with an activity of 1"
            text = f"The compressibility curve is estimated {source}{activity}."
            yield _estimate(
                material,
                "Compressibility",
                [f"{place}.compressibility"],
                text,
                CONSOLIDATION_TEST,
                "compressibility",
            )
        if material.permeability is None:
            text = f"The permeability curve is estimated {source}."
            yield _estimate(
                material,
                "Permeability",
                [f"{place}.permeability"],
                text,
                CONSOLIDATION_TEST,
                "permeability",
            )
        measured = material.but(liquid_limit=None).placed_void_ratio
        if material.name in placed and material.placed_void_ratio != measured:
            text = (
                f"The placed void ratio is estimated as {material.placed_void_ratio:.3g}, from "
                f"LL {material.liquid_limit:g}, after Cargill (1985)."
            )
            yield _estimate(
                material,
                "Placed void ratio",
                [f"{place}.void_ratio"],
                text,
                SETTLING_TEST,
                "void_ratio",
            )
        if place in drying:
            yield _estimated_drying(scenario, place, material)


def _estimated_drying(scenario: Scenario, place: str, material: Material) -> Assumed:
    given, used = (
        material.drying or DryingLimits(),
        complete_material(scenario, material.name).drying,
    )
    assert used is not None, "it can dry"
    words: dict[Parameter, str] = {
        "saturation_limit": f"saturation limit {used.saturation_limit:.3g}",
        "desiccation_limit": f"desiccation limit {used.desiccation_limit:.3g}",
        "crust_depth": f"crust {used.crust_depth:.2g} {LENGTH.unit(scenario.units)} deep",
    }
    missing = [name for name in words if getattr(given, name) is None]
    text = (
        f"The drying limits are estimated from {_limits(material)} and the sites of Cargill "
        f"(1985): {', '.join(words[name] for name in missing)}."
    )
    places = [f"{place}.drying.{n}" for n in missing] if material.drying else [f"{place}.drying"]
    return _estimate(material, "Drying limits", places, text, DRYING_TEST, *missing)


def estimated_foundations(scenario: Scenario) -> Iterator[Assumed]:
    for place, material in used_materials(scenario):
        if not (material.atterberg_limits and is_natural(scenario, material)):
            continue
        water = material.water_content
        state = f"a water content of {water:g}%" if water else "no water content"
        source = f"as for a natural clay, from {_limits(material)}, with {state}"
        if material.compressibility is None:
            law = complete_material(scenario, material.name).compressibility
            assert isinstance(law, LogLinearCompression)
            text = f"Cc is estimated as {law.compression_index:.2f}, {source}."
            yield _estimate(
                material,
                "Compressibility",
                [f"{place}.compressibility"],
                text,
                OEDOMETER_TEST,
                "foundation_compressibility",
            )
        if material.permeability is None:
            text = f"The permeability is estimated {source}."
            yield _estimate(
                material,
                "Permeability",
                [f"{place}.permeability"],
                text,
                OEDOMETER_TEST,
                "foundation_permeability",
            )


def carried_curves(scenario: Scenario) -> Iterator[Assumed]:
    for place, material in used_materials(scenario):
        if not material.atterberg_limits or scenario.method == "pcddf":
            continue
        used, ends = complete_material(scenario, material.name), {}
        law, flow = material.compressibility, material.permeability
        if isinstance(law, CompressionTable) and law != used.compressibility:
            ends["compressibility"] = f"{law.points[-1].stress:,.4g} {STRESS.unit(scenario.units)}"
        if isinstance(flow, PermeabilityTable) and flow != used.permeability:
            ends["permeability"] = f"a void ratio of {flow.points[-1].void_ratio:g}"
        past = " and ".join(f"{name} past {end}" for name, end in ends.items())
        yield Assumed(
            f"Ends of the curves of {material.name}",
            [f"{place}.{name}.points" for name in ends],
            f"The estimate from {_limits(material)} carries the measured {past}.",
            "An oedometer test to higher stress",
            "estimate",
            ("extrapolated from the last rows", _without_carrying(material.name)),
        )


def _without_carrying(name: str) -> Change:
    def changed(scenario: Scenario) -> Scenario:
        plain = complete_material(scenario, name, carry=False)
        return scenario.but_unchecked(
            materials=[plain if each.name == name else each for each in scenario.materials]
        )

    return changed


def specific_gravity(scenario: Scenario) -> Iterator[Assumed]:
    yield Assumed(
        "Specific gravity",
        [f"{at}.specific_gravity" for at, m in used_materials(scenario) if not m.specific_gravity],
        "The solids have a specific gravity of 2.7.",
        "A pycnometer test",
        is_minor=True,
        instead=("2.55", in_materials(lambda m: not m.specific_gravity, specific_gravity=2.55)),
    )


def creep(scenario: Scenario) -> Iterator[Assumed]:
    def applies(material: Material) -> bool:
        return not material.creep_ratio and not material.free_draining

    yield Assumed(
        "Secondary compression",
        [f"{place}.creep_ratio" for place, each in used_materials(scenario) if applies(each)],
        "Secondary compression is left out.",
        "Oedometer loads held for a week",
        is_minor=True,
        instead=("Cα/Cc of 0.04", in_materials(applies, creep_ratio=0.04)),
    )


def rebound(scenario: Scenario) -> Iterator[Assumed]:
    def applies(material: Material) -> bool:
        is_unset = material.recompression_ratio is None
        return is_unset and not complete_material(scenario, material.name).rebound_ratio

    plan = scenario.schedule
    unloads = plan.excavations or any(surcharge.load < 0 for surcharge in plan.surcharges)
    preloaded = {
        layer.material
        for cell in scenario.site.cells
        for layer in (*cell.existing_fill, *cell.foundation)
        if layer.preconsolidation_stress or (layer.overconsolidation_ratio or 1) > 1
    }
    rigid = {
        each.name: f"{place}.recompression_ratio"
        for place, each in used_materials(scenario)
        if (unloads or each.name in preloaded) and applies(each)
    }
    yield Assumed(
        "Rebound",
        list(rigid.values()),
        "Soil is rigid under any stress that it has carried before, and does not swell.",
        "An oedometer test with an unloading loop",
        instead=("Cr/Cc of 0.1", in_materials(lambda m: m.name in rigid, recompression_ratio=0.1)),
    )


def crust(scenario: Scenario) -> Iterator[Assumed]:
    for name, subject, text, test, other in (
        (
            "evaporation_efficiency",
            "Evaporation efficiency",
            "Wet mud evaporates at 75% of the pan's rate.",
            "Weighing a drying box beside a pan",
            0.5,
        ),
        (
            "crust_saturation",
            "Saturation of the crust",
            "The crust, with its cracks, is 80% saturated.",
            "Measuring the area of the cracks",
            0.9,
        ),
    ):
        places = [
            f"{place}.drying.{name}"
            for place, each in drying_materials(scenario)
            if is_default(each.drying or DryingLimits(), name)
        ]
        instead = f"{other:.0%}", _drying(name, other)
        yield Assumed(
            subject, places, text, test, instead=instead, is_minor=name == "crust_saturation"
        )


def _drying(name: str, value: float) -> Change:
    def changed(scenario: Scenario) -> Scenario:
        materials = list(scenario.materials)
        for _, each in drying_materials(scenario):
            if is_default(limits := each.drying or DryingLimits(), name):
                materials[materials.index(each)] = each.but(drying=limits.but(**{name: value}))
        return scenario.but_unchecked(materials=materials)

    return changed
