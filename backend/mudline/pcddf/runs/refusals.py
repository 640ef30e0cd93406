"""What the 1985 program cannot be told."""

from collections.abc import Iterator

from mudline.core.errors import InputError, Problem
from mudline.scenario import Scenario
from mudline.scenario.site import Layer

_MOST_REASONS = 10


def check_expressible(scenario: Scenario) -> None:
    reasons = list(_reasons(scenario))[:_MOST_REASONS]
    if reasons:
        raise InputError(
            Problem(place, f"PCDDF {reason}; change this to use its method, deck or listing")
            for place, reason in reasons
        )


def _reasons(scenario: Scenario) -> Iterator[tuple[str, str]]:
    yield from _of_the_site(scenario)
    for field, events in scenario.schedule.event_lists().items():
        if events and field == "dredging":
            yield "schedule.dredging", "takes only mud without sand, placed at once over one area"
        elif events and field not in ("lifts", "drying.periods"):
            yield f"schedule.{field}", "knows only lifts and drying"
    if scenario.schedule.lifts or not scenario.schedule.dredging:
        yield from _of_the_lifts(scenario)
    if scenario.climate and scenario.climate.series and scenario.schedule.drying.enabled:
        yield "climate.series", "takes twelve monthly normals, not dated months"
    used = {lift.material for lift in scenario.schedule.lifts}
    used |= {layer.material for layer in scenario.site.cells[0].foundation}
    names = {scenario.material(name).name for name in used}
    for index, material in enumerate(scenario.materials):
        if material.name in names and material.creep_ratio:
            yield f"materials[{index}].creep_ratio", "has no secondary compression"
        if material.name in names and material.free_draining:
            yield f"materials[{index}].free_draining", "has no drainage layers"


def _of_the_site(scenario: Scenario) -> Iterator[tuple[str, str]]:
    site, cell = scenario.site, scenario.site.cells[0]
    if len(site.cells) > 1:
        yield "site.cells", "forecasts one cell"
    if site.water_level is not None:
        yield "site.water_level", "has no water level outside the dikes"
    if site.subsidence:
        yield "site.subsidence", "has no regional subsidence"
    if cell.existing_fill:
        yield "site.cells[0].existing_fill", "starts from an empty site"
    if cell.existing_load:
        yield "site.cells[0].existing_load", "starts with no load on the foundation"
    if len(cell.foundation) > 1:
        yield "site.cells[0].foundation", "takes one foundation layer"
    for layer in cell.foundation[:1]:
        if layer != Layer(material=layer.material, thickness=layer.thickness):
            yield "site.cells[0].foundation[0]", "takes only a normally consolidated foundation"


def _of_the_lifts(scenario: Scenario) -> Iterator[tuple[str, str]]:
    lifts = scenario.schedule.lifts
    if not any(scenario.day(lift.time) == 0 for lift in lifts):
        yield "schedule.lifts", "starts with a lift at time 0"
    fills = [
        (material.name, lift.void_ratio or material.placed_void_ratio)
        for lift in lifts
        for material in [scenario.material(lift.material)]
    ]
    for index, (lift, fill) in enumerate(zip(lifts, fills, strict=True)):
        if lift.duration:
            yield f"schedule.lifts[{index}].duration", "places each lift at once"
        if fill != fills[0]:
            yield f"schedule.lifts[{index}]", "takes one fill material, at one placed void ratio"
